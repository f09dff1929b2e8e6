-- Files 50 to 53 are the generic method: the checks that every unit gets. A maker's method replaces one by making a
-- check of its name.

-- One row a case, with `fs`: its method's service factor, or else that of the tables with these names.
create or replace macro store.with_service_factor(cases, own_checks) as table
with
-- One row a case whose method gives one
own as (
    select case_id, any_value({demand: demand, figures: demand_from, provided: provided, fields: fields}) as own_fs
    from query_table(own_checks)
    where "check" = 'service_factor'
    group by case_id
),
-- One row a case. A table that names no prime mover is for electric motors.
factors as (
    select
        *,
        method.highest(tables, 'service_factor') as by_load,
        method.highest(tables, 'starts_factor', method.has_table(tables, 'starts_factor')) as by_starts,
        method.highest(tables, 'engine_factor', duty.prime_mover <> 'electric' and not book.rates_engines) as by_engine,
        method.highest(tables, 'brake_motor_factor', has_brake_motor and method.has_table(tables, 'brake_motor_factor'))
            as by_brake,
        method.highest(tables, 'reversing_factor', duty.reversing and method.has_table(tables, 'reversing_factor'))
            as by_reversing,
        method.highest(tables, 'brake_motor_starts', has_brake_motor and method.has_table(tables, 'brake_motor_starts'))
            as brake_starts
    from query_table(cases)
    left join own using (case_id)
)
select
    *,
    case
        when own_fs is not null and duty.service_factor is null then method.load_check(
            'service_factor', null, own_fs.demand, null, own_fs.figures, provided := own_fs.provided,
            fields := own_fs.fields
        )
        else method.service_factor(
            duty,
            by_load.value * by_starts.value * by_engine.value * by_brake.value * by_reversing.value,
            [by_load, by_starts, by_engine, by_brake, by_reversing],
            provided := [brake_starts],
            fields := [
                'prime_mover',
                case when coalesce(by_brake.name, brake_starts.name) is not null then 'brake_motor' end,
                case when by_reversing.name is not null then 'reversing' end
            ]
        )
    end as fs
from factors;
