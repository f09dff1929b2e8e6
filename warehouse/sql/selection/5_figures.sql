-- A case is a duty on one unit. These macros work out its conditions and gather every figure that a check may name.

-- One row a case, with the conditions under which tables are read.
create or replace macro store.cases(input) as table
with
-- One row a case at the unit's own output speed
running as (
    select
        case_id, duty, given_figures, book, unit,
        coalesce(unit.motor_n1_rpm, duty.n1_rpm) as n1_rpm,
        coalesce(unit.ratio, duty.ratio, if(unit.kind is null, duty.n1_rpm / duty.n2_rpm, null)) as ratio,
        coalesce(unit.motor_n2_rpm, duty.n1_rpm / coalesce(unit.ratio, duty.ratio), duty.n2_rpm) as n2_rpm,
        list_max(list_transform(duty.spectrum, lambda step: step.torque_nm)) as highest_step_nm,
        -- A listed machine whose class was withheld has none, whatever the duty says.
        if(
            listing.name is not null and listing.severity is null,
            null,
            ['uniform', 'moderate', 'heavy'][
                greatest(listing.severity, list_position(['uniform', 'moderate', 'heavy'], duty.load_class))
            ]
        ) as load_class
    from query_table(input)
    left join store.selection_applications as listing
        on listing.release_id = book.release_id and listing.application_key = store.name_key(duty.application)
),
-- The same, with the load. Given both torque and power, the greater counts.
loaded as (select *, greatest(duty.torque_nm, 9550 * duty.output_power_kw / n2_rpm) as stated_torque_nm from running)
select
    *,
    greatest(stated_torque_nm, highest_step_nm) as torque_nm,
    greatest(duty.peak_torque_nm, highest_step_nm) as peak_torque_nm,
    greatest(stated_torque_nm, highest_step_nm) * n2_rpm / 9550 as power_kw,
    coalesce(unit.model_key, store.name_key(duty.model)) as model_key,
    if(unit.kind = 'gearmotor', null, coalesce(duty.rated_n1_rpm, unit.rated_n1_rpm, book.rated_speed)) as rated_n1_rpm,
    duty.starts_per_hour * if(duty.brake_motor, book.brake_motor_starts, 1) as starts_per_hour,
    coalesce(duty.minutes_per_hour / 0.6, duty.duty_percent) as duty_percent
from loaded;

-- One row a case, with the entry that it finds in each table of its catalogue.
create or replace macro store.looked_up(input) as table
with
-- Two rows a case: for the entries of its model, and for those of all models
conditions as (
    select
        case_id, load_class,
        book.release_id as release_id,
        unnest([nullif(model_key, ''), '']) as model_key,
        duty.prime_mover as prime_mover,
        duty.cooling as cooling,
        store.name_key(duty.mounting) as mounting_key,
        list_transform(
            [
                duty.hours_per_day, starts_per_hour, duty.ambient_c, duty.water_c, duty.altitude_m, duty_percent,
                n1_rpm, n2_rpm, ratio, power_kw
            ],
            lambda condition: round(condition, 6)
        ) as place
    from query_table(input)
),
-- The same, a column an axis
points as (
    select
        *,
        place[1] as hours, place[2] as starts, place[3] as ambient, place[4] as water, place[5] as altitude,
        place[6] as duty, place[7] as n1, place[8] as n2, place[9] as ratio, place[10] as power
    from conditions
),
-- One row an entry that reaches the case. A condition that the duty leaves open is met by every entry.
reached as (
    select
        case_id, name, value, text, page, withheld, is_adrift, consult,
        list_transform(axes, lambda axis: {
            axis: axis,
            condition: place[list_position([
                'hours_per_day', 'starts_per_hour', 'ambient_c', 'water_c', 'altitude_m', 'duty_percent',
                'n1_rpm', 'n2_rpm', 'ratio', 'power_kw'
            ], axis.name)]
        }) as readings,
        case
            when entry.load_class is not null and points.load_class is null then 'load_class'
            when entry.mounting_key is not null and points.mounting_key is null then 'mounting'
        end as open_choice
    from points
    join store.selection_entries as entry using (release_id, model_key)
    where (
        entry.load_class = points.load_class and entry.prime_mover = points.prime_mover
        and entry.mounting_key = points.mounting_key and entry.cooling = points.cooling
        and hours between hours_from and hours_to and starts between starts_from and starts_to
        and ambient between ambient_from and ambient_to and water between water_from and water_to
        and altitude between altitude_from and altitude_to and duty between duty_from and duty_to
        and n1 between n1_from and n1_to and n2 between n2_from and n2_to
        and ratio between ratio_from and ratio_to and power between power_from and power_to
    ) is not false
),
-- One row a table that the case finds an entry in
tables as (
    select
        case_id,
        name,
        min(value) as value,
        max(value) as high,
        min(page) as page,
        min(text) as text,
        -- A withheld entry whose place is unknown may be anywhere, except where a sound one is printed.
        bool_or(withheld and is_adrift is not true) or bool_or(withheld) and not bool_or(
            not withheld and list_filter(readings, lambda it: it.condition not between it.axis.low and it.axis.high) = []
        ) as withheld,
        bool_or(consult) as consult,
        min(coalesce(open_choice, list_filter(readings, lambda it: it.condition is null)[1].axis.name)) as needs,
        min(list_filter(readings, lambda it: it.condition not between it.axis.valid_from and it.axis.valid_to)[1]
            .axis.name) as beyond
    from reached
    group by case_id, name
)
select
    case_id,
    list({
        name: name, value: value, high: high,
        status: case when needs is not null or withheld then 1 when consult or beyond is not null then 2 else 0 end,
        page: page,
        note: case
            when needs is not null then 'needs ' || needs
            when withheld then 'is quarantined'
            when consult then 'is given only on request'
            when beyond is not null then 'does not cover this ' || beyond
            else text
        end
    }) as entries
