-- The bodies of `select_units`, `verify_unit` and `service_factor`. Their arguments come from `selection_macros.py`.

-- One row a unit that suits a duty, with its result. Planning takes most of a search's time, so it leaves out the
-- methods that have no unit to find.
create or replace macro store.search(duties) as table
with
_candidates as (from store.candidates(duties)),
_cases as materialized (from store.cases('_candidates')),
_own as materialized (from store.checks_of_rated_methods('_cases'))
from store.results('_cases', '_own');

-- One row a unit of `units`, with its result.
create or replace macro store.verified(units) as table
with
_cases as materialized (from store.cases(units)),
_own as materialized (from store.checks_of_all_methods('_cases'))
from store.results('_cases', '_own');

-- One row a candidate, best first: by verdict, then the smallest model, then the nearest speed.
create or replace macro store.select_units(arguments) as table
with
_read as materialized (from store.read_duty(arguments, 'select')),
_duties as materialized (from _read where problem is null)
select
    book.catalog as catalog,
    model,
    ratio,
    round(found.n2_rpm, 4) as n2_rpm,
    verdict, governing_check, utilisation, note,
    unit.nominal_ratio as nominal_ratio,
    unit.variant as variant,
    unit.motor as motor,
    unit.motor_kw as motor_kw,
    unit.flanges as flanges,
    book.release as release,
    row_number() over (
        order by
            severity, unit.size_nm nulls last, abs(found.n2_rpm - duty.n2_rpm), unit.motor_kw nulls first,
            book.catalog, model, unit.row_id
    ) as rank,
    assumed, not_checked,
    book.is_draft as is_draft,
    service_factor, rated_torque_nm, mass_kg, remarks, suggested_motor_kw, motor_note
from store.search('_duties') as found
where verdict <> 'fail' or duty.include_failed
-- Gives no row. A bad duty is refused here, since DuckDB may skip a filter within a search that finds nothing.
union all by name
select null as rank from _read where not store.raise(problem)
order by rank;

-- One row a check. The columns after `position` are of the unit, and the same in every row.
create or replace macro store.verify_unit(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'verify')),
_named as materialized (from store.named_unit('_duties', false) where store.raise(problem)),
-- One row a check
checks as (
    select *, unnest(shown) as made, generate_subscripts(shown, 1) as position
    from (
        select *, list_filter(checks, lambda made: made.name <> 'service_factor') as shown from store.verified('_named')
    )
)
select
    made.name as "check",
    round(made.demand, 4) as demand,
    round(made.allowed, 4) as "limit",
    made.unit as unit,
    round(made.utilisation, 4) as utilisation,
    store.status_of(made.severity) as status,
    store.source_of(book, store.pages_of(made.figures)) as source,
    store.working_of(made) as factors,
    store.note_of(made.figures, made.note) as note,
    case when made.name in ('torque', 'peak_torque') and made.demand_from[1].value > 0
        then round(made.allowed / made.demand_from[1].value, 4) end as safety,
    book.catalog as catalog,
    book.release as release,
    model, ratio, position, assumed, not_checked,
    book.is_draft as is_draft,
    service_factor, rated_torque_nm, mass_kg, remarks, suggested_motor_kw, motor_note
from checks
order by position;

-- One row. `factor` is null unless `status` is `pass`.
create or replace macro store.service_factor(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'factor') where store.raise(problem)),
-- One row: the duty, with no unit
_unitless as (
    select duty, request, book, unit
    from _duties
    join store.selection_releases as book
        on book.catalog = duty.catalog and coalesce(book.release = duty.release, book.is_current)
    left join (from store.selection_units limit 0) as unit on true
),
factor as (
    select *, list_filter(checks, lambda made: made.name = 'service_factor')[1] as made from store.verified('_unitless')
)
select
    service_factor as factor,
    store.status_of(made.severity) as status,
    store.source_of(book, store.pages_of(made.figures)) as source,
    coalesce(store.working_of(made), 'this method has none') as factors,
    store.note_of(made.figures, made.note) as note,
    load_class,
    book.catalog as catalog,
    book.release as release
from factor;

-- One row each: what a public macro would raise, or null. With these, a list of duties goes on past a bad one.
create or replace macro store.find_select_problem(arguments) as table
select problem from store.read_duty(arguments, 'select');

create or replace macro store.find_verify_problem(arguments) as table
with _duties as materialized (from store.read_duty(arguments, 'verify'))
select problem from store.named_unit('_duties', false);
