-- The F series' selection guide. Its ratings are for a four-pole motor, with a factor each for two and six poles.
create or replace macro store.f_series_guide_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        store.value_of(entries, 'rated_speed') as four_pole_rpm,
        store.value_of(entries, 'two_pole_speed') as two_pole_rpm,
        store.value_of(entries, 'six_pole_speed') as six_pole_rpm
    from query_table(input)
    where book.method = 'f-series-guide'
),
-- The same, with the rated speed that governs: the next one up. A gearmotor is rated at its own.
governed as (
    select
        *,
        case
            when unit.kind = 'gearmotor' or rated_n1_rpm <> four_pole_rpm then null
            when n1_rpm > four_pole_rpm then {rpm: two_pole_rpm, term: ' * two_pole_factor & two_pole_speed'}
            when n1_rpm > six_pole_rpm then null
            else {rpm: six_pole_rpm, term: ' / six_pole_divisor & six_pole_speed'}
        end as poles
    from cases
)
select
    case_id,
    concat(
        'service_factor',
        case when duty.prime_mover <> 'electric' or duty.reversing then ' * engine_or_reversing_factor' end
    ) as service_factor,
    map {
        'speed_share': case when n1_rpm > poles.rpm then 1 else n1_rpm / poles.rpm end,
        'torque_share': rated_n1_rpm / greatest(n1_rpm, poles.rpm)
    } as own_figures,
    concat_ws(
        '¶',
        store.limit_check(
            'torque', 'Nm', 'torque_nm * service_factor', 'rated_torque_nm * torque_share' || poles.term,
            applies := poles is not null and n1_rpm > four_pole_rpm
                and coalesce(duty.rated_torque_nm, unit.torque_nm) is not null
        ),
        store.limit_check(
            'power', 'kW', 'output_power_kw / efficiency * service_factor',
            'rated_power_kw * speed_share' || poles.term,
            applies := poles is not null and coalesce(duty.rated_power_kw, unit.power_kw) is not null
        ),
        store.limit_check(
            'gearmotor_service_factor', '', 'service_factor', 'motor_service_factor', applies := unit.kind = 'gearmotor'
        ),
        case
            when ratio > store.value_of(entries, 'thermal_exempt_ratio') then store.ruling(
                'thermal_power', 'pass', 'not needed at this ratio', rests_on := '& thermal_exempt_ratio'
            )
            else store.limit_check(
                'thermal_power', 'kW', store.input_power(duty.input_power_kw, power_kw / coalesce(efficiency, 1)),
                concat(
                    'thermal_power_kw * thermal_ambient',
                    case when duty.cooling = 'enclosed' then ' * thermal_cooling' end,
                    case when duty.altitude_m > 1000 then ' * thermal_altitude' end
                )
            )
        end,
        store.ruling(
            'motor_frame',
            case
                when unit.flanges is null then 'incomplete'
                when duty.motor_frame::varchar in regexp_extract_all(unit.flanges, '\b\d+') then 'pass'
                else 'fail'
            end,
            coalesce('flanges that fit: ' || translate(unit.flanges, '§¶', ''), 'the list of flanges is lacking'),
            applies := duty.motor_frame is not null
        ),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c'),
        store.range_check('max_ambient', '°C', 'ambient_c', 'max_ambient'),
        store.ruling(
            'special_use', 'consult', 'lifting',
            applies := regexp_matches(duty.application, '(?i)lift|hoist|crane|winch')
        )
    ) as checks
from governed;
