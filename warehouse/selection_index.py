"""Fills the tables that selection reads. To run once the releases of a sync are in place."""

import duckdb

from .methods.stored import join_methods


def refresh_index(connection: duckdb.DuckDBPyConnection, changed: set[tuple[str, str]] | None) -> None:
    """Only the releases in `changed` are indexed anew; with None, all are."""
    for name in ("releases", "applications", "borrowed_classes"):
        connection.execute(f"create or replace table store.selection_{name} as from store.index_{name}()")
    connection.execute(
        """insert into store.releases_to_index
        from store.selection_releases where $all or list_contains($changed::varchar[][], [catalog, release])""",
        {"all": changed is None, "changed": [list(key) for key in changed or ()]},
    )
    for name in ("units", "entries"):
        connection.execute(
            f"""delete from store.selection_{name}
            where release_id in (select release_id from store.releases_to_index)
                or release_id not in (select release_id from store.selection_releases);
            insert into store.selection_{name} from store.index_{name}()"""
        )
    connection.execute("delete from store.releases_to_index")
    join_methods(connection)
