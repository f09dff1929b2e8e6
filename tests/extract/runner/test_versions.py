"""Which edits to the source make a sync do its work again."""

import pytest

from gearhouse.extract.runner.versions import code_of

PYTHON = 'def mark(text):\n    return text + "# kept" + """\n# also kept"""\n'
SQL = "select 1, '-- kept';\n"


@pytest.mark.parametrize(
    ("name", "before", "after", "counts"),
    [
        (
            "a.py",
            PYTHON,
            '"""Marks."""\n\n# It\'s new.\n' + PYTHON.replace(":\n", ':\n    """Doc."""\n    # why\n'),
            False,
        ),
        ("a.py", PYTHON, PYTHON.replace("# kept", "# changed"), True),
        ("a.py", PYTHON, PYTHON.replace("# also kept", "# changed"), True),
        ("a.py", PYTHON, PYTHON.replace("text +", "text * 2 +"), True),
        ("a.sql", SQL, "-- It's new.\n" + SQL.replace(";", ";  -- why"), False),
        ("a.sql", SQL, SQL.replace("kept", "changed"), True),
    ],
)
def test_only_code_counts(tmp_path, name, before, after, counts):
    codes = set()
    for text in (before, after):
        (tmp_path / name).write_text(text)
        codes.add(code_of(tmp_path / name))
    assert len(codes) == 1 + counts
