-- The checks that every method makes, and how any check is worked out.

-- One row a case, with the common checks. A method replaces one by making a check of the same name.
-- Each load that the duty gives is checked here, so that one the method knows no limit for comes out `incomplete`.
create or replace macro store.common_checks(input) as table
with
-- One row a case, with the names of its figures
named as (
    select
        *,
        list_transform(figures, lambda figure: figure.name) as names,
        if(rated_n1_rpm is null and list_contains(book.tables, 'rated_speed') and unit.kind is null, '(rated_speed)', null)
            as unknown_speed
    from query_table(input)
)
select
    *,
    [
        store.limit_check(
            'torque', 'Nm', ['torque_nm', 'service_factor'],
            ['rated_torque_nm', if(n1_rpm > rated_n1_rpm, 'speed_correction', unknown_speed)],
            applies := list_contains(names, 'rated_torque_nm') or not list_contains(names, 'rated_power_kw')
        ),
        store.limit_check(
            'power', 'kW',
            [
                'output_power_kw',
                if(unit.power_at_input = false and duty.rated_power_kw is null, null, '/efficiency'),
                'service_factor'
            ],
            [
                'rated_power_kw',
                case
                    when n1_rpm < rated_n1_rpm then 'speed_correction'
                    -- A catalogue's power says nothing without its speed, unless a torque stands beside it.
                    when coalesce(rated_n1_rpm, duty.rated_power_kw, unit.torque_nm) is null then '(rated_n1_rpm)'
                    else unknown_speed
                end
            ],
            applies := list_contains(names, 'rated_power_kw')
        ),
        store.limit_check(
            'motor_power', 'kW', ['output_power_kw', '/efficiency'], ['motor_kw'],
            applies := unit.kind = 'gearmotor' and unit.motor_torque_nm is null
        ),
        store.limit_check(
            'motor_torque', 'Nm', ['torque_nm'], ['motor_torque_nm'], applies := unit.motor_torque_nm is not null
        ),
        store.limit_check(
            'peak_torque', 'Nm', ['peak_torque_nm'],
            [if(list_contains(names, 'rated_peak_torque_nm'), 'rated_peak_torque_nm', 'rated_torque_nm')],
            applies := peak_torque_nm is not null,
            exceeded := if(list_contains(names, 'rated_peak_torque_nm'), 'fail', 'consult')
        ),
        store.limit_check(
            'input_radial_load', 'N', ['fr1_n'],
            ['rated_fr1_n', if(duty.fr1_distance_mm is null, null, 'load_position_factor')],
            applies := duty.fr1_n > 0
        ),
        store.limit_check('input_axial_load', 'N', ['fa1_n'], ['rated_fa1_n'], applies := duty.fa1_n > 0),
        store.limit_check(
            'output_radial_load', 'N',
            if(duty.drive is null, ['fr2_n'], ['torque_nm', 'connection_factor: ' || duty.drive, '/pulley_mm']),
            ['rated_fr2_n'],
            applies := duty.fr2_n > 0 or duty.drive is not null
        ),
        store.range_check(
            'output_load_distance', 'mm', 'fr2_distance_mm', 'output_load_distance',
            applies := duty.fr2_distance_mm is not null
        ),
        store.limit_check('output_axial_load', 'N', ['fa2_n'], ['rated_fa2_n'], applies := duty.fa2_n > 0),
        store.ruling(
            'spectrum_shaft_loads', 'incomplete', 'this method cannot weigh radial loads: give fr1_n and fr2_n',
            applies := list_max(list_transform(duty.spectrum, lambda step: greatest(step.fr1_n, step.fr2_n))) > 0
        ),
        store.limit_check(
            'backstop_torque', 'Nm', ['backstop_torque_nm', '/efficiency', '/ratio'], ['backstop_torque'],
            applies := duty.backstop_torque_nm is not null, strictly := true
        ),
        store.limit_check(
            'brake_torque', 'Nm', ['brake_torque_nm', 'ratio', 'efficiency'], ['rated_torque_nm'],
            applies := duty.brake_torque_nm is not null, strictly := true
        ),
        store.limit_check(
            'shrink_disc', 'Nm', ['peak_torque_nm'], ['shrink_disc_torque_nm'],
            applies := duty.shrink_disc_torque_nm is not null, strictly := true
        ),
        store.limit_check('life', 'h', ['life_h'], ['calculated_life_h'], applies := duty.life_h is not null),
        store.limit_check(
            'output_speed', null, ['speed_deviation'], ['speed_tolerance'],
            applies := duty.n2_rpm is not null and coalesce(duty.ratio, unit.speed_key) is not null, of_load := false
        ),
        store.range_check(
            'max_input_speed', 'rpm', 'n1_rpm', 'max_input_speed', list_contains(book.tables, 'max_input_speed')
        ),
        store.range_check(
            'min_input_speed', 'rpm', 'min_input_speed', 'n1_rpm', list_contains(book.tables, 'min_input_speed')
        ),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c', list_contains(book.tables, 'min_ambient')),
        store.range_check('max_ambient', '°C', 'ambient_c', 'max_ambient', list_contains(book.tables, 'max_ambient')),
        store.range_check('altitude', 'm', 'altitude_m', 'max_altitude', list_contains(book.tables, 'max_altitude')),
        store.range_check('motor_frame', null, 'motor_frame', 'max_motor_frame', duty.motor_frame is not null),
        -- Equipment of category 1, 2 or 3 may work in zones 0 and 20, 1 and 21, 2 and 22, and in the milder ones.
        store.ruling(
            'atex_zone',
            if(store.value_of(figures, 'atex_category') > try_cast(duty.atex_zone as integer) % 10 + 1, 'fail', 'pass'),
            'order the ATEX version', applies := duty.atex_zone is not null, rests_on := ['(atex_category)']
        ),
        store.limit_check(
            'atex_class', '°C', ['atex_surface_temperature'], ['atex_class_temperature: ' || duty.atex_class],
            applies := duty.atex_class is not null, exceeded := 'consult', of_load := false
        ),
        store.range_check(
            'atex_ambient', '°C', 'ambient_c', 'atex_max_ambient', coalesce(duty.atex_zone, duty.atex_class) is not null
        ),
        store.ruling('special_use', 'consult', duty.special_use, applies := duty.special_use is not null)
    ] as common_checks
