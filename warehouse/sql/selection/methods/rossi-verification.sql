-- A designer's check of one large unit, with Rossi's factor tables.

-- One row a case, with the damage done in a rated life. The source prints a damage table but no formula:
-- a cube law reproduces it.
create or replace macro store.rossi_verification_cases(input) as table
with
-- One row a case of this method, with its spectrum's revolutions and its sum of cubes
cases as (
    select
        *,
        list_sum(list_transform(
            duty.spectrum, lambda step: step.time_percent / 100 * coalesce(step.n2_rpm / n2_rpm, 1)
        )) as revolutions,
        list_sum(list_transform(
            duty.spectrum,
            lambda step: step.time_percent / 100 * coalesce(step.n2_rpm / n2_rpm, 1) * pow(step.torque_nm, 3)
        )) as cubes
    from query_table(input)
    where book.method = 'rossi-verification'
)
select
    *,
    coalesce(cubes, pow(torque_nm, 3)) / pow(coalesce(duty.rated_torque_nm, unit.torque_nm), 3) as damage,
    coalesce(stated_torque_nm, cbrt(cubes / revolutions)) as mean_torque_nm,
    coalesce(rated_n1_rpm / n1_rpm, 1) as rated_speed_share
from cases;

create or replace macro store.rossi_verification_checks(input) as table
with
-- One row a case, with the factors that mean and peak torque share
cases as (
    select
        *,
        mean_torque_nm * n2_rpm / 9550 as mean_power_kw,
        concat(
            ' * starts_factor * speed_factor',
            case when duty.prime_mover <> 'electric' then ' * engine_factor' end,
            case when duty.brake_motor then ' & brake_motor_starts' end
        ) as shared_factors
    from store.rossi_verification_cases(input)
)
select
    case_id,
    'running_time_factor' || shared_factors as service_factor,
    map {
        'torque_nm': mean_torque_nm, 'output_power_kw': mean_power_kw,
        'damage': damage, 'rated_speed_share': rated_speed_share
    } as own_figures,
    concat_ws(
        '¶',
        -- The peak is itself the overload, so it takes the running time factor of a uniform load.
        store.limit_check(
            'peak_torque', 'Nm',
            case when duty.service_factor is not null then 'peak_torque_nm * service_factor' else concat(
                'peak_torque_nm * peak_running_time_factor', shared_factors,
                case when duty.reliability > 1 then ' * reliability' end
            ) end,
            concat('rated_torque_nm', case when n1_rpm > rated_n1_rpm then ' * held_power' end),
            applies := peak_torque_nm is not null
        ),
        store.limit_check(
            'life', 'h', 'life_h', 'rated_life * rated_speed_share / damage', applies := duty.life_h is not null
        ),
        -- The source states its powers at the output and names no efficiency.
        store.limit_check(
            'thermal_power', 'kW',
            case
                when duty.input_power_kw >= mean_power_kw / coalesce(duty.efficiency, 1) then 'input_power_kw'
                when duty.efficiency is null then 'output_power_kw'
                else 'output_power_kw / efficiency'
            end,
            concat(
                'thermal_power_kw',
                case when duty.cooling <> 'natural' then ' * thermal_cooling' end,
                case when duty.mounting is not null then ' * thermal_mounting' end,
                case when duty.altitude_m > 1000 then ' * thermal_altitude' end,
                case when duty.thermal_power_kw > 0 and duty.ambient_c > 20 then ' * thermal_ambient' end
            )
        )
    ) as checks
from cases;

create or replace macro store.rossi_verification_advice(input) as table
select
    case_id,
    [
        store.advice('damage', damage, null, ['rated_torque_nm']),
        store.advice(
            'life', store.value_of(entries, 'rated_life') * rated_speed_share / damage, 'h',
            ['rated_life', 'rated_torque_nm']
        )
    ] as advice
from store.rossi_verification_cases(input);
