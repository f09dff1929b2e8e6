-- One row a check of a case's load against its ratings: torque, power, peak and heat.
create or replace macro store.rating_checks(cases, own_checks) as table
with
-- One row a case, with the figures that its ratings are held against
ratings as (
    select
        *,
        -- A catalogue's power says nothing without its speed, unless a torque stands beside it.
        case
            when rated_n1_rpm is not null then null
            when unit.kind is null then method.lowest(tables, 'rated_speed', method.has_table(tables, 'rated_speed'))
            when not has_torque_rating and duty.rated_power_kw is null then method.figure('rated_n1_rpm', null)
        end as rated_speed,
        case when n1_rpm < rated_n1_rpm or constant_torque.name is not null
            then method.figure('held_torque', n1_rpm / rated_n1_rpm) else method.figure(null, 1) end as held_torque,
        method.given('input_power_kw', duty.input_power_kw) as input_power,
        -- Where the losses are unknown, all of a stated input power may reach the output.
        case when efficiency.value is null then method.figure(null, 1) else efficiency end as efficiency_or_all,
        -- Some makers let a unit be chosen by either rating. A load stated as a torque then goes by the torque.
        has_torque_rating and coalesce(duty.output_power_kw, duty.input_power_kw) is null
            and method.lowest(tables, 'torque_or_power').value is not null as goes_by_torque
    from store.with_service_factor(cases, own_checks)
),
-- The same, with the factors for heat. A data sheet's figure holds up to 20 °C, and any figure up to 1000 m.
heat as (
    select
        *,
        method.has_entry(tables, 'cooled_thermal_power_kw') and duty.thermal_power_kw is null as is_rated_cooled,
        case when is_rated_cooled then method.lowest(tables, 'cooled_thermal_power_kw') else thermal_power end
            as thermal,
        method.lowest(
            tables, 'thermal_ambient',
            method.has_table(tables, 'thermal_ambient') or duty.thermal_power_kw > 0 and duty.ambient_c > 20
        ) as by_ambient,
        method.lowest(
            tables, 'thermal_altitude',
            method.has_table(tables, 'thermal_altitude') or duty.altitude_m > method.ordinary().max_altitude_m
        ) as by_altitude,
        method.lowest(tables, 'thermal_duty', method.has_table(tables, 'thermal_duty')) as by_duty,
        method.lowest(tables, 'thermal_mounting', method.has_table(tables, 'thermal_mounting')) as by_mounting,
        method.lowest(
            tables, 'thermal_cooling',
            not is_rated_cooled and duty.cooling <> 'natural'
                and (method.has_table(tables, 'thermal_cooling') or duty.cooling = 'enclosed')
        ) as by_cooling,
        method.has_table(tables, 'thermal_power_kw') or duty.thermal_power_kw is not null as has_thermal_rating
    from ratings
),
-- The same, with the power at the shaft where it is rated, and the motor
figures as (
    select
        *,
        case
            when unit.power_at_input or duty.rated_power_kw is not null then absorbed_power
            when input_power.value * efficiency_or_all.value > output_power.value
                then {value: input_power.value * efficiency_or_all.value, figures: [input_power, efficiency_or_all]}
            else {value: output_power.value, figures: [output_power]}
        end as power_at_rated_shaft,
        method.figure('motor_torque_nm', unit.motor_torque_nm, page := unit.page) as motor_torque,
        method.figure('motor_kw', coalesce(unit.motor_kw, duty.motor_kw), ['motor_kw'], page := unit.page)
            as motor_power
    from heat
)
select case_id, unnest([
    fs,
    method.ruling('method', 'incomplete', book.method || ' is broken or gone', applies := not book.has_method),
    method.load_check(
        'torque', 'Nm', torque.value * fs.demand, torque_at_speed.value,
        [torque] || fs.demand_from, torque_at_speed.figures, provided := [rated_speed, constant_torque] || fs.provided,
        applies := has_torque_rating or rated_power is null
    ),
    method.load_check(
        'power', 'kW', power_at_rated_shaft.value * fs.demand, rated_power.value * held_torque.value,
        power_at_rated_shaft.figures || fs.demand_from, [rated_power, held_torque],
        provided := [rated_speed] || fs.provided, fields := ['input_power_kw', 'rated_n1_rpm'],
        applies := rated_power is not null and not goes_by_torque
    ),
    method.load_check(
        'input_power', 'kW', input_power.value * efficiency_or_all.value * fs.demand,
        rotation_power_kw(torque_at_speed.value, n2_rpm),
        [input_power, efficiency_or_all] || fs.demand_from, torque_at_speed.figures, provided := fs.provided,
        applies := rated_power is null and duty.input_power_kw is not null
    ),
    method.load_check(
        'motor_torque', 'Nm', torque.value, motor_torque.value, [torque], [motor_torque],
        applies := unit.motor_torque_nm is not null
    ),
    method.load_check(
        'motor_power', 'kW', absorbed_power.value, motor_power.value, absorbed_power.figures, [motor_power],
        applies := (unit.kind = 'gearmotor' or duty.motor_kw is not null)
            and (unit.motor_torque_nm is null or duty.input_power_kw is not null)
    ),
    method.load_check(
        'peak_torque', 'Nm', peak_torque.value, rated_peak_torque.value, [peak_torque], [rated_peak_torque],
        applies := rated_peak_torque is not null
    ),
    -- With no limit of its own, a peak is safe up to the rated torque.
    method.load_check(
        'peak_torque', 'Nm', peak_torque.value, rated_torque.value, [peak_torque], [rated_torque],
        if_exceeded := 'consult', applies := rated_peak_torque is null and has_peak
    ),
    method.load_check(
        'thermal_power', 'kW', absorbed_power.value,
        thermal.value * by_ambient.value * by_altitude.value * by_duty.value * by_mounting.value * by_cooling.value,
        absorbed_power.figures, [thermal, by_ambient, by_altitude, by_duty, by_mounting, by_cooling],
        assumes := case when duty.thermal_power_kw > 0 and by_ambient.name is null
            then 'the thermal rating holds up to 20 °C (ours)' end,
        applies := has_thermal_rating
    ),
    method.ruling(
        'cooling', 'incomplete', null, [by_cooling], fields := ['cooling'],
        applies := duty.cooling = 'enclosed' and not has_thermal_rating and method.has_entry(tables, 'thermal_cooling')
    )
], max_depth := 2)
from figures;
