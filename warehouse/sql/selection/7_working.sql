-- How checks are worked out. A method gives each case its `service_factor` formula, `own_figures` and `checks`.

-- The figures that every case has, in the order of `planned`'s `numbers`: worked out, then rated, then implied.
create or replace macro store.number_names() as [
    'torque_nm', 'output_power_kw', 'peak_torque_nm', 'n1_rpm', 'ratio', 'speed_deviation', 'held_power', 'held_torque',
    'zone_category',
    'rated_torque_nm', 'rated_power_kw', 'efficiency', 'rated_fr1_n', 'rated_fr2_n', 'rated_fa2_n',
    'motor_kw', 'motor_torque_nm', 'motor_service_factor'
];

-- One row a case, with its checks and its numbers. `methods` holds what the methods made of `input`.
create or replace macro store.planned(input, methods) as table
select
    case_id, own_figures, implied_efficiency,
    book.release_id as release_id,
    unit.page as unit_page,
    case
        when duty.service_factor is not null then '* service_factor'
        else concat('* ' || nullif(service_factor, ''), case when duty.reliability > 1 then ' * reliability' end)
    end as factor_formula,
    concat_ws('¶', common_checks, checks) as checks,
    [
        torque_nm, power_kw, peak_torque_nm, n1_rpm, ratio, abs(n2_rpm / duty.n2_rpm - 1),
        rated_n1_rpm / n1_rpm, n1_rpm / rated_n1_rpm, try_cast(duty.atex_zone as integer) % 10 + 1,
        unit.torque_nm, unit.power_kw, unit.efficiency, unit.fr1_n, unit.fr2_n, unit.fa2_n,
        unit.motor_kw, unit.motor_torque_nm, unit.motor_service_factor
    ] as numbers
from store.common_checks(input)
join query_table(methods) using (case_id);

-- One row a term of a check, for each distinct plan. A check with no terms has a row with no name.
create or replace macro store.terms(plans, duties, found) as table
with
-- One row a check, in the place of the first of its name and with the words of the last
checks as (
    select
        plan_id, release_id, factor_formula,
        min(number) as check_number,
        string_split(arg_max(words, number), '§') as parts
    from (
        select *, unnest(string_split(checks, '¶')) as words, unnest(range(len(string_split(checks, '¶')))) as number
        from (select distinct plan_id, release_id, factor_formula, checks from query_table(plans))
    )
    group by plan_id, release_id, factor_formula, string_split(words, '§')[1]
),
-- The same, with its formulas cut into terms
spelled as (
    select
        *,
        regexp_extract_all(
            regexp_replace('* ' || parts[5], '\* service_factor\b', factor_formula), '[*/&] [a-z][^*/&]*'
        ) as demand,
        regexp_extract_all('* ' || parts[6], '[*/&] [a-z][^*/&]*') as allowed
    from checks
    where len(parts) > 1
),
-- One row a term
terms as (
    select
        plan_id, release_id, check_number, parts, len(demand) as demand_terms,
        unnest(demand || allowed) as term,
        unnest(range(1, greatest(len(demand) + len(allowed), 1) + 1)) as term_number
    from spelled
),
-- The same, named
named as (select *, trim(term[3:]) as name from terms)
select
    plan_id, check_number, term_number, named.name,
    parts[1] as "check",
    parts[2] as unit,
    list_position(['incomplete', 'consult', 'fail'], parts[3]) as exceeded_rank,
    parts[4] as kind,
    parts[7] as remark,
    term_number <= demand_terms as in_demand,
    case term[1] when '*' then 1 when '/' then -1 else 0 end as exponent,
    list_position(store.number_names(), named.name) as slot,
    given[named.name] as given,
    entry.value, entry.high, entry.doubt, entry.page
from named
cross join query_table(duties)
left join query_table(found) as entry on entry.owner_id = -release_id - 1 and entry.name = named.name;

