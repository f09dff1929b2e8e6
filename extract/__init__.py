"""A file becomes pages, then grids of cells. Knows nothing of gears.

The files at this level are what all readers share: their input, their output and their errors. A reader for another
kind of file gets a folder of its own, and is chosen in `runner/choose_reader.py`.
"""

import os

# onnxruntime looks up a host and writes a device id as it is imported. Every process that reads a page, here or on a
# cluster, imports this package before any library that could bring it in.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
