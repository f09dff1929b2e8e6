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

-- One row: the radial load of a pulley, by a catalogue's factor for that kind of drive.
create or replace macro pulley_load(catalog, torque_nm, pulley_mm, drive, release := null) as table
with
_asked as (
    select
        catalog::varchar as _catalog, release::varchar as _release, lower(drive) as _drive,
        torque_nm::double as _torque, pulley_mm::double as _diameter
),
-- One row a kind of drive that a catalogue has a factor for. A factor in `Kr` multiplies the rim force.
_drives as (
    select
        book.catalog as _in_catalog, book.release as _in_release, is_current, value, page,
        split_part(name, ': ', 2) as _kind,
        case when name like 'rim_force_factor%' then 2000 else 1 end as _scale
    from store.selection_entries
    join store.selection_releases as book using (release_id)
    where split_part(name, ': ', 1) in ('connection_factor', 'rim_force_factor')
),
-- One row: the factor asked for, and those on offer
_found as (
    select
        _torque, _diameter, _drive, _catalog,
        max(value * _scale) filter (_kind = _drive) as _factor,
        any_value(_in_catalog || ' ' || _in_release || ', p. ' || page) filter (_kind = _drive) as _source,
        list_sort(list_distinct(list(_kind))) as _kinds
    from _asked
    left join _drives on _in_catalog = _catalog and coalesce(_in_release = _release, is_current)
    group by _torque, _diameter, _drive, _catalog
)
select
    _factor * _torque / _diameter as radial_load_n,
    case when _factor is null then 'incomplete' else 'pass' end as status,
    _source as source
from _found
where store.raise(case
    when len(_kinds) = 0 then concat('catalog: ', _catalog, ' has no factors for pulleys')
    when _source is null then concat('drive: ', _drive, ' is not allowed; expected one of ', _kinds::varchar)
    when (_torque >= 0 and _diameter > 0) is not true then 'torque_nm, pulley_mm: expected numbers above 0'
end);
comment on macro table pulley_load is 'Radial load of a pulley or wheel, by a catalogue''s factor: one row';
