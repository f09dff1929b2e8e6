"""What the checks say about a release."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from gearhouse.warehouse.fields import SUBJECTS


class Finding(NamedTuple):
    subject: str
    row_id: int
    field: str
    rule: str
    severity: str  # withhold or flag
    message: str
    suggestion: float | None = None

    def once_accepted(self) -> "Finding":
        """A person has vouched for the value. It is published, and whoever uses it still learns of the doubt."""
        return self._replace(severity="flag", message=f"accepted, although {self.message}", suggestion=None)


class Count(NamedTuple):
    """The least that a release must hold of one of its recipe's tables."""

    table_name: str
    subject: str
    rows: int


class Outcome(NamedTuple):
    subject: str
    rule: str
    expectation: str
    target: str
    success: bool
    checked: int
    failed: int
    action: str = "withhold"
    suite: str | None = None


@dataclass
class Verdicts:
    findings: list[Finding] = field(default_factory=list)
    withheld_rows: set[int] = field(default_factory=set)
    short_counts: dict[str, int] = field(default_factory=dict)  # table name -> rows published, where too few
    outcomes: list[Outcome] = field(default_factory=list)
    blocking: list[str] = field(default_factory=list)  # why a catalogue's own suites block the release
    notes: list[str] = field(default_factory=list)

    def add(self, findings: Iterable[Finding]) -> None:
        """A bad side value goes alone. A bad key or main figure takes its row with it."""
        for found in findings:
            self.findings.append(found)
            if found.severity == "withhold" and SUBJECTS[found.subject].fields[found.field].role != "side":
                self.withheld_rows.add(found.row_id)


VerdictsAtHand = dict[bytes, Verdicts]  # on rows that a command has judged already, by the digest of those rows
