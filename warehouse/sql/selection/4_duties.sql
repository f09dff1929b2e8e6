-- From a macro's arguments to a checked duty, and on to the units that it is to be tried on.
-- These macros take the name of a CTE, so that the duty may come from a lateral join.

-- One row: the duty, its numbers as figures, and what is wrong with it. `task` is `factor`, `select` or `verify`.
create or replace macro store.read_duty(input, task) as table
with
-- One row: what the warehouse knows, by name
known as (
    select
        list({catalog: catalog, release: release, method: method, is_current: is_current} order by release_id)
            filter (release_id > 0) as releases,
        list_sort(list_distinct(
            flatten(list(coolings)) || ['natural', 'fan', 'secondary_fan', 'enclosed', 'water', 'air']
        )) as coolings
    from store.selection_releases
),
-- One row: the fields that have a value, and the releases in question
arguments as materialized (
    select
        _duty as duty,
        list_filter(
            list_transform(fields, lambda field: {
                field: field,
                text: coalesce(_texts[field.position], nullif(field.fallback, '')),
                number: try_cast(coalesce(_texts[field.position], field.fallback) as double)
            }),
            lambda argument: argument.text is not null
        ) as given,
        list_filter(coalesce(releases, []), lambda it: it.catalog = coalesce(_duty.catalog, it.catalog)) as named,
        releases, coolings, methods
    from query_table(input), store.selection_terms, known
),
-- One row: the first argument that cannot be
screened as materialized (
    select
        *,
        list_filter(named, lambda it: coalesce(it.release = duty.release, it.is_current)) as searched,
        list_filter(given, lambda it: not coalesce(case
            when it.field.kind in ('number', 'count') then
                isfinite(it.number) and it.number between it.field.low and it.field.high
                and not (it.field.above_low and it.number = it.field.low)
                and (it.field.kind = 'number' or it.number = floor(it.number))
            when it.field.kind = 'flag' then try_cast(it.text as boolean) is not null
            when it.field.kind = 'choice' then list_contains(it.field.choices, lower(trim(it.text)))
            when it.field.kind = 'spectrum' then len(duty.spectrum) > 0 and list_bool_and(list_transform(
                duty.spectrum,
                lambda step: coalesce(
                    step.time_percent > 0 and step.torque_nm >= 0 and coalesce(step.n2_rpm, 1) > 0
                    and least(step.fr1_n, step.fr2_n, 0) = 0
                    and greatest(step.torque_nm, step.n2_rpm, step.fr1_n, step.fr2_n) < 1e12,
                    false
                )
            ))
            when it.field.kind = 'curve' then list_bool_and(list_transform(
                case when it.field.name = 'input_k_curve' then duty.input_k_curve else duty.output_k_curve end,
                lambda point: coalesce(point.cycles > 0 and point.k > 0 and isfinite(point.cycles * point.k), false)
            ))
            else true
        end, false))[1] as bad,
        list_sum(list_transform(duty.spectrum, lambda step: step.time_percent)) as spectrum_percent
    from arguments
)
select
    duty,
    map_from_entries(list_transform(given, lambda it: (it.field.name, it.number))) as given,
    list_max(list_transform(duty.spectrum, lambda step: step.torque_nm)) as highest_step_nm,
    case
        when bad is not null then
            concat(bad.field.name, ': ', bad.text, ' is not allowed; expected ', bad.field.allowed)
        when not list_contains(coolings, duty.cooling) then
            concat('cooling: ', duty.cooling, ' is not allowed; expected one of ', coolings::varchar)
        when len(named) = 0 and duty.catalog is not null or task = 'factor' and duty.catalog is null then
            concat(
                'catalog: ', coalesce(duty.catalog || ' is unknown', 'it is missing'), '; expected one of ',
                coalesce(list_sort(list_distinct(list_transform(releases, lambda it: it.catalog))), [])::varchar
            )
        when len(searched) = 0 and coalesce(duty.release, duty.catalog) is not null then
            concat(
                'release: ', coalesce(duty.release || ' is unknown', 'none is current'), '; expected one of ',
                list_transform(named, lambda it: it.release)::varchar
            )
        when not list_has_all(methods, list_transform(searched, lambda it: it.method)) then
            concat(
                'method: ', list_filter(searched, lambda it: not list_contains(methods, it.method))[1]::varchar,
                ' names an unknown method; expected one of ', methods::varchar
            )
        when abs(spectrum_percent - 100) > 0.5 then
            concat('spectrum: its time_percent adds up to ', spectrum_percent, '; expected 100')
        when duty.minutes_per_hour is not null and duty.duty_percent <> 100 then
            'minutes_per_hour: expected either it or duty_percent'
        when (duty.drive is null) <> (duty.pulley_mm is null) then 'drive, pulley_mm: expected both or neither'
        when duty.drive is not null and duty.fr2_n is not null then 'fr2_n: expected either it or drive and pulley_mm'
        when task = 'factor' then null
        when duty.n1_rpm is null and duty.kind is distinct from 'gearmotor'
            and duty.motor is null and duty.motor_kw is null then 'n1_rpm: it is missing; expected a number above 0'
        when task = 'select' and duty.n2_rpm is null then 'n2_rpm: it is missing; expected a number above 0'
        when coalesce(duty.torque_nm, duty.output_power_kw, spectrum_percent) is null then
            'torque_nm: the load is missing; expected torque_nm, output_power_kw or spectrum'
    end as problem
