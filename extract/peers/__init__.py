"""Other libraries' table readers, which parse PDF without PDFium.

`libraries.py` asks one for its tables. `fill_boxes.py` makes grids of its cell boxes and our words, and
`cross_check.py` holds our grids against its own. `read_page.py` does the asking in a worker. To allow another of a
library's settings, list it in `settings.py`.
"""
