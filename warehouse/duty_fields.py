"""Each field of a duty, defined once. The macros' arguments, the command-line flags and duty files derive from it."""

from typing import Literal, NamedTuple

Kind = Literal["number", "count", "flag", "choice", "text", "spectrum", "curve"]
# duty: every macro takes it. search: those that look for units. name and sheet: those that look at one.
Scope = Literal["duty", "search", "name", "sheet"]


class DutyField(NamedTuple):
    name: str
    kind: Kind
    description: str
    default: str | None = None
    low: float = 0.0
    high: float | None = None
    above_low: bool = False  # `low` itself is not allowed
    choices: tuple[str, ...] = ()
    scope: Scope = "duty"

    @property
    def allowed(self) -> str:
        """The allowed values, in words."""
        if self.kind not in ("number", "count"):
            return _ALLOWED.get(self.kind, f"one of {', '.join(self.choices)}")
        noun = "a number" if self.kind == "number" else "a whole number"
        if self.above_low:
            return f"{noun} above {self.low:g}" + (f", up to {self.high:g}" if self.high else "")
        return f"{noun} from {self.low:g} " + (f"to {self.high:g}" if self.high else "up")


# The keys of one item of a list field, in the order of the short form `50:1000`. The first two are required.
LIST_KEYS = {"spectrum": ("time_percent", "torque_nm", "n2_rpm", "fr1_n", "fr2_n"), "curve": ("cycles", "k")}

_ALLOWED = {
    "flag": "true or false",
    "text": "text",
    "spectrum": "a list of {time_percent, torque_nm}, each optionally with n2_rpm, fr1_n and fr2_n",
    "curve": "a list of {cycles, k}",
}
_SPECIAL_USES = (
    "safety_critical",
    "high_inertia",
    "lifting",
    "housing_stress",
    "chemical",
    "salty",
    "radioactive",
    "pressure",
    "immersion",
    "unlisted",
)


def _positive(name: str, description: str, high: float | None = None, default: str | None = None) -> DutyField:
    return DutyField(name, "number", description, default, high=high, above_low=True)


def _choice(name: str, description: str, *choices: str, default: str | None = None) -> DutyField:
    return DutyField(name, "choice", description, default, choices=choices)


_DUTY = (
    DutyField("catalog", "text", "The catalogue whose method and figures apply"),
    DutyField("release", "text", "A release other than the current one"),
    _positive("n1_rpm", "Input speed"),
    _positive("n2_rpm", "Wanted output speed"),
    DutyField("speed_tolerance", "number", "Share by which the output speed may differ", "0.05", high=1),
    _positive("torque_nm", "Torque at the output shaft"),
    _positive("output_power_kw", "Power at the output shaft"),
    _positive("input_power_kw", "Absorbed power, where it is known: the checks of power use no less"),
    _positive("efficiency", "The unit's efficiency, in place of the catalogue's", 1),
    _positive("peak_torque_nm", "Highest momentary torque at the output shaft"),
    DutyField("spectrum", "spectrum", "Load spectrum: steps of time_percent:torque_nm[:n2_rpm[:fr1_n[:fr2_n]]]"),
    _choice("load_class", "Load class", "uniform", "moderate", "heavy"),
    DutyField("application", "text", "The driven machine, from the maker's list: `name` or `sector: name`"),
    _positive("hours_per_day", "Running hours a day", 24),
    DutyField("starts_per_hour", "number", "Starts an hour"),
    _choice("prime_mover", "Prime mover", "electric", "engine_multi", "engine_single", default="electric"),
    DutyField("brake_motor", "flag", "The motor has a brake", "false"),
    DutyField("reversing", "flag", "The drive reverses at once", "false"),
    DutyField("reliability", "number", "Reliability factor: 1.25 to 1.4 where a failure is costly", "1", 1, 10),
    _positive("service_factor", "Replaces the method's own service factor", 100),
    DutyField("ambient_c", "number", "Ambient temperature", "20", -90, 200),
    DutyField("altitude_m", "number", "Altitude", "0", -5000, 9000),
    _positive("duty_percent", "Share of the time spent running", 100, "100"),
    _positive("minutes_per_hour", "Minutes of running an hour, in place of `duty_percent`", 60),
    _positive("run_h", "Longest unbroken run"),
    DutyField("pause_h", "number", "Shortest pause between runs"),
    DutyField("cooling", "text", "natural, fan, secondary_fan, enclosed, water, air, or a catalogue's word", "natural"),
    DutyField("water_c", "number", "Temperature of the cooling water", high=100),
    DutyField("mounting", "text", "Mounting position, as the catalogue names it"),
    DutyField("fr1_n", "number", "Radial load on the input shaft"),
    DutyField("fr1_distance_mm", "number", "Its distance from the shaft's shoulder; by default the middle"),
    DutyField("fa1_n", "number", "Axial load on the input shaft"),
    DutyField("fr2_n", "number", "Radial load on the output shaft"),
    DutyField("fr2_distance_mm", "number", "Its distance from the shaft's shoulder; by default the catalogue's"),
    DutyField("fa2_n", "number", "Axial load on the output shaft"),
    _choice("drive", "What the output shaft carries", "chain", "gear", "toothed_belt", "v_belt", "friction_wheel"),
    _positive("pulley_mm", "Diameter of that pulley or wheel: with `drive`, in place of `fr2_n`"),
    _positive("backstop_torque_nm", "Torque that turns the output shaft backwards"),
    _positive("brake_torque_nm", "Torque of the motor's brake"),
    _positive("life_h", "Required life"),
    DutyField("motor_frame", "count", "IEC frame size of a flanged motor", low=40, high=1000),
    _choice("atex_zone", "ATEX zone", "0", "1", "2", "20", "21", "22"),
    _choice("atex_class", "ATEX temperature class", "T1", "T2", "T3", "T4", "T5", "T6"),
    _choice("special_use", "A use that the maker must approve", *_SPECIAL_USES),
)