from screened;

-- The same, where an application that the catalogue does not list is a problem too. A catalogue with no list of its
-- own accepts what any other lists, and one that gives a load class as well needs no list.
create or replace macro store.checked_duty(input, task) as table
with
-- One row: every name of a driven machine
listed as (
    select list({catalog: catalog, key: application_key, name: name} order by name) as listings
    from store.selection_applications
    join store.selection_releases using (release_id)
),
-- One row: the names that this duty may use
offered as (
    select
        duty, given, highest_step_nm, problem,
        case when duty.application is not null and duty.load_class is null then coalesce(
            nullif(list_filter(listings, lambda it: it.catalog = duty.catalog), []), listings, []
        ) end as listings
    from store.read_duty(input, task), listed
)
select
    duty,
    given,
    highest_step_nm,
    coalesce(problem, case
        when not list_contains(list_transform(listings, lambda it: it.key), store.name_key(duty.application)) then
            concat(
                'application: ', duty.application, ' is not listed; expected a load_class, or one of ',
                list_sort(list_distinct(list_transform(listings, lambda it: it.name)))::varchar
            )
    end) as problem
from offered;

create or replace macro store.raise(problem) as case when problem is null then true else error(problem) end;

-- One row a unit whose output speed suits the duty.
create or replace macro store.candidates(input) as table
with
-- Two rows: the ratios of bare units that suit, and the output speeds of gearmotors
windows as (
    select
        duty.n1_rpm as wanted_n1_rpm,
        duty.n2_rpm * (1 - duty.speed_tolerance) * (1 - 1e-9) as slowest,
        duty.n2_rpm * (1 + duty.speed_tolerance) * (1 + 1e-9) as fastest,
        unnest([
            case when duty.kind = 'gearmotor' then null
                else [duty.n1_rpm / fastest, duty.n1_rpm / greatest(slowest, 1e-12)] end,
            case when duty.kind = 'unit' or duty.prime_mover <> 'electric' then null else [-fastest, -slowest] end
        ]) as span
    from query_table(input)
),
-- One row a unit in those windows, at the rating that governs the input speed
found as (
    select unit_id
    from windows
    join store.selection_units on speed_key between span[1] and span[2]
    where coalesce(wanted_n1_rpm > n1_above and wanted_n1_rpm <= n1_up_to, true)
)
select duty, highest_step_nm, unit_id as case_id, book, unit
from found
join store.selection_units as unit using (unit_id)
join store.selection_releases as book using (release_id)
cross join query_table(input)
where book.catalog = coalesce(duty.catalog, book.catalog) and coalesce(book.release = duty.release, book.is_current);

