-- From a macro's arguments to a checked duty.
-- From here on, macros take the name of a CTE, so that the duty may come from a lateral join.

create or replace macro store.is_sound_step(step) as coalesce(
    step.time_percent > 0 and step.torque_nm >= 0 and coalesce(step.n2_rpm, 1) > 0
    and least(step.fr1_n, step.fr2_n, 0) = 0 and greatest(step.torque_nm, step.n2_rpm, step.fr1_n, step.fr2_n) < 1e12,
    false
);

create or replace macro store.is_sound_curve(curve) as list_bool_and(list_transform(
    curve, lambda point: coalesce(point.cycles > 0 and point.k > 0 and isfinite(point.cycles * point.k), false)
));

-- One row: the fields that were given, the defaults that stand in for others, and the first value that cannot be.
create or replace macro store.screened_fields(arguments) as table
with
-- One row a duty field
fields as (
    select duty, field.*, texts[field.name] as text, store.number_in(field.name, text) as number
    from query_table(arguments), store.duty_fields as field
),
-- The same, judged
judged as (
    select
        *,
        text is null or coalesce(case kind
            when 'number' then isfinite(number) and number between low and high and not (above_low and number = low)
            when 'count' then number between low and high and number = floor(number)
            when 'flag' then try_cast(text as boolean) is not null
            when 'choice' then list_contains(choices, lower(trim(text)))
            when 'spectrum' then list_bool_and(list_transform(duty.spectrum, lambda step: store.is_sound_step(step)))
            when 'curve' then store.is_sound_curve(
                case name when 'input_k_curve' then duty.input_k_curve else duty.output_k_curve end
            )
            else true
        end, false) as is_allowed,
        fallback is not null and text is null and case name
            when 'include_failed' then false
            when 'speed_tolerance' then duty.n2_rpm is not null
            when 'duty_percent' then duty.minutes_per_hour is null
            else true
        end as is_assumed
    from fields
)
select
    list(name order by position) filter (text is not null) as given,
    string_agg(name || ' ' || fallback, ', ' order by position) filter (is_assumed) as defaults,
    arg_min(concat(name, ': ', text, ' is not allowed; expected ', allowed), position) filter (not is_allowed)
        as problem
from judged;

-- One row: what is wrong with the names in the duty. A catalogue with no list of machines accepts what any other
-- lists, and a duty that gives a load class needs no list.
create or replace macro store.screened_names(arguments) as table
with
-- One row: the releases, and the kinds of cooling
known as (
    select
        coalesce(list({catalog: catalog, release: release, is_current: is_current} order by catalog, position)
            filter (catalog is not null), []) as releases,
        list_sort(list_distinct(
            flatten(list(coolings)) || ['natural', 'fan', 'secondary_fan', 'enclosed', 'water', 'air']
        )) as coolings
    from store.selection_releases
),
-- One row: every name of a driven machine
listed as (
    select coalesce(list({
        catalog: case when list_contains(tables, 'applications') then catalog end, key: application_key, name: name
    }), []) as machines
    from store.selection_applications
    join store.selection_releases using (release_id)
),
-- One row: those that this duty may use
offered as (
    select
        duty, coolings, releases,
        list_filter(releases, lambda it: it.catalog = coalesce(duty.catalog, it.catalog)) as named,
        case when duty.application is not null and duty.load_class is null then coalesce(
            nullif(list_filter(machines, lambda it: it.catalog = duty.catalog), []), machines
        ) end as machines
    from query_table(arguments), known, listed
)
select
    case
        when not list_contains(coolings, duty.cooling) then
            concat('cooling: ', duty.cooling, ' is not allowed; expected one of ', coolings::varchar)
        when len(named) = 0 and duty.catalog is not null then
            concat(
                'catalog: ', duty.catalog, ' is unknown; expected one of ',
                list_sort(list_distinct(list_transform(releases, lambda it: it.catalog)))::varchar
            )
        when coalesce(duty.release, duty.catalog) is not null
            and len(list_filter(named, lambda it: coalesce(it.release = duty.release, it.is_current))) = 0 then
            concat(
                'release: ', coalesce(duty.release || ' is unknown', 'none is current'), '; expected one of ',
                list_transform(named, lambda it: it.release)::varchar
            )
        when not list_contains(list_transform(machines, lambda it: it.key), store.machine_key(duty.application)) then
            concat(
                'application: ', duty.application, ' is not listed; expected a load_class, or one of ',
                list_sort(list_distinct(list_transform(machines, lambda it: it.name)))::varchar
            )
    end as problem
from offered;

create or replace macro store.has_load(duty) as
    coalesce(duty.torque_nm, duty.output_power_kw) is not null or duty.spectrum is not null;

create or replace macro store.names_a_unit(duty) as
    duty.model is not null or coalesce(duty.rated_torque_nm, duty.rated_power_kw) is not null;

-- One row: the duty, and what is wrong with it. `task` is `factor`, `select`, `verify`, `remedy` or `substitute`.
create or replace macro store.read_duty(arguments, task) as table
select
    struct_update(
        asked.duty,
        ambient_c := coalesce(store.number_in('ambient_c', texts['ambient_c']), asked.duty.ambient_c),
        water_c := store.number_in('water_c', texts['water_c']),
        altitude_m := coalesce(store.number_in('altitude_m', texts['altitude_m']), asked.duty.altitude_m)
    ) as duty,
    {given: given, defaults: defaults, remedy: null::varchar} as request,
    list_sum(list_transform(duty.spectrum, lambda step: step.time_percent)) as spectrum_percent,
    coalesce(fields.problem, names.problem, case
        when abs(spectrum_percent - 100) > 0.5 then
            concat('spectrum: its time_percent adds up to ', spectrum_percent, '; expected 100')
        when list_has_all(given, ['minutes_per_hour', 'duty_percent']) then
            'minutes_per_hour: expected either it or duty_percent'
        when (duty.drive is null) <> (duty.pulley_mm is null) then 'drive, pulley_mm: expected both or neither'
        when duty.drive is not null and duty.fr2_n is not null then 'fr2_n: expected either it or drive and pulley_mm'
        when task = 'factor' then case when duty.catalog is null then 'catalog: it is missing' end
        when duty.n1_rpm is null and duty.kind is distinct from 'gearmotor'
            and duty.motor is null and duty.motor_kw is null then 'n1_rpm: it is missing; expected a number above 0'
        when duty.n2_rpm is null and (task = 'select' or task = 'remedy' and not store.names_a_unit(duty)) then
            'n2_rpm: it is missing; expected a number above 0'
        when task <> 'substitute' and not store.has_load(duty) then
            'torque_nm: the load is missing; expected torque_nm, output_power_kw or spectrum'
    end) as problem
from query_table(arguments) as asked, store.screened_fields(arguments) as fields,
    store.screened_names(arguments) as names;
