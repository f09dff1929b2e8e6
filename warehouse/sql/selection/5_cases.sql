-- A case is a duty on one unit. These macros work out its conditions and read its catalogue's tables under them.

-- One row a case.
create or replace macro store.cases(input) as table
with
-- One row a case at the unit's own output speed. A listed machine whose class was withheld has none.
running as (
    select
        case_id, duty, book, unit,
        coalesce(unit.motor_n1_rpm, duty.n1_rpm) as n1_rpm,
        coalesce(unit.ratio, duty.ratio, case when unit.kind is null then duty.n1_rpm / duty.n2_rpm end) as ratio,
        coalesce(unit.motor_n2_rpm, duty.n1_rpm / coalesce(unit.ratio, duty.ratio), duty.n2_rpm) as n2_rpm,
        case when listing.name is null or listing.severity is not null then ['uniform', 'moderate', 'heavy'][
            greatest(listing.severity, list_position(['uniform', 'moderate', 'heavy'], duty.load_class))
        ] end as load_class,
        highest_step_nm,
        case when unit.kind is distinct from 'gearmotor'
            then coalesce(duty.rated_n1_rpm, unit.rated_n1_rpm, book.rated_speed) end as rated_n1_rpm
    from query_table(input)
    left join store.selection_applications as listing
        on listing.release_id = book.release_id and listing.application_key = store.name_key(duty.application)
),
-- The same, with the load. Given both torque and power, the greater counts.
loaded as (
    select
        *,
        greatest(duty.torque_nm, 9550 * duty.output_power_kw / n2_rpm) as stated_torque_nm,
        coalesce(
            duty.rated_torque_nm * coalesce(rated_n1_rpm, n1_rpm) / ratio / 9550 / duty.rated_power_kw,
            unit.implied_efficiency
        ) as balance
    from running
)
select
    *,
    greatest(stated_torque_nm, highest_step_nm) as torque_nm,
    greatest(duty.peak_torque_nm, highest_step_nm) as peak_torque_nm,
    greatest(stated_torque_nm, highest_step_nm) * n2_rpm / 9550 as power_kw,
    case when balance > 1 then 1 else balance end as implied_efficiency
from loaded;

-- One row a table that a case finds an entry in. A table that is the same for all units is read once for its
-- release, under the release's id negated. Where several entries apply, `value` is the least and `high` the greatest.
create or replace macro store.looked_up(input, for_advice) as table
with
-- One row a case, with its conditions. Oil tables go by the absorbed power.
conditions as materialized (
    select
        case_id, load_class,
        book.release_id as release_id,
        coalesce(unit.model_key, store.name_key(duty.model)) as model_key,
        duty.prime_mover as prime_mover,
        duty.cooling as cooling,
        store.name_key(duty.mounting) as mounting_key,
        duty.hours_per_day as hours,
        duty.starts_per_hour * case when duty.brake_motor then book.brake_motor_starts else 1 end as starts,
        duty.ambient_c as ambient,
        duty.water_c as water,
        duty.altitude_m as altitude,
        round(coalesce(duty.minutes_per_hour / 0.6, duty.duty_percent), 6) as share,
        n1_rpm as n1,
        round(n2_rpm, 6) as n2,
        round(ratio, 6) as ratio,
        round(greatest(
            duty.input_power_kw,
            power_kw / coalesce(duty.efficiency, book.usual_efficiency, implied_efficiency)
        ), 6) as power,
        case
            when for_advice or duty.cooler_oil_litres > 0 then [0, 1, 2]
            when coalesce(
                duty.fr1_n, duty.fa1_n, duty.fr2_n, duty.fa2_n, duty.pulley_mm, duty.fr2_distance_mm,
                duty.backstop_torque_nm, highest_step_nm
            ) is not null then [0, 1]
            else [0]
        end as depths
    from query_table(input)
),
-- One row a set of entries to look in: for a case those of its model and of all models, and once those of its release
scopes as (
    select * exclude (model_key, depths), unnest([nullif(model_key, ''), '']) as model_key
    from (select *, unnest(depths) as depth from conditions)
    union all by name
    select distinct
        -release_id - 1 as case_id, '*' as model_key, 0 as depth,
        release_id, load_class, prime_mover, cooling, mounting_key, hours, starts, ambient, water, altitude, share
    from conditions
),
-- The same, with a bit for each of `condition_names` that the duty does not give
probes as (
    select
        *,
        (power is null)::integer + (ratio is null)::integer * 2 + (n2 is null)::integer * 4
            + (n1 is null)::integer * 8 + (water is null)::integer * 64 + (starts is null)::integer * 256
            + (hours is null)::integer * 512 + (mounting_key is null)::integer * 1024
            + (load_class is null)::integer * 2048 as left_open
    from scopes
)
-- A condition that the duty leaves open, or that the entry does not have, is met.
select
    case_id as owner_id,
    name,
    min(value) as value,
    max(value) as high,
    min(page) as page,
    min(text) as text,
    max(case when conditions & left_open = 0 then doubt else 40 + floor(log2(conditions & left_open))::integer end)
        as doubt
from probes
join store.selection_entries as entry using (release_id, model_key, depth)
where (
    entry.load_class = probes.load_class and entry.prime_mover = probes.prime_mover
    and entry.mounting_key = probes.mounting_key and entry.cooling = probes.cooling
    and hours between hours_from and hours_to and starts between starts_from and starts_to
    and ambient between ambient_from and ambient_to and water between water_from and water_to
    and altitude between altitude_from and altitude_to and share between share_from and share_to
    and n1 between n1_from and n1_to and n2 between n2_from and n2_to
    and ratio between ratio_from and ratio_to and power between power_from and power_to
) is not false
group by owner_id, name;

-- One row a case, as a method sees it: with `entries`, which `value_of` reads. An entry in doubt is there, as null.
create or replace macro store.with_entries(cases, found) as table
with
-- One row a case or a release
maps as materialized (
    select owner_id, map_from_entries(list((name, case when doubt = 0 then value end))) as entries
    from query_table(found)
    group by owner_id
)
select
    this.*,
    {of_unit: of_unit.entries, of_release: of_release.entries} as entries,
    coalesce(
        duty.efficiency, unit.efficiency, of_unit.entries['efficiency'], of_release.entries['efficiency'],
        implied_efficiency
    ) as efficiency
from query_table(cases) as this
left join maps as of_unit on of_unit.owner_id = case_id
left join maps as of_release on of_release.owner_id = -book.release_id - 1;
