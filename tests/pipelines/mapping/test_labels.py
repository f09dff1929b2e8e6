"""Written recipes that find their figures by labels."""

from textwrap import dedent, indent

import pytest

from tests.helpers import markdown, query, run, write_catalog

pytestmark = pytest.mark.usefixtures("prebuilt")

_LIST = markdown([["Size", "Ratio", "Torque [Nm]", "Peak [Nm]"], ["A1", 5, 100, 180], ["A1", 10, 110, 190]])
_KEYS = "model: {label: Size}, ratio: {label: Ratio}"
_TORQUES = "select model, ratio, torque_nm from ratings order by all"


@pytest.fixture
def read(tmp_path):
    """Syncs a recipe of one entry, whose own lines begin at line 5."""

    def sync(text, entry, view="ratings"):
        head = f"format: 1\ntables:\n  entry:\n    view: {view}\n"
        write_catalog(tmp_path, head + indent(dedent(entry).strip(), "    "), text)
        return run("sync", "-w", tmp_path, "--workers", 1)

    return sync


@pytest.mark.parametrize("along", ["column", "row"])
def test_labels_read_a_table_either_way_up(read, tmp_path, along):
    rows = [["Size", "Ratio", "Torque [Nm]"], ["A1", 5, 100], ["A2", 10, 220], ["A3", 20, 330]]
    entry = f"fields: {{model: {{label: Size, along: {along}}}, ratio: {{label: Ratio}}, torque_nm: {{label: Torque}}}}"
    read(markdown(list(zip(*rows, strict=True)) if along == "row" else rows), entry)
    assert query(tmp_path, _TORQUES) == [("A1", 5, 100), ("A2", 10, 220), ("A3", 20, 330)]


@pytest.mark.parametrize(
    ("label", "header", "torque"),
    [
        ("output torque", "OUTPUT  Torque [daNm]", 1000),
        ("T2 [Nm]", "T 2 (Nm)", 100),
        ("M2 (a+b)", "M2 (a+b)", 100),
        ("Torque*", "Torque at the output", 100),
        ("Torque at # rpm", "Torque at 1400 rpm", 100),
        ("Torque", "Peak torque", None),
        ("Torque at # rpm", "Torque at top rpm", None),
        ("T.", "T2", None),
    ],
)
def test_a_label_is_a_cells_whole_text_with_two_wildcards(read, tmp_path, label, header, torque):
    text = markdown([["Size", "Ratio", header], ["A1", 5, 100], ["A1", 10, 100]])
    result = read(text, f"fields: {{{_KEYS}, torque_nm: {{label: '{label}'}}}}")
    assert query(tmp_path, "select max(torque_nm) from ratings") == [(torque,)]
    assert (f"it has no label '{label}' for `torque_nm`" in result.stderr) == (torque is None)


def test_several_labels_pick_the_cells_that_have_them_all(read, tmp_path):
    rows = [["Ratio", "", "A1", "A2"], [5, "Torque", 100, 200], [5, "Peak", 180, 360], [10, "Torque", 110, 220]]
    entry = """
        fields: {model: A2, ratio: {label: Ratio}, torque_nm: {label: [Torque, A2]}}
        ignore: [{label: Peak}, {label: A1}]
    """
    assert read(markdown(rows), entry).exit_code == 0
    assert query(tmp_path, _TORQUES) == [("A2", 5, 200), ("A2", 10, 220)]


def test_along_header_takes_the_header_cells_below_a_label(read, tmp_path):
    text = """<table><tr><th rowspan="2">Size</th><th colspan="2">Ratio</th></tr><tr><th>5</th><th>10</th></tr>
        <tr><td>A1</td><td>100</td><td>110</td></tr><tr><td>A2</td><td>200</td><td>220</td></tr></table>"""
    read(text, "fields: {model: {label: Size}, ratio: {label: Ratio, along: header}, torque_nm: {rest: true}}")
    assert query(tmp_path, _TORQUES) == [("A1", 5, 100), ("A1", 10, 110), ("A2", 5, 200), ("A2", 10, 220)]


