"""Gear-unit catalogues as a checked DuckDB warehouse."""
