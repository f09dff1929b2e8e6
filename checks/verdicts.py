"""What the checks say about a release."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Finding(NamedTuple):
    subject: str
    row_id: int
    field: str
    rule: str
    severity: str  # withhold or flag
    message: str
    suggestion: float | None = None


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


@dataclass
class Verdicts:
    findings: list[Finding] = field(default_factory=list)
    withheld_rows: set[int] = field(default_factory=set)
    short_counts: dict[str, int] = field(default_factory=dict)  # table name -> rows published, where too few
    outcomes: list[Outcome] = field(default_factory=list)
