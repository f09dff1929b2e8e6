-- Files 20 to 23 put the published rows into the shape that selection reads. Their tables start empty, and each sync
-- ends by filling them.

-- One row a macro of a method, bundled or a user's. `part` is its name in the method's file.
create table if not exists store.methods (method varchar, part varchar, macro varchar, is_table boolean);

-- One row a release. The row with no catalogue stands for a data sheet, which the generic method checks.
create or replace macro store.index_releases() as table
with
-- One row a factor table of a release
factor_tables as (
    select
        catalog, release, factor as name,
        max(case unit when '%' then value / 100 else value end) as greatest,
        bool_or(prime_mover is not null) as by_prime_mover
    from store.factors
    group by all
    union all
    select distinct catalog, release, 'thermal_power_kw', null, false from store.thermal_ratings
    union all
    select distinct catalog, release, 'applications', null, false from store.applications
),
-- One row a release that has any
summaries as (
    select
        catalog,
        release,
        list(name order by name) as tables,
        max(greatest) filter (name = 'brake_motor_starts') as brake_motor_starts,
        max(greatest) filter (name = 'rated_speed') as rated_speed,
        max(greatest) filter (name = 'efficiency') as usual_efficiency,
        bool_or(by_prime_mover) filter (name = 'service_factor') as rates_engines
    from factor_tables
    group by all
),
-- One row a release that names a kind of cooling
coolings as (
    select catalog, release, list(distinct lower(cooling) order by lower(cooling)) as coolings
    from (
        select catalog, release, cooling from store.factors
        union select catalog, release, cooling from store.thermal_ratings
    )
    where cooling is not null
    group by all
),
-- One row a release that lists motors, in a table of their own or in its gearmotors
motors as (
    select catalog, release, list(distinct power_kw order by power_kw) as motors_kw
    from (
        select catalog, release, value as power_kw from store.factors where factor = 'motor_power'
        union select catalog, release, power_kw from store.gearmotors where not withheld
    )
    where power_kw is not null
    group by all
)
select
    md5_number_lower(concat(catalog, '/', release)) as release_id,
    catalog,
    release,
    coalesce(method, 'generic') as method,
    coalesce(method = 'generic' or method in (select method from store.methods), true) as has_method,
    position,
    is_current,
    status <> 'blocked' as is_published,
    coalesce(is_draft, false) as is_draft,
    coalesce(tables, []) as tables,
    coalesce(brake_motor_starts, 1) as brake_motor_starts,
    rated_speed,
    usual_efficiency,
    coalesce(rates_engines, false) as rates_engines,
    coalesce(coolings, []) as coolings,
    motors_kw
from store.releases
left join summaries using (catalog, release)
left join coolings using (catalog, release)
left join motors using (catalog, release)
union all by name
select
    0::ubigint as release_id, 'generic' as method, true as has_method, false as is_current, false as is_published,
    false as is_draft, [] as tables, 1 as brake_motor_starts, false as rates_engines, [] as coolings
order by catalog, position;
create or replace table store.selection_releases as from store.index_releases() limit 0;

-- The releases whose units and entries a sync has to index. The others keep theirs.
create or replace table store.releases_to_index as from store.selection_releases;

-- One row a published figure that is flagged or corrected, so that an answer which rests on it can say so.
create or replace macro store.remarks() as table
select
    release_id, subject, row_id, field,
    concat_ws('; ', 'flagged: ' || flag, case
        -- A release that an earlier version stored, and that cannot be read again, has no `is_accepted`.
        when coalesce(is_accepted, raw_text = value) then 'accepted: ' || correction
        else concat('corrected from ', raw_text, ' to ', value, ': ') || correction
    end) as remark
from store.provenance
join store.releases_to_index using (catalog, release)
where coalesce(flag, correction) is not null;
