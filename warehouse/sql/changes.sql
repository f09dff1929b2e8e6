-- What differs between two releases of a catalogue: values, not text. One row is a value that changed, or a row
-- that was added or removed. `key`: a model or ratio was issued or withdrawn. `major`: a figure changed.
-- `minor`: only a page or the wording did. `file` is that of the new release, or of the old for a row that is gone.

create or replace macro _spelling(words) as lower(regexp_replace(words, '\s', '', 'g'));

create or replace macro changes(catalog, old, new) as table
with asked as (
    select
        catalog as catalog_id, side, name,
        case when not exists (
            from store.releases as known where known.catalog = catalog_id and known.release = name
        ) then error(format('the catalogue ''{}'' has no release ''{}''', catalog_id, name)) else true end as is_known
    from (select 'old' as side, old::varchar as name union all select 'new', new::varchar)
),
-- One row: a row of either release. `identity` is its keys, apart from spacing and case (but `d` is not `D`).
facts as materialized (
    select side, stored.* exclude (catalog, release),
        [case when key.field = 'symbol' then key.text else _spelling(key.text) end for key in keys] as spelt,
        spelt::varchar as identity, _spelling(model) as unit
    from store.fact_rows as stored
    join asked on stored.catalog = catalog_id and stored.release = name
    where is_known
),
published as materialized (
    from facts where not withheld
),
unpaired as materialized (
    select lone.*
    from published as lone
    anti join published as twin
        on twin.side <> lone.side and twin.subject = lone.subject and twin.identity = lone.identity
),
-- One row: a set of keys that some withheld row lacks.
lost_keys as (
    select distinct side, subject, [list_contains(withheld_fields, key.field) for key in keys] as lost
    from facts
    where withheld
),
-- A row withheld for a bad key cannot be found by that key. It stands for any row that has its other keys.
withheld_matches as (
    select distinct lone.side, lone.row_id
    from unpaired as lone
    join lost_keys on lost_keys.side <> lone.side and lost_keys.subject = lone.subject
    semi join (from facts where withheld) as held
        on held.side = lost_keys.side and held.subject = lone.subject
            and [list_contains(held.withheld_fields, key.field) for key in held.keys] = lost
            and held.identity
                = [case when not pair[2] then pair[1] end for pair in list_zip(lone.spelt, lost)]::varchar
),
pairs as materialized (
    select
        coalesce(after.subject, before.subject) as subject,
        coalesce(after.model, before.model) as model,
        coalesce(after.ratio, before.ratio) as ratio,
        coalesce(after.n1_rpm, before.n1_rpm) as n1_rpm,
        coalesce(after.conditions, before.conditions) as conditions,
        coalesce(after.file, before.file) as file,
        before, after
    from (from published where side = 'old') as before
    full join (from published where side = 'new') as after
        on before.subject = after.subject and before.identity = after.identity
),
-- One row: a value of a row that both releases publish.
values_compared as (
    select
        subject, model, ratio, n1_rpm, conditions, file,
        before.withheld_fields as was_withheld, after.withheld_fields as is_withheld,
        -- A specification has its figure twice: as a value, where it is one number, and as printed.
        case when subject = 'specifications' then
            [entry.figure for entry in before.entries if entry.field = 'value'][1]
                = [entry.figure for entry in after.entries if entry.field = 'value'][1]
        end as has_same_value,
        [entry.text for entry in after.entries if entry.field = 'name'][1] as quantity,
        unnest(before.entries || before.keys) as was, unnest(after.entries || after.keys) as now
    from pairs
    where before.row_id is not null and after.row_id is not null
        and (before.entries is distinct from after.entries or before.keys is distinct from after.keys)
),
changed_values as (
    select
        case
            when _spelling(was.text) = _spelling(now.text) then 'minor'
            when now.field = 'text' and has_same_value
                and regexp_replace(was.text, '[\d\s.,]', '', 'g') = regexp_replace(now.text, '[\d\s.,]', '', 'g')
                then 'minor'
            else 'major'
        end as class,
        'changed' as kind,
        subject, model, ratio, n1_rpm, conditions, now.field as field, was.text as old_value, now.text as new_value,
        coalesce(
            now.figure < was.figure and subject in ('ratings', 'gearmotors', 'thermal_ratings')
                and now.field in ('power_kw', 'torque_nm', 'fr1_n', 'fr2_n', 'fa2_n', 'service_factor')
            -- A factor table that holds limits rather than multipliers.
            or now.figure < was.figure and regexp_matches(conditions, '^factor (f[ra][12]_n|backstop_torque)\b')
            -- A specification that is a limit.
            or now.figure < was.figure and now.field = 'value' and regexp_matches(
                quantity, '^((rated|max|peak|emergency|average)_|tilting_moment|thermal_power|(radial|axial)_load)'
            ),
            false
        ) as derated,
        case
            when list_contains(is_withheld, now.field) then 'now quarantined'
            when list_contains(was_withheld, now.field) then 'was quarantined'
        end as note,
        file
    from values_compared
    where was.text is distinct from now.text and (now.field <> 'text' or has_same_value is not false)
),
moved_pages as (
    select distinct
        'minor', 'changed', subject, model, null, null, null, 'page',
        before.page::varchar, after.page::varchar, false, null, file
    from pairs
    where before.page <> after.page
),
-- One row: a row that only one release publishes.
lone_rows as (
    select
        pairs.* exclude (before, after), after.row_id is null as is_old,
        case when is_old then before else after end as lone,
        [
            entry for entry in coalesce(after.entries, before.entries) if entry.is_main and entry.text is not null
        ] as mains,
        withheld_matches.row_id is not null as is_quarantined
    from pairs
    left join withheld_matches
        on withheld_matches.side = case when after.row_id is null then 'old' else 'new' end
            and withheld_matches.row_id = coalesce(after.row_id, before.row_id)
    where before.row_id is null or after.row_id is null
),
products as (
    select distinct side, subject, unit, ratio from facts where subject in ('ratings', 'gearmotors')
),
added_or_removed as (
    select
        -- A ratio that only gains or loses an input speed is still the same product.
        case when subject = 'gearmotors' or subject = 'ratings' and not exists (
            from products
            where products.side <> lone.side and products.subject = 'ratings'
                and products.unit = lone.unit and products.ratio = lone.ratio
        ) then 'key' else 'major' end,
        case when is_old then 'removed' else 'added' end, subject, model, ratio, n1_rpm, conditions, null,
        case when is_old then summary end, case when is_old then null else summary end, false, null, file
    from (
        select *, nullif(array_to_string([entry.field || ' ' || entry.text for entry in mains], ', '), '') as summary
        from lone_rows
        where not is_quarantined
    )
),
quarantined as (
    select
        'major', 'changed', subject, model, ratio, n1_rpm, conditions, entry.field,
        case when is_old then entry.text end, case when is_old then null else entry.text end, false,
        case when is_old then 'now quarantined' else 'was quarantined' end, file
    from (
        select *, unnest(case when len(mains) > 0 then mains else lone.keys[1:1] end) as entry
        from lone_rows
        where is_quarantined
    )
)
select
    class, kind, subject, model, ratio::double as ratio, n1_rpm::double as n1_rpm, conditions, field,
    old_value, new_value, derated, note, file
from (from changed_values union all from moved_pages union all from added_or_removed union all from quarantined)
order by derated desc, class, subject, model, ratio, n1_rpm, conditions, field, old_value, new_value;

comment on macro table changes is 'What differs between two releases, lowered ratings first';
