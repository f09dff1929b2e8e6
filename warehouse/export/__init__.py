"""The public views as files for other tools. A new format is an `as_<format>.py`, listed in `write_export`."""
