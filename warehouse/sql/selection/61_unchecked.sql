-- What the checks have left out. `pass` means checked, so an answer names it.

-- One row a unit: the duty's fields that its checks have used, and the conditions that they have judged.
create or replace macro store.coverage(cases, judged) as table
with
-- One row a unit. A lowest ambient says nothing of heat.
used as (
    select
        candidate_id,
        flatten(list(fields)) as fields,
        list("check") as checks,
        bool_or(list_contains(fields, 'ambient_c') and "check" <> 'min_ambient') as judges_heat
    from query_table(judged)
    group by candidate_id
)
select
    candidate_id, n1_rpm, judges_heat,
    duty.ambient_c as ambient_c,
    duty.altitude_m as altitude_m,
    duty.cooling as cooling,
    coalesce(duty.rated_n1_rpm, unit.top_n1_rpm, rated_n1_rpm) as top_n1_rpm,
    list_contains(checks, 'min_ambient') as judges_cold,
    list_contains(fields, 'altitude_m') as judges_altitude,
    list_contains(fields, 'cooling') as judges_cooling,
    list_contains(checks, 'thermal_power') as judges_thermal_power,
    list_contains(checks, 'max_input_speed') or coalesce(n1_rpm <= top_n1_rpm, n1_rpm is null and duty.n1_rpm is null)
        as judges_speed,
    -- Some fields serve to find the unit, and some reach a table by way of another.
    list_filter(request.given, lambda field: not list_contains(fields, field) and not coalesce(case
        when field in ('catalog', 'release', 'model', 'ratio', 'n1_rpm', 'n2_rpm', 'kind', 'include_failed') then true
        when field in ('variant', 'motor', 'motor_kw') then unit.kind is not null
        when field = 'speed_tolerance' then duty.n2_rpm is not null
        when field = 'application' then list_contains(fields, 'load_class') and listed_severity is not null
        when field = 'minutes_per_hour' then list_contains(fields, 'duty_percent')
        when field in ('fr1_n', 'fa1_n', 'fr2_n', 'fa2_n') then true
    end, false)) as unused,
    case when list_contains(fields, 'load_class') then borrowed_class end as borrowed_class
from query_table(cases)
join used using (candidate_id)
where not at_best;

-- One row a condition that nothing has judged. It is only named while it is ordinary; beyond that it is `incomplete`.
create or replace macro store.unjudged(coverage) as table
with
-- One row a unit and a condition
conditions as (
    select candidate_id, unnest([
        case when not judges_speed then {
            "check": 'max_input_speed', field: 'n1_rpm', unit: 'rpm', side: 'above', value: n1_rpm,
            bound: method.ordinary().speed_margin * coalesce(top_n1_rpm, method.ordinary().four_pole_rpm)
        } end,
        case when not judges_cold and ambient_c < method.ordinary().min_ambient_c then {
            "check": 'min_ambient', field: 'ambient_c', unit: '°C', side: 'below', value: ambient_c,
            bound: method.ordinary().min_ambient_c
        } end,
        case when not judges_heat then {
            "check": 'max_ambient', field: 'ambient_c', unit: '°C', side: 'above', value: ambient_c,
            bound: method.ordinary().max_ambient_c
        } end,
        case when not judges_altitude then {
            "check": 'altitude', field: 'altitude_m', unit: 'm', side: 'above', value: altitude_m,
            bound: method.ordinary().max_altitude_m
        } end
    ], max_depth := 2)
    from query_table(coverage)
)
select
    candidate_id, "check", field, unit, value as demand,
    case when side = 'below' or value > bound then
        concat('nothing judges ', field, ' ', side, ' ', store.shown(bound), ' ', unit, ' (our bound)')
    end as note
from conditions
where field is not null
union all by name
select
    candidate_id, 'cooling' as "check", 'thermal_power' as field,
    case when cooling = 'enclosed' and not judges_cooling then 'nothing judges an enclosed unit' end as note
from query_table(coverage)
where not judges_thermal_power
union all by name
select candidate_id, 'cooling' as "check", 'cooling' as field, 'nothing judges an enclosed unit' as note
from query_table(coverage)
where judges_thermal_power and cooling = 'enclosed' and not judges_cooling;
