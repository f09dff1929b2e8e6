"""`make docs`: writes the pages that derive from the code. A test fails when one is out of date."""

import json
from pathlib import Path

from pydantic import BaseModel

from gearhouse.pipelines.recipes import entries, field_specs, recipe
from gearhouse.warehouse.fields import SPECIFICATION_NAMES, SUBJECTS
from gearhouse.warehouse.schema import RELEASE_KEY, VIEWS

NOTICE = "<!-- Written by `make docs`. Edit the definitions in the code. -->"


def _table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(" ".join(cell.replace("|", "\\|").split()) for cell in line) + " |" for line in lines
    )


def data_dictionary() -> str:
    parts = [
        f"# Data dictionary\n\n{NOTICE}",
        "This page says what each column of the warehouse means, for when you write a query or read an export. Most "
        "questions begin at `ratings`: [SQL](sql.md) has examples.",
        "Every view has `catalog` and `release`, and shows the current releases. `<view>_history` shows all releases, "
        "blocked ones too. What a catalogue does not print is null. Anything in the schema `store`, or named with a "
        "leading underscore, is private and may change.",
    ]
    for view in VIEWS.values():
        rows = [[f"`{c.name}`", c.type, c.unit, c.description] for c in view.columns if c not in RELEASE_KEY]
        parts.append(f"## `{view.name}`\n\nOne row: {view.row[0].lower()}{view.row[1:]}.")
        if view.name in SUBJECTS:
            parts[-1] += f" Told apart by {', '.join(f'`{key.name}`' for key in SUBJECTS[view.name].keys)}."
        parts.append(_table(["column", "type", "unit", "meaning"], rows))
        if view.name == "specifications":
            names = [[f"`{name}`", unit, meaning] for name, (unit, meaning) in SPECIFICATION_NAMES.items()]
            parts += ["The values of `name`:", _table(["name", "unit", "meaning"], names)]
    return "\n\n".join(parts) + "\n"


def recipe_keys() -> str:
    sections: dict[str, type[BaseModel]] = {
        "The recipe": recipe.Recipe,
        "A table": entries.TableSpec,
        "A field": field_specs.FieldSpec,
        "`find`": entries.Find,
        "`expect`": entries.Expect,
        "`reader`": entries.ReaderSpec,
        "An entry of `ignore`": field_specs.Columns,
        "An entry's `question`": entries.Question,
        "An entry of `constants`": recipe.Constant,
        "An entry of `unread`": recipe.Unread,
        "`dimension_letters`": recipe.DimensionLetters,
        "A letter": recipe.Letter,
    }
    opening = (
        "Look a key up here while you write or mend a `recipe.yaml`. If this is your first, begin with the example in "
        "[Recipes](recipes.md). Required keys are in bold."
    )
    parts = [f"# Recipe keys\n\n{NOTICE}", opening]
    for title, model in sections.items():
        rows = []
        for attribute, field in model.model_fields.items():
            name = field.alias or attribute
            shown = field.default if isinstance(field.default, str | float | int) and field.default else ""
            rows.append([f"**`{name}`**" if field.is_required() else f"`{name}`", field.description or "", str(shown)])
        parts += [f"## {title}\n\n{model.__doc__}", _table(["key", "meaning", "default"], rows)]
    return "\n\n".join(parts) + "\n"


def pages() -> dict[str, str]:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **recipe.Recipe.model_json_schema()}
    return {
        "data-dictionary.md": data_dictionary(),
        "recipe-keys.md": recipe_keys(),
        "recipe.schema.json": json.dumps(schema, indent=1, ensure_ascii=False) + "\n",
    }


if __name__ == "__main__":
    for name, text in pages().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8", newline="\n")
