-- The checks that every method makes. A method replaces one by making a check of the same name.
-- Each load that the duty gives is checked here, so that one the method knows no limit for comes out `incomplete`.
--
-- One row a case. `held_power` lowers a rated torque above its speed, and `held_torque` a rated power below it.
create or replace macro store.common_checks(input) as table
with
-- One row a case, with what its unit is rated for
rated as (
    select
        *,
        coalesce(duty.rated_torque_nm, unit.torque_nm) is not null as has_torque,
        coalesce(duty.rated_power_kw, unit.power_kw) is not null as has_power,
        case when rated_n1_rpm is null and unit.kind is null and list_contains(book.tables, 'rated_speed')
            then ' & rated_speed' end as unknown_speed,
        book.tables as tables
    from query_table(input)
)
select
    *,
    concat_ws(
        '¶',
        store.limit_check(
            'torque', 'Nm', 'torque_nm * service_factor',
            concat('rated_torque_nm', case when n1_rpm > rated_n1_rpm then ' * held_power' end, unknown_speed),
            applies := has_torque or not has_power
        ),
        store.limit_check(
            'power', 'kW',
            case when unit.power_at_input or duty.rated_power_kw is not null
                then 'output_power_kw / efficiency * service_factor' else 'output_power_kw * service_factor' end,
            concat('rated_power_kw', unknown_speed, case
                when n1_rpm < rated_n1_rpm then ' * held_torque'
                -- A catalogue's power says nothing without its speed, unless a torque stands beside it.
                when coalesce(rated_n1_rpm, duty.rated_power_kw, unit.torque_nm) is null then ' & rated_n1_rpm'
            end),
            applies := has_power
        ),
        case
            when unit.motor_torque_nm is not null
                then store.limit_check('motor_torque', 'Nm', 'torque_nm', 'motor_torque_nm')
            when unit.kind = 'gearmotor'
                then store.limit_check('motor_power', 'kW', 'output_power_kw / efficiency', 'motor_kw')
        end,
        -- With no limit of its own, a peak is safe up to the rated torque.
        case
            when peak_torque_nm is null then null
            when duty.rated_peak_torque_nm is null
                then store.limit_check('peak_torque', 'Nm', 'peak_torque_nm', 'rated_torque_nm', exceeded := 'consult')
            else store.limit_check('peak_torque', 'Nm', 'peak_torque_nm', 'rated_peak_torque_nm')
        end,
        store.limit_check(
            'input_radial_load', 'N', 'fr1_n',
            concat('rated_fr1_n', case when duty.fr1_distance_mm is not null then ' * load_position_factor' end),
            applies := duty.fr1_n > 0
        ),
        store.limit_check('input_axial_load', 'N', 'fa1_n', 'rated_fa1_n', applies := duty.fa1_n > 0),
        store.limit_check(
            'output_radial_load', 'N',
            coalesce('torque_nm / pulley_mm * connection_factor: ' || duty.drive, 'fr2_n'), 'rated_fr2_n',
            applies := duty.fr2_n > 0 or duty.drive is not null
        ),
        store.range_check(
            'output_load_distance', 'mm', 'fr2_distance_mm', 'output_load_distance', duty.fr2_distance_mm is not null
        ),
        store.limit_check('output_axial_load', 'N', 'fa2_n', 'rated_fa2_n', applies := duty.fa2_n > 0),
        store.ruling(
            'spectrum_shaft_loads', 'incomplete', 'this method cannot weigh radial loads: give fr1_n and fr2_n',
            applies := case when duty.spectrum is not null then len(list_filter(
                duty.spectrum, lambda step: greatest(step.fr1_n, step.fr2_n) > 0
            )) > 0 end
        ),
        store.ruling(
            'spectrum_speed', 'incomplete', 'a step runs faster than the unit: give n1_rpm for the fastest',
            applies := case when duty.spectrum is not null then len(list_filter(
                duty.spectrum, lambda step: step.n2_rpm > n2_rpm * (1 + duty.speed_tolerance)
            )) > 0 end
        ),
        store.limit_check(
            'backstop_torque', 'Nm', 'backstop_torque_nm / efficiency / ratio', 'backstop_torque',
            applies := duty.backstop_torque_nm is not null, kind := 'strict'
        ),
        store.limit_check(
            'brake_torque', 'Nm', 'brake_torque_nm * ratio * efficiency', 'rated_torque_nm',
            applies := duty.brake_torque_nm is not null, kind := 'strict'
        ),
        store.limit_check(
            'shrink_disc', 'Nm', 'peak_torque_nm', 'shrink_disc_torque_nm',
            applies := duty.shrink_disc_torque_nm is not null, kind := 'strict'
        ),
        store.limit_check('life', 'h', 'life_h', 'calculated_life_h', applies := duty.life_h is not null),
        -- A search finds only units that pass this.
        store.limit_check(
            'output_speed', '', 'speed_deviation', 'speed_tolerance', kind := 'range',
            applies := duty.model is not null and duty.n2_rpm * coalesce(duty.ratio, unit.speed_key) is not null
        ),
        store.range_check('max_input_speed', 'rpm', 'n1_rpm', 'max_input_speed', 'max_input_speed' in tables),
        store.range_check('min_input_speed', 'rpm', 'min_input_speed', 'n1_rpm', 'min_input_speed' in tables),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c', 'min_ambient' in tables),
        store.range_check('max_ambient', '°C', 'ambient_c', 'max_ambient', 'max_ambient' in tables),
        store.range_check('altitude', 'm', 'altitude_m', 'max_altitude', 'max_altitude' in tables),
        store.range_check('motor_frame', '', 'motor_frame', 'max_motor_frame', duty.motor_frame is not null),
        -- Equipment of category 1, 2 or 3 may work in zones 0 and 20, 1 and 21, 2 and 22, and in the milder ones.
        store.limit_check(
            'atex_zone', '', 'atex_category', 'zone_category', applies := duty.atex_zone is not null, kind := 'range'
        ),
        store.range_check(
            'atex_class', '°C', 'atex_surface_temperature', 'atex_class_temperature: ' || duty.atex_class,
            duty.atex_class is not null
        ),
        store.range_check(
            'atex_ambient', '°C', 'ambient_c', 'atex_max_ambient',
            coalesce(duty.atex_zone, duty.atex_class) is not null
        ),
        store.ruling('special_use', 'consult', duty.special_use, applies := duty.special_use is not null)
    ) as common_checks
from rated;
