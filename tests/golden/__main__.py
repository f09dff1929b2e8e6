"""Renews the golden records, and prints the rows that differ from those of the last run.

python -m tests.golden [GROUP...]
"""

import shutil
import sys
from collections import Counter
from pathlib import Path

from tests.golden.groups import GROUPS
from tests.golden.records import RECORDS, record_of, rows_of

KEPT = Path(__file__).parents[2] / "build" / "golden"  # with their pages, so that the next run need not read them


def print_differences(before, after):
    for key in sorted(before.keys() | after.keys()):
        old, new = Counter(before.get(key, ())), Counter(after.get(key, ()))
        if old != new or (key in before) != (key in after):
            print(f"{' '.join(key)}: {(old - new).total()} rows went, {(new - old).total()} came")
            for sign, rows in (("-", old - new), ("+", new - old)):
                print("".join(f"  {sign} {row}\n" for row in list(rows)[:3]), end="")


def renew(group):
    workspace = KEPT / group
    before = rows_of(workspace) if (workspace / "gearhouse.duckdb").exists() else None
    shutil.rmtree(workspace / "catalogs_raw", ignore_errors=True)
    (workspace / "gearhouse.duckdb").unlink(missing_ok=True)
    workspace.mkdir(parents=True, exist_ok=True)
    GROUPS[group](workspace)
    (RECORDS / f"{group}.tsv").write_text(record_of(workspace), encoding="utf-8")
    if before is not None:
        print_differences(before, rows_of(workspace))


if __name__ == "__main__":
    for group in sys.argv[1:] or GROUPS:
        print(group, flush=True)
        renew(group)
