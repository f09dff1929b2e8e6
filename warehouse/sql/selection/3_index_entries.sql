-- Factor and limit tables in the shape that selection reads: a look-up is then a plain comparison.

-- One row an entry, with its bands in a list. Thermal ratings and oil quantities are entries too.
create or replace macro store.printed_entries() as table
with
-- One row a factor table with options
options as (
    select catalog, release, factor, list(distinct lower(option)) filter (option is not null) as options
    from store.factors
    group by all
),
-- One row a factor. A withheld one with no option may belong to any of its table's.
-- A table of permitted shaft loads stands in for the rating of that name.
factors as (
    select
        release_id, model, load_class, prime_mover, mounting, cooling, text, page, consult, withheld, withheld_fields,
        case unit when '%' then value / 100 else value end as value,
        concat_ws(
            ': ',
            concat(case when factor in ('fr1_n', 'fa1_n', 'fr2_n', 'fa2_n') then 'rated_' end, factor),
            unnest(case when withheld and option is null then list_append(options, null) else [lower(option)] end)
        ) as name,
        [
            ('hours_per_day', hours_per_day_min, hours_per_day_max, hours_per_day_bounds),
            ('starts_per_hour', starts_per_hour_min, starts_per_hour_max, starts_per_hour_bounds),
            (
                case when factor = 'coolant_factor' and cooling = 'water' then 'water_c' else 'ambient_c' end,
                ambient_c_min, ambient_c_max, ambient_c_bounds
            ),
            ('altitude_m', altitude_m_min, altitude_m_max, altitude_m_bounds),
            ('duty_percent', duty_percent_min, duty_percent_max, duty_percent_bounds),
            ('n1_rpm', n1_rpm_min, n1_rpm_max, n1_rpm_bounds),
            ('n2_rpm', n2_rpm_min, n2_rpm_max, n2_rpm_bounds),
            ('ratio', ratio_min, ratio_max, ratio_bounds),
            ('power_kw', power_kw_min, power_kw_max, power_kw_bounds)
        ] as bands
    from store.factors
    join options using (catalog, release, factor)
    join store.selection_releases using (catalog, release)
),
-- One row a thermal rating. With no table to correct it, it holds up to its stated ambient, or else to 20 °C.
thermal as (
    select
        release_id, model, mounting, page, withheld,
        list_filter(withheld_fields, lambda it: it <> 'power_kw') as withheld_fields,
        nullif(lower(cooling), 'natural') as cooling,
        concat(case when lower(ratings.cooling) <> 'natural' then 'cooled_' end, 'thermal_power_kw') as name,
        power_kw as value,
        case when not list_contains(tables, 'thermal_ambient') then coalesce(ambient_c, 20) end as stated_c,
        [('ambient_c', stated_c, stated_c, '[]'), ('n1_rpm', n1_rpm, n1_rpm, '[]'), ('ratio', ratio, ratio, '[]')]
            as bands
    from store.thermal_ratings as ratings
    join store.selection_releases using (catalog, release)
),
-- One row an oil quantity
oil as (
    select release_id, model, mounting, page, withheld, withheld_fields, 'oil_litres' as name, litres as value
    from store.oil_quantities
    join store.selection_releases using (catalog, release)
)
-- An entry is adrift if it was withheld for a condition that cannot be read: it may belong anywhere in its table.
select
    * exclude (withheld_fields),
    coalesce(withheld and not list_has_all(['value', 'text', 'unit', 'litres', 'option'], withheld_fields), false)
        as is_adrift
from (from factors union all by name from thermal union all by name from oil);

