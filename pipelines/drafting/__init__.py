"""Writes a recipe for a catalogue that has none."""

from gearhouse.extract.model import PageReading


def draft_recipe(pages: list[PageReading]) -> str:
    """The recipe's YAML."""
    return "format: 1\ndraft: true\n"
