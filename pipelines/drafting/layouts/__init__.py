"""Sorts the figures of like tables into series, each with what its labels mean."""
