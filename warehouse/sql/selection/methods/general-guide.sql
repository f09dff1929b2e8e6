-- A maker's general guide: a method with no ratings, for units given by their data sheet.

create macro checks(cases) as table
with
-- One row a case. Radial loads are rated at a share of the shaft's length.
figures as (
    select
        *,
        method.highest(tables, 'service_factor') as by_load,
        method.highest(tables, 'engine_factor', duty.prime_mover <> 'electric') as by_engine,
        method.highest(tables, 'brake_motor_starts', has_brake_motor) as brake_starts,
        method.lowest(tables, 'overload_share') as overload,
        method.lowest(tables, 'thermal_ambient') as ft,
        method.lowest(tables, 'thermal_cooling') as fv,
        method.lowest(tables, 'thermal_duty') as fu,
        method.lowest(tables, 'thermal_altitude', duty.altitude_m > method.ordinary().max_altitude_m) as by_altitude,
        method.lowest(tables, 'thermal_exempt_run') as longest_run,
        method.highest(tables, 'cool_down_pause') as shortest_pause,
        method.lowest(tables, 'output_load_position') as position,
        method.given('output_shaft_mm', duty.output_shaft_mm) as shaft_length
    from query_table(cases)
)
select case_id, unnest([
    method.service_factor(
        duty, by_load.value * by_engine.value, [by_load, by_engine], [brake_starts], ['prime_mover', 'brake_motor']
    ),
    method.load_check(
        'peak_torque', 'Nm', peak_torque.value, rated_torque.value * (1 + overload.value),
        [peak_torque], [rated_torque, method.figure('overload_factor', 1 + overload.value)], provided := [overload],
        applies := has_peak and rated_peak_torque is null
    ),
    -- The guide asks for a new permitted load further out, and gives no formula for it.
    method.load_check(
        'output_load_distance', 'mm', duty.fr2_distance_mm, shaft_length.value * position.value,
        [method.given('fr2_distance_mm', duty.fr2_distance_mm)], [shaft_length, position],
        kind := 'range', if_exceeded := 'consult', applies := duty.fr2_distance_mm is not null
    ),
    case
        -- The exemption reaches no further than the table of ambients.
        when duty.run_h <= longest_run.value and duty.pause_h >= shortest_pause.value then method.ruling(
            'thermal_power', 'pass', 'not needed: the unit cools down between short runs',
            [longest_run, shortest_pause, ft], fields := ['run_h', 'pause_h']
        )
        else method.load_check(
            'thermal_power', 'kW', absorbed_power.value,
            thermal_power.value * ft.value * fv.value * fu.value * by_altitude.value,
            absorbed_power.figures, [thermal_power, ft, fv, fu, by_altitude],
            fields := case when duty.run_h + duty.pause_h is not null then ['run_h', 'pause_h'] end
        )
    end
], max_depth := 2)
from figures;
