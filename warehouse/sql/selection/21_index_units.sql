-- One row a bare unit and the input speeds, from `n1_above` up to `n1_up_to`, that one of its ratings governs.
create or replace macro store.bare_units() as table
with
-- One row a rating, withheld or not
printed as (
    select
        release_id, row_id, model, variant, ratio, nominal_ratio, torque_nm, power_kw, efficiency,
        fr1_n, fr2_n, fa2_n, mass_kg, page, withheld,
        coalesce(withheld_fields, []) as withheld_fields,
        coalesce(n1_rpm, printed_n2_rpm * ratio) as rated_n1_rpm,
        coalesce(power_at, 'input') = 'input' as power_at_input,
        case when power_at_input and torque_nm * power_kw * rated_n1_rpm > 0
            then least(1, rotation_power_kw(torque_nm, rated_n1_rpm / ratio) / power_kw) end as implied_efficiency
    from store.ratings
    join store.releases_to_index using (catalog, release)
    where model is not null
),
-- One row a unit at a rated speed. Of two that clash, the withheld or else the weaker stands.
rated as (
    select *
    from printed
    qualify row_number() over (
            partition by release_id, model, variant, ratio, rated_n1_rpm
            order by withheld desc, torque_nm, power_kw, page
        ) = 1
        and (rated_n1_rpm is not null or count(rated_n1_rpm) over (partition by release_id, model, variant, ratio) = 0)
)
-- Where only power is printed, the torque of a higher speed is the safe stand-in.
select
    * replace (
        case when not withheld then first_value(torque_nm ignore nulls) over faster end as torque_nm,
        coalesce(
            last_value(implied_efficiency ignore nulls) over slower,
            first_value(implied_efficiency ignore nulls) over faster
        ) as implied_efficiency
    ),
    'unit' as kind,
    'ratings' as subject,
    coalesce(lag(rated_n1_rpm) over speeds, 0) as n1_above,
    case when lead(rated_n1_rpm) over speeds is null then 'inf'::double else rated_n1_rpm end as n1_up_to,
    max(rated_n1_rpm) over faster as top_n1_rpm
from rated
window
    speeds as (partition by release_id, model, variant, ratio order by rated_n1_rpm),
    slower as (speeds rows between unbounded preceding and current row),
    faster as (speeds rows between current row and unbounded following);

-- One row a gearmotor. It suits a duty whose input speed is within a tenth of its motor's.
create or replace macro store.geared_motors() as table
with
-- One row a gearmotor. A list that prints only the unit's rated torque has matched it to the motor,
-- if their powers agree.
printed as (
    select
        *,
        coalesce(n1_rpm, n2_rpm * ratio) as motor_n1_rpm,
        rotation_power_kw(coalesce(torque_nm, rated_torque_nm), n2_rpm) / power_kw as balance
    from store.gearmotors
    join store.releases_to_index using (catalog, release)
    where model is not null
)
select
    release_id, row_id, model, variant, motor, ratio, fr2_n, fa2_n, mass_kg, flanges, page, withheld, motor_n1_rpm,
    'gearmotor' as kind,
    'gearmotors' as subject,
    n2_rpm as motor_n2_rpm,
    power_kw as motor_kw,
    printed.torque_nm as motor_torque_nm,
    service_factor as motor_service_factor,
    coalesce(rated_torque_nm, printed.torque_nm * service_factor) as torque_nm,
    coalesce(motor_n1_rpm * 0.9, 0) as n1_above,
    coalesce(motor_n1_rpm * 1.1, 'inf'::double) as n1_up_to,
    motor_n1_rpm as top_n1_rpm,
    case when balance <= 1.05 then least(1, balance) end as implied_efficiency,
    true as power_at_input,
    list_transform(
        list_filter(coalesce(withheld_fields, []), lambda field: field <> 'power_kw'),
        lambda field: case when field in ('service_factor', 'rated_torque_nm') then 'torque_nm' else field end
    ) as withheld_fields
from printed;

-- One row a bare unit at a rated speed, or a gearmotor.
create or replace macro store.index_units() as table
with
units as (from store.bare_units() union all by name from store.geared_motors()),
-- One row a unit with flagged or corrected figures. What says which unit it is bears on its torque.
remarked as (
    select
        release_id, subject, row_id,
        {
            torque_nm: string_agg(field || ' ' || remark, '; ' order by field) filter (
                field in ('model', 'ratio', 'n1_rpm', 'n2_rpm', 'torque_nm', 'rated_torque_nm', 'service_factor')
                or field = 'power_kw' and subject = 'gearmotors'
            ),
            power_kw: min(field || ' ' || remark) filter (field = 'power_kw'),
            efficiency: min(field || ' ' || remark) filter (field = 'efficiency'),
            fr1_n: min(field || ' ' || remark) filter (field = 'fr1_n'),
            fr2_n: min(field || ' ' || remark) filter (field = 'fr2_n'),
            fa2_n: min(field || ' ' || remark) filter (field = 'fa2_n')
        } as remarks
    from store.remarks()
    group by all
)
select
    release_id, kind, row_id, model, variant, ratio, nominal_ratio, rated_n1_rpm, top_n1_rpm, n1_above, n1_up_to,
    torque_nm, power_kw, power_at_input, efficiency, implied_efficiency, fr1_n, fr2_n, fa2_n, mass_kg,
    motor, motor_kw, motor_n1_rpm, motor_n2_rpm, motor_torque_nm, motor_service_factor, flanges, page, remarks,
    store.name_key(model) as model_key,
    case when withheld
        then units.withheld_fields || ['torque_nm', 'fr1_n', 'fr2_n', 'fa2_n'] else units.withheld_fields end
        as withheld_fields,
    -- Torques by life are variants such as `10 000 h`.
    try_cast(regexp_replace(regexp_extract(variant, '(\d[\d ,.]*\d{3}) ?h$', 1), '\D', '', 'g') as double) as life_h,
    coalesce(
        max(torque_nm) over same_model,
        max(coalesce(motor_torque_nm, shaft_torque_nm(power_kw, rated_n1_rpm / ratio))) over same_model
    ) as size_nm
from units
left join remarked using (release_id, subject, row_id)
window same_model as (partition by release_id, model)
order by kind, motor_n2_rpm, ratio;
create or replace table store.selection_units as from store.index_units() limit 0;