_SEARCH = (
    _choice("kind", "Only bare units, or only gearmotors", "unit", "gearmotor"),
    DutyField("include_failed", "flag", "Also show the candidates that fail", "false"),
)

_NAME = (
    DutyField("model", "text", "The unit's model"),
    _positive("ratio", "Its exact or nominal ratio"),
    DutyField("variant", "text", "Its variant, where the catalogue has several"),
    DutyField("motor", "text", "A gearmotor's motor"),
    _positive("motor_kw", "A gearmotor's motor power"),
)

_SHEET = (
    _positive("rated_torque_nm", "Data sheet: rated output torque"),
    _positive("rated_power_kw", "Data sheet: rated input power"),
    _positive("rated_n1_rpm", "Data sheet: the input speed of those ratings"),
    _positive("rated_peak_torque_nm", "Data sheet: highest momentary torque"),
    _positive("thermal_power_kw", "Data sheet: thermal power, before its factors"),
    _positive("rated_fr1_n", "Data sheet: radial load on the input shaft"),
    _positive("rated_fa1_n", "Data sheet: axial load on the input shaft"),
    _positive("rated_fr2_n", "Data sheet: radial load on the output shaft"),
    _positive("rated_fa2_n", "Data sheet: axial load on the output shaft"),
    DutyField("stages", "count", "Data sheet: reduction stages", low=1, high=9),
    _positive("life_factor", "Data sheet: correction of the rated torque for speed times life"),
    DutyField("input_k_curve", "curve", "Data sheet: the input bearings' K, as points of cycles:k (rpm × hours)"),
    DutyField("output_k_curve", "curve", "Data sheet: the output bearings' K, likewise"),
    _positive("shrink_disc_torque_nm", "Data sheet: slipping torque of the shrink disc"),
    _positive("oil_litres", "Data sheet: oil quantity"),
    _positive("cooler_oil_litres", "Data sheet: least oil quantity that the cooler needs"),
    _positive("sound_db", "Data sheet: sound pressure level at the catalogue's reference speed"),
)

# Fields that came after the macros were released. They stand last, so that the others keep their places.
_GAINED = (
    _positive("overload_s", "Longest time that the peak torque lasts"),
    _positive("start_s", "Longest time that a start takes"),
    _positive("output_shaft_mm", "Data sheet: length of the output shaft's end")._replace(scope="sheet"),
    _positive("secondary_thermal_power_kw", "Data sheet: thermal power of a combined unit's second gearbox")._replace(
        scope="sheet"
    ),
    _choice("execution", "Data sheet: a special version", "torque_limiter", "compact_motor")._replace(scope="sheet"),
)

DUTY_FIELDS = {
    field.name: field
    for field in (
        *_DUTY,
        *(field._replace(scope="search") for field in _SEARCH),
        *(field._replace(scope="name") for field in _NAME),
        *(field._replace(scope="sheet") for field in _SHEET),
        *_GAINED,
    )
}


def fields_in(*scopes: Scope) -> list[DutyField]:
    """The fields of a duty, and those of these scopes."""
    return [field for field in DUTY_FIELDS.values() if field.scope in ("duty", *scopes)]
