"""The HTTP API, and what the server refuses."""

import json
import re
import shutil
import time
from concurrent.futures import ThreadPoolExecutor
from html import unescape

import httpx
import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, query, rating_text, run, start_from, write_catalog
from tests.serving import served

DUTY = {"n1_rpm": 1450, "n2_rpm": 150, "torque_nm": 3000}
UNIT = {"catalog": "gsm-rxo-tr", "model": "RXO1 808", "ratio": 9.83, "n1_rpm": 1450, "torque_nm": 3000}


def client_of(address):
    return httpx.Client(base_url=address, timeout=120, trust_env=False)


@pytest.fixture(scope="module")
def reader(bundled):
    with served(bundled, "--read-only") as address, client_of(address) as client:
        yield client


@pytest.fixture(scope="module")
def library(tmp_path_factory, empty):
    folder = start_from(empty, tmp_path_factory.mktemp("served"))
    write_catalog(folder, RATINGS_RECIPE, rating_text())
    for name, (recipe, text) in UNREAD.items():
        write_catalog(folder, recipe, text, catalog=name)
    gearhouse.sync(folder)
    return folder


@pytest.fixture(scope="module")
def writer(library):
    with served(library) as address, client_of(address) as client:
        client.headers["X-Gearhouse-Token"] = re.search(r'data-token="(.+?)"', client.get("/").text)[1]
        yield client


def finished(client, response):
    assert response.status_code == 200, response.text
    while not (job := client.get(response.json()["next"] + "/state").json())["has_ended"]:
        time.sleep(0.1)
    return job


@pytest.mark.slow
@pytest.mark.parametrize(("task", "duty"), [("select", DUTY), ("verify", UNIT), ("substitutes", UNIT)])
def test_answers_are_the_rows_of_the_command_line(reader, bundled, tmp_path, task, duty):
    for given in (duty, [duty | {"name": "A"}, duty | {"torque_nm": 2000}]):
        (tmp_path / "duty.json").write_text(json.dumps(given))
        printed = run(task, "--duty", tmp_path / "duty.json", "--format", "json", "-w", bundled).stdout
        assert reader.post(f"/api/v1/{task}", json=given).json() == json.loads(printed) != []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("given", "place"),
    [
        (DUTY | {"n2_rpm": -1}, ["body", "n2_rpm"]),
        (DUTY | {"torque_nm": "much"}, ["body", "torque_nm"]),
        (DUTY | {"torqe": 1}, ["body", "torqe"]),
        ({"n1_rpm": 1450, "torque_nm": 5}, ["body", "n2_rpm"]),
        ([DUTY, DUTY | {"load_class": "wild"}], ["body", 1, "load_class"]),
    ],
)
def test_a_bad_duty_names_its_field(reader, given, place):
    response = reader.post("/api/v1/select", json=given)
    assert (response.status_code, response.json()["detail"][0]["loc"]) == (422, place)


@pytest.mark.parametrize("body", ['"catalogs_raw/duty.csv"', "{", "[" * 100_000, "[]", '{"name": "\\ud800"}'], ids=len)
def test_a_body_that_is_no_duty_is_refused(reader, body):
    assert reader.post("/api/v1/select", content=body).status_code == 400


@pytest.mark.slow
def test_duties_that_arrive_together_get_their_own_answers(reader):
    def answer(duty):
        response = reader.post("/api/v1/select", json=duty)
        return response.status_code, response.json()

    changes = [{}, {"torque_nm": 9000}, {"ambient_c": 35, "cooling": "fan"}, {"n2_rpm": 0}, {"torque_nm": 1e6}]
    duties = [DUTY | change for change in changes]
    with ThreadPoolExecutor(10) as pool:
        together = list(pool.map(answer, duties * 2))
    assert together == list(map(answer, duties)) * 2
    assert [status for status, _ in together[:5]] == [200, 200, 200, 422, 200]


def test_views_are_filtered_and_paged(reader, bundled):
    address, rows = "/api/v1/views/ratings?model=RXO1 808&model=RXO1 810&ratio.max=10&limit=7", []
    while address:
        page = reader.get(address).json()
        rows, address = rows + page["rows"], page["next"]
    wanted = "select model, ratio, n1_rpm from ratings where model in ('RXO1 808', 'RXO1 810') and ratio <= 10"
    assert sorted((row["model"], row["ratio"], row["n1_rpm"]) for row in rows) == sorted(query(bundled, wanted))
    assert len(rows) == page["total"] > 7
    for view in reader.get("/api/v1/views").json():
        assert reader.get(f"/api/v1/views/{view['view']}?limit=1").status_code == 200
    assert reader.get("/api/v1/views/ratings", params={"model": "x' or true --"}).json()["total"] == 0
    for bad, status in (
        ("ratings?ratio=x", 422),
        ("ratings?nope=1", 422),
        ("ratings?limit=0", 422),
        ("store.meta", 404),
    ):
        assert reader.get(f"/api/v1/views/{bad}").status_code == status


