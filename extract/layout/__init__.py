"""Builds grids from a page's words, rules and shading, whether these came from a text layer or from an image."""

from .page import build_page

__all__ = ["build_page"]
