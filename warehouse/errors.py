"""The family of errors that gearhouse raises. Each message is written for the user."""


class GearhouseError(Exception):
    """Something that the user can put right."""


class InputError(GearhouseError):
    """A file, an argument or a query is bad. The message names the place and the cause."""


class WarehouseError(GearhouseError):
    """The warehouse is missing, in use, or cannot be written."""
