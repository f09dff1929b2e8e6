-- The F series' selection guide. Its ratings are for a four-pole motor, with a factor each for two and six poles.
create or replace macro store.f_series_guide_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        store.value_of(figures, 'rated_speed') as four_pole_rpm,
        store.value_of(figures, 'two_pole_speed') as two_pole_rpm,
        store.value_of(figures, 'six_pole_speed') as six_pole_rpm,
        unit.kind is distinct from 'gearmotor' as is_bare,
        list_contains(list_transform(figures, lambda it: it.name), 'rated_power_kw') as has_power
    from query_table(input)
    where book.method = 'f-series-guide'
),
-- The same, with the rated speed that governs: the next one up
governed as (
    select
        *,
        case
            when rated_n1_rpm <> four_pole_rpm then {rpm: rated_n1_rpm, term: null}
            when n1_rpm <= six_pole_rpm then {rpm: six_pole_rpm, term: '/six_pole_divisor'}
            when n1_rpm > four_pole_rpm then {rpm: two_pole_rpm, term: 'two_pole_factor'}
            when n1_rpm > six_pole_rpm then {rpm: four_pole_rpm, term: null}
        end as poles
    from cases
)
select
    case_id,
    [
        'service_factor',
        if(duty.prime_mover <> 'electric' or duty.reversing, 'engine_or_reversing_factor', null)
    ] as service_factor,
    [
        store.figure('held_torque', if(n1_rpm > poles.rpm, 1, n1_rpm / poles.rpm)),
        store.figure('held_power', rated_n1_rpm / if(n1_rpm > poles.rpm, n1_rpm, poles.rpm))
    ] as own_figures,
    [
        store.limit_check(
            'torque', 'Nm', ['torque_nm', 'service_factor'],
            if(
                is_bare and (n1_rpm <= rated_n1_rpm) is not true,
                ['rated_torque_nm', poles.term, 'held_power'],
                ['rated_torque_nm']
            ),
            applies := not has_power or coalesce(duty.rated_torque_nm, unit.torque_nm) is not null
        ),
        store.limit_check(
            'power', 'kW', ['output_power_kw', '/efficiency', 'service_factor'],
            ['rated_power_kw', poles.term, 'held_torque'], applies := has_power
        ),
        store.limit_check(
            'gearmotor_service_factor', null, ['service_factor'], ['motor_service_factor'], applies := not is_bare
        ),
        if(
            ratio > store.value_of(figures, 'thermal_exempt_ratio'),
            store.ruling('thermal_power', 'pass', 'not needed at this ratio', rests_on := ['(thermal_exempt_ratio)']),
            store.limit_check(
                'thermal_power', 'kW', store.input_power(duty, power_kw, store.value_of(figures, 'efficiency')),
                [
                    'thermal_power_kw', 'thermal_ambient',
                    if(duty.cooling = 'enclosed', 'thermal_cooling', null),
                    if(duty.altitude_m > 1000, 'thermal_altitude', null)
                ]
            )
        ),
        store.ruling(
            'motor_frame',
            case
                when unit.flanges is null then 'incomplete'
                when list_contains(regexp_extract_all(unit.flanges, '\b\d+'), duty.motor_frame::varchar) then 'pass'
                else 'fail'
            end,
            coalesce('flanges that fit: ' || unit.flanges, 'the list of flanges is lacking'),
            applies := duty.motor_frame is not null
        ),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c'),
        store.range_check('max_ambient', '°C', 'ambient_c', 'max_ambient'),
        store.ruling(
            'special_use', 'consult', coalesce(duty.special_use, 'lifting'),
            applies := duty.special_use is not null or regexp_matches(duty.application, '(?i)lift|hoist|crane|winch')
        )
    ] as checks
from governed;
