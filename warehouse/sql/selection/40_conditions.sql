-- One row a unit under a duty, with the conditions that it would run in. Inputs that disagree count at their worst.
create or replace macro store.conditions(units) as table
with
-- One row a unit, at its own output speed. A listed machine whose class was withheld has none.
running as (
    select
        row_number() over () as candidate_id,
        duty, request, book, unit,
        coalesce(unit.model, duty.model) as model,
        coalesce(unit.motor_n1_rpm, duty.n1_rpm) as n1_rpm,
        coalesce(unit.ratio, duty.ratio, case when unit.kind is null then duty.n1_rpm / duty.n2_rpm end) as ratio,
        coalesce(unit.motor_n2_rpm, duty.n1_rpm / coalesce(unit.ratio, duty.ratio), duty.n2_rpm) as n2_rpm,
        coalesce(listing.severity, borrowed.severity) as listed_severity,
        case when listing.severity is not null or listing.name is null or not list_contains(book.tables, 'applications')
            then store.load_classes()[greatest(listed_severity, list_position(store.load_classes(), duty.load_class))]
        end as load_class,
        borrowed.assumes as borrowed_class,
        list_has_any(request.given, [
            'fr1_n', 'fa1_n', 'fr2_n', 'fr2_distance_mm', 'fa2_n', 'drive', 'spectrum', 'backstop_torque_nm',
            'brake_torque_nm', 'shrink_disc_torque_nm', 'life_h', 'motor_frame', 'atex_zone', 'atex_class',
            'special_use'
        ]) as asks_further,
        duty.brake_motor or duty.brake_torque_nm is not null as has_brake_motor,
        list_max(list_transform(duty.spectrum, lambda step: step.torque_nm)) as highest_step_nm
    from query_table(units)
    left join store.selection_applications as listing
        on listing.release_id = book.release_id and listing.application_key = store.machine_key(duty.application)
    left join store.selection_borrowed_classes as borrowed
        on borrowed.application_key = case when not list_contains(book.tables, 'applications')
            then store.machine_key(duty.application) end
)
select
    *,
    greatest(duty.torque_nm, shaft_torque_nm(duty.output_power_kw, n2_rpm)) as stated_torque_nm,
    greatest(stated_torque_nm, highest_step_nm) as torque_nm,
    -- One run of an hour fills that hour, whatever share is stated.
    greatest(coalesce(duty.minutes_per_hour / 0.6, duty.duty_percent), 100 * least(coalesce(duty.run_h, 0), 1))
        as duty_percent
from running;
