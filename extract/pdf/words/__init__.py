"""Glyphs become words. They are cut into pieces on one baseline, and pieces are joined as they were typeset.

pdfplumber's `extract_words` would be fast enough (2.4 times this module's time, a tenth more on the whole reading),
but it knows neither baselines nor rules: it reads `12,05¹` as `12,051`, and no border of a cell parts its words.
"""

from .joining import page_words

__all__ = ["page_words"]
