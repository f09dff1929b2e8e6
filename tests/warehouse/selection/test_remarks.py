import pytest

import gearhouse
from tests.helpers import RATINGS_RECIPE, markdown, rating_rows, write_catalog


@pytest.mark.slow
def test_a_check_says_when_it_rests_on_a_flagged_figure(bundled):
    duty = {"model": "RXO1 818", "ratio": 17.62, "n1_rpm": 1450, "torque_nm": 9000, "backstop_torque_nm": 9000}
    notes = gearhouse.verify(workspace=bundled, **duty).set_index("check").note.dropna()
    assert list(notes.index) == ["backstop_torque"]
    assert "flagged: 2870 breaks a rising series" in notes.iloc[0]


@pytest.mark.usefixtures("prebuilt")
def test_an_accepted_figure_is_not_called_corrected_however_it_is_printed(tmp_path):
    rows = [["i", "n2", "P kW", "T daNm"], *([*row[:3], "100"] for row in rating_rows()[1:])]
    rows[2][2], rows[3][2] = "25.40", "195"
    folder = write_catalog(tmp_path, RATINGS_RECIPE, "Size A1\n\n" + markdown(rows))
    (folder / "corrections.yaml").write_text(
        "- {view: ratings, where: {ratio: 6.3}, field: power_kw, printed: '25.40', accept: true, reason: Seen}\n"
        "- {view: ratings, where: {ratio: 6.3}, field: torque_nm, printed: '100', accept: true, reason: Asked}\n"
        "- {view: ratings, where: {ratio: 8.2}, field: power_kw, printed: '195', should_read: '19.5', reason: Typo}\n"
    )
    assert gearhouse.sync(tmp_path).ok
    duties = [{"model": "A1", "ratio": ratio, "n1_rpm": 1450, "torque_nm": 500} for ratio in (6.3, 8.2)]
    notes = gearhouse.verify(duties, workspace=tmp_path, service_factor=1).dropna(subset="note").groupby("duty").note
    accepted, corrected = notes.agg("; ".join)
    assert "power_kw accepted: Seen" in accepted and "torque_nm accepted: Asked" in accepted
    assert "corrected" not in accepted
    assert "power_kw corrected from 195 to 19.5: Typo" in corrected
