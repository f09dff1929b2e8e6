"""The reader's one error."""


class UnreadableFileError(Exception):
    """A file cannot be read. The message names the file, the place and the cause."""
