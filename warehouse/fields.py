"""Each catalogue field, defined once. Schema, recipes, range checks, exports and the data dictionary derive from it."""

from typing import Literal, NamedTuple

Kind = Literal["text", "number", "ratio", "band", "dimension", "entry"]
# key: says which row this is. main: what the row is for. side: can be withheld alone.
Role = Literal["key", "main", "side"]


class Column(NamedTuple):
    name: str
    type: str
    description: str
    unit: str = ""


class Field(NamedTuple):
    name: str
    kind: Kind
    role: Role
    description: str
    unit: str = ""
    limits: tuple[float, float] | None = None  # outside these a figure cannot be true
    choices: tuple[str, ...] = ()
    required: bool = False

    @property
    def columns(self) -> tuple[Column, ...]:
        name, about = self.name, self.description
        if self.kind == "band":
            return (
                Column(f"{name}_min", "double", f"{about}: lower bound, null if there is none", self.unit),
                Column(f"{name}_max", "double", f"{about}: upper bound, null if there is none", self.unit),
                Column(f"{name}_bounds", "varchar", f"{about}: `[]`, `[)`, `(]` or `()`; a square end is included"),
            )
        own = Column(name, "varchar" if self.kind == "text" else "double", about, self.unit)
        if self.kind == "dimension":
            return (
                own,
                Column("tolerance", "varchar", "Fit or tolerance, such as `j6`"),
                Column("text", "varchar", "The dimension as printed, such as `28 j6` or `8x7x45`"),
            )
        if self.kind == "entry":
            return own, Column("consult", "boolean", "True where the catalogue says to ask the maker instead")
        return (own,)


class Subject(NamedTuple):
    """One kind of catalogue fact: a public view."""

    name: str
    row: str
    fields: dict[str, Field]
    derived: tuple[tuple[Column, str], ...] = ()  # with the SQL that computes it

    @property
    def keys(self) -> list[Field]:
        return [field for field in self.fields.values() if field.role == "key"]

    @property
    def key_columns(self) -> list[str]:
        return [column.name for field in self.keys for column in field.columns]

    @property
    def columns(self) -> list[Column]:
        return [column for field in self.fields.values() for column in field.columns]


