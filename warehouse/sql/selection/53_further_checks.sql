-- One row a check of what else a duty may ask: shaft loads, accessories, life and ATEX.
-- Each is checked whenever it is given, so that one the catalogue has no limit for comes out `incomplete`.
create or replace macro store.further_checks(cases) as table
with
-- One row a case that asks any of it
figures as (
    select
        *,
        method.figure('ratio', ratio) as reduction,
        method.given('ambient_c', duty.ambient_c) as ambient,
        method.given('fr1_n', duty.fr1_n) as fr1,
        method.given('fa1_n', duty.fa1_n) as fa1,
        method.given('fr2_n', duty.fr2_n) as fr2,
        method.given('fa2_n', duty.fa2_n) as fa2,
        method.lowest(tables, 'load_position_factor', duty.fr1_distance_mm is not null) as by_position,
        method.highest(tables, 'connection_factor: ' || duty.drive) as by_drive,
        method.lowest(tables, 'backstop_torque') as backstop,
        case when has_peak or at_best then peak_torque else method.figure('peak_torque_nm', null) end as stated_peak
    from query_table(cases)
    where asks_further
)
select case_id, unnest([
    method.load_check(
        'input_radial_load', 'N', fr1.value, rated_fr1.value * by_position.value, [fr1], [rated_fr1, by_position],
        applies := duty.fr1_n > 0
    ),
    method.load_check(
        'input_axial_load', 'N', fa1.value, rated_fa1.value, [fa1], [rated_fa1], applies := duty.fa1_n > 0
    ),
    method.load_check(
        'output_radial_load', 'N', fr2.value, rated_fr2.value, [fr2], [rated_fr2], applies := duty.fr2_n > 0,
        assumes := case when duty.fr2_distance_mm is null then 'fr2_n acts where the catalogue rates it (ours)' end
    ),
    method.load_check(
        'output_radial_load', 'N', torque.value / duty.pulley_mm * by_drive.value, rated_fr2.value,
        [torque, method.given('pulley_mm', duty.pulley_mm), by_drive], [rated_fr2], fields := ['drive'],
        applies := duty.drive is not null
    ),
    method.range_check(
        'output_load_distance', 'mm', method.given('fr2_distance_mm', duty.fr2_distance_mm),
        method.lowest(tables, 'output_load_distance'), applies := duty.fr2_distance_mm is not null
    ),
    method.load_check(
        'output_axial_load', 'N', fa2.value, rated_fa2.value, [fa2], [rated_fa2], applies := duty.fa2_n > 0
    ),
    method.ruling(
        'spectrum_shaft_loads', 'incomplete', 'this method cannot weigh radial loads: give fr1_n and fr2_n',
        applies := list_max(list_transform(duty.spectrum, lambda step: greatest(step.fr1_n, step.fr2_n))) > 0
    ),
    method.ruling(
        'spectrum_speed', 'incomplete', 'a step runs faster than the unit: give n1_rpm for the fastest',
        applies := list_max(list_transform(duty.spectrum, lambda step: step.n2_rpm))
            > n2_rpm * (1 + duty.speed_tolerance)
    ),
    method.load_check(
        'backstop_torque', 'Nm', duty.backstop_torque_nm / efficiency.value / ratio, backstop.value,
        [method.given('backstop_torque_nm', duty.backstop_torque_nm), efficiency, reduction], [backstop],
        strictly := true, applies := duty.backstop_torque_nm is not null
    ),
    -- Here a low efficiency is the mild one, so an unknown one proves nothing at best.
    method.load_check(
        'brake_torque', 'Nm', duty.brake_torque_nm * ratio * efficiency.value, rated_torque.value,
        [method.given('brake_torque_nm', duty.brake_torque_nm), reduction, efficiency], [rated_torque],
        strictly := true, applies := duty.brake_torque_nm is not null and not at_best
    ),
    method.load_check(
        'shrink_disc', 'Nm', stated_peak.value, duty.shrink_disc_torque_nm,
        [stated_peak], [method.given('shrink_disc_torque_nm', duty.shrink_disc_torque_nm)],
        strictly := true, applies := duty.shrink_disc_torque_nm is not null
    ),
    method.range_check(
        'life', 'h', method.given('life_h', duty.life_h),
        case when unit.life_h is not null then method.figure('rated_life', unit.life_h, page := unit.page)
            else coalesce(tables.entries['life_h'].lowest, method.lowest(tables, 'rated_life')) end,
        applies := duty.life_h is not null
    ),
    method.range_check(
        'motor_frame', null, method.given('motor_frame', duty.motor_frame), method.lowest(tables, 'max_motor_frame'),
        applies := duty.motor_frame is not null
    ),
    -- Equipment of category 1, 2 or 3 may work in zones 0 and 20, 1 and 21, 2 and 22, and in the milder ones.
    method.range_check(
        'atex_zone', null, method.highest(tables, 'atex_category'),
        method.figure('zone_category', try_cast(duty.atex_zone as integer) % 10 + 1, ['atex_zone']),
        if_exceeded := 'fail', applies := duty.atex_zone is not null
    ),
    method.range_check(
        'atex_class', '°C', method.highest(tables, 'atex_surface_temperature'),
        method.lowest(tables, 'atex_class_temperature: ' || duty.atex_class), fields := ['atex_class'],
        applies := duty.atex_class is not null
    ),
    method.range_check(
        'atex_ambient', '°C', ambient, method.lowest(tables, 'atex_max_ambient'),
        applies := coalesce(duty.atex_zone, duty.atex_class) is not null
    ),
    method.ruling(
        'special_use', 'consult', duty.special_use, fields := ['special_use'], applies := duty.special_use is not null
    )
], max_depth := 2)
from figures;
