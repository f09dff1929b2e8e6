"""How a value is written in a CSV file."""

import re
from typing import Any

# A lone sign, or one signed figure, is no formula. A spreadsheet would work out `-1+2`, and a tolerance `+0.2/-0.1`.
_FORMULA = re.compile(r"[\t\r]|\s*(?:[=@]|[+-](?!(\d+([.,]\d+)?)?\s*$))")


def csv_text(value: Any) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else str(value)
