-- Which single change would mend a duty that no unit passes.

-- One row the duty as it is, and one for each change: a cooling that some catalogue knows, or the next ratio.
create or replace macro store.changed_duties(duties) as table
with
-- One row a change. Within a quarter of the wanted speed lies the next ratio of any usual series.
changes as (
    select distinct 'cooling ' || cooling as remedy, cooling, null::double as speed_tolerance
    from (select unnest(coolings) as cooling from store.selection_releases)
    where cooling not in ('natural', 'enclosed')
    union all
    values ('next ratio', null, 0.25), (null, null, null)
)
select
    struct_update(
        duty,
        cooling := coalesce(changes.cooling, duty.cooling),
        speed_tolerance := greatest(changes.speed_tolerance, duty.speed_tolerance)
    ) as duty,
    struct_update(request, remedy := remedy) as request
from query_table(duties), changes
where changes.cooling is distinct from duty.cooling
    and (changes.speed_tolerance is null or not store.names_a_unit(duty));

-- One row a change that gives a better verdict, with the best unit that it brings. A duty that names a unit keeps it.
create or replace macro store.remedies(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'remedy') where store.raise(problem)),
_changed as materialized (from store.changed_duties('_duties')),
_searches as (from _changed where not store.names_a_unit(duty)),
_units as (
    from store.candidates('_searches')
    union all by name
    select changed.duty, changed.request, book, unit
    from store.named_unit('_duties', false) as named, _changed as changed
    where store.names_a_unit(named.duty) and store.raise(case when store.names_a_unit(named.duty) then problem end)
),
-- One row a unit under a change that its own catalogue knows
tried as (
    select *, request.remedy as remedy, min(severity) filter (request.remedy is null) over () as unchanged
    from store.verified('_units')
    where request.remedy is null or request.remedy = 'next ratio' or list_contains(book.coolings, duty.cooling)
),
-- One row a change. Of other ratios the nearest is the best.
best as (
    select *
    from tried
    where remedy is not null and severity < coalesce(unchanged, store.severity('fail'))
    qualify row_number() over (
        partition by remedy
        order by
            severity, case when remedy = 'next ratio' then round(abs(n2_rpm / duty.n2_rpm - 1), 2) end,
            unit.size_nm nulls last, abs(n2_rpm - duty.n2_rpm), book.catalog, model, unit.row_id
    ) = 1
)
select
    remedy,
    book.catalog as catalog,
    model,
    ratio,
    round(best.n2_rpm, 4) as n2_rpm,
    verdict, governing_check, utilisation, note,
    unit.variant as variant,
    unit.motor as motor,
    unit.motor_kw as motor_kw,
    book.release as release,
    row_number() over (order by severity, remedy = 'next ratio', remedy <> 'cooling fan', remedy) as rank
from best
order by rank;

create or replace macro store.find_remedy_problem(arguments) as table
with _duties as materialized (from store.read_duty(arguments, 'remedy'))
select case when store.names_a_unit(named.duty) then named.problem else _duties.problem end as problem
from store.named_unit('_duties', false) as named, _duties;
