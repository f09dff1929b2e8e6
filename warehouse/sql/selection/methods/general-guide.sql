-- A maker's general guide: a method with no ratings, for units given by their data sheet.
create or replace macro store.general_guide_checks(input) as table
select
    case_id,
    concat(
        'service_factor',
        case when duty.prime_mover <> 'electric' then ' * engine_factor' end,
        case when duty.brake_motor then ' & brake_motor_starts' end
    ) as service_factor,
    map {'overload_factor': 1 + store.value_of(entries, 'overload_share')} as own_figures,
    concat_ws(
        '¶',
        store.limit_check(
            'peak_torque', 'Nm', 'peak_torque_nm', 'rated_torque_nm * overload_factor & overload_share',
            applies := peak_torque_nm is not null and duty.rated_peak_torque_nm is null
        ),
        case
            when duty.run_h <= store.value_of(entries, 'thermal_exempt_run')
                and duty.pause_h >= store.value_of(entries, 'cool_down_pause')
            then store.ruling(
                'thermal_power', 'pass', 'not needed: the unit cools down between short runs',
                rests_on := '& thermal_exempt_run & cool_down_pause'
            )
            else store.limit_check(
                'thermal_power', 'kW', store.input_power(duty.input_power_kw, power_kw / coalesce(efficiency, 1)),
                concat(
                    'thermal_power_kw * thermal_ambient * thermal_cooling * thermal_duty',
                    case when duty.altitude_m > 1000 then ' * thermal_altitude' end
                )
            )
        end
    ) as checks
from query_table(input)
where book.method = 'general-guide';
