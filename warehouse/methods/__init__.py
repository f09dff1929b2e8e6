"""Selection methods as files of SQL macros: reading one, making sure that it is safe and runs, and storing it."""
