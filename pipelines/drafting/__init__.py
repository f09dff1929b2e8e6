"""Writes a recipe for a catalogue that has none.

`layouts/` pools the tables that are labelled alike, and `language/` tells what their labels say. `options/` proposes
ways to read each field, and `views/` chooses among them by trying them through the recipe engine, in `trials`.
`separate` keeps the entries apart. The checks are not run here: `sync/judge_draft.py` gives a draft its gate.
"""

from .draft import draft_recipe, make_draft
from .trials import PERFORMANCE
from .writing import Draft, DraftedEntry, as_yaml

__all__ = ["PERFORMANCE", "Draft", "DraftedEntry", "as_yaml", "draft_recipe", "make_draft"]
