-- Every table that a method can look up, in one shape: an entry has a name, a value and the conditions that it is for.

-- One row an entry of a factor table. A withheld one with no option may belong to any of its table's.
create or replace macro store.factor_entries() as table
with
-- One row a factor table with options
options as (
    select catalog, release, factor, list(distinct lower(option)) filter (option is not null) as options
    from store.factors
    semi join store.releases_to_index using (catalog, release)
    group by all
),
-- One row a factor. The option of an efficiency, such as `EX 2`, is a number of stages.
factors as (
    select
        *,
        case when factor = 'efficiency' then try_cast(regexp_extract(option, '\d$') as integer) end as stages,
        unnest(case when withheld and option is null then list_append(options, null) else [lower(option)] end) as choice
    from store.factors
    join options using (catalog, release, factor)
    join store.releases_to_index using (catalog, release)
)
-- A table of permitted shaft loads stands in for the rating of that name.
select
    release_id, 'factors' as subject, row_id, model, load_class, prime_mover, mounting, cooling, stages, text, page,
    consult, withheld, withheld_fields,
    case unit when '%' then value / 100 else value end as value,
    concat(
        case when factor in ('fr1_n', 'fa1_n', 'fr2_n', 'fa2_n') then 'rated_' end, factor,
        case when stages is null then ': ' || choice end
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
from factors;

-- One row a thermal rating. With no table to correct it, it holds up to its stated ambient, or else to 20 °C.
-- Stated for one speed alone, it holds for any motor of that pole count: up to a tenth faster.
create or replace macro store.thermal_entries() as table
select
    release_id, 'thermal_ratings' as subject, row_id, model, mounting, page, withheld,
    list_filter(withheld_fields, lambda field: field <> 'power_kw') as withheld_fields,
    nullif(lower(cooling), 'natural') as cooling,
    concat(case when lower(ratings.cooling) <> 'natural' then 'cooled_' end, 'thermal_power_kw') as name,
    power_kw as value,
    case when not list_contains(tables, 'thermal_ambient') then coalesce(ambient_c, 20) end as stated_c,
    case when ambient_c is null and stated_c is not null then 'the thermal rating holds up to 20 °C (ours)' end
        as assumes,
    [
        ('ambient_c', stated_c, stated_c, '[]'),
        ('n1_rpm', n1_rpm, n1_rpm * case count(distinct n1_rpm) over same_model when 1 then 1.1 else 1 end, '[]'),
        ('ratio', ratio, ratio, '[]')
    ] as bands
from store.thermal_ratings as ratings
join store.releases_to_index using (catalog, release)
window same_model as (partition by release_id, model);

-- One row an oil quantity, or a specification that selection can use. That holds for its own ratio and variant only.
create or replace macro store.other_entries() as table
select
    release_id, 'oil_quantities' as subject, row_id, model, mounting, page, withheld, withheld_fields,
    'oil_litres' as name, litres as value
from store.oil_quantities
join store.releases_to_index using (catalog, release)
union all by name
select
    release_id, 'specifications' as subject, row_id, model, page, name, value,
    ratio as only_ratio, variant as only_variant, value is null as withheld,
    [('n1_rpm', n1_rpm, n1_rpm, '[]')] as bands
from store.specifications
join store.releases_to_index using (catalog, release)
where name in (
    'peak_torque_nm', 'max_torque_nm', 'rated_input_speed_rpm', 'max_input_speed_rpm', 'max_output_speed_rpm',
    'life_h', 'efficiency', 'mass_kg', 'oil_litres'
);

-- One row a rated model whose efficiency is printed for its family, as in `C3..`.
-- A combined unit, such as `C308/C205`, has the product of its parts'.
create or replace macro store.family_efficiencies(entries) as table
with
-- One row a part of a model
parts as (
    select release_id, model, unnest(string_split(model, '/')) as part, len(string_split(model, '/')) as parts
    from (
        select distinct release_id, model
        from store.selection_units
        semi join store.releases_to_index using (release_id)
    )
)
select
    parts.release_id, parts.model, 'efficiency' as name, product(family.value) as value, min(page) as page,
    bool_or(withheld) as withheld
from parts
join query_table(entries) as family
    on family.release_id = parts.release_id and family.name = 'efficiency' and family.model like '%..'
    and part like replace(family.model, '.', '_')
group by parts.release_id, parts.model, parts.parts
having count(*) = parts.parts;

-- One row a band of an entry, with its reach. An entry reaches across the gap to each neighbour, so that a duty
-- between two finds both and the check takes the more severe. At the end of a table it reaches on for ever.
create or replace macro store.entry_reaches(entries) as table
with
-- One row a band, as a closed interval. Conditions are rounded as these are, so that 30 minutes an hour are 50 %.
printed as (
    select
        entry_id, table_id, name, value,
        list_filter(bands, lambda other: other[1] <> band[1]) as other_bands,
        band[1] as axis,
        coalesce(round(band[2], 6) + coalesce(band[4] like '(%', false)::integer * 1e-7, '-inf'::double) as low,
        coalesce(round(band[3], 6) - coalesce(band[4] like '%)', false)::integer * 1e-7, 'inf'::double) as high
    from (select entry_id, table_id, name, value, bands, unnest(bands) as band from query_table(entries))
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

-- One row an entry, with a band for each condition that it goes by. It is sure from `sure_from` to `sure_to`.
create or replace macro store.index_entries() as table
with
_printed as materialized (
    from store.factor_entries()
    union all by name from store.thermal_entries()
    union all by name from store.other_entries()
),
-- One row an entry. Those of one `table_id` differ only in their bands.
-- An entry is adrift if it was withheld for a condition that cannot be read: it may belong anywhere in its table.
numbered as (
    select
        *,
        row_number() over () as entry_id,
        dense_rank() over (
            order by release_id, name, model, load_class, prime_mover, mounting, cooling, stages, only_ratio,
            only_variant
        ) as table_id,
        coalesce(withheld and not list_has_all(['value', 'text', 'unit', 'litres', 'option'], withheld_fields), false)
            as is_adrift
    from (from _printed union all by name from store.family_efficiencies('_printed'))
),
-- The same, without those adrift: they put all that lies between their table's printed entries in doubt instead
_entries as materialized (
    select
        *,
        bool_or(is_adrift and model is null) over same_name
            or bool_or(is_adrift) over (partition by release_id, name, model) as has_adrift
    from numbered
    window same_name as (partition by release_id, name)
    qualify bool_and(is_adrift) over same_name or not is_adrift
),
-- One row an entry that has bands
banded as (
    select
        entry_id,
        list(axis) as axes,
        map(list(axis), list({
            axis: axis,
            reach_from: reach_from,
            reach_to: reach_to,
            sure_from: case when has_adrift or ends_below then low else reach_from end,
            sure_to: case when has_adrift or ends_above then high else reach_to end
        })) as along
    from store.entry_reaches('_entries')
    join _entries using (entry_id)
    group by entry_id
),
-- One row an entry that is flagged or corrected
remarked as (
    select release_id, subject, row_id, string_agg(distinct remark, '; ' order by remark) as remark
    from store.remarks()
    group by all
)
select
    release_id, name, value, text, page, assumes, load_class, prime_mover, stages, only_ratio, only_variant, has_adrift,
    coalesce(store.name_key(model), '') as model_key,
    store.name_key(mounting) as mounting_key,
    lower(cooling) as cooling,
    coalesce(withheld, false) as is_quarantined,
    coalesce(consult, false) as is_on_request,
    -- Most duties have no use for these tables, and a search is quicker without them.
    case
        when regexp_matches(name, '^(atex_|backstop_|connection_|rim_force_|input_(load|shaft|axial)_|output_load_)')
            then 'further checks'
        when regexp_matches(name, '^(sound_|oil_(change|grade|litres)|paint|fan_shaft_end|viscosity$)|_oil_temperature')
            or regexp_matches(
                name, '^(vibration|flange_code|motor_power|intended_use|cooler_size|regreasing|gear_life)'
            )
            then 'advice'
    end as only_for,
    name || ' ' || remark as remark,
    list_filter(coalesce(axes, []) || [
        case when load_class is not null then 'load_class' end,
        case when prime_mover is not null then 'prime_mover' end,
        case when mounting is not null then 'mounting' end, case when _entries.cooling is not null then 'cooling' end,
        case when stages is not null then 'stages' end
    ], lambda field: field is not null) as fields,
    along['hours_per_day'] as hours_per_day, along['starts_per_hour'] as starts_per_hour,
    along['ambient_c'] as ambient_c, along['water_c'] as water_c, along['altitude_m'] as altitude_m,
    along['duty_percent'] as duty_percent, along['n1_rpm'] as n1_rpm, along['n2_rpm'] as n2_rpm,
    along['ratio'] as ratio, along['power_kw'] as power_kw
from _entries
left join banded using (entry_id)
left join remarked using (release_id, subject, row_id)
order by release_id, model_key;
create or replace table store.selection_entries as from store.index_entries() limit 0;
