"""`gearhouse serve`: pages for review and selection, and an HTTP API. The logic is elsewhere."""
