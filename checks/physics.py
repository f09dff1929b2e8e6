"""The efficiencies that a gear unit can have. The rules, the drafter and the reading of `1,450` all go by these."""

from .thresholds import limits_of, most_allowed

NM_RPM_PER_KW = 9550
MOST_EFFICIENCY = most_allowed("ratings", "least_efficiency")
# Up to each ratio, the least that a worm gear reaches. Above the last, it is a double worm.
_LEAST_EFFICIENCY = {10: 0.4, 100: 0.15}
_LEAST_AT_ANY_RATIO = 0.03


def implied_efficiency(torque_nm: float, n2_rpm: float, power_kw: float) -> float:
    """Output power over the stated power."""
    return torque_nm * n2_rpm / NM_RPM_PER_KW / power_kw


def least_efficiency(ratio: float | None) -> float:
    """The least that a unit of this ratio can have; with no ratio, the least of any."""
    return next((least for most, least in _LEAST_EFFICIENCY.items() if ratio and ratio <= most), _LEAST_AT_ANY_RATIO)


def sql_macros() -> str:
    """The same for the rules, with the thresholds that they need in order to say which figure is to blame."""
    steps = " ".join(f"when ratio <= {most} then {least}" for most, least in _LEAST_EFFICIENCY.items())
    nominal = limits_of("ratings", "ratio_over_nominal")
    return f"""
        create macro implied_efficiency(torque_nm, n2_rpm, power_kw) as torque_nm * n2_rpm / {NM_RPM_PER_KW} / power_kw;
        create macro least_efficiency(ratio) as case {steps} else {_LEAST_AT_ANY_RATIO} end;
        create macro most_efficiency() as {MOST_EFFICIENCY};
        create macro most_speed_error() as {most_allowed("ratings", "speed_error")};
        create macro is_near_nominal(share) as share between {nominal["min_value"]} and {nominal["max_value"]};
        create macro most_efficiency_error() as {most_allowed("ratings", "efficiency_error")};
        create macro odd_efficiency_error() as {most_allowed("ratings", "efficiency_error", "flag")};
    """