-- One row a band of an entry, with its reach. An entry reaches across the gap to each neighbour, so that a duty
-- between two finds both and the check takes the more severe. At the end of a table it reaches on for ever.
create or replace macro store.entry_reaches(input) as table
with
-- One row a band, as a closed interval. Conditions are rounded as these are, so that 30 minutes an hour are 50 %.
printed as (
    select
        entry_id, table_id, name, value,
        list_filter(bands, lambda other: other[1] <> band[1]) as other_bands,
        band[1] as axis,
        coalesce(round(band[2], 6) + coalesce(band[4] like '(%', false)::integer * 1e-7, '-inf'::double) as low,
        coalesce(round(band[3], 6) - coalesce(band[4] like '%)', false)::integer * 1e-7, 'inf'::double) as high
    from (select entry_id, table_id, name, value, bands, unnest(bands) as band from query_table(input))
    where coalesce(band[2], band[3]) is not null
),
-- The same, with steps such as `≤ 4`, `≤ 8` cut apart
bands as materialized (
    select
        entry_id, table_id, name, value, axis,
        coalesce(case when isinf(printed.low) then max(printed.high) over shorter + 1e-7 end, printed.low) as low,
        coalesce(case when isinf(printed.high) then min(printed.low) over later - 1e-7 end, printed.high) as high
    from printed
    window
        shorter as (
            partition by table_id, axis, other_bands, printed.low order by printed.high
            rows between unbounded preceding and current row exclude group
        ),
        later as (
            partition by table_id, axis, other_bands, printed.high order by printed.low desc
            rows between unbounded preceding and current row exclude group
        )
),
-- One row an entry and another in line with it: they lie apart, or touch, on one axis and overlap on the others
neighbours as (
    select
        this.entry_id,
        any_value(this.axis) as axis,
        any_value(other.high) filter (other.low < this.low) as below,
        any_value(other.low) filter (other.high > this.high) as above,
        bool_or(other.high > this.high and other.value > this.value) as rises
    from bands as this
    join bands as other using (table_id, axis)
    where other.high <= this.low and other.low < this.low or other.low >= this.high and other.high > this.high
    group by this.entry_id, other.entry_id
    having count(*) = 1
)
-- The high end of an axis is the severe one. Of a ratio either may be, and so may the speed of a thermal rating.
select
    entry_id, axis, low, high,
    least(low, coalesce(max(below) + 1e-8, '-inf'::double)) as reach_from,
    greatest(high, coalesce(min(above) - 1e-8, 'inf'::double)) as reach_to,
    max(below) is null
        and (axis = 'ratio' or axis = 'n1_rpm' and name like '%thermal_power_kw' and bool_or(rises) is true)
        as ends_below,
    min(above) is null as ends_above
from bands
left join neighbours using (entry_id, axis)
group by entry_id, axis, name, low, high;

