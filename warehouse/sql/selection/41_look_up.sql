-- Reads each catalogue's tables under a unit's conditions.

-- A condition that the duty leaves open, or that the entry does not go by, is met.
create or replace macro store.reaches(band, condition) as
    (condition between band.reach_from and band.reach_to) is not false;

create or replace macro store.left_open(band, condition) as case when condition is null then band.axis end;

create or replace macro store.gone_beyond(band, condition) as
    case when condition not between band.sure_from and band.sure_to then band.axis end;

-- One row a table that a unit finds an entry in. Several entries may apply: `low` is the least, `high` the greatest.
create or replace macro store.looked_up(conditions, for_advice) as table
with
-- Two rows a unit, for the entries of its model and for those of all models. Oil tables go by the absorbed power.
wanted as (
    select
        candidate_id, load_class,
        book.release_id as release_id,
        unnest([nullif(store.name_key(model), ''), '']) as model_key,
        asks_further,
        for_advice or book.method like '%.sql' as wants_all,
        unit.variant as variant,
        unit.nominal_ratio as nominal_ratio,
        duty.prime_mover as prime_mover,
        duty.cooling as cooling,
        duty.stages as stages,
        store.name_key(duty.mounting) as mounting_key,
        duty.hours_per_day as hours_per_day,
        duty.starts_per_hour * case when has_brake_motor then book.brake_motor_starts else 1 end as starts_per_hour,
        duty.ambient_c as ambient_c,
        duty.water_c as water_c,
        duty.altitude_m as altitude_m,
        round(duty_percent, 6) as duty_percent,
        n1_rpm,
        round(n2_rpm, 6) as n2_rpm,
        round(ratio, 6) as ratio,
        round(greatest(
            duty.input_power_kw,
            rotation_power_kw(torque_nm, n2_rpm)
                / coalesce(duty.efficiency, book.usual_efficiency, unit.implied_efficiency)
        ), 6) as power_kw
    from query_table(conditions)
),
-- One row an entry that applies, or may apply
matched as (
    select
        candidate_id, name, value, text, page, assumes, remark, fields, is_quarantined, is_on_request, has_adrift,
        coalesce(
            case when wanted.load_class is null and entry.load_class is not null then 'load_class' end,
            case when wanted.mounting_key is null and entry.mounting_key is not null then 'mounting' end,
            case when wanted.stages is null and entry.stages is not null then 'stages' end,
            store.left_open(entry.hours_per_day, wanted.hours_per_day),
            store.left_open(entry.starts_per_hour, wanted.starts_per_hour),
            store.left_open(entry.water_c, wanted.water_c),
            store.left_open(entry.n1_rpm, wanted.n1_rpm),
            store.left_open(entry.n2_rpm, wanted.n2_rpm),
            store.left_open(entry.ratio, wanted.ratio),
            store.left_open(entry.power_kw, wanted.power_kw)
        ) as needed,
        coalesce(
            store.gone_beyond(entry.hours_per_day, wanted.hours_per_day),
            store.gone_beyond(entry.starts_per_hour, wanted.starts_per_hour),
            store.gone_beyond(entry.ambient_c, wanted.ambient_c),
            store.gone_beyond(entry.water_c, wanted.water_c),
            store.gone_beyond(entry.altitude_m, wanted.altitude_m),
            store.gone_beyond(entry.duty_percent, wanted.duty_percent),
            store.gone_beyond(entry.n1_rpm, wanted.n1_rpm),
            store.gone_beyond(entry.n2_rpm, wanted.n2_rpm),
            store.gone_beyond(entry.ratio, wanted.ratio),
            store.gone_beyond(entry.power_kw, wanted.power_kw)
        ) as beyond
    from wanted
    join store.selection_entries as entry using (release_id, model_key)
    where (only_for is null or wants_all or only_for = 'further checks' and asks_further)
        and (
            entry.load_class = wanted.load_class and entry.prime_mover = wanted.prime_mover
            and entry.mounting_key = wanted.mounting_key and entry.cooling = wanted.cooling
            and entry.stages = wanted.stages and entry.only_variant = wanted.variant
        ) is not false
        and (only_ratio is null or round(only_ratio, 6) in (wanted.ratio, wanted.nominal_ratio))
        and store.reaches(entry.hours_per_day, wanted.hours_per_day)
        and store.reaches(entry.starts_per_hour, wanted.starts_per_hour)
        and store.reaches(entry.ambient_c, wanted.ambient_c)
        and store.reaches(entry.water_c, wanted.water_c)
        and store.reaches(entry.altitude_m, wanted.altitude_m)
        and store.reaches(entry.duty_percent, wanted.duty_percent)
        and store.reaches(entry.n1_rpm, wanted.n1_rpm)
        and store.reaches(entry.n2_rpm, wanted.n2_rpm)
        and store.reaches(entry.ratio, wanted.ratio)
        and store.reaches(entry.power_kw, wanted.power_kw)
),
-- One row a table
gathered as (
    select
        candidate_id, name,
        min(value) as low, max(value) as high, min(text) as text, min(page) as page, min(assumes) as assumes,
        min(remark) as remark, any_value(fields) as fields, min(needed) as needed, min(beyond) as beyond,
        bool_or(is_quarantined or has_adrift and beyond is not null) as is_quarantined,
        bool_or(is_on_request) as is_on_request
    from matched
    group by candidate_id, name
),
-- The same, where one oil quantity for every position needs no position
settled as (
    select * replace (case when not (name = 'oil_litres' and low = high) then needed end as needed) from gathered
)
select
    candidate_id, name, low, high, text, page, assumes, fields,
    case
        when needed is not null or is_quarantined then 'incomplete'
        when beyond is not null or is_on_request then 'consult'
        else 'pass'
    end as status,
    case
        when needed is not null then name || ' needs ' || needed
        when is_quarantined then name || ' is quarantined'
        when beyond is not null then name || ' does not cover this ' || beyond
        when is_on_request then name || ' is given only on request'
        else remark
    end as note