from named;

-- The absorbed power, as the names of a demand: the duty's own figure if it is the greater.
create or replace macro store.input_power(duty, power_kw, efficiency) as
    if(duty.input_power_kw >= power_kw / coalesce(efficiency, 1), ['input_power_kw'], ['output_power_kw', '/efficiency']);

-- One row a case, with its checks and all their figures. A method's own figures come before the others.
create or replace macro store.planned(input) as table
with
methods as (from store.method_checks(input))
select
    case_id,
    own_figures || figures as figures,
    list_transform(own_figures, lambda figure: figure.name) || names as names,
    if(
        duty.service_factor is null,
        service_factor || [if(duty.reliability > 1, 'reliability', null)],
        ['service_factor']
    ) as factor_terms,
    -- The method's version of a common check stands in its place.
    list_filter(
        list_transform(common_checks, lambda common: coalesce(checks[list_position(own_names, common.name)], common))
            || list_filter(checks, lambda own: not list_contains(common_names, own.name)),
        lambda it: it.applies
    ) as checks
from (select *, list_transform(common_checks, lambda it: it.name) as common_names from store.common_checks(input))
join (select *, list_transform(checks, lambda it: it.name) as own_names from methods) using (case_id);

-- One row a check of a case, worked out.
create or replace macro store.worked(input) as table
with
-- One row a check
listed as (
    select case_id, figures, names, factor_terms, unnest(checks) as it, generate_subscripts(checks, 1) as check_number
    from query_table(input)
),
-- The same, with its terms in one list
spelled as (
    select
        *,
        flatten(list_transform(it.demand, lambda term: if(term = 'service_factor', factor_terms, [term]))) as demand
    from listed
),
-- One row a term. A null term at the end keeps a check that has none.
terms as (
    select
        case_id, check_number, figures, names,
        it.name as "check", it.unit as unit, it.exceeded as exceeded, it.strictly as strictly,
        it.of_load as of_load, it.note as remark,
        len(demand) as demand_terms,
        unnest(demand || it.allowed || [null]) as term,
        unnest(range(1, len(demand) + len(it.allowed) + 2)) as term_number
    from spelled
),
-- The same, with its figure
found as (
    select
        * exclude (figures, names),
        term_number <= demand_terms as in_demand,
        starts_with(term, '/') as divides,
        not starts_with(term, '(') as counts,
        figures[list_position(names, trim(term, '/()'))] as figure
    from terms
    where term is not null or term_number = demand_terms + 1
),
-- The same, with its number: the severe one of several entries, but the mild one while the entry is in doubt.
-- That way a check fails only if it would fail whatever the missing figure is.
valued as (
    select
        *,
        case
            when term is null then 0
            when figure is null or figure.status = 0 and figure.value is null and counts then 1
            when figure.status = 0 and figure.value is null and figure.note = 'is quarantined' then 1
            else figure.status
        end as rank,
        if((in_demand <> divides) = (figure.status <> 1), coalesce(figure.high, figure.value), figure.value) as number
    from found
),
-- One row a check: its two products, and the worst of its figures
products as (
    select
        case_id, check_number, "check", unit, exceeded, strictly, of_load, remark,
        coalesce(product(if(divides, 1 / number, number)) filter (in_demand and counts), 1) as demand,
        product(if(divides, 1 / number, number)) filter (not in_demand and counts) as allowed,
        any_value(number) filter (term_number = 1 and counts) as bare_demand,
        count(*) filter (not in_demand and counts) > 0 as compares,
        count(*) filter (not in_demand and counts and number is null) = 0 as limit_is_bounded,
        coalesce(max(rank) filter (in_demand), 0) as demand_rank,
        coalesce(max(rank) filter (not in_demand), 0) as limit_rank,
        list({number: term_number, text: trim(term, '/()') || ' ' || coalesce(figure.note, 'is lacking')})
            filter (rank > 0) as doubts,
        list({
            number: term_number, in_demand: in_demand, term: term, page: figure.page,
            value: if(rank = 1, null, number), note: if(rank = 0, figure.note, null)
        }) filter (term is not null) as working
    from valued
    group by case_id, check_number, "check", unit, exceeded, strictly, of_load, remark
),
-- The same, compared. The margin absorbs only floating-point noise.
compared as (
    select
        *,
        coalesce(
            limit_is_bounded and bare_demand is not null
                and demand - allowed > if(strictly, -1e-9, 1e-9) * greatest(abs(allowed), 1),
            false
        ) as is_exceeded
    from products
)
select
    case_id, check_number, "check", unit, bare_demand, working,
    if(demand_rank = 0 or is_exceeded, demand, null) as demand,
    if(limit_rank = 0 or is_exceeded, allowed, null) as allowed,
    compares,
    if(of_load and (demand_rank + limit_rank = 0 or is_exceeded), compared.demand / compared.allowed, null)
        as utilisation,
    greatest(demand_rank, limit_rank, if(is_exceeded or not compares, store.status_rank(exceeded), 0)) as rank,
    doubts,
    coalesce(remark, if(is_exceeded and exceeded = 'consult', 'beyond what the catalogue covers', null)) as remark
from compared;

-- Why a check is in doubt, in words.
create or replace macro store.note_of(doubts, remark) as nullif(
    concat_ws('; ', list_aggregate(list_transform(list_sort(doubts), lambda it: it.text), 'string_agg', '; '), remark),
    ''
);

-- A check's terms as a formula: `torque_nm 3000 × starts_factor 1.12 (p. 4) against rated_torque_nm 3384 (p. 9)`.
create or replace macro store.formula_of(working) as regexp_replace(
    list_aggregate(
        list_transform(list_sort(working), lambda it, place: concat(
            case
                when place = list_position(list_transform(list_sort(working), lambda t: t.in_demand), false)
                    then ' against '
                when starts_with(it.term, '(') then ', with '
                when starts_with(it.term, '/') then ' ÷ '
                else ' × '
            end,
            trim(it.term, '/()'), ' ', coalesce(store.shown(it.value), it.note, '?'), ' (p. ' || it.page || ')'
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
