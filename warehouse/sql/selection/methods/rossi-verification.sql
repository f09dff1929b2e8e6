-- A designer's check of one large unit, with Rossi's factor tables.

-- One row a case, with its mean torque and the damage done in a rated life. The source prints a damage table but no
-- formula: a cube law reproduces it. A stated torque never lowers the mean of a spectrum.
create macro weighed(cases) as table
with
-- One row a case, with its spectrum's revolutions and its sum of cubes
spectra as (
    select
        *,
        list_sum(list_transform(
            duty.spectrum, lambda step: step.time_percent / 100 * coalesce(step.n2_rpm / n2_rpm, 1)
        )) as revolutions,
        list_sum(list_transform(
            duty.spectrum,
            lambda step: step.time_percent / 100 * coalesce(step.n2_rpm / n2_rpm, 1) * pow(step.torque_nm, 3)
        )) as cubes
    from query_table(cases)
)
select
    *,
    method.figure('torque_nm', greatest(stated_torque_nm, cbrt(cubes / revolutions)), torque.fields) as mean_torque,
    method.figure(
        'damage',
        case when torque_nm <= highest_step_nm then cubes else pow(torque_nm, 3) end / pow(rated_torque.value, 3)
    ) as damage,
    method.lowest(tables, 'rated_life') as rated_life,
    method.figure('rated_speed_share', coalesce(rated_n1_rpm / n1_rpm, 1)) as speed_share
from spectra;

create macro checks(cases) as table
with
-- One row a case, with its factors. The peak is itself the overload, so it takes the running time of a uniform load.
factors as (
    select
        *,
        method.highest(tables, 'running_time_factor') as by_time,
        method.highest(tables, 'peak_running_time_factor') as peak_by_time,
        method.highest(tables, 'starts_factor') as by_starts,
        method.highest(tables, 'speed_factor') as by_speed,
        method.highest(tables, 'engine_factor', duty.prime_mover <> 'electric') as by_engine,
        method.highest(tables, 'brake_motor_starts', has_brake_motor) as brake_starts,
        method.lowest(tables, 'thermal_cooling', duty.cooling <> 'natural') as by_cooling,
        method.lowest(tables, 'thermal_mounting', duty.mounting is not null) as by_mounting,
        method.lowest(tables, 'thermal_altitude', duty.altitude_m > method.ordinary().max_altitude_m) as by_altitude,
        method.lowest(tables, 'thermal_ambient', duty.thermal_power_kw > 0 and duty.ambient_c > 20) as by_ambient
    from weighed(cases)
),
-- The same, multiplied, and with its powers. The source states those at the output and names no efficiency. A stated
-- input power may exceed the output by its losses, which we take to be 15 % at most; beyond that it is the load.
powers as (
    select
        *,
        method.service_factor(
            duty, by_time.value * by_starts.value * by_speed.value * by_engine.value,
            [by_time, by_starts, by_speed, by_engine], [brake_starts], ['prime_mover', 'brake_motor']
        ) as fs,
        method.service_factor(
            duty, peak_by_time.value * by_starts.value * by_speed.value * by_engine.value,
            [peak_by_time, by_starts, by_speed, by_engine], [brake_starts]
        ) as peak_fs,
        rotation_power_kw(mean_torque.value, n2_rpm) as mean_kw,
        method.figure(
            'output_power_kw', greatest(mean_kw, duty.input_power_kw * coalesce(duty.efficiency, 0.85)),
            torque.fields || ['input_power_kw', 'efficiency']
        ) as mean_power,
        method.figure(
            'input_power_kw', greatest(duty.input_power_kw, mean_kw / coalesce(duty.efficiency, 1)),
            ['input_power_kw', 'efficiency'],
            case when coalesce(duty.input_power_kw, duty.efficiency) is null
                then 'the input power is the output power, since the source names no efficiency (ours)' end
        ) as heating_power,
        method.figure('held_torque', least(1, n1_rpm / rated_n1_rpm)) as held_torque,
        method.ordinary().speed_margin * coalesce(rated_n1_rpm, method.ordinary().four_pole_rpm) as top_speed_rpm
    from factors
)
select case_id, unnest([
    fs,
    method.load_check(
        'torque', 'Nm', mean_torque.value * fs.demand, torque_at_speed.value,
        [mean_torque] || fs.demand_from, torque_at_speed.figures, provided := fs.provided,
        assumes := case when duty.overload_s is null or duty.start_s is null
            then 'overloads and starts are as brief as the maker asks' end,
        applies := has_torque_rating or rated_power is null
    ),
    method.load_check(
        'power', 'kW', mean_power.value * fs.demand, rated_power.value * held_torque.value,
        [mean_power] || fs.demand_from, [rated_power, held_torque], provided := fs.provided,
        applies := rated_power is not null and duty.rated_power_kw is null
    ),
    method.load_check(
        'peak_torque', 'Nm', peak_torque.value * peak_fs.demand, torque_at_speed.value,
        [peak_torque] || peak_fs.demand_from, torque_at_speed.figures, provided := peak_fs.provided, applies := has_peak
    ),
    method.load_check(
        'peak_torque_limit', 'Nm', peak_torque.value, rated_peak_torque.value, [peak_torque], [rated_peak_torque],
        applies := has_peak and rated_peak_torque is not null
    ),
    method.range_check(
        'overload_time', 's', method.given('overload_s', duty.overload_s), method.lowest(tables, 'max_overload_time'),
        applies := duty.overload_s is not null
    ),
    method.range_check(
        'start_time', 's', method.given('start_s', duty.start_s), method.lowest(tables, 'max_start_time'),
        applies := duty.start_s is not null
    ),
    method.load_check(
        'life', 'h', duty.life_h, rated_life.value * speed_share.value / damage.value,
        [method.given('life_h', duty.life_h)], [rated_life, speed_share, damage], provided := [rated_torque],
        applies := duty.life_h is not null
    ),
    method.load_check(
        'thermal_power', 'kW', heating_power.value,
        thermal_power.value * by_cooling.value * by_mounting.value * by_altitude.value * by_ambient.value,
        [heating_power], [thermal_power, by_cooling, by_mounting, by_altitude, by_ambient], fields := ['cooling'],
        assumes := case when duty.mounting is null then 'mounting B3' end
    ),
    -- The source checks one installation, and covers nothing that lies far from it.
    method.range_check(
        'max_input_speed', 'rpm', method.figure('n1_rpm', n1_rpm), method.figure('our_bound', top_speed_rpm),
        applies := n1_rpm > top_speed_rpm
    ),
    method.range_check(
        'min_ambient', '°C', method.figure('our_bound', method.ordinary().min_ambient_c),
        method.given('ambient_c', duty.ambient_c), applies := duty.ambient_c < method.ordinary().min_ambient_c
    )
], max_depth := 2)
from powers;

create macro advice(cases) as table
select case_id, unnest([
    method.advice('damage', damage.value, null, [rated_torque]),
    method.advice('life', rated_life.value * speed_share.value / damage.value, 'h', [rated_life, rated_torque])
], max_depth := 2)
from weighed(cases);
