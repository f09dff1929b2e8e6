"""Scores drafted catalogues against their keys, and table reading against its peers: `make accuracy`."""

import runpy
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import gearhouse
from benchmarks import icdar

CORPUS = icdar.SHARED / "corpus"
SCORER = icdar.SHARED / "tools" / "score_ratings.py"


@dataclass(frozen=True)
class Keyed:
    file: Path
    key: str
    covers: str = "true"  # the published rows that the key is complete for


KEYED = {
    "yilmaz-d": Keyed(CORPUS / "scans" / "yilmaz-d.pdf", "yilmaz-d.csv"),
    "yilmaz-b": Keyed(CORPUS / "scans" / "yilmaz-b.pdf", "yilmaz-b.csv"),
    "boneng-c": Keyed(CORPUS / "pdf" / "boneng-c.pdf", "boneng-c-pages-11-12.csv", "page in (11, 12)"),
    "rxo": Keyed(Path(__file__).parents[1] / "catalogs_raw" / "gsm-rxo-tr" / "specimen.pdf", "gsm-rxo-tr.csv"),
}


def draft(file: Path, workspace: Path) -> Path:
    """Adds the file with a drafted recipe, whatever bundled one might know it."""
    gearhouse.add(file, workspace=workspace, draft=True)
    return workspace


def score(name: str, workspace: Path) -> dict[str, Any]:
    """`right` is a count; `missing`, `wrong` and `extra` are lists."""
    scorer = runpy.run_path(str(SCORER))
    with gearhouse.connect(workspace) as connection:
        rows = connection.execute(f"from ratings where {KEYED[name].covers}")
        columns = [column[0] for column in rows.description]
        published = [dict(zip(columns, row, strict=True)) for row in rows.fetchall()]
    result: dict[str, Any] = scorer["score"](scorer["read"](CORPUS / "keys" / KEYED[name].key), published)
    return result


def main(wanted: list[str]) -> None:
    if not CORPUS.is_dir():
        sys.exit(f"The corpus is not at {CORPUS}.")
    print(f"{'drafted':<11}{'right':>7}{'share':>9}{'missing':>9}{'wrong':>7}{'extra':>7}")
    for name in (name for name in KEYED if name in wanted or not wanted):
        with tempfile.TemporaryDirectory() as folder:
            result = score(name, draft(KEYED[name].file, Path(folder)))
        missing, wrong, extra = (len(result[kind]) for kind in ("missing", "wrong", "extra"))
        print(f"{name:<11}{result['right']:>7}{result['recall']:>9.2%}{missing:>9}{wrong:>7}{extra:>7}", flush=True)
    if "icdar" in wanted or not wanted:
        print(f"\n{'ICDAR 2013':<11}{'precision':>11}{'recall':>8}{'F1':>7}")
        for reader in icdar.READERS:
            found = icdar.score(reader)
            print(f"{reader:<11}{found.precision:>11.3f}{found.recall:>8.3f}{found.f1:>7.3f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
