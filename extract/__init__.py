"""A file becomes pages, then grids of cells. Knows nothing of gears."""
