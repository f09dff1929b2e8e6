-- The F series' selection guide. Its ratings are for a four-pole motor, with a factor each for two and six poles.

create macro checks(cases) as table
with
-- One row a case, with the guide's factors
factors as (
    select
        *,
        method.highest(tables, 'service_factor') as by_load,
        method.highest(tables, 'engine_or_reversing_factor', duty.prime_mover <> 'electric' or duty.reversing)
            as by_drive,
        method.lowest(tables, 'rated_speed') as four_pole_speed,
        method.lowest(tables, 'two_pole_speed') as two_pole_speed,
        method.lowest(tables, 'two_pole_factor') as two_pole_factor,
        method.lowest(tables, 'six_pole_speed') as six_pole_speed,
        method.highest(tables, 'six_pole_divisor') as six_pole_divisor,
        method.highest(tables, 'thermal_exempt_ratio') as exempt_ratio,
        method.lowest(tables, 'thermal_ambient') as by_ambient,
        method.lowest(tables, 'thermal_cooling', duty.cooling = 'enclosed') as by_cooling,
        method.lowest(tables, 'thermal_altitude', duty.altitude_m > method.ordinary().max_altitude_m) as by_altitude,
        method.given('ambient_c', duty.ambient_c) as ambient
    from query_table(cases)
),
-- The same, with the share of the rated power that holds at this speed. Above four poles' speed that power is held,
-- until the torque of a two-pole motor gives more. A gearmotor is rated at its own speed.
speeds as (
    select
        *,
        unit.kind is distinct from 'gearmotor' and (rated_n1_rpm = four_pole_speed.value) is not false as goes_by_poles,
        goes_by_poles and (n1_rpm <= four_pole_speed.value) is not true as is_fast,
        goes_by_poles and (n1_rpm > six_pole_speed.value) is not true as is_slow,
        method.figure('power_at_this_speed', case
            when is_fast then case when two_pole_factor.value * two_pole_speed.value is not null
                then greatest(1, two_pole_factor.value * least(1, n1_rpm / two_pole_speed.value)) end
            else n1_rpm / six_pole_speed.value / six_pole_divisor.value
        end, ['rated_n1_rpm']) as power_share,
        case when is_fast then [two_pole_factor, two_pole_speed] else [six_pole_divisor, six_pole_speed] end as poles,
        method.figure('held_power', rated_n1_rpm / n1_rpm) as by_speed
    from factors
),
-- The same, with its service factor. A brake motor needs one of at least 1.
service as (
    select
        *,
        by_load.value * by_drive.value as usual_factor,
        has_brake_motor and usual_factor < 1 as is_raised,
        method.service_factor(
            duty, case when is_raised then 1 else usual_factor end,
            [by_load, by_drive, case when is_raised then method.figure('raised_by', 1 / usual_factor) end],
            provided := [case when has_brake_motor then method.figure('least_for_a_brake_motor', 1) end],
            fields := ['prime_mover', 'reversing', 'brake_motor']
        ) as fs
    from speeds
)
select case_id, unnest([
    fs,
    method.load_check(
        'torque', 'Nm', torque.value * fs.demand, rated_torque.value * power_share.value * by_speed.value,
        [torque] || fs.demand_from, [rated_torque, power_share, by_speed], provided := poles,
        applies := is_fast and has_torque_rating
    ),
    method.load_check(
        'power', 'kW', absorbed_power.value * fs.demand, rated_power.value * power_share.value,
        absorbed_power.figures || fs.demand_from, [rated_power, power_share], provided := poles,
        applies := (is_fast or is_slow) and rated_power is not null
    ),
    method.load_check(
        'gearmotor_service_factor', null, fs.demand, unit.motor_service_factor,
        fs.demand_from, [method.figure('motor_service_factor', unit.motor_service_factor, page := unit.page)],
        applies := unit.kind = 'gearmotor'
    ),
    case
        when ratio > exempt_ratio.value and exempt_ratio.page is not null
            then method.ruling('thermal_power', 'pass', 'not needed at this ratio', [exempt_ratio])
        else method.load_check(
            'thermal_power', 'kW', absorbed_power.value,
            thermal_power.value * by_ambient.value * by_cooling.value * by_altitude.value,
            absorbed_power.figures, [thermal_power, by_ambient, by_cooling, by_altitude]
        )
    end,
    method.ruling(
        'motor_frame',
        case
            when unit.flanges is null then 'incomplete'
            when duty.motor_frame::varchar in regexp_extract_all(unit.flanges, '\b\d+') then 'pass'
            else 'fail'
        end,
        concat_ws(
            '; ', coalesce('flanges that fit: ' || unit.flanges, 'the list of flanges is lacking'),
            'this one needs a ' || method.text_of(tables, 'motor_adapter: b5 ' || duty.motor_frame)
        ),
        fields := ['motor_frame'], applies := duty.motor_frame is not null
    ),
    method.range_check(
        'max_input_speed', 'rpm', method.figure('n1_rpm', n1_rpm),
        method.figure(
            'our_bound', method.ordinary().speed_margin * two_pole_speed.value,
            assumes := case when n1_rpm > two_pole_speed.value
                then 'the unit may run somewhat faster than it is rated (ours)' end
        ),
        applies := is_fast
    ),
    method.range_check('min_ambient', '°C', method.highest(tables, 'min_ambient'), ambient),
    method.range_check('max_ambient', '°C', ambient, method.lowest(tables, 'max_ambient')),
    method.ruling(
        'special_use', 'consult', concat_ws(', ', 'lifting', nullif(duty.special_use, 'lifting')),
        fields := ['application', 'special_use'],
        applies := regexp_matches(duty.application, '(?i)lift|hoist|crane|winch|elevator')
    )
], max_depth := 2)
from service;

create macro advice(cases) as table
select case_id, unnest([
    method.advice(
        'oil_base', null, null, [],
        text := method.text_of(tables, 'two_pole_oil') || ': state the two-pole motor when ordering',
        applies := n1_rpm > method.ordinary().speed_margin * method.lowest(tables, 'rated_speed').value
    )
], max_depth := 2)
from query_table(cases);
