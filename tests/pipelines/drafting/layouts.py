"""Known figures, laid out as makers lay them out. Each layout gives its pages and records what it printed."""

from reportlab.platypus import PageBreak

from tests.pipelines.drafting.styles import WORTH
from tests.specimens.typeset import LEFT, UP

_NOMINAL = (5, 8, 12.5, 20, 31.5, 50)
_MOTORS = {"kW": ((0.55, "80A4"), (1.5, "90L4"), (4, "112M4")), "hp": ((1, "80B4"), (2, "90L4"), (5, "112M4"))}
LAYOUTS = {}


def _rounded(figure):
    return float(f"{figure:.3g}")


class Range:
    """One series of gear units. `printed` fills with (view, key..., field) -> value in the warehouse's units.

    `texts` has the same keys, and each figure as it stands on the page.
    """

    def __init__(self, series, style, rng):
        self.style, self.rng, self.printed, self.texts = style, rng, {}, {}
        gap = rng.choice(["", " "])
        self.models = [f"{series}{gap}{size}" for size in (40, 63, 85)]
        self.ratios = [round(nominal * rng.uniform(0.96, 1.04), 2) for nominal in _NOMINAL]
        self.n1 = rng.choice([1400, 1450, 1750])
        self.speeds = (self.n1, 900)
        self._torques = {
            (model, ratio): 310 * 2.3**size * rng.uniform(0.9, 1.1)
            for size, model in enumerate(self.models)
            for ratio in self.ratios
        }

    def record(self, key, figure, worth=1):
        self.printed[key], self.texts[key] = figure * worth, self.style.number(figure)

    def cell(self, term, model, ratio, n1=None):
        style, n1 = self.style, n1 or self.n1
        torque = self._torques[model, ratio]
        output = torque * n1 / ratio / 9550
        figure, unit, field = {
            "ratio": (ratio, None, None),
            "n1": (n1, None, None),
            "n2": (_rounded(n1 / ratio), None, None),
            "torque": (torque, style.torque_unit, "torque_nm"),
            "peak": (1.8 * torque, style.torque_unit, None),
            "power": (output / 0.94, style.power_unit, "power_kw"),
            "output_power": (output, style.power_unit, None),
        }[term]
        figure = _rounded(figure / WORTH[unit]) if unit else figure
        if field:
            self.record(("ratings", model, ratio, n1, field), figure, WORTH[unit])
        return style.number(figure)

    def cells(self, terms, model, ratio, n1=None):
        return [self.cell(term, model, ratio, n1) for term in terms]

    def labels(self, terms):
        return [self.style.label(term) for term in terms]

    def terms(self):
        return ["ratio", "n2", *self.rng.sample(["torque", "power"], 2)]

    def gearmotors(self, power):
        """Rows of output speed, torque, service factor, ratio and model."""
        style, kw = self.style, power * WORTH[self.style.power_unit]
        for model, ratio in zip([*self.models[::-1], *self.models[::-1]], self.ratios[::-1], strict=True):
            n2 = _rounded(self.n1 / ratio)
            torque = _rounded(kw * 9550 * 0.94 / n2 / WORTH[style.torque_unit])
            factor = round(self.rng.uniform(0.9, 3), 1)
            self.record(("gearmotors", model, ratio, round(kw, 3), "torque_nm"), torque, WORTH[style.torque_unit])
            self.record(("gearmotors", model, ratio, round(kw, 3), "service_factor"), factor)
            yield [*map(style.number, (n2, torque, factor, ratio)), model]


def layout(function):
    LAYOUTS[function.__name__] = function
    return function


def _model_column(units, label_at, others):
    terms, style = units.terms(), units.style
    rows = [[style.label("model"), *units.labels(terms)]]
    for model in units.models:
        for at, ratio in enumerate(units.ratios):
            rows.append([model if at == label_at or others is None else others, *units.cells(terms, model, ratio)])
    return [style.table(rows, caption=style.speed(units.n1), look="ruled" if others == UP else None)]


@layout
def model_on_every_row(units):
    return _model_column(units, 0, None)


@layout
def model_in_a_merged_cell(units):
    return _model_column(units, 0, UP)


@layout
def model_on_the_first_row_of_its_block(units):
    return _model_column(units, 0, "")


@layout
def model_in_the_middle_of_its_block(units):
    return _model_column(units, 2, "")


@layout
def model_in_a_band(units):
    terms = units.terms()
    rows = [units.labels(terms)]
    for model in units.models:
        rows += [[model, LEFT, LEFT, LEFT], *(units.cells(terms, model, ratio) for ratio in units.ratios)]
    return [units.style.table(rows, caption=units.style.speed(units.n1), look="ruled")]


@layout
def speed_in_a_band_and_model_as_page_title(units):
    terms, model = units.terms(), units.models[0]
    rows = [units.labels(terms)]
    for n1 in units.speeds:
        rows += [[units.style.speed(n1), LEFT, LEFT, LEFT], *(units.cells(terms, model, it, n1) for it in units.ratios)]
    return [units.style.heading(model), units.style.table(rows, look="ruled")]


