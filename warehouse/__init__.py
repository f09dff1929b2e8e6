"""The DuckDB file: schema, views, macros, and the thin Python that builds and exports it."""
