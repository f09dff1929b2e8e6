"""Gear-unit catalogues as a checked DuckDB warehouse."""

from gearhouse.api import add, connect, diff, export, init, read_tables, report, select, sync, verify
from gearhouse.warehouse.errors import GearhouseError, InputError, WarehouseError

__all__ = [
    "GearhouseError",
    "InputError",
    "WarehouseError",
    "add",
    "connect",
    "diff",
    "export",
    "init",
    "read_tables",
    "report",
    "select",
    "sync",
    "verify",
]
