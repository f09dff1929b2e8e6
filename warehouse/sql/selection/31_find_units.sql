-- From a duty to the units that it is to be tried on. `book` is a unit's release.

-- One row a unit whose output speed suits a duty, at the rating that governs its input speed.
create or replace macro store.candidates(duties) as table
with
-- One row a duty, with the output speeds that suit it
_windows as materialized (
    select
        request.remedy as remedy,
        duty.n1_rpm as wanted_n1_rpm,
        duty.kind as wanted_kind,
        duty.prime_mover as prime_mover,
        greatest(duty.n2_rpm * (1 - duty.speed_tolerance) * (1 - 1e-9), 1e-12) as slowest,
        duty.n2_rpm * (1 + duty.speed_tolerance) * (1 + 1e-9) as fastest
    from query_table(duties)
),
-- One row a bare unit or a gearmotor within them
found as (
    select remedy, wanted_n1_rpm, unit
    from _windows
    join store.selection_units as unit on ratio between wanted_n1_rpm / fastest and wanted_n1_rpm / slowest
    where kind = 'unit' and wanted_kind is distinct from 'gearmotor'
    union all
    select remedy, wanted_n1_rpm, unit
    from _windows
    join store.selection_units as unit on motor_n2_rpm between slowest and fastest
    where kind = 'gearmotor' and wanted_kind is distinct from 'unit' and prime_mover = 'electric'
)
select duty, request, book, unit
from found
join store.selection_releases as book on book.release_id = unit.release_id
join query_table(duties) on request.remedy is not distinct from remedy
where coalesce(wanted_n1_rpm > unit.n1_above and wanted_n1_rpm <= unit.n1_up_to, true)
    and book.catalog = coalesce(duty.catalog, book.catalog)
    and coalesce(book.release = duty.release, book.is_current);

-- One row: the unit that the duty names, or what is wrong with the name. `unit` is null for a data sheet.
-- With `withdrawn_too`, a unit that the current release lacks is taken from the last that had it.
create or replace macro store.named_unit(duties, withdrawn_too) as table
with
-- One row a rating or gearmotor of the model
of_model as (
    select
        duty, book, unit,
        coalesce(unit.motor_n2_rpm, unit.ratio) is not null as has_speed,
        case
            when duty.ratio is not null then case
                when abs(unit.ratio / duty.ratio - 1) < 0.005 then abs(unit.ratio / duty.ratio - 1)
                when unit.nominal_ratio = duty.ratio then 0.005
            end
            when duty.n2_rpm is not null
                then abs(coalesce(unit.motor_n2_rpm, duty.n1_rpm / unit.ratio) / duty.n2_rpm - 1)
            when has_speed then 0
        end as distance
    from query_table(duties)
    join store.selection_units as unit on unit.model_key = store.name_key(duty.model)
    join store.selection_releases as book using (release_id)
    where book.catalog = coalesce(duty.catalog, book.catalog)
        and coalesce(book.release = duty.release, book.is_current or withdrawn_too and book.is_published)
),
-- The same, ranked: the nearest bare unit comes first, unless a motor is named
ranked as (
    select
        book, unit, has_speed,
        distance is not null
            and coalesce(duty.n1_rpm > unit.n1_above and duty.n1_rpm <= unit.n1_up_to, true)
            and (duty.variant is null or store.name_key(unit.variant) = store.name_key(duty.variant))
            and (duty.motor is null or store.name_key(unit.motor) = store.name_key(duty.motor))
            and (duty.motor_kw is null or abs(unit.motor_kw / duty.motor_kw - 1) < 1e-6) is true as fits,
        rank() over (
            order by
                fits desc nulls last, case when book.is_current then null else book.position end desc nulls first,
                unit.kind desc, distance
        ) as place
    from of_model
),
-- One row: the best fits, and what else there is
summary as (
    select
        list({book: book, unit: unit} order by book.catalog, unit.row_id) filter (fits and place = 1) as best,
        any_value({book: book, unit: unit}) filter (not has_speed) as unreadable,
        list_sort(list_distinct(list(unit.ratio))) as ratios,
        list_sort(list_distinct(list(concat_ws(
            ' ', 'catalog ' || book.catalog, 'ratio ' || unit.ratio, 'variant ' || unit.variant,
            'motor ' || unit.motor, 'motor_kw ' || unit.motor_kw, 'n1_rpm ' || round(unit.motor_n1_rpm)
        )) filter (place = 1))) as choices,
        count(*) filter (unit.kind = 'gearmotor' or unit.variant is not null) > 0 as has_choices
    from ranked
),
-- One row: the models of the releases in question, rated or only named in a table
models as (
    select
        list_sort(list_distinct(list(model))) as models,
        bool_or(model is null and model_key = store.name_key(duty.model)) as is_in_a_table
    from (
        select distinct release_id, model, model_key from store.selection_units
        union all
        select distinct release_id, null, model_key from store.selection_entries
    )
    join store.selection_releases as book using (release_id)
    join query_table(duties) on book.catalog = coalesce(duty.catalog, book.catalog)
    where coalesce(book.release = duty.release, book.is_current)
),
-- One row: the duty with its unit. A ratio that was withheld may be the one asked for.
chosen as (
    select
        *,
        coalesce(best[1], unreadable) as pick,
        coalesce(duty.rated_torque_nm, duty.rated_power_kw) is not null
            or (len(coalesce(ratios, [])) = 0 and duty.catalog is not null and is_in_a_table) as is_data_sheet
    from query_table(duties), summary, models
)
select
    duty,
    request,
    coalesce(pick.book, sheet_book) as book,
    pick.unit as unit,
    coalesce(problem, case
        when len(best) > 1 then
            concat('model: several units fit ', duty.model, '; expected one of ', choices::varchar)
        when len(best) = 1 or pick is not null and coalesce(duty.ratio, duty.n2_rpm) is not null then null
        when is_data_sheet and coalesce(duty.ratio, duty.n2_rpm) is null then
            'ratio: it is missing; expected ratio or n2_rpm'
        when is_data_sheet then null
        when len(choices) > 0 then
            concat(
                'ratio: ', duty.model, ' has no such unit; expected one of ',
                case when has_choices then choices::varchar else ratios::varchar end
            )
        else concat(
            'model: ', coalesce(duty.model || ' is unknown', 'it is missing'), '; expected ',
            case when not withdrawn_too then 'rated_torque_nm from a data sheet, or ' end,
            'one of ', coalesce(models[:60], [])::varchar, case when len(models) > 60 then ' and more' end
        )
    end) as problem
from chosen
left join store.selection_releases as sheet_book
    on sheet_book.catalog is not distinct from duty.catalog
    and (sheet_book.catalog is null or coalesce(sheet_book.release = duty.release, sheet_book.is_current));
