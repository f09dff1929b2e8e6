-- The units of all catalogues that can take the place of one.

-- One row a model whose recipe says which letters are its output shaft and its centre height.
-- A letter with several values, by drawing or variant, is left out.
create or replace macro store.fitting_dimensions() as table
with
-- One row a model and a letter
letters as (
    select catalog, release, model, letter.name as name, min(value) as value
    from (select catalog, release, unnest(dimension_letters) as letter from store.releases)
    join store.dimensions using (catalog, release)
    where symbol = letter.symbol and coalesce(drawing = letter.drawing, letter.drawing is null)
    group by all
    having min(value) = max(value) and count(value) = count(*)
)
select
    catalog, release, model,
    min(value) filter (name = 'output_shaft') as output_shaft_mm,
    min(value) filter (name = 'centre_height') as centre_height_mm
from letters
group by all;

-- One row: the unit to be replaced, with the load that it is rated for, or what is wrong.
create or replace macro store.original_unit(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'substitute')),
_named as materialized (from store.named_unit('_duties', true)),
_found as (from _named where problem is null),
-- One row, with the torque that its rated power gives
rated as (
    select
        *,
        shaft_torque_nm(
            rated_power.value * least(1, n1_rpm / rated_n1_rpm)
                * case when unit.power_at_input then efficiency.value else 1 end,
            n2_rpm
        ) as torque_of_power_nm,
        case when constant_torque.name is null then torque_at_speed.value else rated_torque.value end as rated_torque_nm
    from store.cases('_found')
    where not at_best
)
select
    rated.duty, rated.request, rated.book, rated.unit, n1_rpm, n2_rpm, rated_torque_nm,
    -- A rated power that is only rounded down must not rule out a unit just like it.
    case when torque_of_power_nm between 0.98 * rated_torque_nm and rated_torque_nm then torque_of_power_nm
        else coalesce(rated.unit.motor_torque_nm, rated_torque_nm, torque_of_power_nm) end as own_torque_nm,
    coalesce(rated.unit.torque_nm / rated.unit.motor_torque_nm, 1) as own_service_factor,
    rated_fr1.value as rated_fr1_n,
    rated_fr2.value as rated_fr2_n,
    rated_fa2.value as rated_fa2_n,
    coalesce(rated.unit.mass_kg, method.highest(tables, 'mass_kg').value) as mass_kg,
    coalesce(problem, case
        when n2_rpm is null then concat('ratio: that of ', rated.model, ' is quarantined')
        when own_torque_nm is null and not store.has_load(rated.duty) then
            concat('torque_nm: the rating of ', rated.model, ' is quarantined or lacking; expected its duty')
    end) as problem
from _named
left join rated on true;

create or replace macro store.change_percent(new, old) as case when old > 0 then round(100 * (new / old - 1), 1) end;

-- One row a substitute: best verdict first, then the closest in speed and rated torque.
create or replace macro store.substitutes(arguments) as table
with
_original as materialized (from store.original_unit(arguments) where store.raise(problem)),
-- One row: a search of all catalogues. With no load given, the unit's own rating is the duty.
_search as materialized (
    select
        struct_update(
            duty,
            catalog := null::varchar, release := null::varchar, model := null::varchar, ratio := null::double,
            variant := null::varchar, motor := null::varchar, motor_kw := null::double,
            n1_rpm := coalesce(duty.n1_rpm, n1_rpm),
            n2_rpm := coalesce(duty.n2_rpm, n2_rpm),
            torque_nm := case when store.has_load(duty) then duty.torque_nm else own_torque_nm end,
            service_factor := coalesce(
                duty.service_factor, case when not store.has_load(duty) then own_service_factor end
            )
        ) as duty,
        struct_update(
            request,
            given := list_filter(request.given, lambda field: field not in ('variant', 'motor', 'motor_kw'))
        ) as request
    from _original
),
_sizes as materialized (from store.fitting_dimensions())
select
    new.book.catalog as catalog,
    new.model,
    new.ratio,
    round(new.n2_rpm, 4) as n2_rpm,
    verdict, governing_check, utilisation,
    store.change_percent(old.n2_rpm, new.n2_rpm) as ratio_change_percent,
    new.rated_torque_nm,
    store.change_percent(new.rated_torque_nm, old.rated_torque_nm) as torque_change_percent,
    store.change_percent(new.rated_fr1_n, old.rated_fr1_n) as fr1_change_percent,
    store.change_percent(new.rated_fr2_n, old.rated_fr2_n) as fr2_change_percent,
    store.change_percent(new.rated_fa2_n, old.rated_fa2_n) as fa2_change_percent,
    new.mass_kg,
    new.mass_kg - old.mass_kg as mass_change_kg,
    new_sizes.output_shaft_mm,
    new_sizes.output_shaft_mm - old_sizes.output_shaft_mm as output_shaft_change_mm,
    new_sizes.centre_height_mm,
    new_sizes.centre_height_mm - old_sizes.centre_height_mm as centre_height_change_mm,
    note,
    new.unit.variant as variant,
    new.unit.motor as motor,
    new.unit.motor_kw as motor_kw,
    new.book.release as release,
    concat_ws(' ', old.book.catalog, old.book.release, old.unit.model, 'at ratio ' || old.unit.ratio) as replaces,
    row_number() over (
        order by
            severity,
            abs(ln(new.n2_rpm / old.n2_rpm)) + coalesce(abs(ln(new.rated_torque_nm / old.rated_torque_nm)), 0),
            new.unit.size_nm nulls last, new.book.catalog, new.model, new.unit.row_id
    ) as rank,
    concat_ws(
        '; ',
        case when not store.has_load(old.duty) then concat(
            'the duty is the rating of ', old.unit.model, ': ', store.shown(new.duty.torque_nm),
            ' Nm with a service factor of ', store.shown(new.duty.service_factor)
        ) end,
        assumed
    ) as assumed,
    not_checked,
    new.book.is_draft as is_draft,
    service_factor, remarks
from store.search('_search') as new
cross join _original as old
left join _sizes as new_sizes
    on (new_sizes.catalog, new_sizes.release, new_sizes.model) = (new.book.catalog, new.book.release, new.model)
left join _sizes as old_sizes
    on (old_sizes.catalog, old_sizes.release, old_sizes.model) = (old.book.catalog, old.book.release, old.unit.model)
where (verdict <> 'fail' or new.duty.include_failed)
    and (
        new.book.catalog, new.model, new.ratio, new.unit.variant, new.unit.motor, new.unit.motor_kw,
        new.unit.motor_n2_rpm
    )
        is distinct from (
            old.book.catalog, old.unit.model, old.unit.ratio, old.unit.variant, old.unit.motor, old.unit.motor_kw,
            old.unit.motor_n2_rpm
        )
order by rank;

create or replace macro store.find_substitute_problem(arguments) as table
select problem from store.original_unit(arguments);
