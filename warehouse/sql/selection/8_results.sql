-- The bodies of the public macros. Their argument lists are generated from the duty's fields.

-- One row a candidate, best first: by verdict, then the smallest model, then the nearest speed.
create or replace macro store.select_units(input) as table
with
_duties as materialized (from store.checked_duty(input, 'select') where store.raise(problem)),
_candidates as (from store.candidates('_duties')),
_cases as materialized (from store.cases('_candidates')),
_found as materialized (from store.looked_up('_cases', false)),
_ready as materialized (from store.with_entries('_cases', '_found')),
_methods as (from store.checks_of_rated_methods('_ready')),
_planned as (from store.planned('_ready', '_methods')),
-- One row a check, the higher the worse: by status, then by utilisation
_scored as (
    select *, rank * 1e4 + least(coalesce(utilisation, -1), 9e3) - check_number * 1e-11 as score
    from store.worked('_planned', '_duties', '_found')
),
-- One row a case
_governing as (
    select
        case_id,
        max(rank) as worst,
        arg_max("check", score) as governing_check,
        arg_max_null(utilisation, score) as utilisation,
        arg_max_null(coalesce(first_doubt, remark), score) as note
    from _scored
    group by case_id
),
-- One row a candidate to show
_shown as (
    select
        book.catalog as catalog, book.release as release, unit.model as model, unit.ratio as ratio,
        unit.nominal_ratio as nominal_ratio, unit.variant as variant, unit.motor as motor, unit.motor_kw as motor_kw,
        unit.flanges as flanges, unit.size_nm as size_nm, abs(n2_rpm - duty.n2_rpm) as off_rpm,
        case_id, n2_rpm, worst, governing_check, utilisation, note
    from _cases
    join _governing using (case_id)
    where worst < 3 or duty.include_failed
)
select
    catalog,
    model,
    ratio,
    round(n2_rpm, 4) as n2_rpm,
    store.status_name(worst) as verdict,
    governing_check,
    round(utilisation, 4) as utilisation,
    note, nominal_ratio, variant, motor, motor_kw, flanges, release,
    row_number() over (order by worst, size_nm nulls last, off_rpm, motor_kw nulls first, case_id) as rank
from _shown
order by rank;

-- One row a check.
create or replace macro store.verify_unit(input) as table
with
_duties as materialized (from store.checked_duty(input, 'verify')),
_named as materialized (from store.named_unit('_duties') where store.raise(problem)),
_cases as materialized (from store.cases('_named')),
_found as materialized (from store.looked_up('_cases', false)),
_ready as materialized (from store.with_entries('_cases', '_found')),
_methods as (from store.checks_of_all_methods('_ready')),
_planned as (from store.planned('_ready', '_methods')),
_worked as materialized (from store.worked('_planned', '_duties', '_found')),
-- One row a check that rests on a flagged or corrected figure
_remarked as (
    select case_id, check_number,
        list_aggregate(list_sort(list(distinct it.name || ' ' || odd.remark)), 'string_agg', '; ') as oddities
    from (select case_id, check_number, unnest(terms) as it from _worked)
    join _cases using (case_id)
    join store.selection_remarks as odd
        on odd.catalog = book.catalog and odd.release = book.release and odd.page = it.page and odd.number = it.number
    where odd.model is null or odd.model = unit.model
    group by case_id, check_number
)
select
    "check",
    case when compares then round(demand, 4) end as demand,
    round(allowed, 4) as "limit",
    nullif(worked.unit, '') as unit,
    round(utilisation, 4) as utilisation,
    store.status_name(rank) as status,
    store.source_of(book, list_transform(terms, lambda it: it.page)) as source,
    store.formula_of(terms) as factors,
    store.note_of(terms, nullif(concat_ws('; ', remark, oddities), '')) as note,
    case when "check" in ('torque', 'peak_torque') and bare_demand > 0 then round(allowed / bare_demand, 4) end
        as safety,
    book.catalog as catalog,
    book.release as release,
    coalesce(_cases.unit.model, duty.model) as model,
    ratio,
    row_number() over (order by check_number) as position
from _worked as worked
join _cases using (case_id)
left join _remarked using (case_id, check_number)
order by position;

-- One row. `factor` is null unless `status` is `pass`.
create or replace macro store.service_factor(input) as table
with
_duties as materialized (from store.checked_duty(input, 'factor') where store.raise(problem)),
-- One row: a case with no unit
_unitless as (
    select duty, highest_step_nm, 1::bigint as case_id, book, unit
    from _duties
    join store.selection_releases as book
        on book.catalog = duty.catalog and coalesce(book.release = duty.release, book.is_current)
    left join (from store.selection_units limit 0) as unit on true
),
_cases as materialized (from store.cases('_unitless')),
_found as materialized (from store.looked_up('_cases', false)),
_ready as materialized (from store.with_entries('_cases', '_found')),
_methods as (from store.checks_of_all_methods('_ready')),
_planned as (
    select * replace (store.ruling('service_factor', 'pass', '', rests_on := 'service_factor') as checks)
    from store.planned('_ready', '_methods')
)
select
    round(demand, 6) as factor,
    store.status_name(rank) as status,
    store.source_of(book, list_transform(terms, lambda it: it.page)) as source,
    coalesce(store.formula_of(terms), 'this method has none') as factors,
    store.note_of(terms, remark) as note,
    load_class,
    book.catalog as catalog,
    book.release as release
from store.worked('_planned', '_duties', '_found')
join _cases using (case_id);
