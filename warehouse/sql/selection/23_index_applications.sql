-- One row a name under which a release lists a driven machine, with the most severe class given to that name.
create or replace macro store.index_applications() as table
with
-- One row a line of the list, and one more for each machine that it names between commas
machines as (
    select
        release_id, sector, page,
        trim(unnest(list_prepend(application, string_split(application, ',')))) as machine,
        list_position(store.load_classes(), load_class) as severity
    from store.applications
    join store.selection_releases using (catalog, release)
    union all by name
    -- The machine that a catalogue's units are made for has no class.
    select release_id, page, lower(option) as machine
    from store.factors
    join store.selection_releases using (catalog, release)
    where factor = 'intended_use'
),
-- One row a way to name it
names as (
    select release_id, page, severity, unnest([machine, sector || ': ' || machine, sector]) as name from machines
)
select
    release_id,
    store.machine_key(name) as application_key,
    min(lower(name)) as name,
    min(page) as page,
    case when count(severity) = count(*) then max(severity) end as severity
from names
where name is not null
group by all
order by all;
create or replace table store.selection_applications as from store.index_applications() limit 0;

-- One row a driven machine, for catalogues that have no list: the most severe class that any current list gives it.
create or replace macro store.index_borrowed_classes() as table
select
    application_key,
    severity,
    concat(
        'load_class ', store.load_classes()[severity], ', which ', catalog, ' gives to the application ', name, ' (p. ',
        page, ')'
    ) as assumes
from store.selection_applications
join store.selection_releases using (release_id)
where is_current and severity is not null
qualify row_number() over (partition by application_key order by severity desc, catalog) = 1;
create or replace table store.selection_borrowed_classes as from store.index_borrowed_classes() limit 0;