def test_the_api_is_described(reader):
    paths = reader.get("/api/v1/openapi.json").json()["paths"]
    assert "n1_rpm" in json.dumps(paths["/api/v1/select"]) and all(path.startswith("/api/v1/") for path in paths)


@pytest.mark.slow
def test_every_page_shows(reader):
    duty = str(httpx.QueryParams(UNIT))
    catalog = "/catalogs/gsm-rxo-tr"
    for path in ("/", "/select", f"/sheet?{duty}", f"/substitutes?{duty}", catalog, f"{catalog}/page?page=9"):
        response = reader.get(path)
        assert response.status_code == 200 and 'method="post"' not in response.text, path
    assert "With fan cooling, RXO1 822" in reader.get("/select", params=DUTY | {"torque_nm": 30000}).text
    assert reader.get(f"{catalog}/picture?page=9").content.startswith(b"\x89PNG")


@pytest.mark.slow
def test_a_sync_is_picked_up_without_a_failed_request(writer, library):
    address = "/api/v1/views/ratings?catalog=acme"
    known = {"If-None-Match": writer.get(address).headers["ETag"]}
    assert writer.get(address, headers=known).status_code == 304
    (library / "catalogs_raw/acme/r2.md").write_text(rating_text(900))
    with ThreadPoolExecutor(1) as pool:
        sync, statuses = pool.submit(gearhouse.sync, library), set()
        while not sync.done():
            statuses.add(writer.get(address).status_code)
            time.sleep(0.02)
    assert statuses == {200} and sync.result().updated == [("acme", "r2")]
    assert writer.get(address, headers=known).json()["rows"][0]["torque_nm"] == 900
    assert writer.get("/api/v1/changes/acme?field=torque_nm&derated=true").json()["total"] == 8
    assert "16 derated" in writer.get("/catalogs/acme/changes").text


@pytest.mark.slow
def test_strangers_are_refused(writer, reader):
    assert writer.get("/", headers={"Host": "evil.example"}).status_code == 400
    assert writer.post("/api/v1/select", json=DUTY, headers={"Origin": "http://evil.example"}).status_code == 403
    assert writer.post("/sync", headers={"X-Gearhouse-Token": "guess"}).status_code == 403
    assert "read-only" in reader.post("/sync").json()["detail"]
    assert writer.post("/api/v1/select", content=b" " * 2_000_001).status_code == 413
    assert writer.post("/api/v1/select", content=iter([b" " * 2_000_001])).status_code == 413


def test_another_address_needs_read_only(workspace):
    result = run("serve", "--host", "0.0.0.0", "--no-browser", "-w", workspace)
    assert result.exit_code == 2 and "--read-only" in result.stderr


@pytest.mark.slow
def test_names_stay_in_the_workspace_and_text_stays_text(writer, library):
    for path in (
        "/catalogs/%2E%2E/page",
        "/catalogs/acme/picture?file=../../gearhouse.duckdb",
        "/static/%2E%2E/app.py",
    ):
        assert writer.get(path).status_code == 404
    table = b"Size,i,T\n&lt;img src=x onerror=alert(1)&gt;,10,100\nB,20,200\n"
    refused = finished(writer, writer.post("/upload", files={"files": ("a.csv", table)}, data={"catalog": "../out"}))
    assert "cannot be a catalogue id" in refused["error"]
    assert finished(writer, writer.post("/upload", files={"files": ("../../odd.csv", table)}))["catalogs"] == ["odd"]
    shown = writer.get("/catalogs/odd/page").text
    assert "&lt;img src=x" in shown and "<img" not in shown
    shutil.rmtree(library / "catalogs_raw/odd")


NOTHING = "# Ours.\nformat: 1  # keep\n"
UNREAD = {
    "speeds": (
        NOTHING,
        markdown(
            [
                ["Koko", "Suhde", "Kesto, n1 = 1400", "Huippu, n1 = 1400", "Kesto, n1 = 900", "Huippu, n1 = 900"],
                ["ZK 40", 10, 100, 300, 110, 330],
                ["", 20, 120, 360, 130, 390],
            ]
        ),
    ),
    "turned": (
        NOTHING,
        "Vaihde PG 80 L\n\n" + markdown([["Suhde", "", 3, 5], ["Kesto", "Nm", 57, 84], ["Huippu", "Nm", 170, 250]]),
    ),
    "columns": (
        RATINGS_RECIPE.replace("      torque_nm: {column: T}\n", "").replace("{column: P}", "{column: P}  # kW"),
        rating_text(),
    ),
}


