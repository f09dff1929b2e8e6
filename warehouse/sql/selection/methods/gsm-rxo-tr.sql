-- GSM's cooling-tower units. Their ratings already allow for a fan's duty, so there is no service factor.
-- The common checks cover torque, power, life, the output shaft's loads, the back-stop and ATEX.

-- One row a case, with its lubrication. Bearings above the oil are greased, or fed by a pump in the larger sizes.
create macro lubricated(cases) as table
with
-- One row a case
looked_up as (
    select
        *,
        method.highest(tables, 'min_input_speed') as lowest_speed,
        method.highest(tables, 'viscosity: forced or splash') as usual_grade,
        method.highest(tables, 'thinner_oil_below') as cold,
        method.lowest(tables, 'thicker_oil_above') as hot,
        method.lowest(tables, 'pump_max_viscosity') as thickest_for_pump,
        method.highest(tables, 'pump_min_ambient') as coldest_for_pump,
        [32, 46, 68, 100, 150, 220, 320, 460, 680, 1000] as iso_grades
    from query_table(cases)
)
select
    *,
    case
        when coalesce(duty.atex_zone, duty.atex_class) is not null or n1_rpm < lowest_speed.value then 'grease'
        else method.text_of(tables, 'bearing_lubrication')
    end as bearings,
    -- One grade thinner in the cold, and one thicker in the heat
    iso_grades[
        list_position(iso_grades, usual_grade.value::integer)
            - (duty.ambient_c < cold.value)::integer + (duty.ambient_c > hot.value)::integer
    ] as grade
from looked_up;

create macro checks(cases) as table
with
-- One row a case, with the catalogue's coefficients
coefficients as (
    select
        *,
        method.lowest(tables, 'input_load_coefficient') as b,
        method.lowest(tables, 'input_shaft_length') as s,
        method.lowest(tables, 'input_axial_share') as axial_share,
        method.highest(tables, 'rim_force_factor: ' || duty.drive) as kr,
        method.lowest(tables, 'thermal_altitude') as fa,
        method.lowest(tables, 'thermal_duty') as fd,
        method.lowest(tables, 'thermal_ambient') as fp,
        method.highest(tables, 'fan_min_speed', duty.cooling = 'fan') as slowest_fan
    from lubricated(cases)
),
-- The same, worked out. A fan that turns too slowly counts for nothing.
figures as (
    select
        *,
        method.lowest(
            tables, 'thermal_cooling', duty.cooling <> 'natural' and (n1_rpm < slowest_fan.value) is not true
        ) as ff,
        method.figure(
            'load_position_factor', b.value / (b.value + duty.fr1_distance_mm - s.value / 2), ['fr1_distance_mm']
        ) as by_position,
        method.figure('rim_force_n', 2000 * torque_nm / duty.pulley_mm, ['drive', 'pulley_mm']) as rim_force,
        method.figure('n1_rpm', n1_rpm) as input_speed,
        method.given('ambient_c', duty.ambient_c) as ambient,
        case
            when not regexp_matches(duty.application, '(?i)cooling.?tower|\bfans?\b') then duty.application
            when load_class = 'heavy' then 'a heavy load'
            when duty.prime_mover <> 'electric' then 'an engine'
            when upper(trim(duty.mounting)) <> 'M6' then 'mounting ' || duty.mounting
        end as other_use
    from coefficients
)
select case_id, unnest([
    method.service_factor(duty, 1, []),
    method.ruling(
        'intended_use', case when other_use is null then 'pass' else 'consult' end,
        'rated for a motor that drives a cooling-tower fan in position M6, not for ' || other_use,
        assumes := case when duty.application is null or duty.mounting is null
            then 'the unit drives a cooling-tower fan, in position M6' end,
        fields := ['application', 'load_class', 'prime_mover', 'mounting']
    ),
    method.load_check(
        'input_radial_load', 'N', duty.fr1_n, rated_fr1.value * by_position.value,
        [method.given('fr1_n', duty.fr1_n)], [rated_fr1, by_position], provided := [b, s],
        applies := duty.fr1_n > 0 and duty.fr1_distance_mm is not null
    ),
    method.load_check(
        'input_axial_load', 'N', duty.fa1_n, rated_fr1.value * axial_share.value,
        [method.given('fa1_n', duty.fa1_n)], [rated_fr1, axial_share], applies := duty.fa1_n > 0
    ),
    method.load_check(
        'output_radial_load', 'N', rim_force.value * kr.value, rated_fr2.value, [rim_force, kr], [rated_fr2],
        applies := duty.drive is not null
    ),
    method.range_check('max_input_speed', 'rpm', input_speed, method.lowest(tables, 'max_input_speed')),
    method.range_check('min_input_speed', 'rpm', lowest_speed, input_speed),
    method.range_check('min_ambient', '°C', method.highest(tables, 'min_ambient'), ambient),
    method.load_check(
        'oil_pump', '°C', coldest_for_pump.value, duty.ambient_c, [coldest_for_pump], [ambient], kind := 'range',
        if_exceeded := 'consult', applies := bearings is distinct from 'grease',
        assumes := case when grade > thickest_for_pump.value then concat(
            'the maker agrees to ISO VG ', grade, ' in the oil pump, which takes up to ',
            thickest_for_pump.value::integer
        ) end
    ),
    method.load_check(
        'thermal_power', 'kW', absorbed_power.value, thermal_power.value * fa.value * fd.value * fp.value * ff.value,
        absorbed_power.figures, [thermal_power, fa, fd, fp, ff], provided := [slowest_fan], fields := ['cooling']
    )
], max_depth := 2)
from figures;

create macro advice(cases) as table
with
-- One row a case
figures as (
    select *, method.lowest(tables, 'regreasing') as regreasing, method.lowest(tables, 'fan_shaft_end') as shaft_end
    from lubricated(cases)
)
select case_id, unnest([
    method.advice('oil_viscosity', grade, 'ISO VG', [usual_grade, cold, hot]),
    method.advice('bearing_lubrication', null, null, [lowest_speed], text := bearings),
    method.advice('regreasing', regreasing.value, 'months', [regreasing], applies := bearings = 'grease'),
    method.advice(
        'oil_pump', null, null, [thickest_for_pump, coldest_for_pump],
        text := 'the oil may be too thick for the pump', status := 'consult',
        applies := bearings = 'pump'
            and (grade <= thickest_for_pump.value and duty.ambient_c >= coldest_for_pump.value) is not true
    ),
    method.advice('fan_shaft_end', shaft_end.value, 'mm', [shaft_end], applies := duty.cooling = 'fan')
], max_depth := 2)
from figures;
