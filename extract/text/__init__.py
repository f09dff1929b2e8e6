"""Catalogues converted to text (Markdown, HTML, CSV) become grids. All of users' text files are decoded here."""
