"""Corrupts one figure at a time in the RXO ratings. Each trial is a renamed copy of one size's table."""

import random

import pytest

import gearhouse
from tests.helpers import markdown, query, write_catalog
from tests.specimens.gsm_rxo_tr import SIZES, SPEEDS, rxo_figures

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("prebuilt")]

TRIALS = 400
RECIPE = r"""
format: 1
max_quarantined: 1
tables:
  ratings:
    view: ratings
    fields:
      model: {caption: 'Trial (\d+)'}
      ratio: {column: ir}
      n1_rpm: {header: 'at (\d+)'}
      printed_n2_rpm: {column: n2}
      power_kw: {column: P}
      torque_nm: {column: T}
"""
HEADER = ["ir", *(f"{symbol} at {speed}" for speed in SPEEDS for symbol in ("n2", "P", "T"))]


def whole_rows(block):
    return [
        [row[0], *(row[2 + 6 * speed + at] for speed in range(4) for at in range(3))] for row in block if len(row) == 26
    ]


def corrupt(row, chance):
    """Changes the row, and returns the columns changed."""
    speed = chance.randrange(4)
    power, torque = 2 + 3 * speed, 3 + 3 * speed
    kind = chance.choice(["decimal mark lost", "leading digit", "columns swapped", "other speed"])
    if kind == "columns swapped":
        row[power], row[torque] = row[torque], row[power]
        return [power, torque]
    col = chance.choice([power, torque] if kind == "other speed" else [0, power, torque])
    if kind == "decimal mark lost":
        row[col] = row[col].replace(".", "")
    elif kind == "leading digit":
        row[col] = chance.choice("123456789") + row[col][1:]
    else:
        row[col] = row[col + 3 * (chance.choice([other for other in range(4) if other != speed]) - speed)]
    return [col]


def test_large_changes_are_withheld_and_no_clean_point_is(tmp_path):
    chance, blocks = random.Random(2), rxo_figures()
    text, clean, damaged = "", set(), []
    while len(damaged) < TRIALS:
        rows = whole_rows(blocks[f"ratings {chance.choice(SIZES)}"])
        victim = chance.choice(rows)
        before = list(victim)
        columns = corrupt(victim, chance)
        if all(abs(float(victim[col]) / float(before[col]) - 1) <= 0.1 for col in columns):
            continue
        name = str(len(damaged))
        hit = SPEEDS if columns == [0] else [SPEEDS[(columns[0] - 1) // 3]]
        damaged.append(
            {
                (name, float(victim[0]), n1, *map(float, victim[2 + 3 * at :][:2]))
                for at, n1 in enumerate(SPEEDS)
                if n1 in hit
            }
        )
        points = {
            (name, float(row[0]), n1, *map(float, row[2 + 3 * at :][:2]))
            for row in rows
            for at, n1 in enumerate(SPEEDS)
        }
        clean |= points - damaged[-1]
        text += f"Trial {name}\n\n" + markdown([HEADER, *rows])
    write_catalog(tmp_path, RECIPE, text)
    gearhouse.sync(tmp_path)

    published = set(query(tmp_path, "select model, ratio, n1_rpm, power_kw, torque_nm from ratings"))
    escaped = [points for points in damaged if points & published]
    print(f"withheld {TRIALS - len(escaped)} of {TRIALS}; {len(clean - published)} of {len(clean)} clean points lost")
    assert len(escaped) <= TRIALS // 100, escaped
    assert clean - published == set()
