"""Specimen PDFs: the makers' figures in the makers' table shapes, typeset with our own words."""
