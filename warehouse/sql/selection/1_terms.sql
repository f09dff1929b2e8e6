-- The words that a method is written in: figures, and checks made of their names.

-- Statuses are ranks, so that `max` finds the worst.
create or replace macro store.status_rank(status) as
    case status when 'pass' then 0 when 'incomplete' then 1 when 'consult' then 2 when 'fail' then 3 end;
create or replace macro store.status_name(rank) as ['pass', 'incomplete', 'consult', 'fail'][rank + 1];

-- Names match whatever their case and spacing.
create or replace macro store.name_key(name) as replace(lower(name), ' ', '');

create or replace macro store.shown(number) as printf('%.6g', number::double);

-- A named number. Where several entries of a table apply, `value` is the least of them and `high` the greatest.
create or replace macro store.figure(name, value, note := null, page := null, status := 0) as {
    name: name, value: value::double, high: null::double, status: status::integer,
    page: page::integer, note: note::varchar
};

-- A figure's number, for a method's own formulas. Null unless it is sound.
create or replace macro store.value_of(figures, name) as
    list_filter(figures, lambda _figure: _figure.name = name and _figure.status = 0)[1].value;

-- A check holds if the product of `demand` is within the product of `allowed`. Both are lists of figures' names:
--   'x' multiplies, '/x' divides, '(x)' is only shown and must be sound, and null is passed over.
--   'service_factor' stands for the method's list of that name, unless the duty gives its own.
-- `exceeded` is the status beyond the limit. A check that is not `of_load` has no utilisation.
create or replace macro store.limit_check(
    name, unit, demand, allowed, applies := true, exceeded := 'fail', strictly := false, of_load := true, note := null
) as {
    name: name, unit: unit::varchar, demand: demand::varchar[], allowed: allowed::varchar[], applies: applies,
    exceeded: exceeded, strictly: strictly, of_load: of_load, note: note::varchar
};

-- The edge of what a catalogue covers: beyond it, the maker must be asked.
create or replace macro store.range_check(name, unit, lower, upper, applies := true) as
    store.limit_check(name, unit, [lower], [upper], applies := applies, exceeded := 'consult', of_load := false);

-- A check that compares nothing: its status stands, as long as the figures that it rests on are sound.
create or replace macro store.ruling(name, status, note, applies := true, rests_on := []) as
    store.limit_check(name, null, rests_on, [], applies := applies, exceeded := status, of_load := false, note := note);

-- One piece of advice. It is `value` or `text`, unless a figure named in `rests_on` is unsound.
create or replace macro store.advice(topic, value, unit, rests_on, text := null, applies := true, status := 'pass') as {
    topic: topic, value: value::double, unit: unit::varchar, text: text::varchar, rests_on: rests_on::varchar[],
    applies: applies, status: status
};
