"""What a worker does with a peer and a page. Each result is `null` for a page that has no text layer."""

from contextlib import closing
from typing import Any

from ..document import open_pdf
from ..primitives import PageContent
from ..runner.cache import encode
from ..runner.choose_reader import PageResult, PageTask, shown_content
from .libraries import Found, View, find_tables
from .settings import Peer


def read_grids(peer: Peer, task: PageTask) -> PageResult:
    """A `PageReading`: the peer's cell boxes, filled with the words that the page shows."""
    from .fill_boxes import filled_page

    if (content := shown_content(task)) is None:
        return PageResult(encode(None))
    with closing(open_pdf(task.path, task.password)) as document:
        page = document[task.number - 1]
        found = _ask(peer, task, page, content)
    return PageResult(encode(filled_page(content, [[cell.bbox for cell in table] for table in found.tables], peer)))


def read_own_cells(peer: Peer, task: PageTask) -> PageResult:
    """A list of `OwnCell`."""
    from ..pdf.page import hidden_characters
    from .fill_boxes import shown_words
    from .own_cells import own_cells

    if (content := shown_content(task)) is None:
        return PageResult(encode(None))
    with closing(open_pdf(task.path, task.password)) as document:
        page = document[task.number - 1]
        found, hidden = _ask(peer, task, page, content), hidden_characters(page)
    return PageResult(encode(own_cells(found, shown_words(content), hidden)))


def _ask(peer: Peer, task: PageTask, page: Any, content: PageContent) -> Found:
    from .fill_boxes import usual_turn

    view = View(page.get_bbox(), page.get_rotation(), content.width, usual_turn(content.words))
    return find_tables(peer, task.path, task.number, task.password, view)
