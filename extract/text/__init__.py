"""Files that hold their tables as cells already: Markdown, HTML, CSV and XLSX. They become grids directly."""
