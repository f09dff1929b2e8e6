"""How fast `select_units` is on an open connection: `python -m benchmarks.selection`."""

import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import duckdb

import gearhouse
from gearhouse.warehouse.build import rebuild
from gearhouse.warehouse.connection import FILE_NAME

# A hundred catalogues, each of a hundred models at 25 ratios from 1.25 to 1250 and at four speeds,
# with a table of service factors, a speed limit and a thermal rating for each model.
_LIBRARY = """
insert into store.releases by name
select 'maker-' || maker as catalog, '1' as release, 1 as position, 'generic' as method, 'published' as status,
    true as is_current
from range(100) as makers(maker);

create temp table models as
select catalog, release, 'M' || size as model, 20 * pow(1.08, size) as torque_nm,
    hash(catalog, size) % 1000 / 1000 as shift
from store.releases, range(100) as sizes(size);

insert into store.ratings by name
select catalog, release, model, torque_nm, n1_rpm, round(1.25 * pow(1000, (step + shift) / 25), 2) as ratio,
    round(torque_nm * n1_rpm / ratio / 9550 / 0.96, 4) as power_kw, 'input' as power_at, 1 as page, false as withheld
from models, range(25) as steps(step), unnest([700, 900, 1450, 1750]) as speeds(n1_rpm);

insert into store.thermal_ratings by name
select catalog, release, model, pow(torque_nm, 0.6) / 3 as power_kw, 2 as page, false as withheld from models;

insert into store.factors by name
select catalog, release, 'service_factor' as factor, ['uniform', 'moderate', 'heavy'][class] as load_class,
    hours as hours_per_day_min, hours as hours_per_day_max,
    starts as starts_per_hour_min, starts as starts_per_hour_max,
    0.6 + class * 0.25 + hours / 40 + starts / 400 as value, 3 as page, false as withheld
from store.releases, range(1, 4) as classes(class), unnest([2, 8, 24]) as a(hours), unnest([10, 100]) as b(starts);

insert into store.factors by name
select catalog, release, 'max_input_speed' as factor, 1800 as value, 3 as page, false as withheld from store.releases;
"""
_CONDITIONS = "n1_rpm := 1450, load_class := 'moderate', hours_per_day := 8, starts_per_hour := 5"
_ONE_DUTY = f"from select_units(n2_rpm := ?, torque_nm := ?, {_CONDITIONS})"
_MANY_DUTIES = f"""
from (select unnest(?) as speed, unnest(?) as torque) as duties,
    select_units(n2_rpm := duties.speed, torque_nm := duties.torque, {_CONDITIONS})
"""


class Search(NamedTuple):
    seconds: float
    ratings: int
    candidates: int


def rows(scratch: Path) -> Iterator[tuple[str, str, str]]:
    """Work, what was measured, and the target."""
    search = search_a_million(Path(tempfile.mkdtemp(dir=scratch)))
    measured = f"{search.seconds * 1000:.0f} ms, with {search.candidates:,} candidates checked"
    yield f"`select_units` over {search.ratings:,} ratings", measured, "500 ms"
    bundled = Path(tempfile.mkdtemp(dir=scratch))
    gearhouse.init(bundled)
    yield "1,000 duties in one query", f"{a_thousand_duties(bundled):.1f} s", "5 s"


def build_library(folder: Path) -> None:
    """A warehouse of a million made-up ratings."""
    with rebuild(folder / FILE_NAME) as builder:
        builder.install("benchmark")
        builder.connection.execute(_LIBRARY)


def search_a_million(folder: Path) -> Search:
    """One duty against the library in `folder`, which is built if it is not there."""
    if not (folder / FILE_NAME).exists():
        build_library(folder)
    with gearhouse.connect(folder) as connection:
        seconds = _best(lambda: connection.execute(_ONE_DUTY, [50, 3000]).fetchall(), 7)
        candidates = _count(
            connection, f"select_units(n2_rpm := 50, torque_nm := 1, include_failed := true, {_CONDITIONS})"
        )
        return Search(seconds, _count(connection, "ratings"), candidates)


def a_thousand_duties(workspace: Path) -> float:
    speeds = [60 + number * 0.25 for number in range(1000)]
    torques = [500.0 + number * 7919 % 20000 for number in range(1000)]
    with gearhouse.connect(workspace) as connection:
        return _best(lambda: connection.execute(_MANY_DUTIES, [speeds, torques]).fetchall(), 2)


def _count(connection: duckdb.DuckDBPyConnection, source: str) -> int:
    return int(connection.execute(f"select count(*) from {source}").fetchall()[0][0])


def _best(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows(Path(scratch)):
            print(*row, sep=" | ")