@layout
def a_table_for_each_speed_under_one_title(units):
    terms, model, style = units.terms(), units.models[1], units.style
    tables = [
        style.table(
            [units.labels(terms), *(units.cells(terms, model, it, n1) for it in units.ratios)], 1, style.speed(n1)
        )
        for n1 in units.speeds
    ]
    return [style.heading(model), *tables]


@layout
def speeds_over_groups_of_columns(units):
    terms, style, story = units.terms()[1:], units.style, []
    for model in units.models[:2]:
        rows = [[style.label("ratio"), *(cell for n1 in units.speeds for cell in (style.speed(n1), LEFT, LEFT))]]
        rows += [[UP, *units.labels(terms) * 2]]
        for ratio in units.ratios:
            figures = (cell for n1 in units.speeds for cell in units.cells(terms, model, ratio, n1))
            rows.append([style.number(ratio), *figures])
        story.append(style.table(rows, 2, model))
    return story


@layout
def designation_that_ends_with_the_ratio(units):
    terms, style = units.terms(), units.style
    rows = [["", *units.labels(terms)]]
    for model in units.models:
        rows += [[f"{model}_{ratio:g}", *units.cells(terms, model, ratio)] for ratio in units.ratios]
    return [style.table(rows, caption=style.speed(units.n1))]


@layout
def models_over_groups_of_columns(units):
    style, terms = units.style, ["power", "torque"]
    rows = [[*units.labels(["ratio", "n1"]), *(cell for model in units.models for cell in (model, LEFT))]]
    rows += [[UP, UP, *units.labels(terms) * 3]]
    for ratio in units.ratios:
        for n1 in units.speeds:
            figures = (cell for model in units.models for cell in units.cells(terms, model, ratio, n1))
            rows.append([style.number(ratio) if n1 == units.n1 else "", style.number(n1), *figures])
    return [style.table(rows, 2)]


@layout
def powers_alone_by_ratio_and_model(units):
    style, keys = units.style, ["ratio", "n1", "n2"]
    rows = [[*units.labels(keys), *units.models]]
    for ratio in units.ratios:
        for n1 in units.speeds:
            powers = (units.cell("power", model, ratio, n1) for model in units.models)
            rows.append([*units.cells(keys, units.models[0], ratio, n1), *powers])
            rows[-1][0] = rows[-1][0] if n1 == units.n1 else UP
    return [style.table(rows, caption=style.label("power", " "), look="ruled")]


@layout
def quantities_as_rows_under_each_ratio(units):
    style = units.style
    rows = [[style.label("ratio"), "", *units.models]]
    for ratio in units.ratios:
        for term in ("power", "torque"):
            lead = style.number(ratio) if term == "power" else UP if style.look == "ruled" else ""
            rows.append([lead, style.label(term, " "), *(units.cell(term, model, ratio) for model in units.models)])
    return [style.table(rows, caption=style.speed(units.n1))]


@layout
def ratios_as_columns_with_quantities_under_each_model(units):
    style = units.style
    rows = [[style.label("model"), style.label("ratio", " "), *map(style.number, units.ratios)]]
    rows += [[UP, style.label("n2", " "), *(units.cell("n2", units.models[0], ratio) for ratio in units.ratios)]]
    for model in units.models:
        for term in ("power", "torque"):
            lead = model if term == "power" else UP if style.look == "ruled" else ""
            rows.append([lead, style.label(term, " "), *(units.cell(term, model, ratio) for ratio in units.ratios)])
    return [style.table(rows, 2, style.speed(units.n1))]


@layout
def torques_by_model_with_ratios_as_columns(units):
    style = units.style
    rows = [[style.label("model"), style.word("ratio"), *[LEFT] * 5], [UP, *map(style.number, units.ratios)]]
    rows += [[model, *(units.cell("torque", model, ratio) for ratio in units.ratios)] for model in units.models]
    return [style.table(rows, 2, f"{style.label('torque', ' ')}, {style.speed(units.n1)}", look="ruled")]


@layout
def turned_on_its_side(units):
    style, terms = units.style, units.terms()
    return [
        style.table(
            [[style.label(term, " "), *(units.cell(term, model, ratio) for ratio in units.ratios)] for term in terms],
            caption=f"{model}, {style.speed(units.n1)}",
        )
        for model in units.models[:2]
    ]


@layout
def blocks_side_by_side(units):
    style, terms = units.style, units.terms()
    rows = [[style.label("model"), *units.labels(terms)] * 2]
    for at, ratio in enumerate(units.ratios):
        rows.append(
            [it for model in units.models[:2] for it in ("" if at else model, *units.cells(terms, model, ratio))]
        )
    return [style.table(rows, caption=style.speed(units.n1))]


