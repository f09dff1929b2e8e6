-- Any catalogue with no method of its own. The common checks do most of it: rated torque and power against the duty
-- times the service factor, and the shaft loads. A factor table applies if the recipe maps one under its name here.
create or replace macro store.generic_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        book.tables as tables,
        list_contains(list_transform(figures, lambda it: it.name), 'cooled_thermal_power_kw')
            and duty.thermal_power_kw is null as is_rated_cooled
    from query_table(input)
    where book.method = 'generic'
)
select
    case_id,
    [
        'service_factor',
        if(list_contains(tables, 'starts_factor'), 'starts_factor', null),
        -- A table that names no prime mover is for electric motors.
        if(duty.prime_mover = 'electric' or book.rates_engines, null, 'engine_factor'),
        if(duty.brake_motor and list_contains(tables, 'brake_motor_starts'), '(brake_motor_starts)', null),
        if(duty.brake_motor and list_contains(tables, 'brake_motor_factor'), 'brake_motor_factor', null),
        if(duty.reversing and list_contains(tables, 'reversing_factor'), 'reversing_factor', null)
    ] as service_factor,
    [] as own_figures,
    [
        store.limit_check(
            'thermal_power', 'kW', store.input_power(duty, power_kw, store.value_of(figures, 'efficiency')),
            [
                if(is_rated_cooled, 'cooled_thermal_power_kw', 'thermal_power_kw'),
                -- A data sheet's figure is taken to hold up to 20 °C, and any figure up to 1000 m.
                if(
                    list_contains(tables, 'thermal_ambient') or duty.thermal_power_kw > 0 and duty.ambient_c > 20,
                    'thermal_ambient', null
                ),
                if(list_contains(tables, 'thermal_altitude') or duty.altitude_m > 1000, 'thermal_altitude', null),
                if(list_contains(tables, 'thermal_duty'), 'thermal_duty', null),
                if(list_contains(tables, 'thermal_mounting'), 'thermal_mounting', null),
                if(
                    not is_rated_cooled and duty.cooling <> 'natural'
                        and (list_contains(tables, 'thermal_cooling') or duty.cooling = 'enclosed'),
                    'thermal_cooling', null
                )
            ],
            applies := list_contains(tables, 'thermal_power_kw') or duty.thermal_power_kw is not null
        )
    ] as checks
from cases;
