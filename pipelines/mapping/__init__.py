"""Panels and a recipe become records.

`match_panels` finds the panels that meet an entry's `conditions`, and `pick_cells` the cells that its fields name.
For each main figure, `locate` finds the text of every other field, and `read_panel` makes the record.
"""