from settled;

-- A table's entry as the figures that a method gets. As it is, a figure in doubt is null. At best it is the mildest
-- that it could be, though no milder than the last entry of a table that it lies beyond.
create or replace macro store.reading_of(entry, at_best) as {
    highest: method.figure(
        entry.name,
        case
            when entry.status = 'pass' or at_best and entry.status = 'consult' then entry.high
            when at_best then coalesce(entry.low, 1)
        end,
        entry.fields, entry.assumes, entry.page, entry.status, entry.note
    ),
    lowest: method.figure(
        entry.name,
        case
            when entry.status = 'pass' or at_best and entry.status = 'consult' then entry.low
            when at_best then entry.high
        end,
        entry.fields, entry.assumes, entry.page, entry.status, entry.note
    ),
    text: entry.text
};

-- One row a reading of a unit's tables: as they are, and at best, where a factor that is lacking counts as 1.
-- A check that fails even at best fails, whatever the doubt. A unit with nothing in doubt needs no second reading.
create or replace macro store.readings(conditions, for_advice) as table
with
_found as materialized (from store.looked_up(conditions, for_advice)),
-- One row a reading
readings as (
    select candidate_id, row_number() over () as case_id, at_best
    from query_table(conditions), (values (false), (true)) as readings(at_best)
    where not at_best
        or candidate_id in (select candidate_id from _found where status <> 'pass')
        or coalesce(unit.efficiency, unit.implied_efficiency) is null
        or duty.prime_mover <> 'electric' or asks_further
        or book.method like '%.sql'
        or book.method = 'generic' and duty.service_factor is null and not list_contains(book.tables, 'service_factor')
)
select
    candidate_id, case_id, at_best,
    map_from_entries(list((entry.name, store.reading_of(entry, at_best))) filter (entry.name is not null)) as entries
from readings
left join _found as entry using (candidate_id)
group by candidate_id, case_id, at_best;
