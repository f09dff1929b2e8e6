-- Any catalogue with no method of its own. The common checks do most of it: rated torque and power against the duty
-- times the service factor, and the shaft loads. A factor table applies if the recipe maps one under its name here.
create or replace macro store.generic_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        book.tables as tables,
        (map_contains(entries.of_unit, 'cooled_thermal_power_kw') and duty.thermal_power_kw is null) is true
            as is_rated_cooled
    from query_table(input)
    where book.method = 'generic'
)
select
    case_id,
    concat(
        'service_factor',
        case when 'starts_factor' in tables then ' * starts_factor' end,
        -- A table that names no prime mover is for electric motors.
        case when duty.prime_mover <> 'electric' and not book.rates_engines then ' * engine_factor' end,
        case when duty.brake_motor and 'brake_motor_starts' in tables then ' & brake_motor_starts' end,
        case when duty.brake_motor and 'brake_motor_factor' in tables then ' * brake_motor_factor' end,
        case when duty.reversing and 'reversing_factor' in tables then ' * reversing_factor' end
    ) as service_factor,
    null::map(varchar, double) as own_figures,
    store.limit_check(
        'thermal_power', 'kW', store.input_power(duty.input_power_kw, power_kw / coalesce(efficiency, 1)),
        concat(
            case when is_rated_cooled then 'cooled_' end, 'thermal_power_kw',
            -- A data sheet's figure is taken to hold up to 20 °C, and any figure up to 1000 m.
            case when 'thermal_ambient' in tables or duty.thermal_power_kw > 0 and duty.ambient_c > 20
                then ' * thermal_ambient' end,
            case when 'thermal_altitude' in tables or duty.altitude_m > 1000 then ' * thermal_altitude' end,
            case when 'thermal_duty' in tables then ' * thermal_duty' end,
            case when 'thermal_mounting' in tables then ' * thermal_mounting' end,
            case when not is_rated_cooled and duty.cooling <> 'natural'
                and ('thermal_cooling' in tables or duty.cooling = 'enclosed') then ' * thermal_cooling' end
        ),
        applies := 'thermal_power_kw' in tables or duty.thermal_power_kw is not null
    ) as checks
from cases;
