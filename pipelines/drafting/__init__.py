"""Writes a recipe for a catalogue that has none.

`layouts` pools the tables that are labelled alike, and `language/` tells what their labels say. `performance` searches
for the reading of each that arithmetic bears out; `dimensions`, `lubrication`, `thermal` and `factors` read the other
kinds. Every reading is tried through the recipe engine, in `trials`. To teach it a word, edit the vocabulary.
"""

from .draft import draft_recipe

__all__ = ["draft_recipe"]
