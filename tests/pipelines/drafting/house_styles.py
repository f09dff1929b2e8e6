"""Reads and typesets the cases of `house_styles.txt`."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from tests.pipelines.drafting.styles import font_for
from tests.specimens import typeset


@dataclass
class Case:
    name: str
    lines: list[str] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    samples: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    note: str = ""

    def story(self):
        font = font_for("zh" if re.search("[一-龥]", "".join(self.lines)) else "ru")
        story, rows = [], []
        for line in [*self.lines, ""]:
            if "|" in line:
                rows.append([re.sub(r"(?<!^\d)~", "\n", cell) for cell in line.split("|")])
            elif rows:
                story.append(typeset.table(rows, header_rows=0, size=7, font=font))
                rows = []
            if line.startswith("!"):
                story.append(typeset.heading(line[1:], font))
        return story


def cases():
    found = []
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if re.fullmatch(r"\[[^|]*\]", line):
            found.append(Case(line[1:-1]))
        elif count := re.fullmatch(r"= (\w+) (\d+)", line):
            found[-1].counts[count[1]] = int(count[2])
        elif sample := re.fullmatch(r"= (\w+): (.*)", line):
            found[-1].samples.append((sample[1], dict(pair.split(" ", 1) for pair in sample[2].split(", "))))
        elif line.startswith("? "):
            found[-1].note = line[2:]
        elif found:
            found[-1].lines.append(line)
    return found
