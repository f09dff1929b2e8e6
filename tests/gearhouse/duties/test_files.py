"""Duty files as people save them. Each must give the clean file's duties, or say why not."""

import csv
import json

import openpyxl
import pytest

import gearhouse
from gearhouse.duties.gather import gather_duties
from tests.helpers import run

CLEAN = [
    ("Föhn", {"n1_rpm": 1450, "n2_rpm": 150.5, "torque_nm": 3000}),
    ("Pump", {"n1_rpm": 1000, "n2_rpm": 60, "torque_nm": 12500}),
]
CSV = "name,n1_rpm,n2_rpm,torque_nm\nFöhn,1450,150.5,3000\nPump,1000,60,12500\n"
YAML = """\
n1_rpm: 1450
duties:
  - {name: Föhn, n2_rpm: 150.5, torque_nm: 3 kNm}
  - {name: Pump, N1-RPM: 1000, n2_rpm: 60, torque_nm: 1.25e4, load_class: ~}
"""


def duties_in(path, content=None):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [
        duty.problem or (duty.name, {name: float(text) for name, text in duty.fields.items()})
        for duty in gather_duties(path, {}).duties
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("clean.csv", CSV),
        ("marked.csv", CSV.encode("utf-8-sig")),
        ("unicode.txt", CSV.replace(",", "\t").replace("\n", "\r\n").encode("utf-16")),
        ("windows.csv", CSV.encode("cp1252")),
        ("german.csv", "sep=;\nname;n1_rpm;n2_rpm;torque_nm\nFöhn;1.450;150,5;3.000\nPump;1.000;60;12.500\n"),
        ("titled.csv", "Duties of 2026,,,\n\n" + CSV.replace("\nPump", "\n,,,\n\nPump") + "\n"),
        ("headed.csv", CSV.replace("name,n1_rpm,n2_rpm,torque_nm", " Name , N1 (rpm),n2-RPM ,Torque [Nm]")),
        ("repeated.csv", CSV.replace("torque_nm", "torque_nm (Nm)")),
        ("units.csv", CSV.replace("\nFöhn", "\n,[1/min],rpm,(Nm)\nFöhn")),
        ("grouped.csv", CSV.replace("12500", '"12,500"')),
        ("duties.yaml", YAML),
        ("duties.json", json.dumps([{"name": name, **fields} for name, fields in CLEAN])),
        ("duties.jsonl", "\n".join(json.dumps({"name": name, **fields}) for name, fields in CLEAN)),
    ],
)
def test_a_variant_reads_as_the_clean_file(tmp_path, name, content):
    assert duties_in(tmp_path / name, content) == CLEAN


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Duties")
    header = [None, "N1 rpm", "Torque (Nm)", "Duty %", "Note"]
    for row in (["Plant 2"], [], header, [None, 1450, "3 000", 0.6, "old"], [None, None, 10], [None, 900, "=B6*2"]):
        sheet.append(row)
    sheet["D4"].number_format = "0%"
    sheet.merge_cells("B4:B5")
    book.save(tmp_path / "plant é.xlsx")
    assert duties_in(tmp_path / "plant é.xlsx") == [
        (None, {"n1_rpm": 1450, "torque_nm": 3000, "duty_percent": 60}),
        (None, {"n1_rpm": 1450, "torque_nm": 10}),
        "torque_nm: =B6*2 is not allowed; expected a number above 0",
    ]


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("n1_rpm;torque_nm\n1.450;3000\n", "n1_rpm: 1.450 could be 1.45 or 1450"),
        ('n1_rpm,torque_nm\n1450,"3,000"\n', "torque_nm: 3,000 could be 3 or 3000"),
        ("name,n1_rpm,torque_nm\nTotal,2900,6000\n", "this is a row of totals"),
        ("n1_rpm,ratio\n1450,9,83\n", "`83` stands under no heading"),
        ("n1_rpm,torque_nm\n1450,3 kW\n", "torque_nm: 3 kW is not allowed"),
    ],
)
def test_what_is_ambiguous_is_not_guessed(tmp_path, content, problem):
    assert duties_in(tmp_path / "duties.csv", content)[0].startswith(problem)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "n1_rpm,n2_rpm,torqe_nm\n1,1,1\n", "line 1: no duty field is called `torqe_nm`; did you mean"),
        ("a.csv", "n1_rpm,n2_rpm,N1 rpm\n1,1,1\n", "two columns are called `n1_rpm`"),
        ("a.csv", "n1_rpm,torque_nm\nrpm,kNm\n1450,3\n", "line 2: `torque_nm` cannot be in kNm"),
        ("a.csv", "n1_rpm,n2_rpm,torque_nm (kNm)\n1450,150,3\n", "no duty field is called"),
        ("a.csv", "1450,150,3000\n", "no row names duty fields"),
        ("a.csv", "n1_rpm,n2_rpm\n", "it holds no duty"),
        ("a.csv", CSV.replace("Föhn", '"Föhn'), "a quotation mark is not closed"),
        ("a.yaml", "n1_rpm: 1\nn1_rpm: 2\n", "`n1_rpm` is given twice"),
        ("a.yaml", "n1_rpm: [1\n", "line 2: not valid YAML"),
        ("a.json", '{"n1_rpm": }', "line 1: this is not JSON"),
        ("a.xlsx", b"PK\x03\x04 cut short", "cannot be read as an XLSX workbook"),
    ],
)
def test_a_bad_file_says_why(tmp_path, name, content, message):
    with pytest.raises(gearhouse.InputError, match=message):
        duties_in(tmp_path / name, content)


