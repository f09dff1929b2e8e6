"""What a recipe can say, on small converted catalogues."""

import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_rows, rating_text, run, write_catalog
from tests.specimens.typeset import heading, table, write_pdf

pytestmark = pytest.mark.usefixtures("prebuilt")


def synced(workspace, recipe, text):
    write_catalog(workspace, recipe, text)
    gearhouse.sync(workspace)
    return lambda sql: query(workspace, sql)


def one_table(view, fields, more=""):
    return f"format: 1\nmax_quarantined: 1\ntables:\n  t: {{view: {view}, {more}fields: {{{fields}}}}}\n"


def test_units_convert_and_the_printed_text_is_kept(tmp_path):
    rows = [["Size", "i", "P [hp]", "T [lb-in]", "Fr [lbf]"], ["A", "10:1", "2.0", "680", "500"]]
    fields = "model: {column: Size}, ratio: {column: i}, n1_rpm: 1750, power_kw: {column: P}, torque_nm: {column: T}"
    ask = synced(tmp_path, one_table("ratings", fields + ", fr2_n: {column: Fr}"), markdown(rows))
    assert ask("select power_kw, torque_nm, fr2_n, n2_rpm from ratings")[0] == pytest.approx(
        (1.4914, 76.83, 2224.1, 175), 1e-4
    )
    assert ask("select raw_text, reader from provenance where field = 'torque_nm'") == [("680", "converted")]


def test_a_unit_that_changed_in_the_header_is_not_converted_by_the_old_one(tmp_path):
    fields = "model: {column: Size}, litres: {column: Oil, unit: ml}"
    ask = synced(tmp_path, one_table("oil_quantities", fields), markdown([["Size", "Oil [l]"], ["A", "3"]]))
    assert ask("select rule from quarantine where field = 'litres'") == [("unit",)]
    assert ask("from oil_quantities") == []


@pytest.mark.parametrize(
    ("rows", "torques"),
    [
        ([["A", 10, "10", "626"], ["B", 10, "23", "1,440"]], [626, 1440]),  # by its column
        ([["A", 10, "23", "1,440"], ["B", 10, "46", "2,880"]], [1440, 2880]),  # by physics: thousands
        ([["A", 10, "0,023", "1,440"], ["B", 10, "0,046", "2,880"]], [1.44, 2.88]),  # by physics: decimals
        ([["A", 10, "-", "1,440"], ["B", 10, "-", "2,880"]], []),  # by nothing
    ],
)
def test_a_comma_before_three_digits_is_settled_or_withheld(tmp_path, rows, torques):
    fields = "model: {column: Size}, ratio: {column: i}, n1_rpm: 1450, power_kw: {column: P}, torque_nm: {column: T}"
    ask = synced(tmp_path, one_table("ratings", fields), markdown([["Size", "i", "P", "T"], *rows]))
    assert [torque for (torque,) in ask("select torque_nm from ratings order by model")] == torques
    assert len(ask("from quarantine where rule = 'ambiguous_number'")) == 2 - len(torques)


def test_a_torque_printed_for_one_speed_stays_with_that_speed(tmp_path):
    rows = [
        ["Type", "T n1=1450", "i", "P n1=2900", "P n1=1450"],
        ["D1", 150, 5.77, 8.1, 4.1],
        ["", 150, 6.91, "on request", 3.4],
    ]
    fields = r"""model: {column: Type, fill: down}, ratio: {column: i}, n1_rpm: {header: 'n1=(\d+)'},
        power_kw: {column: P}, torque_nm: {column: T}"""
    ask = synced(tmp_path, one_table("ratings", fields), markdown(rows))
    assert ask("select model, ratio, n1_rpm, power_kw, torque_nm from ratings order by all") == [
        ("D1", 5.77, 1450, 4.1, 150),
        ("D1", 5.77, 2900, 8.1, None),
        ("D1", 6.91, 1450, 3.4, 150),
    ]


