"""Turns the text that was found for each field into rows of values, with their units and decimal marks."""
