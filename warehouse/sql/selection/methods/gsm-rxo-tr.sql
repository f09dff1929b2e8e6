-- GSM's cooling-tower units. Their ratings already allow for the duty, so there is no service factor.
-- The common checks cover torque, power, the output shaft's loads, the back-stop and ATEX.
create or replace macro store.gsm_rxo_tr_checks(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        store.value_of(entries, 'input_load_coefficient') as b,
        store.value_of(entries, 'input_shaft_length') as s
    from query_table(input)
    where book.method = 'gsm-rxo-tr'
)
select
    case_id,
    '' as service_factor,
    map {
        'load_position_factor': b / (b + duty.fr1_distance_mm - s / 2),
        'rim_force_n': 2000 * torque_nm / duty.pulley_mm
    } as own_figures,
    concat_ws(
        '¶',
        store.limit_check(
            'input_radial_load', 'N', 'fr1_n',
            'rated_fr1_n * load_position_factor & input_load_coefficient & input_shaft_length',
            applies := duty.fr1_n > 0 and duty.fr1_distance_mm is not null
        ),
        store.limit_check(
            'input_axial_load', 'N', 'fa1_n', 'rated_fr1_n * input_axial_share', applies := duty.fa1_n > 0
        ),
        store.limit_check(
            'output_radial_load', 'N', 'rim_force_n * rim_force_factor: ' || duty.drive, 'rated_fr2_n',
            applies := duty.drive is not null
        ),
        store.range_check('max_input_speed', 'rpm', 'n1_rpm', 'max_input_speed'),
        store.range_check('min_input_speed', 'rpm', 'min_input_speed', 'n1_rpm'),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c'),
        store.limit_check(
            'thermal_power', 'kW', store.input_power(duty.input_power_kw, power_kw / coalesce(efficiency, 1)),
            'thermal_power_kw * thermal_altitude * thermal_duty * thermal_ambient' || case
                when duty.cooling = 'natural' then ''
                when duty.cooling <> 'fan' then ' * thermal_cooling'
                -- A fan that turns too slowly counts for nothing.
                when n1_rpm < store.value_of(entries, 'fan_min_speed') then ' & fan_min_speed'
                else ' * thermal_cooling & fan_min_speed'
            end
        )
    ) as checks
from cases;

create or replace macro store.gsm_rxo_tr_advice(input) as table
with
-- One row a case of this method. Bearings above the oil are greased, or fed by a pump in the larger sizes.
cases as (
    select
        *,
        [32, 46, 68, 100, 150, 220, 320, 460, 680, 1000] as iso_grades,
        case
            when coalesce(duty.atex_zone, duty.atex_class) is not null or n1_rpm < found['min_input_speed'].high
                then 'grease'
            else found['bearing_lubrication'].text
        end as bearings
    from query_table(input)
    where book.method = 'gsm-rxo-tr'
),
-- The same, with the grade moved by one in the cold and in the heat
graded as (
    select
        *,
        iso_grades[
            list_position(iso_grades, found['viscosity: forced or splash'].high::integer)
                - (duty.ambient_c < store.value_of(entries, 'thinner_oil_below'))::integer
                + (duty.ambient_c > store.value_of(entries, 'thicker_oil_above'))::integer
        ] as grade
    from cases
)
select
    case_id,
    [
        store.advice(
            'oil_viscosity', grade, 'ISO VG', ['viscosity: forced or splash', 'thinner_oil_below', 'thicker_oil_above']
        ),
        store.advice('bearing_lubrication', null, null, ['bearing_lubrication', 'min_input_speed'], text := bearings),
        store.advice(
            'oil_pump', null, null, ['pump_max_viscosity', 'pump_min_ambient'],
            text := 'the oil may be too thick for the pump', status := 'consult',
            applies := bearings = 'pump' and (
                grade <= store.value_of(entries, 'pump_max_viscosity')
                and duty.ambient_c >= store.value_of(entries, 'pump_min_ambient')
            ) is not true
        )
    ] as advice
from graded;
