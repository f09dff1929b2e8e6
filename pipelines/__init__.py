"""Grids become facts: recipes, drafting, numbers and units, and the sync run."""
