-- The words that a method is written in.
--
-- Write `case`, never `if(…)`: DuckDB 2 stores that as a call, which 1.4 cannot make.

-- Statuses are ranks, so that `max` finds the worst.
create or replace macro store.status_name(rank) as ['pass', 'incomplete', 'consult', 'fail'][rank + 1];

-- Names match whatever their case and spacing.
create or replace macro store.name_key(name) as replace(lower(name), ' ', '');

create or replace macro store.shown(number) as printf('%.6g', number::double);

-- What a table may go by. The first ten are axes, with figures or bands.
create or replace macro store.condition_names() as [
    'power_kw', 'ratio', 'n2_rpm', 'n1_rpm', 'duty_percent', 'altitude_m', 'water_c', 'ambient_c',
    'starts_per_hour', 'hours_per_day', 'mounting', 'load_class'
];

-- A doubt about a figure is a number, the greater the more basic:
-- 0 none; 1 on request; 10 + n beyond the table on condition n; 30 lacking; 31 quarantined; 40 + n needs condition n.
create or replace macro store.doubt_rank(doubt) as case when doubt = 0 then 0 when doubt < 30 then 2 else 1 end;
create or replace macro store.doubt_text(doubt) as case doubt // 10
    when 0 then 'is given only on request'
    when 3 then ['is lacking', 'is quarantined'][doubt - 29]
    when 1 then 'does not cover this ' || store.condition_names()[doubt - 9]
    else 'needs ' || store.condition_names()[doubt - 39]
end;

-- The entry that a case finds in a table, for a method's own formulas: the least, if several apply. Null if in doubt.
create or replace macro store.value_of(entries, name) as coalesce(entries.of_unit[name], entries.of_release[name]);

-- A check holds if `demand` is within `allowed`. Each is a formula of figures' names, such as 'a * b / c & d',
-- where `& d` is only shown and must be sound. `service_factor` stands for the method's formula of that name.
-- `exceeded` is the status beyond the limit. `kind` is `load`, `strict` (the limit itself is too much), or
-- `range` (it has no utilisation). A check is text, so that the many units that share one can share its parsing.
create or replace macro store.limit_check(
    name, unit, demand, allowed, applies := true, exceeded := 'fail', kind := 'load', note := ''
) as case when applies then concat_ws('§', name, unit, exceeded, kind, demand, allowed, note) end;

-- The edge of what a catalogue covers: beyond it, the maker must be asked.
create or replace macro store.range_check(name, unit, lower, upper, applies := true) as
    case when applies then concat_ws('§', name, unit, 'consult', 'range', lower, upper, '') end;

-- A check that compares nothing: its status stands, as long as the figures in `rests_on` are sound.
create or replace macro store.ruling(name, status, note, applies := true, rests_on := '') as
    case when applies then concat_ws('§', name, '', status, 'range', rests_on, '', note) end;

-- Sets a common check aside.
create or replace macro store.no_check(name) as name;

-- The absorbed power, as a formula: the duty's own figure, if it is the greater.
create or replace macro store.input_power(stated_kw, worked_out_kw) as
    case when stated_kw >= worked_out_kw then 'input_power_kw' else 'output_power_kw / efficiency' end;

-- One piece of advice. It is `value` or `text`, unless a figure named in `rests_on` is in doubt.
create or replace macro store.advice(topic, value, unit, rests_on, text := null, applies := true, status := 'pass') as {
    topic: topic, value: value::double, unit: unit::varchar, text: text::varchar, rests_on: rests_on::varchar[],
    applies: applies, status: status
};
