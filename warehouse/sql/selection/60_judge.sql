-- From a check's numbers to its status.

-- The margin absorbs only floating-point noise.
create or replace macro store.is_exceeded(demand, allowed, strictly) as
    demand - allowed > case when strictly then -1e-9 else 1e-9 end * greatest(abs(allowed), 1);

create or replace macro store.doubt_of(figure) as
    case when figure.value is null and figure.name is not null then coalesce(figure.status, 'incomplete') end;

-- Why figures are in doubt, and which are flagged or corrected, in words.
create or replace macro store.doubts_in(figures) as list_transform(
    list_filter(figures, lambda figure: figure.value is null),
    lambda figure: coalesce(figure.note, figure.name || ' is lacking')
);
create or replace macro store.remarks_in(figures) as list_transform(
    list_filter(figures, lambda figure: figure.value is not null), lambda figure: figure.note
);

-- One row a check of a unit, with its status. The service factor is among them.
create or replace macro store.judged(cases, own_checks) as table
with
-- One row a check of a case: the method's own, and each common one that it has not replaced
made as (
    from query_table(own_checks) where "check" <> 'service_factor'
    union all by name
    select common.*
    from (
        from store.rating_checks(cases, own_checks)
        union all from store.range_checks(cases)
        union all from store.further_checks(cases)
    ) as common
    -- Not an anti join: DuckDB 1.4 cannot run one within a lateral join.
    left join query_table(own_checks) as own
        on own.case_id = common.case_id and own."check" = common."check" and own."check" <> 'service_factor'
    where common."check" is not null and own.case_id is null
),
-- The same, compared. A sum that has overflowed, or divided by 0, is no number.
_compared as materialized (
    select
        candidate_id, at_best, "check", made.unit, demand_from, limit_from, provided, note, assumes, fields,
        made.status,
        coalesce(kind, 'load') as kind,
        coalesce(if_exceeded, 'fail') as if_exceeded,
        case when isfinite(made.demand) then made.demand end as demand,
        case when isfinite(made."limit") then made."limit" end as allowed,
        coalesce(store.is_exceeded(made.demand, allowed, strictly) and not isnan(made.demand), false) as is_exceeded
    from made
    join query_table(cases) using (case_id)
),
-- One row a check that is over its limit even at best
hopeless as (
    select candidate_id, "check", any_value({demand: demand, allowed: allowed}) as best
    from _compared
    where at_best and is_exceeded and (if_exceeded = 'fail' or kind = 'load')
    group by candidate_id, "check"
),
-- One row a check as it is, or as it is at best if it fails even so
settled as (
    select
        this.* exclude (at_best) replace (
            coalesce(this.demand, best.demand) as demand,
            coalesce(this.allowed, best.allowed) as allowed,
            is_exceeded or best is not null as is_exceeded
        ),
        flatten([demand_from, limit_from, provided]) as figures
    from _compared as this
    left join hopeless
        on hopeless.candidate_id = this.candidate_id and hopeless."check" = this."check"
        and this.demand + this.allowed is null
    where not at_best
)
select
    candidate_id, "check", unit, demand, allowed, demand_from, limit_from, provided, figures,
    list_max(list_transform(figures, lambda figure: case when store.doubt_of(figure) is not null
        then store.severity(store.doubt_of(figure)) end)) as doubt,
    greatest(doubt, case
        when kind = 'ruling' then store.severity(status)
        when is_exceeded then store.severity(if_exceeded)
        when demand is null or allowed is null and "check" <> 'service_factor' then store.severity('incomplete')
        else store.severity('pass')
    end) as severity,
    case when kind = 'load' and allowed > 0 and (doubt is null or is_exceeded) then round(demand / allowed, 9) end
        as utilisation,
    coalesce(note, case
        when is_exceeded and if_exceeded = 'consult' then 'beyond what the catalogue covers'
        when kind <> 'ruling' and severity = store.severity('incomplete') and doubt is null then 'a figure is lacking'
    end) as note,
    list_append(list_transform(figures, lambda figure: figure.assumes), assumes) as assumptions,
    flatten(list_append(list_transform(figures, lambda figure: figure.fields), fields)) as fields
from settled;
