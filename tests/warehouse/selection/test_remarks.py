import gearhouse


def test_a_check_says_when_it_rests_on_a_flagged_figure(bundled):
    duty = {"model": "RXO1 818", "ratio": 17.62, "n1_rpm": 1450, "torque_nm": 9000, "backstop_torque_nm": 9000}
    notes = gearhouse.verify(workspace=bundled, **duty).set_index("check").note.dropna()
    assert list(notes.index) == ["backstop_torque"]
    assert "flagged: 2870 breaks a rising series" in notes.iloc[0]
