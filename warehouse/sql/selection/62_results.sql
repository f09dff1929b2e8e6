-- The IEC sizes, for a catalogue that lists no motors.
create or replace macro store.standard_motors_kw() as [
    0.06, 0.09, 0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30, 37, 45, 55, 75,
    90, 110, 132, 160, 200, 250, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900, 1000
]::double[];

create or replace macro store.smallest_motor(motors_kw, load_kw) as
    list_min(list_filter(motors_kw, lambda motor_kw: motor_kw >= load_kw * (1 - 1e-9)));

-- Checks are shown in this order, and a method's others after them.
create or replace macro store.place_of(name) as coalesce(list_position([
    'torque', 'power', 'input_power', 'motor_torque', 'motor_power', 'peak_torque',
    'input_radial_load', 'input_axial_load', 'output_radial_load', 'output_load_distance', 'output_axial_load',
    'backstop_torque', 'brake_torque', 'shrink_disc', 'life', 'output_speed', 'max_input_speed', 'min_input_speed',
    'min_ambient', 'max_ambient', 'altitude', 'motor_frame', 'atex_zone', 'atex_class', 'atex_ambient', 'special_use',
    'thermal_power'
], name), 99);

-- One row a unit under a duty: its checks, its verdict, and all that the verdict rests on.
create or replace macro store.results(cases, own_checks) as table
with
_judged as materialized (from store.judged(cases, own_checks)),
_coverage as materialized (from store.coverage(cases, '_judged')),
_unjudged as materialized (from store.unjudged('_coverage')),
-- One row a check. The worst governs; of equals, the most used.
checks as (
    select
        *,
        "check" <> 'service_factor' as is_shown,
        store.place_of("check") as place,
        store.listed(list_append(store.doubts_in(figures), note), '; ') as why
    from (
        from _judged
        union all by name
        select candidate_id, "check", unit, demand, note, store.severity('incomplete') as severity
        from _unjudged
        where note is not null
    )
),
-- One row a unit
verdicts as (
    select
        candidate_id,
        max(severity) filter (is_shown) as severity,
        arg_max(
            {name: "check", utilisation: utilisation, note: why},
            (severity, coalesce(utilisation, -1), -place, "check")
        ) filter (is_shown) as governing,
        list({
            name: "check", unit: unit, demand: demand, allowed: allowed, utilisation: utilisation, severity: severity,
            note: note, demand_from: demand_from, limit_from: limit_from, provided: provided, figures: figures
        } order by place, "check") as checks,
        max(case when severity = store.severity('pass') then demand end) filter (not is_shown) as service_factor,
        min(allowed) filter ("check" = 'torque') as torque_limit_nm,
        list_sort(list_distinct(flatten(list(assumptions)))) as assumptions,
        list_sort(list_distinct(flatten(list(store.remarks_in(figures))))) as remarks
    from checks
    group by candidate_id
),
-- One row a unit with conditions that nothing has judged
unjudged as (select candidate_id, list(field order by field) as conditions from _unjudged group by candidate_id),
-- One row a unit, with the motor for its load
driven as (
    select
        *,
        case when duty.prime_mover = 'electric' then coalesce(
            store.smallest_motor(book.motors_kw, absorbed_power.value),
            store.smallest_motor(store.standard_motors_kw(), absorbed_power.value)
        ) end as suggested_motor_kw,
        shaft_torque_nm(suggested_motor_kw * coalesce(efficiency.value, 1), n2_rpm) as motor_gives_nm
    from query_table(cases)
    where not at_best
)
select
    candidate_id, duty, request, book, unit, model, ratio, driven.n1_rpm, n2_rpm, load_class, checks, severity,
    store.status_of(severity) as verdict,
    governing.name as governing_check,
    round(governing.utilisation, 4) as utilisation,
    governing.note as note,
    nullif(concat_ws(
        '; ', coverage.borrowed_class, store.listed(assumptions, '; '), 'our defaults: ' || request.defaults
    ), '') as assumed,
    store.listed(coalesce(conditions, []) || unused, ', ') as not_checked,
    round(service_factor, 6) as service_factor,
    round(coalesce(torque_limit_nm, torque_at_speed.value), 4) as rated_torque_nm,
    coalesce(unit.mass_kg, method.highest(tables, 'mass_kg').value) as mass_kg,
    store.listed(remarks, '; ') as remarks,
    suggested_motor_kw,
    case
        when duty.prime_mover <> 'electric' then null
        when absorbed_power.value is null then 'a motor can be suggested only with an efficiency or input_power_kw'
        when suggested_motor_kw is null then 'no standard motor is large enough'
        when motor_gives_nm > coalesce(torque_limit_nm, torque_at_speed.value) * 1.005 then concat(
            'at full power the ', store.shown(suggested_motor_kw), ' kW motor would overload the unit: ',
            store.shown(round(motor_gives_nm)), ' Nm against ',
            store.shown(coalesce(torque_limit_nm, torque_at_speed.value))
        )
    end as motor_note,
    rated_fr1.value as rated_fr1_n,
    rated_fr2.value as rated_fr2_n,
    rated_fa2.value as rated_fa2_n
from driven
join verdicts using (candidate_id)
join _coverage as coverage using (candidate_id)
left join unjudged using (candidate_id);