-- One row a box of conditions within which an entry applies with one doubt, or with none.
create or replace macro store.index_entries() as table
with
-- One row an entry. Those of one `table_id` differ only in their bands.
listed as (
    select
        *,
        row_number() over (order by release_id, name, model, page, value) as entry_id,
        dense_rank() over (order by release_id, name, model, load_class, prime_mover, mounting, cooling) as table_id,
        bool_or(is_adrift and model is null) over same_name
            or bool_or(is_adrift) over (partition by release_id, name, model) as has_adrift,
        bool_and(is_adrift) over same_name as is_all_adrift,
        bool_or(model is not null or len(list_filter(
            bands, lambda band: band[1] in ('n1_rpm', 'n2_rpm', 'ratio', 'power_kw') and coalesce(band[2], band[3]) >= 0
        )) > 0) over same_name as depends_on_unit
    from store.printed_entries()
    window same_name as (partition by release_id, name)
),
-- The same, without those adrift: they put all that lies between their table's printed entries in doubt instead
_entries as materialized (from listed where is_all_adrift or not is_adrift),
-- One row a band, with the doubt about what lies on either side of it
sides as (
    select
        entry_id, axis, low, high, reach_from, reach_to,
        list_position(store.condition_names(), axis) - 1 as number,
        case when has_adrift then 31 when ends_below then 10 + number else 0 end as doubt_below,
        case when has_adrift then 31 when ends_above then 10 + number else 0 end as doubt_above
    from store.entry_reaches('_entries')
    join _entries using (entry_id)
),
-- One row an entry that has bands: the stretches of each axis
stretches as (
    select
        entry_id,
        sum(1 << number)::integer as conditions,
        map(list(axis), list(list_filter(
            [
                {
                    low: case when doubt_below = 0 then reach_from else low end,
                    high: case when doubt_above = 0 then reach_to else high end,
                    doubt: 0
                },
                case when doubt_below > 0 and isfinite(low) then (reach_from, low - 1e-8, doubt_below) end,
                case when doubt_above > 0 and isfinite(high) then (high + 1e-8, reach_to, doubt_above) end
            ],
            lambda it: it is not null
        ))) as along
    from sides
    group by entry_id
)
select
    release_id, name, value, text, page, load_class, prime_mover,
    -- `*`: the same for every unit of a release, so it is looked up once.
    case when depends_on_unit then coalesce(store.name_key(model), '') else '*' end as model_key,
    -- Which look-ups need it: 0 all, 1 those with a load on a shaft, 2 only advice.
    case
        when not depends_on_unit then 0
        when regexp_matches(name, '^(sound|viscosity|vibration|bearing_lubrication|oil_|cooler_size)') then 2
        when regexp_matches(name, '^(rated_f[ra]|backstop|input_(load|shaft)|output_load)') then 1
        else 0
    end as depth,
    store.name_key(mounting) as mounting_key,
    lower(cooling) as cooling,
    coalesce(conditions, 0) + (mounting is not null)::integer * 1024 + (load_class is not null)::integer * 2048
        as conditions,
    greatest(
        case when withheld then 31 when consult then 1 else 0 end,
        hours.doubt, starts.doubt, ambient.doubt, water.doubt, altitude.doubt, share.doubt,
        n1.doubt, n2.doubt, ratio.doubt, power.doubt
    )::integer as doubt,
    hours.low as hours_from, hours.high as hours_to, starts.low as starts_from, starts.high as starts_to,
    ambient.low as ambient_from, ambient.high as ambient_to, water.low as water_from, water.high as water_to,
    altitude.low as altitude_from, altitude.high as altitude_to, share.low as share_from, share.high as share_to,
    n1.low as n1_from, n1.high as n1_to, n2.low as n2_from, n2.high as n2_to,
    ratio.low as ratio_from, ratio.high as ratio_to, power.low as power_from, power.high as power_to
from _entries
left join stretches using (entry_id),
    unnest(coalesce(along['hours_per_day'], [null])) as _1(hours),
    unnest(coalesce(along['starts_per_hour'], [null])) as _2(starts),
    unnest(coalesce(along['ambient_c'], [null])) as _3(ambient),
    unnest(coalesce(along['water_c'], [null])) as _4(water),
    unnest(coalesce(along['altitude_m'], [null])) as _5(altitude),
    unnest(coalesce(along['duty_percent'], [null])) as _6(share),
    unnest(coalesce(along['n1_rpm'], [null])) as _7(n1),
    unnest(coalesce(along['n2_rpm'], [null])) as _8(n2),
    unnest(coalesce(along['ratio'], [null])) as _9(ratio),
    unnest(coalesce(along['power_kw'], [null])) as _10(power)
order by depth, entry_id;
create or replace table store.selection_entries as from store.index_entries() limit 0;

-- One row a published figure that is flagged or corrected, so that a check which uses one can say so.
create or replace macro store.index_remarks() as table
select distinct
    catalog, release, model, page, try_cast(value as double) as number,
    concat_ws('; ', 'flagged: ' || flag, 'corrected from ' || raw_text || ': ' || correction) as remark
from store.provenance
where subject in ('ratings', 'gearmotors', 'thermal_ratings', 'factors') and coalesce(flag, correction) is not null;
