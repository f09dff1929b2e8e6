"""Holds a text layer against the page's ink. Print that no glyph explains is read by OCR, or marked as unread.

`marks` finds the objects that could be print, `pictured` reads whole tables among them, and `spots` single words.
"""
