-- A maker's general guide: a method with no ratings, for units given by their data sheet.
create or replace macro store.general_guide_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        duty.run_h <= store.value_of(figures, 'thermal_exempt_run')
            and duty.pause_h >= store.value_of(figures, 'cool_down_pause') as cools_down
    from query_table(input)
    where book.method = 'general-guide'
)
select
    case_id,
    [
        'service_factor',
        if(duty.prime_mover = 'electric', null, 'engine_factor'),
        if(duty.brake_motor, '(brake_motor_starts)', null)
    ] as service_factor,
    [store.figure('overload_factor', 1 + store.value_of(figures, 'overload_share'))] as own_figures,
    [
        store.limit_check(
            'peak_torque', 'Nm', ['peak_torque_nm'],
            if(
                duty.rated_peak_torque_nm is null,
                ['rated_torque_nm', 'overload_factor', '(overload_share)'],
                ['rated_peak_torque_nm']
            ),
            applies := peak_torque_nm is not null
        ),
        if(
            cools_down,
            store.ruling(
                'thermal_power', 'pass', 'not needed: the unit cools down between short runs',
                rests_on := ['(thermal_exempt_run)', '(cool_down_pause)']
            ),
            store.limit_check(
                'thermal_power', 'kW', store.input_power(duty, power_kw, store.value_of(figures, 'efficiency')),
                [
                    'thermal_power_kw', 'thermal_ambient', 'thermal_cooling', 'thermal_duty',
                    if(duty.altitude_m > 1000, 'thermal_altitude', null)
                ]
            )
        )
    ] as checks
from cases;
