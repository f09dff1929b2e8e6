-- One row an entry of a factor or limit table, with the conditions that it reaches.
--
-- An entry reaches across the gap to each neighbour, so a duty between two entries finds both and the check takes
-- the more severe. An entry at the end of a table reaches on for ever; `axes` says where it stops being valid.
-- Thermal ratings and oil quantities are entries too.
create or replace macro store.index_entries() as table
with
-- One row a factor table with options
options as (
    select catalog, release, factor, list(distinct lower(option)) filter (option is not null) as options
    from store.factors
    group by all
),
-- One row a factor, with its bands in a list. A withheld one with no option may belong to any of its table's.
-- A table of permitted shaft loads stands in for the rating of that name.
factors as (
    select
        release_id, model, load_class, prime_mover, mounting, cooling, text, page, withheld, withheld_fields,
        if(unit = '%', value / 100, value) as value,
        concat_ws(
            ': ',
            if(factor in ('fr1_n', 'fa1_n', 'fr2_n', 'fa2_n'), 'rated_' || factor, factor),
            unnest(if(withheld and option is null, options || [null], [lower(option)]))
        ) as name,
        coalesce(consult, false) as consult,
        [
            ('hours_per_day', hours_per_day_min, hours_per_day_max, hours_per_day_bounds),
            ('starts_per_hour', starts_per_hour_min, starts_per_hour_max, starts_per_hour_bounds),
            (
                if(factor = 'coolant_factor' and cooling = 'water', 'water_c', 'ambient_c'),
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
        release_id, model, mounting, page, withheld, withheld_fields,
        nullif(lower(cooling), 'natural') as cooling,
        if(coalesce(lower(ratings.cooling), 'natural') = 'natural', '', 'cooled_') || 'thermal_power_kw' as name,
        power_kw as value,
        if(list_contains(tables, 'thermal_ambient'), null, coalesce(ambient_c, if(withheld, null, 20))) as ambient,
        [('ambient_c', ambient, ambient, '[]'), ('n1_rpm', n1_rpm, n1_rpm, '[]'), ('ratio', ratio, ratio, '[]')]
            as bands
    from store.thermal_ratings as ratings
    join store.selection_releases using (catalog, release)
),
-- One row an oil quantity
oil as (
    select release_id, model, mounting, page, withheld, withheld_fields, 'oil_litres' as name, litres as value
    from store.oil_quantities
    join store.selection_releases using (catalog, release)
),
-- One row an entry. Those of one `table_id` differ only in their bands.
entries as materialized (
    select
        *,
        row_number() over (order by release_id, name, model, page, value) as entry_id,
        dense_rank() over (order by release_id, name, model, load_class, prime_mover, mounting, cooling) as table_id
    from (from factors union all by name from thermal union all by name from oil)
),
-- One row a band of an entry, as a closed interval. Conditions are rounded as these are: 30 minutes are 50 %.
printed_bands as (
    select
        entry_id, table_id, name, value,
        list_filter(bands, lambda other: other[1] <> band[1]) as other_bands,
        band[1] as axis,
        coalesce(round(band[2], 6) + if(band[4] like '(%', 1e-7, 0), '-inf'::double) as low,
        coalesce(round(band[3], 6) - if(band[4] like '%)', 1e-7, 0), 'inf'::double) as high
    from (select entry_id, table_id, name, value, bands, unnest(bands) as band from entries)
    where coalesce(band[2], band[3]) is not null
),
-- The same, with steps such as `≤ 4`, `≤ 8` cut apart
bands as materialized (
    select
        entry_id, table_id, name, value, axis,
        coalesce(if(isinf(printed.low), max(printed.high) over shorter + 1e-7, null), printed.low) as low,
        coalesce(if(isinf(printed.high), min(printed.low) over later - 1e-7, null), printed.high) as high
    from printed_bands as printed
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
-- One row an entry and another in line with it: they lie apart on one axis and overlap on the others
neighbours as (
    select
        this.entry_id,
        any_value(this.axis) as axis,
        any_value(other.high) filter (other.high < this.low) as below,
        any_value(other.low) filter (other.low > this.high) as above,
        bool_or(other.low > this.high and other.value > this.value) as rises
    from bands as this
    join bands as other using (table_id, axis)
    where other.high < this.low or other.low > this.high
    group by this.entry_id, other.entry_id
    having count(*) = 1
),
-- One row a band with its reach. The high end of an axis is the severe one; of a ratio, either may be.
reaches as (
    select
        entry_id, axis, low, high,
        [coalesce(max(below) + 1e-8, '-inf'::double), coalesce(min(above) - 1e-8, 'inf'::double)] as reach,
        axis = 'ratio' or (axis = 'n1_rpm' and name like '%thermal_power_kw' and bool_or(rises)) as low_end_is_severe,
        if(max(below) is null and low_end_is_severe, low, '-inf'::double) as valid_from,
        if(min(above) is null, high, 'inf'::double) as valid_to
    from bands
    left join neighbours using (entry_id, axis)
    group by entry_id, axis, name, low, high
),
-- One row an entry that has bands
spans as (
    select
        entry_id,
        map(list(axis), list(reach)) as reach,
        list({name: axis, low: low, high: high, valid_from: valid_from, valid_to: valid_to} order by axis) as axes
    from reaches
    group by entry_id
)
select
    release_id, name, value, text, page, load_class, prime_mover,
    coalesce(store.name_key(model), '') as model_key,
    store.name_key(mounting) as mounting_key,
    lower(cooling) as cooling,
    withheld,
    withheld and len(list_filter(withheld_fields, lambda it: it not in ('value', 'text', 'power_kw', 'litres'))) > 0
        as is_adrift,
    coalesce(consult, false) as consult,
    coalesce(axes, []) as axes,
    reach['hours_per_day'][1] as hours_from, reach['hours_per_day'][2] as hours_to,
    reach['starts_per_hour'][1] as starts_from, reach['starts_per_hour'][2] as starts_to,
    reach['ambient_c'][1] as ambient_from, reach['ambient_c'][2] as ambient_to,
    reach['water_c'][1] as water_from, reach['water_c'][2] as water_to,
    reach['altitude_m'][1] as altitude_from, reach['altitude_m'][2] as altitude_to,
    reach['duty_percent'][1] as duty_from, reach['duty_percent'][2] as duty_to,
    reach['n1_rpm'][1] as n1_from, reach['n1_rpm'][2] as n1_to,
    reach['n2_rpm'][1] as n2_from, reach['n2_rpm'][2] as n2_to,
    reach['ratio'][1] as ratio_from, reach['ratio'][2] as ratio_to,
    reach['power_kw'][1] as power_from, reach['power_kw'][2] as power_to
from entries
left join spans using (entry_id)
order by entry_id;
create or replace table store.selection_entries as from store.index_entries() limit 0;
