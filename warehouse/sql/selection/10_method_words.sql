-- The macros that a method is written with. Users' own methods call them, so they are public: see docs/methods.md.
--
-- Write `case`, never `if(…)`: DuckDB 2 stores that as a call, which 1.4 cannot make.

create schema if not exists method;

-- A number, and what an engineer must know about it. A figure in doubt has no `value`, so no sum with it can pass.
-- `status` and `note` then say why. `fields` are the duty's fields that the figure has taken into account.
create or replace macro method.figure(
    name, value, fields := [], assumes := null, page := null, status := null, note := null
) as {
    name: name::varchar, value: value::double, fields: fields::varchar[], assumes: assumes::varchar,
    page: page::integer, status: status::varchar, note: note::varchar
};

-- A field of the duty, as a figure.
create or replace macro method.given(name, value) as method.figure(name, value, fields := [name]);

-- The entry of one of the catalogue's tables. Between two entries, the method says which is the more severe.
-- A factor that does not apply is 1, and is left out of the working.
create or replace macro method.highest(tables, name, applies := true) as case
    when applies then coalesce(tables.entries[name].highest, method.figure(name, tables.lacking_factor))
    else method.figure(null, 1)
end;

create or replace macro method.lowest(tables, name, applies := true) as case
    when applies then coalesce(tables.entries[name].lowest, method.figure(name, null))
    else method.figure(null, 1)
end;

-- An entry that is a word rather than a number.
create or replace macro method.text_of(tables, name) as tables.entries[name].text;

-- Whether the catalogue has such a table at all, and whether it has an entry for this unit and duty.
create or replace macro method.has_table(tables, name) as list_contains(tables.names, name);
create or replace macro method.has_entry(tables, name) as coalesce(map_contains(tables.entries, name), false);

-- Conditions within these bounds are named as not checked where nothing judges them. The bounds are ours.
create or replace macro method.ordinary() as {
    min_ambient_c: 0, max_ambient_c: 40, max_altitude_m: 1000,
    speed_margin: 1.3,  -- times the highest rated speed
    four_pole_rpm: 1500  -- stands for that speed where none is stated
};

-- A check holds if `demand` is within `allowed`. The lists of figures make its working, and explain a null.
-- `provided` are figures that must be sound although they are in neither sum.
create or replace macro method.load_check(
    name, unit, demand, allowed, demand_from := [], allowed_from := [], provided := [], applies := true,
    if_exceeded := 'fail', strictly := false, note := null, assumes := null, fields := [], kind := 'load',
    status := null
) as case when applies then {
    "check": name::varchar, unit: unit::varchar, demand: demand::double, "limit": allowed::double,
    demand_from: store.as_figures(demand_from), limit_from: store.as_figures(allowed_from),
    provided: store.as_figures(provided), if_exceeded: if_exceeded::varchar, strictly: strictly::boolean,
    note: note::varchar, assumes: assumes::varchar, fields: fields::varchar[], kind: kind::varchar,
    status: status::varchar
} end;

-- The edge of what a catalogue covers: one figure must not be above another, or the maker must be asked.
create or replace macro method.range_check(
    name, unit, low, high, applies := true, if_exceeded := 'consult', fields := []
) as method.load_check(
    name, unit, low.value, high.value, [low], [high], applies := applies, if_exceeded := if_exceeded, fields := fields,
    kind := 'range'
);

-- A check that compares nothing. Its status stands as long as the figures that it is `provided` on are sound.
create or replace macro method.ruling(
    name, status, note, provided := [], applies := true, assumes := null, fields := []
) as method.load_check(
    name, null, null, null, provided := provided, applies := applies, note := note, assumes := assumes,
    fields := fields, kind := 'ruling', status := status
);

-- The factor that the duty demands: the method's own times `reliability`, unless the duty states one.
-- `fields` are those that decided which factors apply.
create or replace macro method.service_factor(duty, factor, figures, provided := [], fields := []) as case
    when duty.service_factor is not null then method.load_check(
        'service_factor', null, duty.service_factor, null, [method.given('service_factor', duty.service_factor)]
    )
    else method.load_check(
        'service_factor', null, factor * duty.reliability, null,
        list_append(
            store.as_figures(figures),
            case when duty.reliability > 1 then method.given('reliability', duty.reliability) end
        ),
        provided := provided, fields := list_append(fields::varchar[], 'reliability')
    )
end;

-- One piece of advice: `value` or `text`, unless one of the `figures` that it rests on is in doubt.
create or replace macro method.advice(topic, value, unit, figures, text := null, applies := true, status := 'pass') as
case when applies then {
    topic: topic::varchar, value: value::double, unit: unit::varchar, text: text::varchar,
    figures: store.as_figures(figures), status: status::varchar
} end;

-- Each sync replaces these by the union of the methods' macros.
create or replace macro store.checks_of_all_methods(cases) as table from query_table(cases);
create or replace macro store.checks_of_rated_methods(cases) as table from query_table(cases);
create or replace macro store.advice_of_all_methods(cases) as table from query_table(cases);
