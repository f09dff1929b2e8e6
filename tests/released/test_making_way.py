"""An upgrade brings views and macros whose names a user had taken. What read theirs still does, or is named."""

import duckdb
import pytest

import gearhouse
from tests.helpers import query, run

pytestmark = pytest.mark.slow

THEIRS = """
    create table Specifications as select 7 as mine, 'Öl' as label, 1 as specifications;
    create view questions as select mine + 1 as asked from specifications;
    comment on view questions is 'Mine';
    create macro remedies(a, b := 3) as table select a + b + mine as total from specifications;
    comment on macro table remedies is 'Mine too';
    create schema "my lab"; create schema own; create table own.specifications as select 9 as mine;
    create macro column_of(name) as table from query_table(name);
"""
FOLLOWING = {
    "plain": "from specifications",
    '"Größe ""AS"" (x)"': """select 'é;' as "é", "SPECIFICATIONS".label from "SPECIFICATIONS" """,
    "qualified": "select main.specifications.mine, specifications.label from main.specifications",
    "in_full": "select gearhouse.main.specifications.mine from gearhouse.main.specifications",
    "by_database": "select specifications.* from gearhouse.specifications",
    "same_column": "select specifications, s.specifications as again from specifications as s",
    "aliased(a, b)": "select mine, label from specifications",
    "unnamed": "select (select max(mine) from specifications)",
    "own_cte": "with specifications as (select mine + 1 as mine from specifications) from specifications",
    "inner_cte": "from (with specifications as (select 1 as one) from specifications), specifications",
    "later_cte": "with a as (from specifications), specifications as (select 1 as one) from a, specifications",
    "new_name_cte": "with my_specifications as (select 1 as one) from my_specifications, specifications",
    "recursing": """with recursive specifications as (
        select mine from specifications union all select mine + 1 from specifications where mine < 9
    ) from specifications""",
    "pivoted": "pivot specifications on mine in (7) using count(*)",
    "z_first": "select asked from questions",
    "a_second": "from z_first, specifications",
    "calling": "from remedies(1), main.Remedies(2, b := 0) as r(other)",
    '"my lab".elsewhere': "from specifications",
    "own.from_main": "from main.specifications",
}
UNTOUCHED = {
    "only_cte": "with specifications as (select 1 as one) from specifications",
    "only_words": "select 'specifications' as specifications from (select 1) as questions",
    "other_schema": "from own.specifications",
    "own.its_own": "from specifications",
    "indirect": "from plain",
}
MACROS = {
    "most(a integer, b := 2) as (select max(mine) from specifications) * a + b, (a, b, c) as 0": "select most(2)",
    '"my lab".rows_of(least := 1) as table from remedies(least, b := 5), questions': 'from "my lab".rows_of()',
}


def prepare(workspace, *statements):
    with duckdb.connect(workspace / "gearhouse.duckdb") as connection:
        for statement in statements:
            connection.execute(statement)


def answers(workspace, queries):
    with gearhouse.connect(workspace) as connection:
        return {sql: (connection.sql(sql).columns, connection.sql(sql).fetchall()) for sql in queries}


def test_views_and_macros_follow_or_are_named(format_1):
    (format_1 / "gone.csv").write_text("a\n1\n")
    stranded = {
        "view `by_text`": "create view by_text as from query_table('specifications')",
        "view `handed_on`": "create view handed_on as from column_of('main.Specifications')",
        "view `with_file`": f"create view with_file as from specifications, '{format_1 / 'gone.csv'}'",
        "macro `by_default`": "create macro by_default(name := 'questions') as table from query_table(name)",
        "macro `own.either`": "create macro own.either() as table from specifications",
    }
    views = FOLLOWING | UNTOUCHED
    prepare(
        format_1,
        THEIRS,
        *(f"create view {name} as {sql}" for name, sql in views.items()),
        *(f"create macro {macro}" for macro in MACROS),
        *stranded.values(),
        "comment on view aliased is 'It''s mine'; comment on column aliased.b is 'B'; comment on macro most is 'Most'",
    )
    (format_1 / "gone.csv").unlink()
    queries = [
        *(f"from {name.removesuffix('(a, b)')}" for name in views),
        *MACROS.values(),
        "select most(1, 2, 3)",
        "select comment from duckdb_views() where view_name = 'aliased'",
        "select comment from duckdb_columns() where table_name = 'aliased'",
        "select comment from duckdb_functions() where function_name = 'most'",
    ]
    before = answers(format_1, queries)

    warnings = gearhouse.sync(format_1).warnings

    assert answers(format_1, queries) == before
    assert query(format_1, "select mine, asked, total from my_specifications, my_questions, my_remedies(1)") == [
        (7, 8, 11)
    ]
    assert query(format_1, "select label from specifications") == []
    assert sum("is now `my_" in warning for warning in warnings) == 3
    assert sum(" follows" in warning for warning in warnings) == len(FOLLOWING) + len(MACROS) + 2
    named = dict(warning.split(" could not follow ") for warning in warnings if "could not follow" in warning)
    assert named.keys() == {f"Your {name}" for name in stranded}
    assert "`my_specifications` for `specifications`" in named["Your view `by_text`"]
    assert gearhouse.sync(format_1).warnings == []


@pytest.mark.parametrize(
    "theirs",
    [
        "create table t (a int); create macro remedies() as table from t; drop table t",
        "create table questions (id int primary key); create table t (id int references questions (id))",
    ],
)
def test_what_cannot_be_renamed_stops_the_sync_and_is_kept(format_1, theirs):
    prepare(format_1, theirs)
    before = (format_1 / "gearhouse.duckdb").read_bytes()
    result = run("sync", "-w", format_1)
    assert (result.exit_code, "Give it another name" in result.stderr) == (2, True)
    assert (format_1 / "gearhouse.duckdb").read_bytes() == before
