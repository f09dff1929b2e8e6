"""The state of a warehouse, in rows and in words."""

from typing import Any

import duckdb

from gearhouse.pipelines.sync.open_questions import OpenQuestion
from gearhouse.pipelines.workspace.folders import Workspace
from gearhouse.warehouse.fields import SUBJECTS

from .rows import Rows

_COUNTED_LAST = ("specifications",)  # views newer than the columns of `status`, which keep their places

# One row a quarantined cell, with the rule that it is counted under.
QUARANTINED_CELLS = """
    with culprits as (
        select catalog, release, row_id, min(rule) as culprit
        from quarantine_history where rule <> 'with_row' group by all
    )
    select catalog, release, file, page, x0, top, x1, bottom,
        arg_min(case rule when 'with_row' then coalesce(culprit, rule) else rule end, (rule = 'with_row', rule)) as rule
    from source_cells_history
    join quarantine_history using (catalog, release, file, page, x0, top, x1, bottom)
    left join culprits using (catalog, release, row_id)
    where status = 'quarantined'
    group by catalog, release, file, page, x0, top, x1, bottom, table_id, "row", col
"""


def release_states(connection: duckdb.DuckDBPyConnection) -> Rows:
    count = "(select count(*) from {0}_history as h where h.catalog = r.catalog and h.release = r.release) as {0}"
    counts = ", ".join(count.format(name) for name in SUBJECTS if name not in _COUNTED_LAST)
    return Rows.fetch(
        connection,
        f"""select catalog, release, status, is_current, is_draft, source_kind, {counts},
            published_cells, quarantined_cells, ignored_cells, flagged_values, unclaimed_tables, blocked_because, notes,
            {", ".join(map(count.format, _COUNTED_LAST))}
        from releases as r order by catalog, position""",
    )


def with_questions(states: Rows, questions: list[OpenQuestion], *, as_text: bool) -> Rows:
    """Each release with its open questions in a last column: as objects, or as text with a question a line."""

    def column(key: tuple[str, ...]) -> object:
        own = [asked for asked in questions if (asked.catalog, asked.release) == key]
        if as_text:
            return "\n".join(" ".join(map(str.strip, describe_question(it).splitlines())) for it in own) or None
        return [asked._asdict() for asked in own]

    return Rows([*states.columns, "questions"], [(*row, column(row[:2])) for row in states.rows])


def describe_question(asked: OpenQuestion) -> str:
    lines = [f"{asked.catalog}, entry `{asked.entry}`, {asked.pages}: {asked.question}"]
    lines += [f"  Choices: {' | '.join(asked.choices)}"] if asked.choices else []
    return "\n".join([*lines, f"  Set `answer:` in {asked.place}, and run `gearhouse sync`."])


def is_empty(state: dict[str, Any]) -> bool:
    """Whether a release passed the gate with no row to show."""
    return state["status"] != "blocked" and not any(state[name] for name in SUBJECTS)


def explain_emptiness(state: dict[str, Any], questions: int) -> str:
    """Why a release gave no row, and what to do about each reason."""
    folder = f"catalogs_raw/{state['catalog']}"
    reasons = (state["notes"] or "").splitlines()
    steps = []
    if questions:
        reasons.insert(0, f"{questions} {'entry waits' if questions == 1 else 'entries wait'} for an answer")
        steps.append("Answer the open questions below.")
    if state["quarantined_cells"]:
        reasons.append(f"all {state['quarantined_cells']:,} figures that were read are quarantined")
        steps.append("`gearhouse report` shows each on its page, with a correction to paste.")
    if state["unclaimed_tables"] and (state["notes"] or not steps):
        reasons = reasons or ["no entry of the recipe claims any of its tables"]
        steps.append(f"`gearhouse status` lists the tables. Describe them in {folder}/recipe.yaml, and sync.")
        if state["is_draft"]:
            steps.append(
                "If their headers have words that gearhouse does not know, list those in catalogs_raw/words.yaml "
                "(`torque: word, word`), remove the recipe, and sync to draft anew."
            )
    if not steps:
        reasons.append("no table with figures was found in it")
        steps.append("`gearhouse tables FILE` shows what the reader sees. For a PDF, `--reader` tries another.")
    lines = [f"Nothing was published from {state['catalog']}/{state['release']}:", *(f"  - {it}" for it in reasons)]
    return "\n".join([*lines, "What to do next:", *(f"  - {step}" for step in steps)])


def describe_release(state: dict[str, Any]) -> str:
    """Takes a row of `release_states`."""
    catalog, release = state["catalog"], state["release"]
    rows = ", ".join(f"{state[name]:,} {name.replace('_', ' ')}" for name in SUBJECTS if state[name]) or "no rows"
    line = f"{catalog}/{release}: " + ("nothing published" if is_empty(state) else f"{state['status']}; {rows}")
    if state["published_cells"] is not None:
        line += f"; {state['quarantined_cells']:,} cells quarantined, {state['flagged_values']:,} values flagged, "
        line += f"{state['unclaimed_tables']:,} tables unclaimed"
    if state["is_draft"]:
        line += f"\n  Its recipe is a draft. Review catalogs_raw/{catalog}/recipe.yaml beside `gearhouse report`."
    return line


def what_is_gone(connection: duckdb.DuckDBPyConnection, workspace: Workspace) -> dict[tuple[str, ...], str]:
    """By release: its folder or a file of it, if that is no longer in `catalogs_raw/`."""
    gone: dict[tuple[str, ...], str] = {}
    query = "select catalog, release, file from releases union select catalog, release, file from release_files_history"
    # A warehouse that was handed on alone has lost nothing.
    for catalog, release, file in connection.execute(query).fetchall() if workspace.raw.is_dir() else ():
        if not workspace.catalog(catalog).folder.is_dir():
            gone[catalog, release] = f"The folder catalogs_raw/{catalog}"
        elif not (workspace.catalog(catalog).folder / file).is_file():
            gone[catalog, release] = f"The file catalogs_raw/{catalog}/{file}"
    return gone


def quarantine_by_rule(connection: duckdb.DuckDBPyConnection) -> Rows:
    """`cells` add up to a release's quarantined cells. Each counts once, under the rule that withheld it or its row."""
    return Rows.fetch(
        connection,
        f"""with counted as (select catalog, release, rule, count(*) as cells from ({QUARANTINED_CELLS}) group by all)
        select catalog, release, rule, coalesce(any_value(cells), 0) as cells,
            list_sort(list(distinct page))[:8]::varchar as pages, arg_min(message, (file, page, top, x0)) as example
        from quarantine_history
        semi join (from releases where is_current or status = 'blocked') using (catalog, release)
        left join counted using (catalog, release, rule)
        where rule <> 'with_row' or cells > 0
        group by catalog, release, rule order by all""",
    )


def unclaimed_tables(connection: duckdb.DuckDBPyConnection) -> Rows:
    """Those with figures, and near misses first: the rest is mostly prose in a frame."""
    return Rows.fetch(
        connection,
        """select catalog, release, page, figures, left(coalesce(first_row, caption), 50) as begins, note, file
        from source_tables_history
        semi join (from releases where is_current or status = 'blocked') using (catalog, release)
        where claimed_by is null and figures > 0
        qualify row_number() over (partition by catalog, release order by note is null, figures desc, table_id) <= 8
        order by catalog, release, table_id""",
    )
