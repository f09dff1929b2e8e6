"""Other libraries' table readers, which parse PDF without PDFium."""
