"""Duties as people type or save them become the text that the selection macros take."""
