"""The kinds of value that recipes and corrections are made of."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from gearhouse.warehouse.fields import SUBJECTS

from ..parsing import patterns
from ..parsing.yaml_files import closest


def _checked_pattern(pattern: str) -> str:
    try:
        patterns.compiled(pattern)
    except re.error as error:
        raise ValueError(f"'{pattern}' is not a regular expression: {error.msg}") from error
    return pattern


def _checked_view(name: str) -> str:
    if name.lower() not in SUBJECTS:
        raise ValueError(f"no view is called `{name}`; {closest(name, SUBJECTS)}")
    return name.lower()


def listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def shorthand_for(key: str, full: type) -> BeforeValidator:
    def expand(value: Any) -> Any:
        return value if isinstance(value, dict | full) else {key: value}

    return BeforeValidator(expand, json_schema_input_type=full | str | float | list[str])


Pattern = Annotated[str, AfterValidator(_checked_pattern)]
Patterns = Annotated[list[Pattern], BeforeValidator(listed, json_schema_input_type=str | int | list[str | int])]
Texts = Annotated[list[str], BeforeValidator(listed, json_schema_input_type=str | float | list[str | float])]
Positions = Annotated[list[int], BeforeValidator(listed, json_schema_input_type=int | list[int])]
ViewName = Annotated[str, AfterValidator(_checked_view), Field(json_schema_extra={"enum": [*SUBJECTS]})]
PageNumber = Annotated[int, Field(ge=1)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", use_attribute_docstrings=True, coerce_numbers_to_str=True)