-- One row: the unit that the duty names, or what is wrong with the name. `unit` is null for a data sheet.
create or replace macro store.named_unit(input) as table
with
-- One row a rating or gearmotor of the model
of_model as (
    select
        duty, book, unit,
        coalesce(unit.motor_n2_rpm, duty.n1_rpm / unit.ratio) as n2_rpm,
        case
            when duty.ratio is not null then case
                when abs(unit.ratio / duty.ratio - 1) < 0.005 then abs(unit.ratio / duty.ratio - 1)
                when unit.nominal_ratio = duty.ratio then 0.005
            end
            when duty.n2_rpm is not null and unit.speed_key is not null then abs(n2_rpm / duty.n2_rpm - 1)
            when duty.n2_rpm is null and unit.speed_key is not null then 0
        end as distance
    from query_table(input)
    join store.selection_units as unit on unit.model_key = store.name_key(duty.model)
    join store.selection_releases as book using (release_id)
    where book.catalog = coalesce(duty.catalog, book.catalog) and coalesce(book.release = duty.release, book.is_current)
),
-- The same, ranked: the nearest bare unit comes first, unless a motor is named
ranked as (
    select
        book, unit,
        distance is not null
            and coalesce(duty.n1_rpm > unit.n1_above and duty.n1_rpm <= unit.n1_up_to, true)
            and (duty.variant is null or store.name_key(unit.variant) = store.name_key(duty.variant))
            and (duty.motor is null or store.name_key(unit.motor) = store.name_key(duty.motor))
            and (duty.motor_kw is null or abs(unit.motor_kw / duty.motor_kw - 1) < 1e-6) is true as fits,
        rank() over (order by fits desc nulls last, unit.kind desc, distance) as place
    from of_model
),
-- One row: the best fits, and what else there is
summary as (
    select
        list({book: book, unit: unit} order by unit.unit_id) filter (fits and place = 1) as best,
        any_value({book: book, unit: unit}) filter (unit.speed_key is null) as unreadable,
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
    join query_table(input) on book.catalog = coalesce(duty.catalog, book.catalog)
    where coalesce(book.release = duty.release, book.is_current)
),
-- One row: the duty with its unit. A ratio that was withheld may be the one asked for.
chosen as (
    select
        *,
        coalesce(best[1], unreadable) as pick,
        coalesce(duty.rated_torque_nm, duty.rated_power_kw) is not null
            or (len(coalesce(ratios, [])) = 0 and duty.catalog is not null and is_in_a_table) as is_data_sheet
    from query_table(input), summary, models
)
select
    duty,
    highest_step_nm,
    1::bigint as case_id,
    coalesce(pick.book, sheet_book) as book,
    pick.unit as unit,
    coalesce(problem, case
        when len(best) > 1 then
            concat('model: several units fit ', duty.model, '; expected one of ', choices::varchar)
        when pick is not null and coalesce(best[1].unit.speed_key, duty.ratio, duty.n2_rpm) is not null then null
        when is_data_sheet and coalesce(duty.ratio, duty.n2_rpm) is null then
            'ratio: it is missing; expected ratio or n2_rpm'
        when is_data_sheet then null
        when len(choices) > 0 then
            concat(
                'ratio: ', duty.model, ' has no such unit; expected one of ',
                case when has_choices then choices::varchar else ratios::varchar end
            )
        else concat(
            'model: ', coalesce(duty.model || ' is unknown', 'it is missing'),
            '; expected rated_torque_nm from a data sheet, or one of ', coalesce(models[:60], [])::varchar,
            case when len(models) > 60 then ' and more' else '' end
        )
    end) as problem
from chosen
left join store.selection_releases as sheet_book
    on sheet_book.catalog is not distinct from duty.catalog
    and (sheet_book.release_id = 0 or coalesce(sheet_book.release = duty.release, sheet_book.is_current));

-- One row each: what the public macros would raise, or null.
create or replace macro store.problem_with_search(input) as table
select problem from store.checked_duty(input, 'select');

create or replace macro store.problem_with_unit(input) as table
with _duties as materialized (from store.checked_duty(input, 'verify'))
select problem from store.named_unit('_duties');