def test_along_row_and_column_part_the_two_sides_of_a_shared_corner(read, tmp_path):
    text = markdown([["Size / Ratio", 5, 10], ["A1", 100, 110], ["A2", 200, 220]])
    entry = """
        fields:
          model: {label: Size / Ratio, along: column}
          ratio: {label: Size / Ratio, along: row}
          torque_nm: {rest: true}
    """
    read(text, entry)
    assert query(tmp_path, _TORQUES) == [("A1", 5, 100), ("A1", 10, 110), ("A2", 5, 200), ("A2", 10, 220)]


def test_stub_reads_the_words_beside_a_figure(read, tmp_path):
    text = markdown([["Oil [l]", "A1", "A2"], ["Position B3", 0.4, 0.8], ["Position V5", 0.6, 1.1]])
    entry = r"fields: {model: {header: 'A\d'}, mounting: {stub: '[BV]\d'}, litres: {rest: true}}"
    read(text, entry, "oil_quantities")
    assert query(tmp_path, "select model, mounting, litres from oil_quantities order by all") == [
        ("A1", "B3", 0.4),
        ("A1", "V5", 0.6),
        ("A2", "B3", 0.8),
        ("A2", "V5", 1.1),
    ]


def test_times_multiplies_on_top_of_the_unit(read, tmp_path):
    read(
        _LIST.replace("Torque [Nm]", "Torque [daNm]"),
        f"fields: {{{_KEYS}, torque_nm: {{label: Torque, times: 1000}}}}\nignore: [{{label: Peak}}]",
    )
    assert query(tmp_path, _TORQUES) == [("A1", 5, 1_000_000), ("A1", 10, 1_100_000)]
    assert query(tmp_path, "select raw_text from provenance where field = 'torque_nm' and ratio = 5") == [("100",)]


def test_times_ratio_makes_an_input_speed_of_an_output_speed(read, tmp_path):
    text = markdown([["Size", "Ratio", "n2", "Torque"], ["A1", 50, 15, 100], ["A1", 100, 15, 100]])
    read(text, f"fields: {{{_KEYS}, n1_rpm: {{label: n2, times: ratio}}, torque_nm: {{label: Torque}}}}")
    assert query(tmp_path, "select ratio, n1_rpm, n2_rpm from ratings order by all") == [(50, 750, 15), (100, 1500, 15)]


def test_find_labels_tells_tables_apart(read, tmp_path):
    other = "Older units\n\n" + markdown([["Size", "Ratio", "Torque [Nm]"], ["B1", 5, 70], ["B1", 10, 80]])
    read(
        _LIST + other,
        f"find: {{labels: Peak}}\nfields: {{{_KEYS}, torque_nm: {{label: Torque}}}}\nspecifications: {{}}",
    )
    assert query(tmp_path, _TORQUES) == [("A1", 5, 100), ("A1", 10, 110)]
    assert query(tmp_path, "select note from source_tables where claimed_by is null") == [
        ("looks like `entry`, but it has no label 'Peak'",)
    ]


def test_without_specifications_an_unread_figure_is_quarantined(read, tmp_path):
    read(_LIST, f"fields: {{{_KEYS}, torque_nm: {{label: Torque}}}}")
    unread = "select raw_text, rule from quarantine_history order by all"
    assert query(tmp_path, unread) == [("180", "unmapped"), ("190", "unmapped")]


def test_specifications_keep_every_other_figure_and_name_those_listed(read, tmp_path):
    header = ["Size", "Ratio", "Torque", "Peak [daNm]", "Stop [kNm]", "Life", "Shaft [mm]", "Key"]
    text = markdown([header, ["A1", 5, 100, 18, 0.3, "> 20", 14, "5x5"], ["A1", 10, 110, 19, 0.4, "> 20", 14, "5x5"]])
    entry = f"""
        fields: {{{_KEYS}, torque_nm: {{label: Torque}}}}
        specifications:
          peak_torque_nm: {{label: Peak, unit: daNm}}
          emergency_torque_nm: {{label: Stop, unit: kNm}}
          life_h: {{label: Life, times: 1000}}
    """
    assert read(text, entry).exit_code == 0
    assert query(
        tmp_path, "select name, label, value, unit, text from specifications where ratio = 5 order by row_id"
    ) == [
        ("peak_torque_nm", "Peak [daNm]", 180, "Nm", "18"),
        ("emergency_torque_nm", "Stop [kNm]", 300, "Nm", "0.3"),
        ("life_h", "Life", 20000, "h", "> 20"),
        (None, "Shaft [mm]", 14, "mm", "14"),
        (None, "Key", None, None, "5x5"),
    ]


