"""`gearhouse serve` under load: clients select without a pause while the command line syncs."""

import json
import re
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from html import unescape
from pathlib import Path

import httpx

from benchmarks.measure import gearhouse
from tests.serving import served

CLIENTS, SECONDS = 20, 30
_CATALOG = "/catalogs/gsm-rxo-tr"


def rows(scratch: Path) -> Iterator[tuple[str, str, str]]:
    gearhouse("init", workspace := scratch / "served")
    with served(workspace) as address, httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        yield "A preview in `serve`, over the RXO specimen's ratings", _preview(client), "1 s"
        end = time.monotonic() + SECONDS
        with ThreadPoolExecutor(CLIENTS + 1) as pool:
            syncs = pool.submit(_sync_until, end, workspace)
            answers = [it for own in pool.map(lambda n: _select_until(end, client, n), range(CLIENTS)) for it in own]
    seconds = sorted(seconds for seconds, _ in answers)
    measured = (
        f"{len(answers)} answers, {sum(not is_sound for _, is_sound in answers)} errors, {syncs.result()} syncs; "
    )
    measured += f"median {statistics.median(seconds):.1f} s, 95 % within {seconds[len(seconds) * 95 // 100]:.1f} s"
    yield f"{CLIENTS} clients selecting for {SECONDS} s during syncs", measured, "No error"


def _select_until(end: float, client: httpx.Client, number: int) -> list[tuple[float, bool]]:
    answers = []
    while (began := time.monotonic()) < end:
        duty = {"n1_rpm": 1450, "n2_rpm": 150, "torque_nm": 1000 + 100 * number + len(answers)}
        response = client.post("/api/v1/select", json=duty)
        answers.append((time.monotonic() - began, response.status_code == 200 and bool(response.json())))
    return answers


def _sync_until(end: float, workspace: Path) -> int:
    """How many syncs ended while the clients were still asking."""
    count = 0
    while time.monotonic() < end:
        with (workspace / "catalogs_raw/stm-ex/recipe.yaml").open("a") as recipe:
            recipe.write("# edited\n")
        gearhouse("sync", "-w", workspace)
        count += time.monotonic() < end
    return count


def _preview(client: httpx.Client) -> str:
    page = client.get(f"{_CATALOG}/page?page=11").text
    shown = json.loads(unescape(re.findall(r'data-lesson="(.+?)"', page)[0]))
    table, claimed = next(iter(shown["tables"].items()))
    lesson = {key: shown[key] for key in ("stamp", "file", "page")}
    lesson |= {"table": table, "entry": next(iter(claimed["entries"])), "marks": []}
    headers = {"X-Gearhouse-Token": re.findall(r'data-token="(.+?)"', page)[0]}
    answers = [client.post(f"{_CATALOG}/preview", json=lesson, headers=headers).raise_for_status() for _ in range(5)]
    return f"{statistics.median(answer.elapsed.total_seconds() for answer in answers):.2f} s"