def _by_name(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


_POWER, _TORQUE, _FORCE, _SPEED = (1e-4, 1e5), (0.01, 5e7), (0.0, 2e7), (1e-4, 3e4)

_MODEL = Field("model", "text", "key", "The gear unit, as the catalogue names it", required=True)
_VARIANT = Field("variant", "text", "key", "What tells apart rows of one model, such as a duty class or a flange")
_RATIO = Field("ratio", "ratio", "key", "Exact ratio", limits=(0.05, 1e6))
_N1 = Field("n1_rpm", "number", "key", "Input speed", "rpm", (0.1, 3e4))
_MOUNTING = Field("mounting", "text", "key", "Mounting position, as the catalogue names it")
_COOLING = Field("cooling", "text", "key", "Cooling: `natural`, `fan`, or the catalogue's own word")
_LOAD_CLASS = Field("load_class", "text", "key", "Load class", choices=("uniform", "moderate", "heavy"))
_FR2 = Field("fr2_n", "number", "side", "Permitted radial load on the output shaft", "N", _FORCE)
_FA2 = Field("fa2_n", "number", "side", "Permitted axial load on the output shaft", "N", _FORCE)
_MASS = Field("mass_kg", "number", "side", "Mass", "kg", (0.01, 5e5))

_RATINGS = Subject(
    "ratings",
    "A model at a ratio and an input speed",
    _by_name(
        _MODEL,
        _VARIANT,
        _RATIO._replace(required=True),
        Field("nominal_ratio", "ratio", "side", "Nominal ratio", limits=_RATIO.limits),
        _N1,
        Field("power_kw", "number", "main", "Rated power, at the shaft that `power_at` names", "kW", _POWER),
        Field("torque_nm", "number", "main", "Rated output torque", "Nm", _TORQUE),
        Field("power_at", "text", "side", "Where `power_kw` is measured", choices=("input", "output")),
        Field("fr1_n", "number", "side", "Permitted radial load on the input shaft", "N", _FORCE),
        _FR2,
        _FA2,
        Field("printed_n2_rpm", "number", "side", "Output speed as the catalogue rounds it", "rpm", _SPEED),
        Field("efficiency", "number", "side", "Printed efficiency, as a share of 1", "1", (0.01, 1.0)),
        Field("inertia_kgm2", "number", "side", "Moment of inertia at the input shaft", "kgm2", (0.0, 1e5)),
        _MASS,
    ),
    derived=((Column("n2_rpm", "double", "Output speed: `n1_rpm / ratio`", "rpm"), "n1_rpm / ratio"),),
)

_GEARMOTORS = Subject(
    "gearmotors",
    "A gear unit with its motor",
    _by_name(
        _MODEL,
        _VARIANT,
        Field("motor", "text", "key", "The motor, as the catalogue names it"),
        Field("power_kw", "number", "key", "Motor power", "kW", _POWER),
        Field("n2_rpm", "number", "key", "Output speed", "rpm", _SPEED, required=True),
        Field("torque_nm", "number", "main", "Output torque at the motor's power", "Nm", _TORQUE),
        _RATIO,
        Field("service_factor", "number", "side", "Rated torque over `torque_nm`", limits=(0.1, 200.0)),
        _N1._replace(role="side"),
        _FR2,
        _FA2,
        _MASS,
        Field("flanges", "text", "side", "Motor flanges that fit"),
        Field(
            "rated_torque_nm", "number", "side", "The gear unit's own rated torque, if that is printed", "Nm", _TORQUE
        ),
    ),
)

_THERMAL_RATINGS = Subject(
    "thermal_ratings",
    "A thermal limit under one condition",
    _by_name(
        _MODEL,
        _VARIANT,
        Field("power_kw", "number", "main", "Thermal power limit", "kW", _POWER),
        _COOLING,
        Field("ambient_c", "number", "key", "Ambient temperature that the limit is stated for", "°C", (-60.0, 100.0)),
        _N1,
        _RATIO,
        _MOUNTING,
    ),
)

_DIMENSIONS = Subject(
    "dimensions",
    "One dimension of a model",
    _by_name(
        _MODEL,
        _VARIANT,
        Field("drawing", "text", "key", "The drawing that the symbol belongs to"),
        Field("symbol", "text", "key", "The dimension's letter on the drawing", required=True),
        Field("value", "dimension", "main", "The figure, in `unit`; null if it is not one number", limits=(-1e3, 1e5)),
        Field("unit", "text", "side", "Unit of `value`: lengths are in `mm`, masses in `kg`"),
    ),
)

_OIL_QUANTITIES = Subject(
    "oil_quantities",
    "A model in a mounting position",
    _by_name(_MODEL, _VARIANT, _MOUNTING, Field("litres", "number", "main", "Oil quantity", "l", (0.001, 2e4))),
)

_LUBRICANTS = Subject(
    "lubricants",
    "An approved oil",
    _by_name(
        Field("brand", "text", "key", "The oil's maker", required=True),
        Field("product", "text", "key", "The oil's name", required=True),
        Field("base", "text", "key", "Base oil: `mineral`, `PAO`, `PG`, or the catalogue's own word"),
        Field("iso_vg", "number", "key", "ISO viscosity grade", limits=(2.0, 3200.0)),
        Field("ambient_c", "band", "side", "Ambient temperature that it suits", "°C"),
    ),
)

_FACTORS = Subject(
    "factors",
    "One entry of a factor or limit table, or a rule stated in prose",
    _by_name(
        Field("factor", "text", "key", "Name of the table that the entry belongs to", required=True),
        Field("value", "entry", "main", "The entry, in `unit`", limits=(-1e3, 1e9)),
        Field("unit", "text", "side", "Unit of `value`; null for a pure number"),
        Field("text", "text", "main", "The entry, where it is a word rather than a number"),
        _MODEL._replace(required=False, description="The model that it applies to; null for all"),
        _LOAD_CLASS,
        Field("prime_mover", "text", "key", "Prime mover", choices=("electric", "engine_multi", "engine_single")),
        _MOUNTING,
        _COOLING,
        Field("option", "text", "key", "Any other condition, in words"),
        Field("hours_per_day", "band", "key", "Running hours a day", "h"),
        Field("starts_per_hour", "band", "key", "Starts an hour"),
        Field("ambient_c", "band", "key", "Ambient or coolant temperature", "°C"),
        Field("altitude_m", "band", "key", "Altitude", "m"),
        Field("duty_percent", "band", "key", "Share of the time spent running", "%"),
        Field("n1_rpm", "band", "key", "Input speed", "rpm"),
        Field("n2_rpm", "band", "key", "Output speed", "rpm"),
        Field("ratio", "band", "key", "Ratio"),
        Field("power_kw", "band", "key", "Power", "kW"),
    ),
)

_APPLICATIONS = Subject(
    "applications",
    "A driven machine and the load class that the maker gives it",
    _by_name(
        Field("sector", "text", "key", "The group that the machine is listed under"),
        Field("application", "text", "key", "The driven machine", required=True),
        _LOAD_CLASS._replace(role="main"),
    ),
)

_SPECIFICATIONS = Subject(
    "specifications",
    "Any other figure that is printed for a model",
    _by_name(
        _MODEL,
        _VARIANT,
        _RATIO,
        _N1,
        Field("name", "text", "side", "What the quantity is, where that is known, such as `peak_torque_nm`"),
        Field("label", "text", "key", "Its label, as printed"),
        Field("value", "number", "side", "The figure, in `unit`; null if it is not one number"),
        Field("unit", "text", "side", "Unit of `value`: the one that `name` ends with, else as printed"),
        Field("text", "text", "main", "The figure as printed, such as `≤ 10`"),
    ),
)

# The quantities of `specifications` that have a name, with their units.
SPECIFICATION_NAMES = {
    "rated_torque_nm": ("Nm", "Rated output torque, in a table that gives no ratings"),
    "max_torque_nm": ("Nm", "An output torque that is called the maximum, beside the rated one"),
    "peak_torque_nm": ("Nm", "Output torque permitted briefly and repeatedly, as in starting"),
    "emergency_torque_nm": ("Nm", "Output torque permitted a few times in the unit's life"),
    "average_torque_nm": ("Nm", "Limit of the average output torque"),
    "input_torque_nm": ("Nm", "Torque at the input shaft"),
    "no_load_torque_nm": ("Nm", "Torque that turns the unloaded unit"),
    "tilting_moment_nm": ("Nm", "Permitted bending moment on the output"),
    "input_power_kw": ("kW", "Input power"),
    "output_power_kw": ("kW", "Output power"),
    "thermal_power_kw": ("kW", "A thermal limit whose cooling is not told"),
    "rated_input_speed_rpm": ("rpm", "Nominal or average input speed"),
    "max_input_speed_rpm": ("rpm", "Highest input speed"),
    "max_output_speed_rpm": ("rpm", "Highest output speed"),
    "radial_load_n": ("N", "A permitted radial load"),
    "axial_load_n": ("N", "A permitted axial load"),
    "backlash_arcmin": ("arcmin", "Backlash"),
    "stiffness_nm_per_arcmin": ("Nm/arcmin", "Torsional stiffness"),
    "life_h": ("h", "Service life"),
    "noise_db": ("dB", "Sound level"),
    "efficiency": ("1", "Efficiency, as a share of 1"),
    "static_efficiency": ("1", "Efficiency at starting, as a share of 1"),
    "inertia_kgm2": ("kgm2", "Moment of inertia"),
    "mass_kg": ("kg", "Mass"),
    "oil_litres": ("l", "Oil quantity"),
    "stages": ("", "Number of stages"),
}

SUBJECTS = {
    subject.name: subject
    for subject in (
        _RATINGS,
        _GEARMOTORS,
        _THERMAL_RATINGS,
        _DIMENSIONS,
        _OIL_QUANTITIES,
        _LUBRICANTS,
        _FACTORS,
        _APPLICATIONS,
        _SPECIFICATIONS,
    )
}
