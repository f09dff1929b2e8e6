"""Runs the rules in `rules/`. They give residuals: how far each figure is from what it should be."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pandas as pd

from gearhouse.warehouse.connection import OFFLINE
from gearhouse.warehouse.fields import SUBJECTS, Subject

from . import physics

RULES_FOLDER = Path(__file__).parent / "rules"


def step_columns(subject: Subject) -> list[str]:
    """Beside each figure, the worth of its last printed digit."""
    return [f"{field.name}_step" for field in subject.fields.values() if field.kind in ("number", "ratio")]


class Residuals:
    """The table `residuals`. A row has the figure to blame and what to say, should a suite find it too large."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self._connection = connection

    def columns(self) -> dict[tuple[str, str], "pd.Series[float]"]:
        """By view and name, labelled for `explain`."""
        frame = self._connection.execute(
            "select rowid, subject, name, residual from residuals where not isnan(residual)"
        ).df()
        groups = frame.set_index("rowid").groupby(["subject", "name"])["residual"]
        return {(str(view), str(name)): values for (view, name), values in groups}

    def explain(self, labels: list[int]) -> list[tuple[int, str, str, float | None]]:
        """Each one's row, field, message and suggestion."""
        query = """select row_id, field, message, suggestion from residuals
            where rowid in (select unnest(?::bigint[])) order by all"""
        return self._connection.execute(query, [labels]).fetchall() if labels else []


@contextmanager
def measure(frames: Mapping[str, pd.DataFrame], accepted: Collection[tuple[int, str]] = ()) -> Iterator[Residuals]:
    """Each frame has `row_id`, `table_name`, `section`, and those of its view's columns and steps that it prints."""
    with duckdb.connect(config=OFFLINE) as connection:
        connection.execute("set enable_progress_bar = false")
        for subject in SUBJECTS.values():
            columns = [f'"{column.name}" {column.type}' for column in subject.columns]
            columns += [f"{name} double" for name in step_columns(subject)]
            columns += ["row_id integer", "table_name varchar", "section integer"]
            connection.execute(f"create table {subject.name} ({', '.join(columns)})")
            if subject.name in frames:
                connection.register("incoming", frames[subject.name])
                connection.execute(f"insert into {subject.name} by name from incoming")
        connection.execute(
            "create table accepted as select unnest(?::integer[]) as row_id, unnest(?::varchar[]) as field",
            [[row_id for row_id, _ in accepted], [field for _, field in accepted]],
        )
        connection.execute(physics.sql_macros())
        connection.execute(_factor_conditions())
        connection.execute(
            """create table residuals (
                subject varchar, row_id integer, field varchar, name varchar, residual double, message varchar,
                suggestion double
            )"""
        )
        for path in sorted(RULES_FOLDER.glob("*.sql")):
            connection.execute(path.read_text(encoding="utf-8"))
        yield Residuals(connection)


def _factor_conditions() -> str:
    """Gives the rules each entry's conditions as one value, and `factor_bands`: a row for each band of an entry."""
    keys = SUBJECTS["factors"].keys

    def conditions_besides(name: str) -> str:
        others = ", ".join(f'"{column.name}"' for key in keys if key.name != name for column in key.columns)
        return f"row({others})::varchar"

    bands = (
        f"""select row_id, table_name, factor, '{key.name}' as field, {key.name}_min as low, {key.name}_max as high,
        {conditions_besides(key.name)} as other_conditions from factors where {key.name}_bounds is not null"""
        for key in keys
        if key.kind == "band"
    )
    return f"""create or replace table factors as select *, {conditions_besides("model")} as conditions from factors;
    create table factor_bands as {" union all ".join(bands)}"""
