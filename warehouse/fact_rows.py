"""The rows of every view in one shape, for `sql/changes.sql` to compare. Derived from the fields."""

from .fields import SUBJECTS, Field, Subject

_SHOWN_APART = ("model", "ratio", "n1_rpm")


def fact_rows_view() -> str:
    """`store.fact_rows`: each stored row in one shape, with its keys and its other values as lists."""
    return "create or replace view store.fact_rows as\n" + "\nunion all\n".join(map(_rows_of, SUBJECTS.values()))


def _rows_of(subject: Subject) -> str:
    fields = subject.fields
    apart = [name for name in _SHOWN_APART if name in fields and fields[name].kind != "band"]
    shown = ", ".join(f"{name if name in apart else 'null'} as {name}" for name in _SHOWN_APART)
    keys = ", ".join(_entry(key) for key in subject.keys)
    values = ", ".join(_entry(field) for field in fields.values() if field.role != "key")
    conditions = ", ".join(f"'{key.name} ' || {_text(key)}" for key in subject.keys if key.name not in apart)
    return f"""select t.catalog, t.release, '{subject.name}' as subject, row_id, page, file, {shown},
        withheld, withheld_fields, nullif(concat_ws(', ', {conditions}), '') as conditions,
        [{keys}] as keys, [{values}] as entries
    from store.{subject.name} as t"""


def _entry(field: Field) -> str:
    figure = "null" if field.kind in ("text", "band") else f'"{field.name}"'
    parts = f"field: '{field.name}', is_main: {field.role == 'main'}, text: {_text(field)}, figure: {figure}::double"
    return "{" + parts + "}"


def _text(field: Field) -> str:
    """The value, spelt one way whatever the catalogue's number style."""
    name = field.name
    if field.kind == "text":
        return f'"{name}"'
    if field.kind == "band":
        low, high = _number(f"{name}_min"), _number(f"{name}_max")
        interval = f"{name}_bounds[1] || concat({low}, '..', {high}) || {name}_bounds[2]"
        return f"case when {name}_min = {name}_max then {low} else {interval} end"
    if field.kind == "dimension":
        return f"case when {name} is null then text else concat_ws(' ', {_number(name)}, tolerance) end"
    return f"case when consult then 'consult' else {_number(name)} end" if field.kind == "entry" else _number(name)


def _number(column: str) -> str:
    return f"""regexp_replace("{column}"::varchar, '\\.0$', '')"""
