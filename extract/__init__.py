"""A file becomes pages, then grids of cells. Knows nothing of gears.

The files at this level are what all readers share: their input, their output and their errors. A reader for another
kind of file gets a folder of its own, and is chosen in `runner/choose_reader.py`.
"""
