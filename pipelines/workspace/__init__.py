"""A workspace on disk: its folders, the list of each catalogue's releases, and the bundled catalogues."""
