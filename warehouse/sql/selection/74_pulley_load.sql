-- One row: the radial load of a pulley, by a catalogue's factor for that kind of drive.
create or replace macro pulley_load(catalog, torque_nm, pulley_mm, drive, release := null) as table
with
_asked as (
    select
        catalog::varchar as _catalog, release::varchar as _release, lower(drive) as _drive,
        torque_nm::double as _torque, pulley_mm::double as _diameter
),
-- One row a kind of drive that a catalogue has a factor for. A factor in `Kr` multiplies the rim force.
_drives as (
    select
        book.catalog as _in_catalog, book.release as _in_release, is_current, value, page,
        split_part(name, ': ', 2) as _kind,
        case when name like 'rim_force_factor%' then 2000 else 1 end as _scale
    from store.selection_entries
    join store.selection_releases as book using (release_id)
    where split_part(name, ': ', 1) in ('connection_factor', 'rim_force_factor')
),
-- One row: the factor asked for, and those on offer
_found as (
    select
        _torque, _diameter, _drive, _catalog,
        max(value * _scale) filter (_kind = _drive) as _factor,
        any_value(_in_catalog || ' ' || _in_release || ', p. ' || page) filter (_kind = _drive) as _source,
        list_sort(list_distinct(list(_kind))) as _kinds
    from _asked
    left join _drives on _in_catalog = _catalog and coalesce(_in_release = _release, is_current)
    group by _torque, _diameter, _drive, _catalog
)
select
    _factor * _torque / _diameter as radial_load_n,
    case when _factor is null then 'incomplete' else 'pass' end as status,
    _source as source
from _found
where store.raise(case
    when len(_kinds) = 0 then concat('catalog: ', _catalog, ' has no factors for pulleys')
    when _source is null then concat('drive: ', _drive, ' is not allowed; expected one of ', _kinds::varchar)
    when (_torque >= 0 and _diameter > 0) is not true then 'torque_nm, pulley_mm: expected numbers above 0'
end);
comment on macro table pulley_load is 'Radial load of a pulley or wheel, by a catalogue''s factor: one row';
