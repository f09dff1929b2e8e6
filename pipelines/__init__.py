"""Grids become facts in the warehouse. Each step is a folder; nothing stands at this level."""
