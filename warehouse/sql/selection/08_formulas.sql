-- The small formulas that lead from a machine to a duty.

create or replace macro lifting_power_kw(mass_kg, speed_m_min) as mass_kg::double * 9.81 * speed_m_min / 60000;
comment on macro lifting_power_kw is 'Power to lift a mass at a speed in metres a minute';

create or replace macro travel_power_kw(force_n, speed_m_min) as force_n::double * speed_m_min / 60000;
comment on macro travel_power_kw is 'Power to move against a force at a speed in metres a minute';

create or replace macro rotation_power_kw(torque_nm, speed_rpm) as torque_nm::double * speed_rpm / 9550;
comment on macro rotation_power_kw is 'Power of a torque at a speed';

create or replace macro shaft_torque_nm(power_kw, speed_rpm) as 9550 * power_kw::double / speed_rpm;
comment on macro shaft_torque_nm is 'Torque of a power at a speed';

create or replace macro rim_force_n(torque_nm, radius_mm) as 1000 * torque_nm::double / radius_mm;
comment on macro rim_force_n is 'Force of a torque at a radius';

create or replace macro rim_speed_m_min(radius_mm, speed_rpm) as 2 * pi() * radius_mm * speed_rpm / 1000;
comment on macro rim_speed_m_min is 'Speed of a rim, in metres a minute';

create or replace macro cylinder_inertia_kgm2(density_kg_dm3, length_mm, diameter_mm, bore_mm := 0) as
    98 * density_kg_dm3::double * length_mm / 1000 * (pow(diameter_mm / 1000, 4) - pow(bore_mm / 1000, 4));
comment on macro cylinder_inertia_kgm2 is 'Moment of inertia of a solid or hollow cylinder';

create or replace macro linear_inertia_kgm2(mass_kg, speed_m_s, motor_rpm) as
    91.2 * mass_kg::double * pow(speed_m_s / motor_rpm, 2);
comment on macro linear_inertia_kgm2 is 'A mass that moves at a speed in metres a second, as an inertia at the motor';

create or replace macro referred_inertia_kgm2(inertia_kgm2, speed_rpm, motor_rpm) as
    inertia_kgm2 * pow(speed_rpm / motor_rpm, 2);
comment on macro referred_inertia_kgm2 is 'An inertia that turns at another speed, referred to the motor';

-- The steady load that does the same damage as `loads`, which last for `weights` (Palmgren and Miner).
create or replace macro equivalent_load(loads, weights, exponent) as pow(
    list_sum(list_transform(list_zip(loads, weights), lambda _step: _step[2] * pow(_step[1], exponent)))
        / list_sum(weights),
    1 / exponent
);
comment on macro equivalent_load is 'The steady load that does the same damage as a list of loads with their weights';
