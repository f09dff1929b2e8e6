"""Writes a recipe for a catalogue that has none."""
