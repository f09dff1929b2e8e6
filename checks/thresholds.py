"""The thresholds of our rules. They stand in `suites/`, in Great Expectations' JSON, and nowhere else."""

import json
from functools import cache
from pathlib import Path
from typing import Any

SUITES_FOLDER = Path(__file__).parent / "suites"
# A view's own suite bears its name. `series.json` is for each view whose figures run along sizes or ratios.
_IN_SERIES = ("ratings", "thermal_ratings", "dimensions", "oil_quantities", "factors")


@cache
def suite_of(view: str) -> list[dict[str, Any]]:
    paths = [SUITES_FOLDER / f"{view}.json", *[SUITES_FOLDER / "series.json"] * (view in _IN_SERIES)]
    suites = (json.loads(path.read_text(encoding="utf-8")) for path in paths if path.exists())
    return [expectation for suite in suites for expectation in suite["expectations"]]


def limits_of(view: str, residual: str, action: str = "withhold") -> dict[str, Any]:
    found = (it for it in suite_of(view) if (it["kwargs"]["column"], it["meta"]["action"]) == (residual, action))
    return dict(next(found)["kwargs"])


def most_allowed(view: str, residual: str, action: str = "withhold") -> float:
    return float(limits_of(view, residual, action)["max_value"])
