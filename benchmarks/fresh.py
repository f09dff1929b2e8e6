"""Adds each typeset document with no recipe, and holds what is published against its keys.

    python -m benchmarks.fresh [BATCH...]

It prints a line for each batch, and names each document that is not whole.

`NAME.VIEW.csv` is the whole key of `NAME.pdf` for one view. In the columns that say which row it is, `a|b` takes
either and an empty choice takes null. A row with `optional` set may be absent. `NAME.service_factor.csv` holds
arguments of that macro, and the `factor` that it must give.
"""

import csv
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from math import isclose
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import gearhouse
from gearhouse.extract.runner.workers import core_count

Row = dict[str, Any]

BATCHES = Path(__file__).parent / "fresh_documents"
WHOLE = 0.98  # of a document's keyed cells
WHICH_ROW = {
    "ratings": {"model", "ratio", "n1_rpm"},
    "gearmotors": {"model", "power_kw", "n2_rpm"},
    "thermal_ratings": {"model", "ratio", "n1_rpm", "cooling"},
    "dimensions": {"model", "symbol"},
    "oil_quantities": {"model", "mounting"},
}


def keys_of(document: Path) -> dict[str, list[Row]]:
    files = document.parent.glob(f"{document.stem}.*.csv")
    return {it.name.split(".")[-2]: list(csv.DictReader(it.read_text(encoding="utf-8").splitlines())) for it in files}


def _is(choices: str, value: object) -> bool:
    for choice in choices.split("|"):
        if value is None or not choice:
            is_it = value is None and not choice
        elif isinstance(value, str):
            is_it = len({re.sub(r"[\s–-]", "", text).casefold() for text in (choice, value)}) == 1
        else:
            is_it = choice != "*" and isclose(float(choice), float(str(value)), rel_tol=1e-4)
        if is_it or choice == "*":
            return True
    return False


def compare(view: str, key: list[Row], rows: list[Row]) -> Counter[str]:
    """Counts the key's cells that are `right` or `missing`, and the published rows that are `wrong` or unkeyed."""
    counts: Counter[str] = Counter()
    unexplained = set(range(len(rows)))
    for wanted in key:
        cells = {name: text for name, text in wanted.items() if text and name not in (*WHICH_ROW[view], "optional")}
        best = 0
        for at, row in enumerate(rows):
            if all(_is(text, row.get(name)) for name, text in wanted.items() if name in WHICH_ROW[view]):
                given = [name for name in cells if row.get(name) is not None]
                if all(_is(cells[name], row[name]) for name in given):
                    unexplained.discard(at)
                    best = max(best, len(given))
        if not wanted.get("optional"):
            counts.update(right=best, missing=len(cells) - best)
    return counts + Counter(wrong=len(unexplained))


def standing(counts: Counter[str]) -> str:
    if counts["wrong"]:
        return "unsafe"
    is_whole = counts["right"] >= WHOLE * (counts["right"] + counts["missing"])
    return "whole" if is_whole else "part" if counts["right"] else "nothing"


def score(empty: Path, document: Path) -> Counter[str]:
    """In a copy of the workspace `empty`, so that no document bears on another."""
    with tempfile.TemporaryDirectory() as folder:
        workspace = shutil.copytree(empty, Path(folder), dirs_exist_ok=True)
        try:
            gearhouse.add(document, workspace=workspace, catalog="it", draft=True, workers=1)
        except Exception as error:
            raise RuntimeError(f"{document} could not be added") from error
        return _against_keys(document, workspace)


def _against_keys(document: Path, workspace: Path) -> Counter[str]:
    counts: Counter[str] = Counter()
    with gearhouse.connect(workspace) as connection:
        for view, key in keys_of(document).items():
            if view == "service_factor":
                counts.update(_factors(key, connection))
            else:
                found = connection.sql(f"from {view}")
                counts += compare(view, key, [dict(zip(found.columns, row, strict=True)) for row in found.fetchall()])
    return counts


def _factors(key: list[Row], connection: Any) -> Iterator[str]:
    for wanted in key:
        given = {name: float(it) if it[0].isdigit() else it for name, it in wanted.items() if it and name != "factor"}
        call = f"select factor from service_factor('it', {', '.join(f'{name} := ${name}' for name in given)})"
        [(factor,)] = connection.execute(call, given).fetchall()
        yield "missing" if factor is None else "right" if _is(wanted["factor"], factor) else "wrong"


def _report(batch: Path, scores: list[tuple[Path, Counter[str]]]) -> None:
    standings = Counter(standing(counts) for _, counts in scores)
    print(batch.name, *(f"{standings[it]} {it}" for it in ("whole", "part", "nothing", "unsafe")), sep="  ")
    for document, counts in scores:
        if standing(counts) != "whole":
            cells = ", ".join(f"{counts[it]} {it}" for it in ("right", "missing", "wrong"))
            print(f"    {standing(counts)}: {document.name} ({cells})")
    sys.stdout.flush()


def main(wanted: list[str]) -> None:
    batches = {batch.name: batch for batch in sorted(BATCHES.iterdir())}
    if unknown := [name for name in wanted if name not in batches]:
        sys.exit(f"{BATCHES} has no batch {unknown[0]}. It has: {' '.join(batches)}")
    # A fork would inherit DuckDB's locks without its threads.
    with tempfile.TemporaryDirectory() as empty, ProcessPoolExecutor(core_count(), get_context("spawn")) as pool:
        gearhouse.init(empty, empty=True)
        for name in wanted or batches:
            documents = sorted(batches[name].glob("*.pdf"))
            scores = pool.map(partial(score, Path(empty)), documents)
            _report(batches[name], list(zip(documents, scores, strict=True)))


if __name__ == "__main__":
    main(sys.argv[1:])
