"""A document's tables put in order, with the labels that govern each figure. Knows no recipe, and no language's words.

`book.Book` makes panels of the tables, and `panel.Panel` tells which headers, stubs and heading rows govern each place.
Each of the other files is one step of that.
"""
