"""Makes sure that a catalogue's own expectation can only look at its rows, by a list of what is allowed."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from ..parsing.yaml_files import closest

# The library takes these as data, also where a `$PARAMETER` gives the value.
_PLAIN_ARGUMENTS = """
    allow_relative_error bucketize_data catch_exceptions column column_A column_B column_index column_list column_set
    condition_parser description double_sided escape exact_match id ignore_row_if internal_weight_holdout
    library_metadata like_pattern like_pattern_list match_on max_value method min_value mostly multiplier notes or_equal
    partition_object quantile_ranges regex regex_list rendered_content severity strftime_format strict_max strict_min
    strictly sum_total tail_weight_holdout threshold ties_okay type_ type_list value value_pairs_set value_set windows
"""
_SYNTAX = (
    *(ast.Expression, ast.Constant, ast.List, ast.Tuple, ast.Name, ast.Load),
    *(ast.BoolOp, ast.boolop, ast.UnaryOp, ast.unaryop, ast.Compare, ast.cmpop),
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow, ast.BitAnd, ast.BitOr),
    *(ast.Call, ast.keyword, ast.Attribute, ast.Subscript, ast.Slice),
)
# What pandas knows beside the columns.
_NAMES = """
    index inf Inf abs sqrt exp expm1 log log1p log10 floor ceil
    sin cos tan sinh cosh tanh arcsin arccos arctan arctan2 arcsinh arccosh arctanh
"""
# None of these takes a path, or the name of another method.
_METHODS = """
    isnull notnull isna notna isin between fillna duplicated abs round min max mean median quantile eq ne lt le gt ge
    str startswith endswith contains match fullmatch len lower upper strip
"""
_REFERENCES, _ADDRESSES = ("$ref", "$dynamicRef", "$recursiveRef"), ("$id", "id")


def check_safety(arguments: dict[str, Any], built: Any, columns: list[str]) -> None:
    """Raises `ValueError`. `built` is the library's expectation, which has made one form of all that it accepts."""
    for name, value in arguments.items():
        if name == "row_condition":
            if built.row_condition is not None:
                _check_condition(_as_evaluated(built.row_condition), columns)
        elif name == "json_schema":
            _check_schema(value)
        elif name not in _PLAIN_ARGUMENTS.split():
            raise ValueError(f"`{name}` is not allowed: an expectation may only look at the rows of its view")


def _as_evaluated(condition: Any) -> str:
    """Every form of condition ends as a text that pandas evaluates."""
    from great_expectations.execution_engine import PandasExecutionEngine

    text = getattr(condition, "pass_through_filter", condition)
    return text if isinstance(text, str) else str(PandasExecutionEngine().condition_to_filter_clause(condition))


def _check_condition(text: str, columns: list[str]) -> None:
    refusal = "`row_condition` may only compare columns with values"
    plain = re.sub(r"`(\w+)`", r" \1 ", text).strip()
    try:
        # pandas cuts the text at backticks and line ends before it parses it, and so might see another expression.
        if "`" in plain or len(plain.splitlines()) > 1:
            raise SyntaxError
        tree = ast.parse(plain, mode="eval")
    except (SyntaxError, RecursionError, MemoryError):
        raise ValueError(f"{refusal}, in one line, and {text[:200]!r} does not") from None
    for node in ast.walk(tree):
        if not isinstance(node, _SYNTAX):
            raise ValueError(f"{refusal}, and {text[:200]!r} does more")
        if isinstance(node, ast.Attribute) and node.attr not in _METHODS.split():
            raise ValueError(f"{refusal}, and cannot use `.{node.attr}`")
        if isinstance(node, ast.Name) and node.id not in (*columns, *_NAMES.split()):
            raise ValueError(f"{refusal}, and there is no column `{node.id}`; {closest(node.id, columns)}")


def _check_schema(schema: object) -> None:
    """A reference to another document would be fetched, and an id can make any reference one."""
    if isinstance(schema, dict) and "$PARAMETER" in schema:
        raise ValueError("`json_schema` must be written out, with no `$PARAMETER`")
    texts = list(_keyed_texts(schema))
    followed = (*_REFERENCES, *_ADDRESSES) if any(key in _REFERENCES for key, _ in texts) else ()
    for key, text in texts:
        if key in followed and not text.startswith("#"):
            raise ValueError(f"`json_schema` may only refer to its own parts, not to `{text}`")


def _keyed_texts(tree: object) -> Iterator[tuple[object, str]]:
    for key, branch in tree.items() if isinstance(tree, dict) else enumerate(tree) if isinstance(tree, list) else ():
        yield from [(key, branch)] if isinstance(branch, str) else _keyed_texts(branch)
