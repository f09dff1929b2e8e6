"""The state of a warehouse, in rows and in words."""

from typing import Any

import duckdb

from gearhouse.warehouse.fields import SUBJECTS

from .rows import Rows


def release_states(connection: duckdb.DuckDBPyConnection) -> Rows:
    counts = ", ".join(
        f"(select count(*) from {name}_history as h where h.catalog = r.catalog and h.release = r.release) as {name}"
        for name in SUBJECTS
    )
    return Rows.fetch(
        connection,
        f"""select catalog, release, status, is_current, is_draft, source_kind, {counts},
            published_cells, quarantined_cells, ignored_cells, flagged_values, unclaimed_tables, blocked_because, notes
        from releases as r order by catalog, position""",
    )


def describe_release(state: dict[str, Any]) -> str:
    """Takes a row of `release_states`."""
    catalog, release = state["catalog"], state["release"]
    rows = ", ".join(f"{state[name]:,} {name.replace('_', ' ')}" for name in SUBJECTS if state[name]) or "no rows"
    line = f"{catalog}/{release}: {state['status']}; {rows}"
    if state["published_cells"] is not None:
        line += f"; {state['quarantined_cells']:,} cells quarantined, {state['flagged_values']:,} values flagged, "
        line += f"{state['unclaimed_tables']:,} tables unclaimed"
    if state["is_draft"]:
        line += f"\n  Its recipe is a draft. Review catalogs_raw/{catalog}/recipe.yaml beside `gearhouse report`."
    return line


def quarantine_by_rule(connection: duckdb.DuckDBPyConnection) -> Rows:
    return Rows.fetch(
        connection,
        """select catalog, release, rule, count(*) as cells, list_sort(list(distinct page))[:8]::varchar as pages,
            arg_min(message, (page, top, x0)) as example
        from quarantine_history
        semi join (from releases where is_current or status = 'blocked') using (catalog, release)
        where rule <> 'with_row'
        group by all order by all""",
    )


def unclaimed_tables(connection: duckdb.DuckDBPyConnection) -> Rows:
    """Those with figures, and near misses first: the rest is mostly prose in a frame."""
    return Rows.fetch(
        connection,
        """select catalog, release, page, figures, left(coalesce(first_row, caption), 50) as begins, note
        from source_tables_history
        semi join (from releases where is_current or status = 'blocked') using (catalog, release)
        where claimed_by is null and figures > 0
        qualify row_number() over (partition by catalog, release order by note is null, figures desc, table_id) <= 8
        order by catalog, release, table_id""",
    )
