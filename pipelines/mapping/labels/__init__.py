"""Finds figures by the labels that govern them, wherever those stand. Knows no words of any language.

`split_tables` makes panels of a document's tables, and `panel` tells which headers, stubs and heading rows govern each
place. `pick_cells` finds the cells that a field names, `locate` those that go with one figure, and `read_panel` makes
the records.
"""
