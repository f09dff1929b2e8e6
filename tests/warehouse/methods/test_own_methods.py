"""A catalogue's own `method.sql`."""

import re
import shutil

import duckdb
import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, query, rating_text, run, write_catalog

pytestmark = pytest.mark.slow

DUTY = {"n1_rpm": 1450, "n2_rpm": 143.6, "torque_nm": 600, "service_factor": 1}
HALVED = """\
-- Half of the rating, for no good reason.
create macro half(x) as x*0.5;

create macro checks(cases) as table
select case_id, 'torque' as "check", 'Nm' as unit, torque.value as demand, half(rated_torque.value) as "limit"
from query_table(cases);
"""
HEAD = "-- é\ncreate macro checks(cases) as table\n"
ROW = """select case_id, 'x' as "check", 1 as demand, 2 as "limit\""""


def verdicts(workspace, **changes):
    frame = gearhouse.select(workspace=workspace, all=True, **DUTY | changes)
    return dict(zip(frame["catalog"], frame["verdict"], strict=True))


def give_method(workspace, text, catalog="acme", encoding="utf-8"):
    (workspace / "catalogs_raw" / catalog / "method.sql").write_text(text, encoding=encoding)


def test_a_method_judges_its_own_catalogue_until_it_is_removed(workspace, tmp_path):
    write_catalog(workspace, RATINGS_RECIPE, rating_text(), catalog="bolt")
    give_method(workspace, HALVED.replace("\n", "\r\n"), encoding="utf-16")
    give_method(workspace, HALVED.replace("0.5", "0.9"), "bolt")
    assert gearhouse.sync(workspace).ok
    assert verdicts(workspace) == {"acme": "fail", "bolt": "pass"}
    assert verdicts(workspace, torque_nm=400, fr2_n=1) == {"acme": "incomplete", "bolt": "incomplete"}
    with duckdb.connect(
        shutil.copy(workspace / "gearhouse.duckdb", tmp_path / "alone.duckdb"), read_only=True
    ) as client:
        sql = (
            """select "limit" from verify_unit('acme', model := 'A1', ratio := 10.1, n1_rpm := 1450, torque_nm := 1)"""
        )
        assert client.execute(sql).fetchone() == (500,)

    (workspace / "catalogs_raw" / "acme" / "method.sql").unlink()
    assert gearhouse.sync(workspace).updated == [("acme", "r1")]
    assert verdicts(workspace) == {"acme": "pass", "bolt": "pass"}


def test_a_figure_that_is_lacking_cannot_pass_even_if_the_method_forgets_to_list_it(workspace):
    give_method(workspace, HALVED.replace("0.5", "1").replace("half(r", "method.lowest(tables, 'none').value * half(r"))
    assert gearhouse.sync(workspace).ok
    assert verdicts(workspace) == {"acme": "incomplete"}


BROKEN = {
    "syntax": (f"{HEAD}{ROW}\nfrom from query_table(cases);", "line 4: syntax error"),
    "column": (f"{HEAD}{ROW}\nfrom query_table(cases)\nwhere torqe_nm > 0;", "line 5: .*torqe_nm"),
    "field": (f"{HEAD}{ROW}\nfrom query_table(cases)\nwhere duty.colour > 0;", "line 5: .*colour"),
    "function": (
        f"{HEAD}{ROW},\nmethod.hihgest(tables, 'a').name as note from query_table(cases);",
        "line 4: .*hihgest",
    ),
    "cast": (f"{HEAD}{ROW}\nfrom query_table(cases)\nwhere model::integer > 0;", "line 5: .*A1"),
    "misspelt": (f"{HEAD}{ROW}, 3 as limt from query_table(cases);", "line 2: `limt` is no column"),
    "type": (
        f"""{HEAD}select case_id, 'x' as "check", model as demand from query_table(cases);""",
        "`demand` is VARCHAR",
    ),
    "no checks": ("create macro other(x) as x;", "line 1: it defines no macro `checks`"),
    "statement": (f"{HALVED}\ndrop table store.ratings;", "line 8: expected `create macro"),
    "ours": (f"{HALVED}\ncreate or replace macro store.severity(x) as 0;", "line 8: .*with a plain name"),
    "read": (f"{HEAD}{ROW}\nfrom query_table(cases),\nread_csv('notes.csv');", "line 5: .*cannot call `read_csv`"),
    "path": (f"{HEAD}{ROW}\nfrom query_table(cases), 'notes.csv';", "line 4: .*cannot read `notes.csv`"),
    "by name": (f"{HEAD}{ROW} from query_table(cases), query_table('notes.csv');", "takes only a parameter"),
    "by helper": (f"create macro f(t) as table from query_table(t);\n{HEAD}{ROW} from f('notes.csv');", "takes only"),
    "in a scalar": (f"create macro f(p) as (from read_text(p));\n{HALVED}", "line 1: .*cannot call `read_text`"),
    "write": (
        f"{HEAD}with a as (copy (select 1) to 'out.csv')\n{ROW} from query_table(cases);",
        "line 3: .*cannot write",
    ),
    "raise": (f"{HEAD}{ROW} from query_table(cases) where error('no');", "cannot call `error`"),
}


