-- One row a check that a case lies within what its catalogue covers. `61_unchecked.sql` has the rest.
create or replace macro store.range_checks(cases) as table
with
-- One row a case
figures as (
    select
        *,
        method.figure('n1_rpm', n1_rpm, ['n1_rpm']) as input_speed,
        method.given('ambient_c', duty.ambient_c) as ambient
    from query_table(cases)
)
select case_id, unnest([
    -- A search finds only units that pass this.
    method.range_check(
        'output_speed', null, method.figure('speed_deviation', abs(n2_rpm / duty.n2_rpm - 1)),
        method.given('speed_tolerance', duty.speed_tolerance), if_exceeded := 'fail',
        applies := store.names_a_unit(duty)
            and duty.n2_rpm * coalesce(duty.ratio, unit.ratio, unit.motor_n2_rpm) is not null
    ),
    method.range_check(
        'max_input_speed', 'rpm', input_speed, method.lowest(tables, 'max_input_speed'),
        applies := method.has_table(tables, 'max_input_speed')
    ),
    method.range_check(
        'max_input_speed', 'rpm', input_speed, method.lowest(tables, 'max_input_speed_rpm'), if_exceeded := 'fail',
        applies := method.has_entry(tables, 'max_input_speed_rpm')
    ),
    method.range_check(
        'max_output_speed', 'rpm', method.figure('n2_rpm', n2_rpm), method.lowest(tables, 'max_output_speed_rpm'),
        if_exceeded := 'fail', applies := method.has_entry(tables, 'max_output_speed_rpm')
    ),
    method.range_check(
        'min_input_speed', 'rpm', method.highest(tables, 'min_input_speed'), input_speed,
        applies := method.has_table(tables, 'min_input_speed')
    ),
    method.range_check(
        'min_ambient', '°C', method.highest(tables, 'min_ambient'), ambient,
        applies := method.has_table(tables, 'min_ambient')
    ),
    method.range_check(
        'max_ambient', '°C', ambient, method.lowest(tables, 'max_ambient'),
        applies := method.has_table(tables, 'max_ambient')
    ),
    method.range_check(
        'altitude', 'm', method.given('altitude_m', duty.altitude_m), method.lowest(tables, 'max_altitude'),
        applies := method.has_table(tables, 'max_altitude')
    )
], max_depth := 2)
from figures;