from tables
group by case_id;

-- One row a case, with its figures. Of two with one name the first counts: worked out, given, rated, looked up.
create or replace macro store.figured(input) as table
select
    * exclude (entries, given_figures),
    list_concat(
        [
            store.figure('torque_nm', torque_nm),
            store.figure('output_power_kw', power_kw),
            store.figure('peak_torque_nm', peak_torque_nm),
            store.figure('n1_rpm', n1_rpm),
            store.figure('ratio', ratio),
            store.figure('speed_deviation', abs(n2_rpm / duty.n2_rpm - 1)),
            -- Above the rated speed its power is held, and below it its torque.
            store.figure('speed_correction', least(n1_rpm / rated_n1_rpm, rated_n1_rpm / n1_rpm))
        ],
        given_figures,
        list_filter(
            list_transform(
                [
                    ('rated_torque_nm', unit.torque_nm, 'torque_nm'),
                    ('rated_power_kw', unit.power_kw, 'power_kw'),
                    ('efficiency', unit.efficiency, 'efficiency'),
                    ('rated_fr1_n', unit.fr1_n, 'fr1_n'),
                    ('rated_fr2_n', unit.fr2_n, 'fr2_n'),
                    ('rated_fa2_n', unit.fa2_n, 'fa2_n'),
                    ('motor_kw', unit.motor_kw, 'power_kw'),
                    ('motor_torque_nm', unit.motor_torque_nm, 'torque_nm'),
                    ('motor_service_factor', unit.motor_service_factor, 'torque_nm')
                ],
                lambda rating: store.figure(
                    rating[1], rating[2], page := unit.page, note := case
                        when rating[2] is null and (
                            unit.withheld and rating[1] like 'rated%' or list_contains(unit.withheld_fields, rating[3])
                        ) then 'is quarantined'
                    end
                )
            ),
            lambda figure: figure.value is not null or figure.note is not null
        ),
        entries,
        list_filter(
            [store.figure(
                'efficiency',
                coalesce(
                    if(
                        duty.rated_torque_nm * duty.rated_power_kw * ratio > 0,
                        least(1, duty.rated_torque_nm * coalesce(rated_n1_rpm, n1_rpm) / ratio / 9550
                            / duty.rated_power_kw),
                        null
                    ),
                    unit.implied_efficiency
                ),
                page := unit.page, note := 'follows from the rated torque and power'
            )],
            lambda figure: figure.value is not null
        )
    ) as figures
from query_table(input)
left join store.looked_up(input) using (case_id);
