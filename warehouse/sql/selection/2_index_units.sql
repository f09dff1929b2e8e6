-- Releases, units and applications in the shape that selection reads. The tables start empty; each sync ends by
-- filling them.

-- One row a release. Release 0 stands for no catalogue: a data sheet, checked by the generic method.
create or replace macro store.index_releases() as table
with
-- One row a factor table of a release
factor_tables as (
    select
        catalog, release, factor as name,
        max(case unit when '%' then value / 100 else value end) as greatest,
        bool_or(prime_mover is not null) as by_prime_mover
    from store.factors
    group by all
    union all
    select distinct catalog, release, 'thermal_power_kw', null, false from store.thermal_ratings
),
-- One row a release that has any
summaries as (
    select
        catalog,
        release,
        list(name order by name) as tables,
        max(greatest) filter (name = 'brake_motor_starts') as brake_motor_starts,
        max(greatest) filter (name = 'rated_speed') as rated_speed,
        max(greatest) filter (name = 'efficiency') as usual_efficiency,
        bool_or(by_prime_mover) filter (name = 'service_factor') as rates_engines
    from factor_tables
    group by all
),
-- One row a release that names a kind of cooling
coolings as (
    select catalog, release, list(distinct lower(cooling) order by lower(cooling)) as coolings
    from (
        select catalog, release, cooling from store.factors
        union select catalog, release, cooling from store.thermal_ratings
    )
    where cooling is not null
    group by all
)
select
    row_number() over (order by catalog, position)::integer as release_id,
    catalog,
    release,
    coalesce(method, 'generic') as method,
    is_current,
    coalesce(tables, []) as tables,
    coalesce(brake_motor_starts, 1) as brake_motor_starts,
    rated_speed,
    usual_efficiency,
    coalesce(rates_engines, false) as rates_engines,
    coalesce(coolings, []) as coolings
from store.releases
left join summaries using (catalog, release)
left join coolings using (catalog, release)
union all
select 0, null, null, 'generic', false, [], 1, null, null, false, []
order by release_id;
create or replace table store.selection_releases as from store.index_releases() limit 0;

-- A withheld figure is NaN here, to tell it from one that is not printed.
create or replace macro store.unless_withheld(figure, is_withheld) as
    coalesce(figure, case when is_withheld then 'nan'::double end);