def test_one_bad_row_is_reported_and_the_others_are_answered(bundled, tmp_path):
    (tmp_path / "duties.csv").write_text(CSV.replace("\nPump", "\nFan,0,1,1\nMill,fast,1,1\nPump"), encoding="utf-8")
    result = run("select", "-w", bundled, "--duty", tmp_path / "duties.csv", "--format", "json")
    best = [(row["duty"], row["name"], row["model"]) for row in json.loads(result.stdout) if row["rank"] == 1]
    assert (result.exit_code, best) == (2, [(1, "Föhn", "RXO1 808"), (4, "Pump", "RXO1 822")])
    assert "duty 2 (Fan, line 3): n1_rpm: 0 is not allowed" in result.stderr
    assert "duty 3 (Mill, line 4): n1_rpm: fast is not allowed" in result.stderr


@pytest.mark.slow
def test_a_list_of_installed_units(bundled, tmp_path):
    rows = [
        "name;catalog;model;ratio;n1_rpm;torque_nm",
        "A;gsm-rxo-tr;rxo1808;9,83;1450;3000",
        "B;;RXO1 806;9,83;1450;3000",
    ]
    (tmp_path / "installed.csv").write_text("\n".join(rows), encoding="utf-8")
    result = run("verify", "-w", bundled, "--duty", tmp_path / "installed.csv")
    assert result.exit_code == 1 and "Verdicts: 1 pass, 1 fail" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("output_format", ["json", "csv"])
def test_a_list_of_several_batches_is_one_result(workspace, tmp_path, output_format):
    lines = ["1450,177,x,1"] * 500 + ["1450,177,900,1"] * 501
    (tmp_path / "long.csv").write_text("\n".join(["n1_rpm,n2_rpm,torque_nm,service_factor", *lines]))
    result = run("select", "--duty", tmp_path / "long.csv", "--format", output_format, "-w", workspace)
    rows = json.loads(result.stdout) if output_format == "json" else csv.DictReader(result.stdout.splitlines())
    assert [int(row["duty"]) for row in rows] == list(range(501, 1002))
    assert (result.exit_code, result.stderr.count("Error")) == (2, 500)