@pytest.mark.usefixtures("prebuilt")
def test_a_broken_method_blocks_its_own_catalogue_with_the_line_and_the_cause(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "notes.csv").write_text("a\n1\n")
    for name, (text, _) in [*BROKEN.items(), ("sound", (HALVED, ""))]:
        write_catalog(tmp_path, RATINGS_RECIPE, rating_text(), catalog=name)
        give_method(tmp_path, text, name)

    result = run("sync", "--accept", "syntax", "--workers", 1)

    reasons = dict(query(tmp_path, "select catalog, blocked_because from releases where not is_current"))
    assert (result.exit_code, reasons.keys()) == (1, BROKEN.keys())
    for name, (_, message) in BROKEN.items():
        assert re.match(f"catalogs_raw/{name}/method.sql, .*{message}", reasons[name]), reasons[name]
    assert "method.sql, line 4: syntax error" in result.stderr + result.stdout
    assert verdicts(tmp_path, torque_nm=400) == {"sound": "pass"} and not (tmp_path / "out.csv").exists()
    assert verdicts(tmp_path, catalog="syntax", release="r1") == {"syntax": "incomplete"}


def noting(note, before=""):
    return f"{before}\n{HEAD}{ROW}, ({note})::varchar as note from query_table(cases);"


HELPER = "create macro f(t) as table from query_table(t);"
ELSEWHERE = "(with prices as (select 1) from prices)"
PRYING = {
    "unrelated": (noting(f"select max(p) from prices, {ELSEWHERE}"), "cannot read `prices`"),
    "own body": (noting("with prices as (from prices) from prices"), "cannot read `prices`"),
    "earlier": (noting("with a as (from prices), prices as (select 1) from a"), "cannot read `prices`"),
    "other branch": (noting(f"{ELSEWHERE} union from prices limit 1"), "cannot read `prices`"),
    "by name": (noting(f"select max(p) from query_table('prices'), {ELSEWHERE}"), "`query_table` takes only"),
    "by helper": (noting(f"select max(p) from f('prices'), {ELSEWHERE}", HELPER), "`f` takes only"),
    "by type": (noting("from g(cases)", "create macro g(t text) as table from query_table(text);"), "takes only"),
    "by case": (noting('with "Ü" as (select 1) from "ü"'), "cannot read `ü`"),
    "macro": (noting("price(1)"), "cannot call `price`"),
    "macro in a schema": (noting("mine.reverse('a')"), "cannot call `mine.reverse`"),
    "macro after a dot": (noting("(1).price()", "create macro price(x) as x;"), "cannot call `price`"),
    "macro as a default": (noting("g()", "create macro g(x := price(1)) as x;"), "cannot call `price`"),
    "text of a view": (noting("pg_get_viewdef(1)"), "cannot call `pg_get_viewdef`"),
}
MODEST = {
    "scopes": noting("with prices as (select 1), b as (from f('Prices')) from (from b union from prices)", HELPER),
    "calls": noting(
        "select price(shaft_torque_nm(1, 2)) + max(model.lower().len()) + row_number() over () + g() from ratings",
        "create macro price(x) as x; create macro g() as len(method.ordinary()::varchar);",
    ),
}


def test_a_method_cannot_reach_what_the_user_keeps_in_the_warehouse(workspace):
    with duckdb.connect(workspace / "gearhouse.duckdb") as connection:
        connection.execute(
            """create table prices as select 4711 as p; create table text as from prices; create table ü as from prices;
            create macro price(x) as (from prices); create schema mine; create macro mine.reverse(x) as (from prices)"""
        )
    for name, text in ({name: text for name, (text, _) in PRYING.items()} | MODEST).items():
        write_catalog(workspace, RATINGS_RECIPE, rating_text(), catalog=name)
        give_method(workspace, text, name)

    run("sync", "--workspace", workspace)

    reasons = dict(query(workspace, "select catalog, blocked_because from releases where not is_current"))
    assert reasons.keys() == PRYING.keys(), reasons
    for name, (_, message) in PRYING.items():
        assert message in reasons[name]
