"""The duties of a table: the rows below its header, each with the settings that stand above it."""

import difflib
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from gearhouse.pipelines.parsing import numbers
from gearhouse.warehouse.duty_fields import DUTY_FIELDS
from gearhouse.warehouse.errors import InputError

from .field_names import LABELS, REMARKS, Measured, field_name, in_own_unit, no_such_field, own_unit, squeezed

Cells = Sequence[tuple[object, object]]  # header and value
Row = tuple[str, Cells | str]  # where it stands, and its cells or why they cannot be told
Line = tuple[str, Sequence[object]]

LINES_TO_A_HEADER = 200
NO_HEADER = "no row names duty fields; expected a header such as `n1_rpm,n2_rpm,torque_nm`"


def count_fields(cells: Sequence[object]) -> int:
    return sum(field_name(cell) in DUTY_FIELDS for cell in cells if isinstance(cell, str) and len(cell) < 60)


def rows_of_table(file: str, lines: Iterator[Line]) -> Iterator[Row] | None:
    """The header is the first row that names two fields or more. With none, the settings alone are a duty."""
    settings: list[tuple[object, object]] = []
    for place, cells in islice(lines, LINES_TO_A_HEADER):
        if count_fields(cells) >= 2 and not _are_pairs(cells):
            return _Table(f"{file}, {place}", cells, settings).rows(file, lines)
        settings += _settings(f"{file}, {place}", cells)
    return iter([("", settings)]) if len(settings) >= 2 else None


def _filled(cell: object) -> bool:
    return cell is not None and bool(str(cell).strip())


def _are_pairs(cells: Sequence[object]) -> bool:
    """As in `ambient_c, 45, altitude_m, 1500`."""
    filled = list(filter(_filled, cells))
    return (
        len(filled) % 2 == 0 and count_fields(filled[::2]) == len(filled) / 2 and not any(map(field_name, filled[1::2]))
    )


def _settings(place: str, cells: Sequence[object]) -> list[tuple[object, object]]:
    """`ambient_c, 45`, perhaps with a unit after it, or `ambient_c: 45` in one cell. Any other line is a title."""
    filled = list(filter(_filled, cells))
    if len(filled) == 1:
        filled = re.split(r"\s*[:=]\s*", str(filled[0]).strip(), maxsplit=1)
    if len(filled) < 2 or str(filled[0]).lstrip().startswith("#"):
        return []
    if _are_pairs(filled):
        return list(zip(filled[::2], filled[1::2], strict=True))
    name = field_name(filled[0])
    if name in DUTY_FIELDS and len(filled) == 3 and in_own_unit(str(name), 1.0, str(filled[2])) is not None:
        return [(filled[0], Measured(filled[1], str(filled[2])))]
    if name in DUTY_FIELDS:
        raise InputError(f"{place}: `{name}` stands above the header with several values; expected one, for all duties")
    known = [squeezed(name) for name in DUTY_FIELDS]
    is_near = difflib.get_close_matches(squeezed(filled[0]), known, cutoff=0.8) or any(
        len(squeezed(filled[0])) > 5 and squeezed(filled[0]).startswith(name[:-1]) for name in known if len(name) > 6
    )
    if is_near and not name and re.match(r"[-+]?\d", str(filled[1])):
        raise InputError(f"{place}: {no_such_field(filled[0])}")
    return []


class _Table:
    def __init__(self, place: str, header: Sequence[object], settings: Cells) -> None:
        self.header, self.settings = header, settings
        self.names = [field_name(cell) if _filled(cell) else None for cell in header]
        for cell, name in zip(header, self.names, strict=True):
            if _filled(cell) and name is None:
                raise InputError(f"{place}: {no_such_field(cell)}")
            if name and name not in REMARKS and self.names.count(name) > 1:
                raise InputError(f"{place}: two columns are called `{name}`")

    def rows(self, file: str, lines: Iterator[Line]) -> Iterator[Row]:
        may_have_units = True
        for place, cells in lines:
            filled = [at for at, cell in enumerate(cells) if _filled(cell)]
            if self._is_no_duty(cells, filled) or (may_have_units and self._is_row_of_units(f"{file}, {place}", cells)):
                continue
            may_have_units = False
            yield place, self._cells(cells, filled)

    def _is_no_duty(self, cells: Sequence[object], filled: list[int]) -> bool:
        """Blanks and dashes, a comment, or the header again."""
        if all(
            isinstance(cell, str) and numbers.is_blank(cell.strip("[]() ")) for cell in (cells[at] for at in filled)
        ):
            return True
        if filled == [0] and str(cells[0]).lstrip().startswith(("#", "```")):
            return True
        return len(filled) > 1 and all(at < len(self.names) and cells[at] == self.header[at] for at in filled)

    def _cells(self, cells: Sequence[object], filled: list[int]) -> Cells | str:
        # Only a first column may go without a heading: a spreadsheet's or a data frame's row numbers.
        if strays := [cells[at] for at in filled if at > 0 and (at >= len(self.names) or not self.names[at])]:
            return f"`{strays[0]}` stands under no heading; a decimal comma may have split a figure"
        named = [at for at in filled if self.names[at]]
        if any(self.names[at] in LABELS and numbers.is_total(str(cells[at])) for at in named):
            return "this is a row of totals, not a duty"
        own = {self.names[at] for at in named if not numbers.is_blank(str(cells[at]))}
        inherited = [(key, value) for key, value in self.settings if field_name(key) not in own]
        return [*inherited, *((self.header[at], cells[at]) for at in named if self.names[at] in own)]

    def _is_row_of_units(self, place: str, cells: Sequence[object]) -> bool:
        """Words alone below the header. They must agree with it: kNm under `torque_nm` is a thousand times off."""
        printed = {
            name: str(cell).strip()
            for name, cell in zip(self.names, cells, strict=False)
            if name in DUTY_FIELDS
            and DUTY_FIELDS[name].kind == "number"
            and _filled(cell)
            and str(cell).strip("[]() -")
        }
        if any(isinstance(cell, Measured) for cell in cells) or any(
            re.match(r"[-+.,]?\d(?!/)", it) for it in printed.values()
        ):
            return False
        scales = {name: in_own_unit(name, 1.0, text) for name, text in printed.items()}
        if not any(scales.values()):
            return False
        for name, scale in scales.items():
            if scale != 1 and (scale is not None or own_unit(name)):
                raise InputError(f"{place}: `{name}` cannot be in {printed[name]}; its name gives its unit")
        return True
