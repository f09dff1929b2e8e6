"""How a value is written in a CSV file."""

import re
from typing import Any

# A lone dash, or a signed figure such as a tolerance, is no formula.
_FORMULA = re.compile(r"[\t\r]|\s*(?:[=@]|[+-](?![\d\s.,/+-]*$))")


def csv_text(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else str(value)