@layout
def continued_without_a_header(units):
    style, terms, model = units.style, units.terms(), units.models[0]
    rows = [units.cells(terms, model, ratio) for ratio in units.ratios]
    first = style.table([units.labels(terms), *rows[:3]], caption=f"{model}  {style.speed(units.n1)}", look="ruled")
    return [first, PageBreak(), style.table(rows[3:], 0, look="ruled")]


@layout
def continued_without_a_caption(units):
    style, terms, model = units.style, units.terms(), units.models[0]
    rows = [units.cells(terms, model, ratio) for ratio in units.ratios]
    first = style.table([units.labels(terms), *rows[:3]], caption=f"{model}  {style.speed(units.n1)}")
    return [first, PageBreak(), style.table([units.labels(terms), *rows[3:]])]


@layout
def header_repeated_for_other_models(units):
    style, rows = units.style, []
    for model in units.models:
        rows += [[style.label("ratio"), model, LEFT], [UP, *units.labels(["power", "torque"])]]
        rows += [units.cells(["ratio", "power", "torque"], model, ratio) for ratio in units.ratios]
    return [style.table(rows, 2, style.speed(units.n1), look="ruled")]


@layout
def facing_pages(units):
    style, terms = units.style, ["torque", "power"]

    def half(keys, models):
        rows = [[*units.labels(keys), *(cell for model in models for cell in (model, LEFT))]]
        rows += [[*[UP] * len(keys), *units.labels(terms) * len(models)]]
        for ratio in units.ratios:
            figures = (cell for model in models for cell in units.cells(terms, model, ratio))
            rows.append([*units.cells(keys, models[0], ratio), *figures])
        return style.table(rows, 2, look="ruled")

    return [half(["n1", "ratio"], units.models[:1]), PageBreak(), half([], units.models[1:])]


@layout
def rating_among_look_alikes(units):
    """Nominal beside exact ratio, peak beside rated torque, output beside input power."""
    style, model = units.style, units.models[2]
    terms = units.rng.sample(["peak", "torque", "output_power", "power"], 4)
    rows = [["iN", style.label("ratio"), *units.labels(terms)]]
    for nominal, ratio in zip(_NOMINAL, units.ratios, strict=True):
        rows.append([style.number(nominal), *units.cells(["ratio", *terms], model, ratio)])
    return [style.table(rows, caption=f"{model}  {style.speed(units.n1)}")]


_LISTED = ("n2", "torque", "factor", "ratio", "model")


@layout
def gearmotors_in_bands_of_power(units):
    style = units.style
    rows = [[*units.labels(_LISTED), style.label("motor")]]
    for power, motor in _MOTORS[style.power_unit]:
        rows += [[f"{style.number(power)} {style.unit(style.power_unit)}", *[LEFT] * 5]]
        rows += [[*row, motor] for row in units.gearmotors(power)]
    return [style.table(rows[:11], look="ruled"), PageBreak(), style.table([rows[0], *rows[11:]], look="ruled")]


@layout
def gearmotors_under_captions_of_power(units):
    style = units.style
    return [
        style.table(
            [units.labels(_LISTED), *([*row[:-1], f"{row[-1]} - {motor}"] for row in units.gearmotors(power))],
            caption=f"{style.number(power)} {style.unit(style.power_unit)}",
        )
        for power, motor in _MOTORS[style.power_unit]
    ]


@layout
def gearmotors_with_a_column_of_power(units):
    style = units.style
    rows = [units.labels(["motor_power", *_LISTED])]
    for power, _ in _MOTORS[style.power_unit]:
        rows += [["" if at else style.number(power), *row] for at, row in enumerate(units.gearmotors(power))]
    return [style.table(rows)]


def _by_model(units, view, columns, field, caption, figure):
    style = units.style
    rows = [[style.label("model"), *columns]]
    for size, model in enumerate(units.models):
        figures = [figure(size) for _ in columns]
        for key, it in zip(columns, figures, strict=True):
            units.record((view, model, key, None, field), it)
        rows.append([model, *map(style.number, figures)])
    rows = [list(row) for row in zip(*rows, strict=True)] if units.rng.random() < 0.5 else rows
    return [style.table(rows, caption=caption)]


@layout
def dimensions(units):
    caption = f"{units.style.word('dimensions')} [{units.style.unit('mm')}]"
    symbols = ["A", "B", "D1", "H", "L", "N"]
    return _by_model(
        units, "dimensions", symbols, "value", caption, lambda size: units.rng.randrange(80, 120) * (size + 1) / 2
    )


@layout
def oil_quantities(units):
    caption = f"{units.style.word('oil')} [{units.style.unit('l')}]"
    mountings = ["B3", "B6", "B8", "V5"]
    return _by_model(
        units, "oil_quantities", mountings, "litres", caption, lambda size: units.rng.randrange(8, 15) * (size + 1) / 10
    )