-- One row a unit and the input speeds, from `n1_above` up to `n1_up_to`, that one of its ratings governs.
create or replace macro store.index_units() as table
with
-- One row a rating, withheld or not
printed as (
    select
        release_id, model, variant, ratio, nominal_ratio, torque_nm, power_kw, efficiency, fr1_n, fr2_n, fa2_n, page,
        coalesce(n1_rpm, printed_n2_rpm * ratio) as rated_n1_rpm,
        coalesce(power_at, 'input') = 'input' as power_at_input,
        case when power_at_input then least(1, torque_nm * rated_n1_rpm / ratio / 9550 / power_kw) end as balance,
        case when torque_nm * power_kw * rated_n1_rpm > 0 then balance end as implied_efficiency,
        withheld,
        coalesce(withheld_fields, []) as withheld_fields
    from store.ratings
    join store.selection_releases using (catalog, release)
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
),
-- The same, with its reach. Where only power is printed, the torque of a higher speed is the safe stand-in.
bare_units as (
    select
        * replace (
            case when withheld then torque_nm else first_value(torque_nm ignore nulls) over faster end as torque_nm,
            coalesce(
                last_value(implied_efficiency ignore nulls) over slower,
                first_value(implied_efficiency ignore nulls) over faster
            ) as implied_efficiency
        ),
        'unit' as kind,
        ratio as speed_key,
        coalesce(lag(rated_n1_rpm) over speeds, 0) as n1_above,
        case when lead(rated_n1_rpm) over speeds is null then 'inf'::double else rated_n1_rpm end as n1_up_to
    from rated
    window
        speeds as (partition by release_id, model, variant, ratio order by rated_n1_rpm),
        slower as (speeds rows between unbounded preceding and current row),
        faster as (speeds rows between current row and unbounded following)
),
-- One row a gearmotor. It suits a duty whose input speed is within a tenth of its motor's.
geared_motors as (
    select
        release_id, model, variant, motor, ratio, fr2_n, fa2_n, flanges, page, withheld,
        'gearmotor' as kind,
        -n2_rpm as speed_key,
        n2_rpm as motor_n2_rpm,
        power_kw as motor_kw,
        torque_nm as motor_torque_nm,
        service_factor as motor_service_factor,
        coalesce(n1_rpm, n2_rpm * ratio) as motor_n1_rpm,
        coalesce(motor_n1_rpm * 0.9, 0) as n1_above,
        coalesce(motor_n1_rpm * 1.1, 'inf'::double) as n1_up_to,
        gearmotors.torque_nm * service_factor as torque_nm,
        case when gearmotors.torque_nm * power_kw > 0 then least(1, gearmotors.torque_nm * n2_rpm / 9550 / power_kw) end
            as implied_efficiency,
        true as power_at_input,
        list_transform(coalesce(withheld_fields, []), lambda field: replace(field, 'service_factor', 'torque_nm'))
            as withheld_fields
    from store.gearmotors as gearmotors
    join store.selection_releases using (catalog, release)
    where model is not null
),
units as (from bare_units union all by name from geared_motors)
-- `speed_key` is a bare unit's ratio, or a gearmotor's output speed negated: one range join finds both.
select
    row_number() over (order by speed_key, release_id, model, variant, motor, motor_kw, ratio, n1_above) as unit_id,
    speed_key, n1_above, n1_up_to, release_id, kind, model, store.name_key(model) as model_key, variant,
    ratio, nominal_ratio, rated_n1_rpm, power_at_input, implied_efficiency,
    store.unless_withheld(torque_nm, withheld or 'torque_nm' in withheld_fields) as torque_nm,
    store.unless_withheld(power_kw, 'power_kw' in withheld_fields and kind = 'unit') as power_kw,
    store.unless_withheld(efficiency, 'efficiency' in withheld_fields) as efficiency,
    store.unless_withheld(fr1_n, withheld or 'fr1_n' in withheld_fields) as fr1_n,
    store.unless_withheld(fr2_n, withheld or 'fr2_n' in withheld_fields) as fr2_n,
    store.unless_withheld(fa2_n, withheld or 'fa2_n' in withheld_fields) as fa2_n,
    store.unless_withheld(motor_service_factor, 'torque_nm' in withheld_fields) as motor_service_factor,
    motor, motor_kw, motor_n1_rpm, motor_n2_rpm, motor_torque_nm, flanges,
    coalesce(
        max(units.torque_nm) over same_model,
        max(coalesce(motor_torque_nm, 9550 * units.power_kw * ratio / rated_n1_rpm)) over same_model
    ) as size_nm,
    page
from units
window same_model as (partition by release_id, model)
order by unit_id;
create or replace table store.selection_units as from store.index_units() limit 0;

-- One row a name under which a release lists a driven machine, with the most severe class given to that name.
create or replace macro store.index_applications() as table
with
-- One row a line of the list, and one more for each machine that it names between commas
machines as (
    select
        release_id, sector,
        trim(unnest(list_prepend(application, string_split(application, ',')))) as machine,
        list_position(['uniform', 'moderate', 'heavy'], load_class) as severity
    from store.applications
    join store.selection_releases using (catalog, release)
),
-- One row a way to name it
names as (select release_id, severity, unnest([machine, sector || ': ' || machine, sector]) as name from machines)
select
    release_id,
    store.name_key(name) as application_key,
    min(lower(name)) as name,
    case when count(severity) = count(*) then max(severity) end as severity
from names
where name is not null
group by all
order by all;
create or replace table store.selection_applications as from store.index_applications() limit 0;
