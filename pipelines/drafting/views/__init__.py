"""One module for each kind of table: tries the options, and makes the entry."""
