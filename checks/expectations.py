"""The little of Great Expectations that we need: run expectations on a frame, and name the rows that fail."""

import logging
import os
import warnings
from collections.abc import Sequence
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

import pandas as pd

from gearhouse.warehouse.errors import GearhouseError

_MOST_ROWS = 20_000  # in one batch of `validate_columns`, to keep memory flat


class Expectation(NamedTuple):
    rule: str
    type: str  # as in a suite's JSON, such as `expect_column_values_to_be_between`
    arguments: dict[str, Any]
    action: str = "withhold"


class Result(NamedTuple):
    success: bool
    failing_rows: list[int]  # labels of the frame's index
    observed: object = None


class CrashedError(GearhouseError):
    """An expectation could not be run. That must not pass for bad data, nor for good."""

    def __init__(self, rule: str, cause: str) -> None:
        super().__init__(rule, cause)
        self.rule, self.cause = rule, cause

    def __str__(self) -> str:
        return f"the check `{self.rule}` crashed, so nothing is published: {self.cause}"


_LOADING = Lock()


def load() -> tuple[Any, Any]:
    """The library and a batch definition. Importing takes seconds, so a sync starts it while pages are being read."""
    with _LOADING:
        return _load()


@cache
def _load() -> tuple[Any, Any]:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.CRITICAL)
    import great_expectations as gx
    from great_expectations.data_context.types.base import ProgressBarsConfig

    context = gx.get_context(mode="ephemeral")
    context.variables.progress_bars = ProgressBarsConfig(globally=False)
    asset = context.data_sources.add_pandas("release").add_dataframe_asset("facts")
    return gx, asset.add_batch_definition_whole_dataframe("whole")


def class_name(expectation_type: str) -> str:
    return "".join(word.capitalize() for word in expectation_type.split("_")).replace("Kl", "KL")


def build(expectation: Expectation, position: int = 0) -> Any:
    """Raises `AttributeError` or `ValueError` if there is no such expectation, or it does not take these arguments."""
    return getattr(load()[0].expectations, class_name(expectation.type))(**expectation.arguments, meta={"at": position})


def validate(frame: pd.DataFrame, expectations: Sequence[Expectation]) -> list[Result]:
    gx, batch_definition = load()
    suite = gx.ExpectationSuite(name="release", expectations=[build(it, at) for at, it in enumerate(expectations)])
    result_format = {"result_format": "COMPLETE", "return_unexpected_index_query": False, "partial_unexpected_count": 0}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        report = batch_definition.get_batch({"dataframe": frame.rename_axis(None)}).validate(
            suite, result_format=result_format
        )
    results = {}
    for outcome in report.results:
        position = outcome.expectation_config.meta["at"]
        # A crashed expectation also says `success: false`, but has an error in place of a result.
        infos = [info for info in (outcome.exception_info, *outcome.exception_info.values()) if hasattr(info, "get")]
        if not outcome.success and any(info.get("raised_exception") for info in infos):
            cause = next(filter(None, (info.get("exception_message") for info in infos)), "no cause given")
            raise CrashedError(expectations[position].rule, cause)
        failing = list(outcome.result.get("unexpected_index_list") or ())
        results[position] = Result(bool(outcome.success), failing, outcome.result.get("observed_value"))
    if len(results) != len(expectations):
        raise GearhouseError("Great Expectations did not answer for every check")
    return [results[position] for position in range(len(expectations))]


def validate_columns(checks: Sequence[tuple[Expectation, "pd.Series[Any]"]]) -> list[list[int]]:
    """For expectations that each judge one column value by value: the labels of the values that fail.

    Each batch costs the library a fixed time, so the columns of all views stand side by side in one.
    """
    failing: list[list[int]] = [[] for _ in checks]
    columns = [values.dropna() for _, values in checks]
    for start in range(0, max(map(len, columns), default=0), _MOST_ROWS):
        parts = {
            at: values.iloc[start : start + _MOST_ROWS] for at, values in enumerate(columns) if len(values) > start
        }
        frame = pd.DataFrame({str(at): values.reset_index(drop=True) for at, values in parts.items()})
        renamed = [checks[at][0]._replace(arguments=checks[at][0].arguments | {"column": str(at)}) for at in parts]
        for (at, values), result in zip(parts.items(), validate(frame, renamed), strict=True):
            failing[at] += values.index[result.failing_rows].tolist()
    return failing
