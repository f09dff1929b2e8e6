"""What people do to a library of catalogues: add files, remove and rename. Each changes `catalogs_raw/`, then syncs."""
