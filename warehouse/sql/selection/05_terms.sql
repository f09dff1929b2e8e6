-- Small macros that the rest of the selection shares.

-- Statuses from best to worst, so that `max` finds the worst. A word that is no status proves nothing.
create or replace macro store.severity(status) as
    case status when 'pass' then 0 when 'consult' then 2 when 'fail' then 3 else 1 end;
create or replace macro store.status_of(severity) as ['pass', 'incomplete', 'consult', 'fail'][severity + 1];

create or replace macro store.load_classes() as ['uniform', 'moderate', 'heavy'];

-- Names match whatever their case and spacing, and machines whatever their hyphens and their number.
create or replace macro store.name_key(name) as replace(lower(name), ' ', '');
create or replace macro store.machine_key(name) as rtrim(translate(lower(name), ' -', ''), 's');

create or replace macro store.shown(number) as printf('%.6g', number::double);

-- The texts of a list in their order, each once; null if there are none.
create or replace macro store.listed(texts, separator) as list_aggregate(
    list_filter(texts, lambda text, place: list_position(texts, text) = place and text is not null),
    'string_agg', separator
);

create or replace macro store.as_figures(figures) as figures::struct(
    name varchar, value double, fields varchar[], assumes varchar, page integer, status varchar, note varchar
)[];

create or replace macro store.raise(problem) as case when problem is null then true else error(problem) end;

-- A figure of the duty or its data sheet, if it is given.
create or replace macro store.given_or(value, name, otherwise) as
    case when value is null then otherwise else method.given(name, value) end;

-- The number in an argument's text, in the field's own unit: `104 °F` and `3000 ft` are taken too.
create or replace macro store.number_in(field, text) as coalesce(try_cast(text as double), case
    when field like '%\_c' escape '\' then (try_cast(regexp_extract(text, '^(.+?) *°? *F$', 1) as double) - 32) / 1.8
    when field like '%\_m' escape '\' then try_cast(regexp_extract(text, '^(.+?) *(ft|feet)$', 1) as double) * 0.3048
end);
