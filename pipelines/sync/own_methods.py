"""Takes a catalogue's `method.sql` into the warehouse. A broken one blocks that catalogue, and no other."""

import duckdb

from gearhouse.extract.errors import UnreadableFileError
from gearhouse.extract.text.decoding import decode_text
from gearhouse.warehouse.build import Builder
from gearhouse.warehouse.methods import stored, trial
from gearhouse.warehouse.methods.macro_file import MethodError, read_macros
from gearhouse.warehouse.methods.safety import check_safety

from ..parsing.yaml_files import as_typed
from ..workspace.folders import Catalog


def take_own_method(builder: Builder, catalog: Catalog) -> None:
    """To run once the catalogue's releases are in place."""
    method = stored.own_method(catalog.id)
    stored.drop_method(builder.connection, method)
    if not catalog.method.exists():
        return
    try:
        _store(builder, catalog, method)
    except (MethodError, UnreadableFileError) as error:
        stored.drop_method(builder.connection, method)
        place = f"catalogs_raw/{method}, " if isinstance(error, MethodError) else ""
        builder.block_catalog(catalog.id, f"{place}{error}")


def _store(builder: Builder, catalog: Catalog, method: str) -> None:
    macros = read_macros(as_typed(decode_text(catalog.method.read_bytes(), str(catalog.method))))
    trial.check_parts(macros)
    names = stored.stored_names(method, macros)
    check_safety(builder.connection, macros, names)
    builder.index()
    for macro in macros:
        try:
            stored.store_macro(builder.connection, method, macro, names)
        except duckdb.Error as error:
            raise trial.located(builder.connection, error, [macro], names, macro) from None
    trial.try_out(builder.connection, catalog.id, macros, names)
