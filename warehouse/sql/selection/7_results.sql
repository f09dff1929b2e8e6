-- The bodies of the public macros. Their argument lists are generated from the duty's fields.

-- One row a candidate, best first: by verdict, then the smallest model, then the nearest speed.
create or replace macro store.select_units(input) as table
with
_duties as materialized (from store.checked_duty(input, 'select') where store.raise(problem)),
_candidates as (from store.candidates('_duties')),
_cases as materialized (from store.cases('_candidates')),
_figured as materialized (from store.figured('_cases')),
_planned as (from store.planned('_figured')),
-- One row a case: its worst check, and of equals the most used
_governing as (
    select
        case_id,
        max({
            rank: rank, order_by: coalesce(utilisation, -1), place: -check_number,
            "check": "check", utilisation: utilisation, doubts: doubts, remark: remark
        }) as worst
    from store.worked('_planned')
    group by case_id
)
select
    book.catalog as catalog,
    unit.model as model,
    unit.ratio as ratio,
    round(n2_rpm, 4) as n2_rpm,
    store.status_name(worst.rank) as verdict,
    worst."check" as governing_check,
    round(worst.utilisation, 4) as utilisation,
    store.note_of(worst.doubts, worst.remark) as note,
    unit.nominal_ratio as nominal_ratio,
    unit.variant as variant,
    unit.motor as motor,
    unit.motor_kw as motor_kw,
    unit.flanges as flanges,
    book.release as release,
    row_number() over (
        order by
            worst.rank, unit.size_nm nulls last, round(abs(_cases.n2_rpm - duty.n2_rpm), 9), unit.motor_kw nulls first,
            book.catalog, unit.model, case_id
    ) as rank
from _cases
join _governing using (case_id)
where worst.rank < 3 or duty.include_failed
order by rank;

-- One row a check.
create or replace macro store.verify_unit(input) as table
with
_duties as materialized (from store.checked_duty(input, 'verify')),
_named as materialized (from store.named_unit('_duties') where store.raise(problem)),
_cases as materialized (from store.cases('_named')),
_figured as materialized (from store.figured('_cases')),
_planned as (from store.planned('_figured'))
select
    "check",
    if(compares, round(demand, 4), null) as demand,
    round(allowed, 4) as "limit",
    worked.unit,
    round(utilisation, 4) as utilisation,
    store.status_name(rank) as status,
    store.source_of(book, list_transform(working, lambda it: it.page)) as source,
    store.formula_of(working) as factors,
    store.note_of(doubts, remark) as note,
    if("check" in ('torque', 'peak_torque'), round(allowed / bare_demand, 4), null) as safety,
    book.catalog as catalog,
    book.release as release,
    coalesce(_cases.unit.model, duty.model) as model,
    ratio,
    check_number as position
from store.worked('_planned') as worked
join _cases using (case_id)
order by position;

-- One row. `factor` is null unless `status` is `pass`.
create or replace macro store.service_factor(input) as table
with
_duties as materialized (from store.checked_duty(input, 'factor') where store.raise(problem)),
-- One row: a case with no unit
_unitless as (
    select duty, given_figures, 1::bigint as case_id, book, unit
    from _duties
    join store.selection_releases as book
        on book.catalog = duty.catalog and coalesce(book.release = duty.release, book.is_current)
    left join (from store.selection_units limit 0) as unit on true
),
_cases as materialized (from store.cases('_unitless')),
_figured as materialized (from store.figured('_cases')),
_planned as (
    select * replace ([store.ruling('service_factor', 'pass', null, rests_on := ['service_factor'])] as checks)
    from store.planned('_figured')
)
select
    round(demand, 6) as factor,
    store.status_name(rank) as status,
    store.source_of(book, list_transform(working, lambda it: it.page)) as source,
    coalesce(store.formula_of(working), 'this method has none') as factors,
    store.note_of(doubts, remark) as note,
    load_class,
    book.catalog as catalog,
    book.release as release
from store.worked('_planned')
join _cases using (case_id);
