"""The little of Great Expectations that we need: run a suite on a frame, and name the rows that fail."""

import logging
import os
import warnings
from functools import cache
from threading import Lock
from typing import Any, NamedTuple

import pandas as pd

from gearhouse.warehouse.errors import GearhouseError


class Expectation(NamedTuple):
    rule: str
    type: str  # a class of `great_expectations.expectations`
    arguments: dict[str, Any]


class Result(NamedTuple):
    success: bool
    failing_rows: list[int]  # labels of the frame's index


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


def validate(frame: pd.DataFrame, expectations: list[Expectation]) -> list[Result]:
    gx, batch_definition = load()
    suite = gx.ExpectationSuite(
        name="release",
        expectations=[
            getattr(gx.expectations, expectation.type)(**expectation.arguments, meta={"position": position})
            for position, expectation in enumerate(expectations)
        ],
    )
    result_format = {"result_format": "COMPLETE", "return_unexpected_index_query": False, "partial_unexpected_count": 0}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        report = batch_definition.get_batch({"dataframe": frame.rename_axis(None)}).validate(
            suite, result_format=result_format
        )
    results = {}
    for outcome in report.results:
        position = outcome.expectation_config.meta["position"]
        # A crashed expectation also says `success: false`, but has no result. It must not pass for bad data.
        if not outcome.success and not outcome.result:
            causes = [
                info for info in (outcome.exception_info, *outcome.exception_info.values()) if isinstance(info, dict)
            ]
            cause = next(filter(None, (info.get("exception_message") for info in causes)), "no cause given")
            raise GearhouseError(f"the check `{expectations[position].rule}` crashed, so nothing is published: {cause}")
        results[position] = Result(bool(outcome.success), list(outcome.result.get("unexpected_index_list") or ()))
    if len(results) != len(expectations):
        raise GearhouseError("Great Expectations did not answer for every check")
    return [results[position] for position in range(len(expectations))]