def lesson_of(client, catalog, *said, entry=""):
    """Each of `said` is a text on the page, its meaning, and the part of it that is the value."""
    page = json.loads(unescape(re.search(r'data-lesson="(.+?)"', client.get(f"/catalogs/{catalog}/page").text)[1]))
    texts = [text["text"] for text in page["texts"]]
    marks = [{"text": texts.index(text), "meaning": meaning, "value": value} for text, meaning, value in said]
    return {"stamp": page["stamp"], "file": "r1.md", "page": 1, "table": 1, "entry": entry, "marks": marks}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("catalog", "entry", "said", "rows"),
    [
        (
            "speeds",
            "",
            [
                ("Koko", "model", ""),
                ("Suhde", "ratio", ""),
                ("Kesto, n1 = 1400", "torque_nm", ""),
                ("Kesto, n1 = 1400", "n1_rpm", "1400"),
            ],
            [("ZK 40", 10, 900, 110), ("ZK 40", 10, 1400, 100), ("ZK 40", 20, 900, 130), ("ZK 40", 20, 1400, 120)],
        ),
        (
            "turned",
            "",
            [("Vaihde PG 80 L", "model", "PG 80 L"), ("Suhde", "ratio", ""), ("Kesto", "torque_nm", "")],
            [("PG 80 L", 3, None, 57), ("PG 80 L", 5, None, 84)],
        ),
        ("columns", "ratings", [("T Nm", "torque_nm", "")], [("A1", 5.1, 1450, 1000)]),
    ],
)
def test_tables_are_taught_by_pointing(writer, library, catalog, entry, said, rows):
    recipe = library / "catalogs_raw" / catalog / "recipe.yaml"
    comments = re.findall("#.*", recipe.read_text())
    lesson = lesson_of(writer, catalog, *said, entry=entry)
    assert writer.post(f"/catalogs/{catalog}/preview", json=lesson).json()["canSave"]
    assert not finished(writer, writer.post(f"/catalogs/{catalog}/teach", json=lesson))["error"]
    found = query(
        library, "select model, ratio, n1_rpm, torque_nm from ratings where catalog = ? order by all", catalog
    )
    assert found[: len(rows)] == rows, recipe.read_text()
    assert re.findall("#.*", recipe.read_text())[: len(comments)] == comments


@pytest.mark.slow
def test_a_recipe_that_changed_meanwhile_is_not_overwritten(writer, library):
    lesson = lesson_of(writer, "turned", ("Huippu", "specifications.peak_torque_nm", ""), entry="ratings")
    with (recipe := library / "catalogs_raw/turned/recipe.yaml").open("a") as file:
        file.write("# by a colleague\n")
    before = recipe.read_text()
    assert writer.post("/catalogs/turned/teach", json=lesson).status_code == 409
    assert recipe.read_text() == before


@pytest.mark.parametrize(
    ("path", "typed", "question"),
    [
        ("/select", {"torque_nm": "4.000"}, "torque_nm: 4.000 could be 4 or 4000"),
        ("/select", {"torque_nm": "12.500 kNm"}, "12.500 kNm could be 12.5 kNm or 12500 kNm"),
        ("/select", {"torque_nm": "1,125"}, "write 1.1250 or 1125"),
        ("/select", {"spectrum": "50:3000 50:1.125"}, "spectrum: 1.125 could be 1.125 or 1125; write 1.1250 or 1125"),
        ("/sheet", {"fr2_n": "9.000"}, "fr2_n: 9.000 could be 9 or 9000"),
        ("/sheet", {"ratio": "1.450", "rated_torque_nm": 5000}, "ratio: 1.450 could be 1.45 or 1450"),
        ("/sheet", {"output_k_curve": "100.000:1"}, "output_k_curve: 100.000 could be 100 or 100000"),
        ("/substitutes", {"n1_rpm": "1.450"}, "n1_rpm: 1.450 could be 1.45 or 1450"),
    ],
)
def test_a_page_asks_about_a_figure_with_two_readings(reader, path, typed, question):
    response = reader.get(path, params=(DUTY if path == "/select" else UNIT) | typed)
    assert response.status_code == 422 and question in response.text


def test_the_api_takes_a_point_for_a_decimal_mark(reader):
    as_text, as_number = (reader.post("/api/v1/verify", json=UNIT | {"torque_nm": it}) for it in ("4.000", 4))
    assert as_text.status_code == 200 and as_text.json() == as_number.json()


@pytest.mark.slow
@pytest.mark.usefixtures("prebuilt")
def test_each_answer_restates_its_duty_and_our_own_links_are_not_asked_about(tmp_path):
    write_catalog(
        tmp_path, RATINGS_RECIPE + "    decimal: '.'\n", rating_text().replace("| 12.5 | 116 |", "| 12.125 | 120 |")
    )
    gearhouse.sync(tmp_path)
    duty = {"n1_rpm": "1 450", "n2_rpm": 120, "Torque (kNm)": "0.750", "service_factor": "1.250", "run_h": "1.1250"}
    with served(tmp_path) as address, client_of(address) as client:
        found = client.get("/select", params=duty).text
        links = [unescape(re.search(f'href="(/{path}\\?.+?)"', found)[1]) for path in ("sheet", "substitutes")]
        sheet, substitutes = (client.get(link).raise_for_status().text for link in links)
    assert all("ratio=12.125" in link for link in links) and "<dd>750 Nm</dd>" in sheet
    for page in (found, substitutes):
        assert "n1 1450 rpm, n2 120 rpm, torque 750 Nm, service factor 1.25, run 1.1250 h" in page
