"""The ways in which a layout may name its gear units, and the choice among them."""

from ...mapping.facts import Record
from ..fields import FieldDraft
from ..layouts.series import Layout
from ..trials import SOUND_ROWS, Entry, Option, mains_of, rivals, sample
from .models_in_cells import IN_CAPTION, options_in_cells
from .models_in_text import options_in_captions, options_in_headers

NO_NAME = Option({"model": FieldDraft(value="?")})
LEAST_NAMED = 0.3  # of an entry's figures, for an option to count at all


def model_options(layout: Layout, known: set[str]) -> list[Option]:
    """The likeliest first. `known` are the models of other tables, which may tell the series of a bare size."""
    above = list(options_in_captions(layout))
    is_named_above = any(option.merit >= IN_CAPTION for option in above)
    options = [*options_in_cells(layout, known, is_named_above), *options_in_headers(layout, known), *above]
    return sorted((option for option in options if option.is_valid), key=lambda option: -option.merit)


def without_motor(model: Option) -> Option:
    return model._replace(fields={name: draft for name, draft in model.fields.items() if name != "motor"})


def name_the_model(entry: Entry, models: list[Option]) -> None:
    """Takes the option that names the most figures and tells them apart. If none names enough, the entry asks."""
    free = [option for option in models if set(option.series).isdisjoint(entry.series)]
    if entry.view != "gearmotors":
        free = list(map(without_motor, free))
    samples = [sample(entry.layout, entry.view, Option(entry.fields), option) for option in free]
    most = max(map(_figures_in, samples), default=0) or 1
    ranked = []
    for option, records in zip(free, samples, strict=True):
        named = [record for record in records if record.plain("model")]
        if (share := _figures_in(named) / most) > LEAST_NAMED:
            ranked.append((option.merit + SOUND_ROWS * share - 2 * len(rivals(named)) / len(named), option))
    entry.take(max(ranked, key=lambda pair: pair[0])[1] if ranked else NO_NAME)
    if not ranked:
        entry.ask("Which gear unit is this table for? Nothing in or above it names one.", "model", {})


def _figures_in(records: list[Record]) -> int:
    return len({record.values[name].source for record in records for name in mains_of(record)})