-- One row a check of a case, worked out.
create or replace macro store.worked(input, duties, found) as table
with
_plans as materialized (select *, hash(release_id, factor_formula, checks) as plan_id from query_table(input)),
-- One row a term of a case. Its figure is the first of: the method's own, worked out, given, rated, looked up.
sourced as (
    select
        case_id, check_number, term_number, term.name, "check", unit, exceeded_rank, kind, remark, in_demand, exponent,
        unit_page,
        coalesce(own_figures[term.name], case when slot <= 9 then numbers[slot] end, given) as stated,
        numbers[slot] as rated,
        case when slot = 12 then implied_efficiency end as implied,
        coalesce(entry.value, term.value) as low,
        coalesce(entry.high, term.high) as high,
        coalesce(entry.doubt, term.doubt) as entry_doubt,
        coalesce(entry.page, term.page) as entry_page
    from _plans
    join store.terms('_plans', duties, found) as term using (plan_id)
    left join query_table(found) as entry on entry.owner_id = case_id and entry.name = term.name
),
-- The same, with its number: the severe one of several entries, but the mild one while the entry is unknown.
-- That way a check fails only if it would fail whatever the missing figure is. A withheld rating is NaN.
valued as (
    select
        *,
        case
            when name is null or isfinite(coalesce(stated, rated)) then 0
            when isnan(rated) then 31
            when entry_doubt > 0 then entry_doubt
            when low is null and (entry_doubt = 0 or implied is null) then 30
            else 0
        end as doubt,
        case
            when isfinite(coalesce(stated, rated)) then coalesce(stated, rated)
            when isnan(rated) then null
            when entry_doubt is null then implied
            when (in_demand = (exponent > 0)) = (entry_doubt < 30) then high
            else low
        end as number,
        case when stated is null then case when rated is null then entry_page else unit_page end end as page
    from sourced
),
-- One row a check: its two products, and the doubts about each. A lacking figure leaves a limit unknown,
-- and a demand no less than the product of the rest.
products as (
    select
        case_id, check_number,
        any_value("check") as "check", any_value(unit) as unit, any_value(remark) as remark,
        any_value(exceeded_rank) as exceeded_rank, any_value(kind) as kind,
        coalesce(product(case when in_demand then pow(number, exponent) end), 1) as demand,
        product(case when not in_demand and exponent <> 0 then coalesce(pow(number, exponent), 'nan') end) as allowed,
        max(case when term_number = 1 and exponent <> 0 then number end) as bare_demand,
        max(case when in_demand then store.doubt_rank(doubt) else 0 end) as demand_rank,
        max(case when in_demand then 0 else store.doubt_rank(doubt) end) as limit_rank,
        min(case when doubt > 0 then name || ' ' || store.doubt_text(doubt) end) as first_doubt,
        list({
            place: term_number, name: name, in_demand: in_demand, exponent: exponent, number: number, doubt: doubt,
            page: page
        }) as terms
    from valued
    group by case_id, check_number
),
-- The same, compared. The margin absorbs only floating-point noise.
compared as (
    select
        *,
        (
            not isnan(allowed) and bare_demand is not null
            and demand - allowed > case kind when 'strict' then -1e-9 else 1e-9 end * greatest(abs(allowed), 1)
        ) is true as is_exceeded
    from products
)
select
    case_id, check_number, "check", unit, bare_demand, terms, first_doubt,
    case when demand_rank = 0 or is_exceeded then demand end as demand,
    case when limit_rank = 0 or is_exceeded then allowed end as allowed,
    compared.allowed is not null as compares,
    case when kind <> 'range' and compared.allowed > 0 and (demand_rank + limit_rank = 0 or is_exceeded)
        then round(compared.demand / compared.allowed, 9) end as utilisation,
    greatest(demand_rank, limit_rank, case when is_exceeded or compared.allowed is null then exceeded_rank end) as rank,
    case
        when remark <> '' then remark
        when is_exceeded and exceeded_rank = 2 then 'beyond what the catalogue covers'
    end as remark
from compared;

-- Why a check is in doubt, in words.
create or replace macro store.note_of(terms, remark) as nullif(concat_ws(
    '; ',
    list_aggregate(
        list_transform(
            list_filter(list_sort(terms), lambda it: it.doubt > 0),
            lambda it: it.name || ' ' || store.doubt_text(it.doubt)
        ),
        'string_agg', '; '
    ),
    remark
), '');

-- A check's terms as a formula: `torque_nm 3000 × starts_factor 1.12 (p. 4) against rated_torque_nm 3384 (p. 9)`.
create or replace macro store.formula_of(terms) as regexp_replace(
    list_aggregate(
        list_transform(list_sort(terms), lambda it: case
            when it.place = len(list_filter(terms, lambda other: other.in_demand)) + 1 then ' against '
            else [' ÷ ', ', with ', ' × '][it.exponent + 2]
        end || it.name || concat(
            ' ', coalesce(case when it.doubt < 30 then store.shown(it.number) end, '?'), ' (p. ' || it.page || ')'
        )),
        'string_agg', ''
    ),
    '^( × |, with )', ''
);

-- Where a check's figures stand.
create or replace macro store.source_of(book, pages) as coalesce(
    book.catalog || ' ' || book.release || ', p. '
        || list_aggregate(list_sort(list_distinct(pages)), 'string_agg', ', '),
    'the duty'
);
