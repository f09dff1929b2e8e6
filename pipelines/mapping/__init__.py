"""Grids and a recipe become facts. `apply_recipe` is the way in: it matches tables, then reads their records."""
