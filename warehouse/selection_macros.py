"""The repetitive part of the selection SQL: the public macros' arguments, which derive from the duty's fields."""

from typing import NamedTuple

from .duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField, fields_in
from .schema import quoted


class PublicMacro(NamedTuple):
    """It takes its fields as arguments, and hands them to the macro of its name in schema `store`."""

    fields: list[DutyField]
    description: str
    problem: str | None = None  # the macro that gives as a row what this one would raise


_OF_A_UNIT = fields_in("name", "sheet")
_NAMING_A_UNIT = [DUTY_FIELDS[name] for name in ("catalog", "model", "ratio", "n1_rpm")]

PUBLIC_MACROS = {
    "service_factor": PublicMacro(fields_in(), "The service factor of a duty by a catalogue's method: one row"),
    "select_units": PublicMacro(
        fields_in("search"), "The units that suit a duty, best first: one row a candidate", "select_problem"
    ),
    "verify_unit": PublicMacro(
        _OF_A_UNIT, "One unit against a duty: one row a check, with its working", "verify_problem"
    ),
    "advise_unit": PublicMacro(
        _OF_A_UNIT, "Oil, sound, cooler and life of one unit under a duty: one row a piece of advice", "verify_problem"
    ),
    "remedies": PublicMacro(
        fields_in("search", "name", "sheet"),
        "The single changes that give a duty a better verdict: one row a change",
        "remedy_problem",
    ),
    "substitutes": PublicMacro(
        list(dict.fromkeys(_NAMING_A_UNIT + fields_in("search", "name"))),
        "The units that can take the place of one, closest first: one row a substitute",
        "substitute_problem",
    ),
}
_TYPES = {"number": "double", "count": "integer", "flag": "boolean"}


def macro_statements() -> list[str]:
    """To run before the SQL files, which define the bodies that these macros call."""
    statements = [_field_table(), *_wrapper("store.trial_cases", fields_in(), "find_trial_cases")]
    for name, macro in PUBLIC_MACROS.items():
        statements += _wrapper(name, macro.fields, name)
        statements.append(f"comment on macro table {name} is {quoted(macro.description)}")
        if macro.problem:
            statements += _wrapper(f"store.{macro.problem}", macro.fields, f"find_{macro.problem}")
    return statements


def _wrapper(name: str, taken: list[DutyField], body: str) -> list[str]:
    arguments = ", ".join(f'"{field.name}" := null' for field in taken)
    values = ", ".join(f'"{field.name}": {_typed(field, field in taken)}' for field in DUTY_FIELDS.values())
    texts = ", ".join(f"'{field.name}': \"{field.name}\"::varchar" for field in taken)
    return [
        # A new macro is bound with its arguments in scope throughout, where they would clash with the body's columns.
        f"create or replace macro store.{body}(arguments) as table select 1",
        f"create or replace macro {name}({arguments}) as table "
        f"with _given as materialized (select {{{values}}} as duty, map {{{texts}}} as texts) "
        f"from store.{body}('_given')",
    ]


def _typed(field: DutyField, is_taken: bool) -> str:
    type_ = _TYPES.get(field.kind, "varchar")
    if field.kind in LIST_KEYS:
        type_ = f"struct({', '.join(f'{key} double' for key in LIST_KEYS[field.kind])})[]"
    if not is_taken:
        return f"null::{type_}"
    # A list goes by way of text, which refuses a misspelt key where a direct cast would drop it.
    given = f'"{field.name}"::varchar' if field.kind in LIST_KEYS else f'"{field.name}"'
    value = f"try_cast({given} as {type_})"
    if field.kind == "choice" or field.name == "cooling":
        value = f"lower(trim({value}))"
    return value if field.default is None else f"coalesce({value}, {quoted(field.default)}::{type_})"


def _field_table() -> str:
    rows = (
        f"({position}, '{field.name}', '{field.kind}', {quoted(field.allowed)}, "
        f"{field.low}::double, '{field.high or 'inf'}'::double, {field.above_low}, "
        f"{[choice.lower() for choice in field.choices]}::varchar[], nullif({quoted(field.default or '')}, ''))"
        for position, field in enumerate(DUTY_FIELDS.values(), 1)
    )
    columns = "position, name, kind, allowed, low, high, above_low, choices, fallback"
    return f"create or replace table store.duty_fields as from (values {', '.join(rows)}) as fields({columns})"
