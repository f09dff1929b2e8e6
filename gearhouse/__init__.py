"""Gear-unit catalogues as a checked DuckDB warehouse."""

from gearhouse.warehouse.errors import GearhouseError, InputError, WarehouseError

from .api import (
    add,
    connect,
    diff,
    export,
    init,
    read_tables,
    remove,
    rename,
    report,
    select,
    substitutes,
    sync,
    verify,
)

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
    "remove",
    "rename",
    "report",
    "select",
    "substitutes",
    "sync",
    "verify",
]
