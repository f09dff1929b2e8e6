"""Stand-ins for `read_page` that misbehave inside a real worker process."""

import os
import time

from gearhouse.extract.runner.choose_reader import PageResult, PageTask, read_page


def crash_on_page_2(task: PageTask) -> PageResult:
    if task.number == 2:
        os._exit(139)
    return read_page(task)


def crash_a_peer(peer: object, task: PageTask) -> PageResult:
    os._exit(139)


def crash_once(task: PageTask) -> PageResult:
    crashed = task.path.with_suffix(".crashed")
    if not crashed.exists():
        crashed.touch()
        os._exit(137)
    return read_page(task)


def raise_on_page_2(task: PageTask) -> PageResult:
    if task.number == 2:
        raise ZeroDivisionError("no rows")
    return read_page(task)


def hang_on_page_3(task: PageTask) -> PageResult:
    if task.number == 3:
        task.path.with_suffix(".pid").write_text(str(os.getpid()))
        time.sleep(600)
    return read_page(task)


def slowly(task: PageTask) -> PageResult:
    time.sleep(0.2)
    return read_page(task)


def without_ocr(task: PageTask) -> PageResult:
    from gearhouse.extract.runner import choose_reader

    choose_reader.ocr_is_installed = lambda: False
    return read_page(task)


def crashing_pdfium(folder):
    """With the folder on `PYTHONPATH`, PDFium crashes on opening any file while `folder / "crash"` exists."""
    (folder / "sitecustomize.py").write_text(
        "import os, pypdfium2\n"
        "sound = pypdfium2.PdfDocument.__init__\n"
        "def opening(*arguments, **options):\n"
        f"    if os.path.exists({str(folder / 'crash')!r}):\n"
        "        os._exit(139)\n"
        "    sound(*arguments, **options)\n"
        "pypdfium2.PdfDocument.__init__ = opening\n"
    )
    return folder