def test_figures_printed_once_for_several_models_give_a_row_for_each(tmp_path):
    fields = r"model: {column: Size, each: '\d+'}, symbol: {header: '.+'}, value: {rest: true}, unit: in"
    ask = synced(tmp_path, one_table("dimensions", fields), markdown([["Size", "A", "d"], ["40, 41", "1 1/2", "M8"]]))
    assert ask("select model, symbol, value, unit, text from dimensions order by all") == [
        (model, *rest) for model in ("40", "41") for rest in [("A", 38.1, "mm", "1 1/2"), ("d", None, "mm", "M8")]
    ]


def test_overlapping_bands_are_withheld_and_touching_ones_are_not(tmp_path):
    rows = [["P", "Size"], ["≤ 110", 2], ["110 ÷ 215", 3], ["362 ÷ 541", 5], ["452 ÷ 679", 6], ["> 679", "*"]]
    fields = "factor: cooler, power_kw: {column: P}, value: {column: Size}"
    ask = synced(tmp_path, one_table("factors", fields), markdown(rows))
    assert ask("select value, consult, power_kw_bounds from factors order by value") == [
        (2, False, "(]"),
        (3, False, "[]"),
        (None, True, "()"),
    ]
    assert ask("select raw_text from quarantine where rule = 'overlapping_bands' order by 1") == [
        ("362 ÷ 541",),
        ("452 ÷ 679",),
    ]


def test_a_bad_side_value_is_withheld_alone(tmp_path):
    rows = [
        [*row, load] for row, load in zip(rating_rows(), ["Fr kN", 1.4, 1.5, 16, 1.7, "1.", 1.9, 2.0, 2.1], strict=True)
    ]
    rows[7][1] = 17
    ask = synced(tmp_path, RATINGS_RECIPE + "      fr2_n: {column: Fr}\n", "Size A1\n\n" + markdown(rows))
    assert ask("select count(*), count(fr2_n), count(printed_n2_rpm) from ratings") == [(8, 6, 7)]
    assert ask("select raw_text, rule from quarantine order by 1") == [
        ("1.", "unreadable"),
        ("16", "spike"),
        ("17", "output_speed"),
    ]


def test_a_worm_gear_s_falling_efficiency_is_no_fault(tmp_path):
    efficiencies = {
        5: 0.88,
        7.5: 0.86,
        10: 0.84,
        15: 0.79,
        20: 0.76,
        25: 0.72,
        30: 0.67,
        40: 0.62,
        50: 0.57,
        60: 0.53,
        80: 0.46,
        100: 0.41,
    }
    rows = [["i", "n2", "P", "T"]]
    rows += [[i, f"{1450 / i:.0f}", f"{80 * 1450 / i / 9550 / share:.2f}", 80] for i, share in efficiencies.items()]
    ask = synced(tmp_path, RATINGS_RECIPE, "Size W50\n\n" + markdown(rows))
    assert ask("select count(*) from ratings") == [(12,)]


def test_a_column_that_the_recipe_does_not_know_is_quarantined_until_it_is_named(tmp_path):
    text = "Size A1\n\n" + markdown(
        [[*row, price] for row, price in zip(rating_rows(), ["Price", *range(8)], strict=True)]
    )
    ask = synced(tmp_path, RATINGS_RECIPE, text + markdown([["Other", "table"], [1, 2]]))
    assert ask("select rule, count(*) from quarantine_history group by all") == [("unmapped", 8)]
    assert ask("select first_row from source_tables_history where claimed_by is null") == [("Other table",)]
    synced(tmp_path, RATINGS_RECIPE + "    ignore: [Price]\n", None)
    assert ask("select count(*) from source_cells where reason like 'named in `ignore`%'") == [(8,)]


