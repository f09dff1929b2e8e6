"""The repetitive part of the selection SQL: the public macros' arguments, and the union over the method files."""

from pathlib import Path

import duckdb

from .duty_fields import DUTY_FIELDS, LIST_KEYS, DutyField, Scope, fields_in
from .schema import quoted

METHODS_FOLDER = Path(__file__).parent / "sql" / "selection" / "methods"

# Each takes the duty's fields and hands them to the macro of the same name in schema `store`.
PUBLIC_MACROS: dict[str, tuple[Scope, str]] = {
    "service_factor": ("duty", "The service factor of a duty by a catalogue's method: one row"),
    "select_units": ("search", "The units that suit a duty, best first: one row a candidate"),
    "verify_unit": ("unit", "One unit against a duty: one row a check, with its working"),
    "advise_unit": ("unit", "Oil, sound, cooler and life of one unit under a duty: one row a piece of advice"),
}
_INDEXES = ("releases", "units", "entries", "applications", "remarks")
_TYPES = {"number": "double", "count": "integer", "flag": "boolean"}


def method_names() -> list[str]:
    return sorted(path.stem for path in METHODS_FOLDER.glob("*.sql"))


def macro_statements() -> list[str]:
    """To run before the SQL files, which define the bodies that these macros call."""
    statements = [_field_table()]
    for name, (scope, description) in PUBLIC_MACROS.items():
        statements += [*_wrapper(name, scope, name), f"comment on macro table {name} is {quoted(description)}"]
    # What the public macros would raise, as a row: a list of duties goes on past a bad one.
    statements += _wrapper("store.select_problem", "search", "problem_with_search")
    statements += _wrapper("store.verify_problem", "unit", "problem_with_unit")
    return statements


def refresh_index(connection: duckdb.DuckDBPyConnection) -> None:
    """To run once the releases are in place: selection reads only the tables and the unions that this makes."""
    for name in _INDEXES:
        connection.execute(f"create or replace table store.selection_{name} as from store.index_{name}()")
    rated = connection.execute(
        "select distinct method from store.selection_releases semi join store.selection_units using (release_id)"
    ).fetchall()
    names = method_names()
    connection.execute(_union("checks_of_all_methods", "checks", names))
    connection.execute(_union("advice_of_all_methods", "advice", names))
    # Planning takes most of a search's time, so a search leaves out the methods that have no unit to find.
    connection.execute(_union("checks_of_rated_methods", "checks", [name for name in names if (name,) in rated]))


def _wrapper(name: str, scope: Scope, body: str) -> list[str]:
    taken = fields_in(scope)
    arguments = ", ".join(f'"{field.name}" := null' for field in taken)
    values = ", ".join(f'"{field.name}": {_typed(field, field in taken)}' for field in DUTY_FIELDS.values())
    texts = ", ".join(f'"{field.name}"::varchar' if field in taken else "null" for field in DUTY_FIELDS.values())
    return [
        # A new macro is bound with its arguments in scope throughout, where they would clash with the body's columns.
        f"create or replace macro store.{body}(input) as table select 1",
        f"create or replace macro {name}({arguments}) as table "
        f"with _given as (select {{{values}}} as _duty, [{texts}] as _texts) from store.{body}('_given')",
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
    fields = ", ".join(
        f"{{position: {position}, name: '{field.name}', kind: '{field.kind}', allowed: {quoted(field.allowed)}, "
        f"low: {field.low}::double, high: '{field.high or 'inf'}'::double, above_low: {field.above_low}, "
        f"choices: {[choice.lower() for choice in field.choices]}::varchar[], "
        f"fallback: {quoted(field.default or '')}}}"
        for position, field in enumerate(DUTY_FIELDS.values(), 1)
    )
    methods = ", ".join(map(quoted, method_names()))
    return f"create or replace table store.selection_terms as select [{fields}] as fields, [{methods}] as methods"


def _union(macro: str, part: str, methods: list[str]) -> str:
    defined = {name: f"store.{name.replace('-', '_')}_{part}(" for name in methods or ["generic"]}
    calls = [
        f"from {call}input)"
        for name, call in defined.items()
        if call in (METHODS_FOLDER / f"{name}.sql").read_text(encoding="utf-8")
    ]
    return f"create or replace macro store.{macro}(input) as table {' union all '.join(calls)}"
