-- A designer's check of one large unit, with Rossi's factor tables.

-- One row a case, with its life. The source prints a damage table but no formula: a cube law reproduces it.
create or replace macro store.rossi_verification_cases(input) as table
with
-- One row a case of this method, with the cubic mean of its spectrum, weighted by revolutions
cases as (
    select
        *,
        list_transform(duty.spectrum, lambda step: step.time_percent / 100 * coalesce(step.n2_rpm / n2_rpm, 1))
            as shares,
        equivalent_load(list_transform(duty.spectrum, lambda step: step.torque_nm), shares, 3) as cubic_mean_nm
    from query_table(input)
    where book.method = 'rossi-verification'
),
-- The same, with the damage done in a rated life
damaged as (
    select
        *,
        coalesce(list_sum(shares), 1)
            * pow(coalesce(cubic_mean_nm, torque_nm) / store.value_of(figures, 'rated_torque_nm'), 3) as damage
    from cases
)
select
    *,
    coalesce(stated_torque_nm, cubic_mean_nm) as mean_torque_nm,
    coalesce(rated_n1_rpm / n1_rpm, 1) as rated_speed_share
from damaged;

create or replace macro store.rossi_verification_checks(input) as table
with
-- One row a case, with the factors that mean and peak torque share
cases as (
    select
        *,
        [
            'starts_factor',
            'speed_factor',
            if(duty.prime_mover = 'electric', null, 'engine_factor'),
            if(duty.brake_motor, '(brake_motor_starts)', null)
        ] as shared_factors
    from store.rossi_verification_cases(input)
)
select
    case_id,
    ['running_time_factor'] || shared_factors as service_factor,
    [
        store.figure('torque_nm', mean_torque_nm),
        store.figure('output_power_kw', mean_torque_nm * n2_rpm / 9550),
        store.figure('damage', damage),
        store.figure('rated_speed_share', rated_speed_share)
    ] as own_figures,
    [
        -- The peak is itself the overload, so it takes the running time factor of a uniform load.
        store.limit_check(
            'peak_torque', 'Nm',
            if(
                duty.service_factor is null,
                ['peak_torque_nm', 'peak_running_time_factor', if(duty.reliability > 1, 'reliability', null)]
                    || shared_factors,
                ['peak_torque_nm', 'service_factor']
            ),
            ['rated_torque_nm', if(n1_rpm > rated_n1_rpm, 'speed_correction', null)],
            applies := peak_torque_nm is not null
        ),
        store.limit_check(
            'life', 'h', ['life_h'], ['rated_life', 'rated_speed_share', '/damage'], applies := duty.life_h is not null
        ),
        -- The source states its powers at the output and names no efficiency.
        store.limit_check(
            'thermal_power', 'kW',
            if(
                coalesce(duty.input_power_kw, duty.efficiency) is null
                    or duty.efficiency is null and duty.input_power_kw < mean_torque_nm * n2_rpm / 9550,
                ['output_power_kw'],
                store.input_power(duty, mean_torque_nm * n2_rpm / 9550, duty.efficiency)
            ),
            [
                'thermal_power_kw',
                if(duty.cooling = 'natural', null, 'thermal_cooling'),
                if(duty.mounting is null, null, 'thermal_mounting'),
                if(duty.altitude_m > 1000, 'thermal_altitude', null),
                if(duty.thermal_power_kw > 0 and duty.ambient_c > 20, 'thermal_ambient', null)
            ]
        )
    ] as checks
from cases;

create or replace macro store.rossi_verification_advice(input) as table
select
    case_id,
    [] as own_figures,
    [
        store.advice('damage', damage, null, ['rated_torque_nm']),
        store.advice(
            'life', store.value_of(figures, 'rated_life') * rated_speed_share / damage, 'h',
            ['rated_life', 'rated_torque_nm']
        )
    ] as advice
from store.rossi_verification_cases(input);
