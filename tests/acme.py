"""An invented catalogue in two releases, and another whose newest release is blocked."""

import gearhouse
from tests.helpers import markdown, write_catalog

HOSTILE = "<script>alert(1)</script>"
RATIOS = (5, 6.3, 8, 10, 12.5, 16, 20, 25)
TORQUES = {"A10": 400, "A20": 900, "A30": 2000}
FORMULAS = ("=1+1", "@SUM(A1)", "+cmd", "-cmd", "#N/A", 'Öl "extra", thick')

RECIPE = """
    format: 1
    maker: Acme
    title: Helical units
    tables:
      ratings:
        view: ratings
        fields:
          model: {column: Model}
          ratio: {column: Ratio}
          n1_rpm: {column: Speed}
          torque_nm: {column: Torque}
          power_kw: {column: Power}
          fr2_n: {column: Load, optional: true}
      oils:
        view: lubricants
        expect: {tables: 0}
        header_rows: 1
        fields: {brand: {column: Brand}, product: {column: Product}, iso_vg: {column: Grade}}
"""


def power(torque, ratio, speed):
    return f"{torque * speed / ratio / 9550 / 0.96:.2f}"


def ratings(torques=TORQUES, edits=None):
    """`edits` maps (model, ratio, speed) to the cells that are printed otherwise."""
    rows = [("Model", "Ratio", "Speed", "Torque", "Power", "Load")]
    for model, torque in torques.items():
        for speed in (1450, 960, 720):
            for ratio in RATIOS:
                cells = {"torque": torque, "power": power(torque, ratio, speed), "load": 10 * torque}
                rows.append((model, ratio, speed, *(cells | (edits or {}).get((model, ratio, speed), {})).values()))
    return rows


def build_acme(workspace):
    escaped = HOSTILE.replace("<", "&lt;").replace(">", "&gt;")
    edits = {
        ("A10", 8, 960): {"power": power(400, 8, 1450)},  # copied from another speed
        ("A20", 10, 1450): {"load": "9O00"},
        (escaped, 16, 720): {"load": "1x1"},
    }
    oils = [("Brand", "Product", "Grade", "Price"), *(("Slick", name, 220, "") for name in FORMULAS)]
    oils.append(("Slick", "Plain", 320, 17))
    second = markdown(ratings(TORQUES | {"A30": 1800, escaped: 5000}, edits)) + markdown(oils)
    second += "Bolts\n\n" + markdown([("Thread", "Tightening"), ("M8", 25), ("M10", 50)])
    folder = write_catalog(workspace, RECIPE, markdown(ratings()))
    (folder / "r2.md").write_text(second, encoding="utf-8")
    folder = write_catalog(workspace, RECIPE, markdown(ratings()), catalog="brix")
    ruined = {("A10", ratio, speed): {"torque": "4OO"} for ratio in RATIOS for speed in (1450, 960, 720)}
    (folder / "spring.md").write_text(markdown(ratings(edits=ruined)), encoding="utf-8")
    gearhouse.sync(workspace, workers=1)