def test_a_specification_takes_its_unit_from_its_header(read, tmp_path):
    entry = f"fields: {{{_KEYS}, torque_nm: {{label: Torque}}}}\nspecifications: {{peak_torque_nm: {{label: Peak}}}}"
    read(_LIST.replace("Peak [Nm]", "Peak [daNm]"), entry)
    assert query(tmp_path, "select value, unit from specifications order by ratio") == [(1800, "Nm"), (1900, "Nm")]


def test_a_table_may_hold_specifications_alone(read, tmp_path):
    text = markdown([["Size", "A1", "A2"], ["Mass [kg]", 4.5, 9], ["Noise [dB]", 58, 61]])
    read(text, "fields: {model: {header: 'A[12]'}}\nspecifications: {mass_kg: {label: Mass}}", "specifications")
    assert query(tmp_path, "select model, name, label, value from specifications order by model, label") == [
        ("A1", "mass_kg", "Mass [kg]", 4.5),
        ("A1", None, "Noise [dB]", 58),
        ("A2", "mass_kg", "Mass [kg]", 9),
        ("A2", None, "Noise [dB]", 61),
    ]


@pytest.mark.parametrize(
    ("torque", "more", "message"),
    [
        ("{lable: Torque}", "", "line 8: tables.entry.fields.torque_nm.lable: unknown key; did you mean `label`?"),
        (
            "{label: Torque, along: down}",
            "",
            "line 8: tables.entry.fields.torque_nm.along: expected 'column', 'row' or",
        ),
        ("{column: Torque, along: row}", "", "line 8: tables.entry.fields.torque_nm.along: needs `label`"),
        ("{label: Torque, stub: T}", "", "line 8: tables.entry.fields.torque_nm: expected exactly one of: label"),
        ("{stub: '('}", "", "line 8: tables.entry.fields.torque_nm.stub: '(' is not a regular expression"),
        ("{label: Torque, times: ratio}", "", "line 8: tables.entry.fields.torque_nm.times: only the `n1_rpm`"),
        *(
            (
                f"{{label: Torque, times: {times}}}",
                "",
                "line 8: tables.entry.fields.torque_nm.times: expected a number above 0",
            )
            for times in ("many", "0", "-1", "inf")
        ),
        (
            "{label: Torque}",
            "specifications: {peak_torque: {label: Peak}}",
            "line 9: tables.entry.specifications.peak_torque: no such name; did you mean `peak_torque_nm`?",
        ),
        (
            "{label: Torque}",
            "specifications: {peak_torque_nm: {label: Peak, unit: kg}}",
            "line 9: tables.entry.specifications.peak_torque_nm.unit: unknown unit `kg`",
        ),
        (
            "{label: Torque}",
            "specifications: {peak_torque_nm: {header: Peak}}",
            "line 9: tables.entry.specifications.peak_torque_nm: expected `label`",
        ),
        (
            "{label: Torque}",
            "question: {asks: Which, field: modle}",
            "line 9: tables.entry.question.field: `ratings` has no such field; did you mean `model`?",
        ),
    ],
)
def test_a_mistake_is_told_with_its_line(read, torque, more, message):
    result = read(_LIST, f"fields:\n  model: {{label: Size}}\n  ratio: {{label: Ratio}}\n  torque_nm: {torque}\n{more}")
    assert result.exit_code == 2
    assert f"recipe.yaml, {message}" in result.stderr
