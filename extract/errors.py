"""The reader's errors."""


class UnreadableFileError(Exception):
    """A file cannot be read. The message names the file, the place and the cause."""


class PageFailedError(UnreadableFileError):
    """Some pages crashed or hung their worker. The file's other pages were read."""

    def __init__(self, message: str, pages: tuple[int, ...] = ()) -> None:
        super().__init__(message)
        self.pages = pages


class ClusterError(UnreadableFileError):
    """The Dask cluster cannot be used. No file is at fault."""
