-- A rating as a figure: the data sheet's, else the catalogue's. Null if neither has one.
create or replace macro store.rating(name, from_sheet, unit, field) as case
    when from_sheet is not null then method.given(name, from_sheet)
    when list_contains(unit.withheld_fields, field) then
        method.figure(name, null, page := unit.page, status := 'incomplete', note := name || ' is quarantined')
    when unit[field] is not null then method.figure(name, unit[field], page := unit.page, note := unit.remarks[field])
end;

-- One row a case: a unit under a duty, in one reading of its tables. This is what a method is given.
-- docs/methods.md lists the columns that users' methods can count on.
create or replace macro store.cases(units, for_advice := false) as table
with
_conditions as materialized (from store.conditions(units)),
-- One row a reading of a unit
with_tables as (
    select
        this.*, case_id, at_best,
        {entries: entries, names: book.tables, lacking_factor: case when at_best then 1 end} as tables
    from store.readings('_conditions', for_advice)
    join _conditions as this using (candidate_id)
),
-- The same, with what the unit is rated for
rated as (
    select
        *,
        store.rating('rated_torque_nm', duty.rated_torque_nm, unit, 'torque_nm') as printed_torque,
        store.rating('rated_power_kw', duty.rated_power_kw, unit, 'power_kw') as rated_power,
        case when unit.kind is distinct from 'gearmotor' then coalesce(
            duty.rated_n1_rpm, unit.rated_n1_rpm, book.rated_speed, method.lowest(tables, 'rated_input_speed_rpm').value
        ) end as rated_n1_rpm,
        coalesce(
            rotation_power_kw(duty.rated_torque_nm, coalesce(rated_n1_rpm, n1_rpm) / ratio) / duty.rated_power_kw,
            unit.implied_efficiency
        ) as balance
    from with_tables
),
-- The same, with each load and rating as a figure
figures as (
    select
        * exclude (printed_torque, balance),
        printed_torque is not null as has_torque_rating,
        coalesce(printed_torque, method.figure('rated_torque_nm', null)) as rated_torque,
        coalesce(store.rating('rated_fr1_n', duty.rated_fr1_n, unit, 'fr1_n'), method.lowest(tables, 'rated_fr1_n'))
            as rated_fr1,
        coalesce(store.rating('rated_fr2_n', duty.rated_fr2_n, unit, 'fr2_n'), method.lowest(tables, 'rated_fr2_n'))
            as rated_fr2,
        coalesce(store.rating('rated_fa2_n', duty.rated_fa2_n, unit, 'fa2_n'), method.lowest(tables, 'rated_fa2_n'))
            as rated_fa2,
        store.given_or(duty.rated_fa1_n, 'rated_fa1_n', method.lowest(tables, 'rated_fa1_n')) as rated_fa1,
        store.given_or(duty.thermal_power_kw, 'thermal_power_kw', method.lowest(tables, 'thermal_power_kw'))
            as thermal_power,
        store.given_or(
            duty.rated_peak_torque_nm, 'rated_peak_torque_nm',
            coalesce(tables.entries['peak_torque_nm'].lowest, tables.entries['max_torque_nm'].lowest)
        ) as rated_peak_torque,
        coalesce(
            store.rating('efficiency', duty.efficiency, unit, 'efficiency'),
            tables.entries['efficiency'].lowest,
            case when balance is not null then method.figure(
                'efficiency', least(1, balance), assumes := 'the efficiency is what rated torque and power imply (ours)'
            ) end,
            method.figure('efficiency', tables.lacking_factor)
        ) as efficiency,
        method.figure('torque_nm', torque_nm, ['torque_nm', 'output_power_kw', 'spectrum']) as torque,
        method.figure(
            'output_power_kw', rotation_power_kw(torque_nm, n2_rpm), ['torque_nm', 'output_power_kw', 'spectrum']
        ) as output_power,
        duty.peak_torque_nm is not null or duty.spectrum is not null as has_peak,
        -- A peak is never less than the running torque.
        method.figure(
            'peak_torque_nm', greatest(duty.peak_torque_nm, torque_nm), ['peak_torque_nm'],
            assumes := case when not has_peak then 'no peak above the running torque (ours)' end
        ) as peak_torque,
        -- Above its speed a rating keeps its power, and below it its torque, unless the maker says otherwise.
        method.lowest(
            tables, 'constant_torque', applies := n1_rpm > rated_n1_rpm and method.has_table(tables, 'constant_torque')
        ) as constant_torque,
        case
            when n1_rpm > rated_n1_rpm and not method.has_table(tables, 'constant_torque') then method.figure(
                'held_power', rated_n1_rpm / n1_rpm, ['rated_n1_rpm'],
                'above its rated speed the unit keeps its power (ours)'
            )
            else method.figure(null, 1, ['rated_n1_rpm'])
        end as held_power
    from rated
)
select
    *,
    -- The absorbed power is the duty's own figure, if that is the greater.
    case
        when duty.input_power_kw >= output_power.value / coalesce(efficiency.value, 1)
            then {value: duty.input_power_kw, figures: [method.given('input_power_kw', duty.input_power_kw)]}
        else {
            value: output_power.value / efficiency.value,
            figures: [output_power, efficiency, method.figure(null, 1, ['input_power_kw'])]
        }
    end as absorbed_power,
    {value: rated_torque.value * held_power.value, figures: [rated_torque, held_power]} as torque_at_speed
from figures;

-- One row a case on which a sync tries a user's method: some of the release's units, and a data sheet with no figures.
create or replace macro store.find_trial_cases(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'verify')),
_units as (
    select duty, request, book, unnest(list_append(units, null)) as unit
    from _duties
    join store.selection_releases as book on book.catalog = duty.catalog and book.release = duty.release,
        (
            select arg_min(unit, hash(unit.row_id), 200) as units
            from store.selection_units as unit
            where unit.release_id = book.release_id
        )
)
from store.cases('_units');
