"""Reading some cells of a page again, by OCR at a higher resolution. Runs in a worker."""

from ..document import open_picture
from ..model import Box
from .cache import encode
from .choose_reader import PageResult, PageTask


def reread_cells(boxes: list[Box], task: PageTask) -> PageResult:
    """For each box its text and the confidence in it, or `null`."""
    from ..pdf.viewing import use_builtin_fonts_only
    from ..scan.closer_look import CloserLook

    use_builtin_fonts_only()
    with open_picture(task.path, task.number, task.password) as picture:
        look = CloserLook(picture)
    return PageResult(encode([look.read(box) for box in boxes]))
