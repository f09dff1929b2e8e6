"""What to tell someone whose duty no unit passes: which came closest, and which single change would do."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import duckdb

from gearhouse.warehouse.errors import WarehouseError

from . import selection
from .duties.gather import Duty


def closest_units(connection: duckdb.DuckDBPyConnection, duties: Sequence[Duty]) -> dict[int, str]:
    """By the duty's number, the failing unit that is least overloaded; failing that, the unit of the nearest speed."""
    sentences: dict[int, str] = {}
    for wider in ({}, {"speed_tolerance": "0.25"}, {"speed_tolerance": "1"}):
        left = [
            duty.with_fields({"include_failed": "true", **wider}) for duty in duties if duty.number not in sentences
        ]
        found = defaultdict(list)
        for row in selection.answer_all(connection, "select", left).rows.dicts() if left else ():
            found[row["duty"]].append(row)
        for duty in (duty for duty in left if duty.number in found):
            wanted = float(duty.fields["n2_rpm"])
            if wider:
                row = min(found[duty.number], key=lambda row: (row["verdict"] == "fail", abs(row["n2_rpm"] - wanted)))
                why = f"its {row['n2_rpm']:.4g} rpm is {abs(row['n2_rpm'] / wanted - 1):.0%} off the wanted speed"
                why += f", and it fails on {row['governing_check']}" if row["verdict"] == "fail" else ""
            else:
                row = min(found[duty.number], key=lambda row: row["utilisation"] or float("inf"))
                why = f"it fails on {row['governing_check']}"
                why += f", at {row['utilisation']:.1%} of the limit" if row["utilisation"] else ""
            sentences[duty.number] = f"Closest is {_named(row)}: {why}."
    nothing = "No rated unit comes within twice the wanted speed; `verify` takes a unit by its data sheet."
    return {duty.number: sentences.get(duty.number, nothing) for duty in duties}


def remedies(connection: duckdb.DuckDBPyConnection, duties: Sequence[Duty]) -> dict[int, list[str]]:
    """By the duty's number, a sentence for each change that brings a better verdict."""
    try:
        rows = selection.answer_all(connection, "remedies", duties).rows.dicts() if duties else []
    except WarehouseError:  # a file of an earlier version has no such macro
        rows = []
    sentences = defaultdict(list)
    for row in rows:
        change = f"the next ratio ({row['n2_rpm']:.4g} rpm)" if row["remedy"] == "next ratio" else _cooling(row)
        outcome = "passes" if row["verdict"] == "pass" else f"is {row['verdict']}: {row['note']}"
        sentences[row["duty"]].append(f"With {change}, {_named(row)} {outcome}.")
    return sentences


def _named(row: dict[str, Any]) -> str:
    ratio = f" at ratio {row['ratio']:g}" if row["ratio"] else ""
    return f"{row['model'] or 'the unit'}{ratio} of {row['catalog']}"


def _cooling(row: dict[str, Any]) -> str:
    return f"{row['remedy'].removeprefix('cooling ').replace('_', ' ')} cooling"