def test_the_same_row_with_other_figures_is_withheld_twice(tmp_path):
    rows = [["Size", "Oil"], ["A", 3], ["A", 3.5], ["B", 4], ["B", 4]]
    ask = synced(tmp_path, one_table("oil_quantities", "model: {column: Size}, litres: {column: Oil}"), markdown(rows))
    assert ask("select model, litres from oil_quantities") == [("B", 4)]
    assert ask("select raw_text from quarantine where rule = 'conflict' order by 1") == [("3",), ("3.5",)]


def test_a_quoted_rule_follows_its_words_and_is_withheld_when_they_go(tmp_path):
    recipe = (
        RATINGS_RECIPE
        + "constants: [{page: 9, quote: 'fan factor is ([\\d.]+\\d)', fields: {factor: fan, value: '{}'}}]\n"
    )
    ask = synced(tmp_path, recipe, "The fan factor is 1.7.\n\n" + rating_text())
    assert ask("select value, page from factors") == [(1.7, 1)]
    write_catalog(tmp_path, recipe, rating_text(), release="r2")
    gearhouse.sync(tmp_path)
    assert (ask("from factors"), ask("select rule from quarantine")) == ([], [("quote_gone",)])


def test_a_table_continues_onto_the_next_page_down_to_a_lone_last_row(tmp_path):
    from reportlab.platypus import PageBreak

    rows = [[str(cell) for cell in row] for row in rating_rows()]
    folder = write_catalog(tmp_path, RATINGS_RECIPE + "    continues: down\n")
    write_pdf(folder / "r1.pdf", [heading("Size A1"), table(rows[:-1]), PageBreak(), table(rows[-1:], header_rows=0)])
    gearhouse.sync(tmp_path)
    assert query(tmp_path, "select model, page, count(*) from ratings group by all order by all") == [
        ("A1", 1, 7),
        ("A1", 2, 1),
    ]


def test_a_recipe_that_matches_nothing_says_what_came_closest(tmp_path):
    write_catalog(tmp_path, RATINGS_RECIPE.replace("column: T}", "column: Torque}"), rating_text())
    result = run("sync", "-w", tmp_path)
    assert result.exit_code == 1
    assert (
        "closest is table 1 on page 1, line 3 ('i n2 P kW T Nm'), but it has no column for `torque_nm`" in result.stderr
    )


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: f"```yaml\n{text}```\n".replace(": ", ":\xa0").encode(),
    ],
)
def test_a_recipe_and_a_catalogue_as_people_save_them(workspace, saved):
    folder = workspace / "catalogs_raw" / "acme"
    (folder / "recipe.yaml").write_bytes(saved(RATINGS_RECIPE.replace("Size", "(?:Size|Größe)") + "maker: Müller\n"))
    (folder / "r2.md").write_bytes(saved(rating_text(900).replace("Size", "Größe").replace(".", ",")))
    gearhouse.sync(workspace)
    assert query(
        workspace, "select maker, min(ratio), max(torque_nm) from ratings join releases using (release) group by all"
    ) == [("Müller", 5.1, 900)]


def test_a_misprint_in_a_table_of_three_takes_no_neighbour_with_it(tmp_path):
    rows = rating_rows()[:4]
    rows[2][2] = "38.1"
    ask = synced(tmp_path, RATINGS_RECIPE + "max_quarantined: 1\n", "Size A1\n\n" + markdown(rows))
    assert ask("select ratio from ratings order by 1") == [(5.1,), (8.2,)]


def test_a_whole_speed_copied_from_another_is_withheld(tmp_path):
    rows = [
        ["i", "T", "P at 1450", "P at 960"],
        *([i, torque, power, power] for i, _, power, torque in rating_rows()[1:]),
    ]
    fields = (
        r"model: A1, ratio: {column: ^i$}, n1_rpm: {header: 'at (\d+)'}, power_kw: {column: P}, torque_nm: {column: T}"
    )
    ask = synced(tmp_path, one_table("ratings", fields), markdown(rows))
    assert ask("select count(*) from ratings where n1_rpm = 960") == [(0,)]
