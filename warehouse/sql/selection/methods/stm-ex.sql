-- STM's planetary units: a method with no ratings. A unit is its size (`EX 30`), its stages and its data sheet.
-- The common checks cover the brake, the shrink disc, the motor's size and ATEX.

-- K from a data sheet's curve: that of the next point up, or of the last.
create macro k_at(curve, cycles) as case when cycles is not null then coalesce(
    list_min(list_filter(curve, lambda point: point.cycles >= cycles * (1 - 1e-9))), list_max(curve)
).k end;

-- The life that a K curve gives: that of the last point whose K still bears the load.
create macro bearing_life(curve, needed_k, speed_rpm) as
    list_max(list_filter(curve, lambda point: point.k >= needed_k * (1 - 1e-9))).cycles / speed_rpm;

-- The steady load that does the damage of a spectrum's. A stated load above every step is not among them, and counts.
create macro weighed(steps, stated, weights, exponent) as
    case when stated > list_max(steps) then stated else equivalent_load(steps, weights, exponent) end;

-- One row a case, with its equivalent loads, its heat and its cooler.
create macro loaded(cases) as table
with
-- One row a case. Up to its reference speed, no mounting position costs any thermal power.
factors as (
    select
        *,
        coalesce(': ex ' || duty.stages, '') as by_stages,
        list_transform(duty.spectrum, lambda step: step.time_percent * coalesce(step.n2_rpm, n2_rpm, 1)) as weights,
        coalesce(list_sum(weights) / 100, n2_rpm) as mean_n2_rpm,
        method.highest(tables, 'torque_exponent') as torque_exponent,
        method.highest(tables, 'radial_load_exponent') as radial_exponent,
        method.lowest(
            tables, 'thermal_mounting' || by_stages,
            (n1_rpm <= method.lowest(tables, 'thermal_reference_speed').value) is not true
        ) as fm,
        method.lowest(tables, 'thermal_altitude') as fa,
        method.lowest(tables, 'thermal_duty') as fd,
        method.lowest(tables, 'thermal_ambient') as fp,
        method.lowest(tables, 'coolant_factor') as coolant,
        duty.cooling in ('water', 'air') as has_cooler
    from query_table(cases)
),
-- The same, with the heat that the housing sheds, and what is left for a cooler
heated as (
    select
        *,
        thermal_power.value * fm.value * fa.value * fd.value * fp.value as shed_kw,
        absorbed_power.value - shed_kw as excess_kw
    from factors
),
-- One row a table of coolers, smallest first
coolers as (
    select
        catalog, release, lower(cooling) as cooling, ': ' || lower(option) as by_stages,
        list_sort(list({max_kw: power_kw_max, size: value}) filter (not withheld)) as sizes,
        bool_or(withheld) as has_withheld
    from store.factors
    where factor = 'cooler_size'
    group by all
)
-- A step with no radial load has the duty's.
select
    heated.*,
    equivalent_load(list_transform(duty.spectrum, lambda step: step.torque_nm), weights, torque_exponent.value)
        as equivalent_torque_nm,
    weighed(
        list_transform(duty.spectrum, lambda step: coalesce(step.fr1_n, duty.fr1_n, 0)), duty.fr1_n, weights,
        radial_exponent.value
    ) as equivalent_fr1_n,
    weighed(
        list_transform(duty.spectrum, lambda step: coalesce(step.fr2_n, duty.fr2_n, 0)), duty.fr2_n, weights,
        radial_exponent.value
    ) as equivalent_fr2_n,
    has_withheld,
    list_filter(sizes, lambda it: it.max_kw * coolant.value >= excess_kw - 1e-9)[1] as cooler,
    sizes[-1] as largest_cooler
from heated
left join coolers
    on coolers.catalog = book.catalog and coolers.release = book.release
    and coolers.cooling = duty.cooling and coolers.by_stages = heated.by_stages;

create macro checks(cases) as table
with
-- One row a case. A spectrum takes the place of running time and starts, unless the stated torque lies above it.
service as (
    select
        *,
        duty.spectrum is not null and duty.service_factor is null as has_spectrum,
        has_spectrum and torque_nm <= highest_step_nm as by_spectrum,
        case when by_spectrum
            then method.figure('torque_nm', coalesce(stated_torque_nm, highest_step_nm), torque.fields)
            else torque end as t2n,
        method.figure('spectrum_factor', equivalent_torque_nm / coalesce(stated_torque_nm, highest_step_nm))
            as by_steps,
        method.highest(tables, 'running_time_factor') as by_time,
        method.highest(tables, 'starts_factor') as by_starts,
        method.highest(tables, 'brake_motor_factor', has_brake_motor) as by_brake,
        method.highest(tables, 'speed_increaser_factor', ratio < 1) as by_increaser,
        -- The maker's gears are calculated for loads in both directions.
        method.figure(case when duty.reversing then 'reversing_factor' end, 1, ['reversing']) as by_reversing,
        method.lowest(tables, 'rated_life') as rated_life
    from loaded(cases)
),
-- The same, with Ks and its limits. The data sheet's torque is for the reference speed and life; beyond their product
-- it needs its factor. More stages never lower the speed limit, so that of one stage fills a gap in the table.
limits as (
    select
        *,
        case
            when by_spectrum
                then method.service_factor(duty, by_steps.value, [by_steps, by_reversing], [torque_exponent])
            else method.service_factor(
                duty, by_time.value * by_starts.value * by_brake.value * by_increaser.value,
                [by_time, by_starts, by_brake, by_increaser, by_reversing], fields := ['brake_motor']
            )
        end as ks,
        case when has_spectrum then method.service_factor(duty, 1, []) else ks end as shaft_ks,
        case
            when duty.life_factor is null and least(mean_n2_rpm * ratio, rated_n1_rpm) / rated_n1_rpm
                * coalesce(duty.life_h, rated_life.value) * (1 - 1e-9) <= rated_life.value then held_power
            else method.given('life_factor', duty.life_factor)
        end as by_life,
        mean_n2_rpm * duty.life_h as output_cycles,
        case
            when duty.stages is null then method.figure('max_input_speed', null, note := 'max_input_speed needs stages')
            when duty.stages <= 4 and not method.has_entry(tables, 'max_input_speed' || by_stages)
                then method.lowest(tables, 'max_input_speed: ex 1')
            else method.lowest(tables, 'max_input_speed' || by_stages)
        end as top_speed,
        method.lowest(tables, 'thermal_cooling', duty.cooling = 'enclosed') as by_enclosure,
        coalesce(cooler, case when not has_withheld then largest_cooler end) as fitted,
        method.given('secondary_thermal_power_kw', duty.secondary_thermal_power_kw) as secondary
    from service
),
-- The same, with the loads on its shafts
shafts as (
    select
        *,
        method.given('life_h', duty.life_h) as life,
        method.figure('input_k_curve', k_at(duty.input_k_curve, output_cycles * ratio), ['input_k_curve']) as input_k,
        method.figure('output_k_curve', k_at(duty.output_k_curve, output_cycles), ['output_k_curve']) as output_k,
        case when duty.spectrum is null then method.given('fr1_n', duty.fr1_n)
            else method.figure('equivalent_fr1_n', equivalent_fr1_n) end as fr1,
        case when duty.spectrum is null then method.given('fr2_n', duty.fr2_n)
            else method.figure('equivalent_fr2_n', equivalent_fr2_n) end as fr2,
        method.highest(tables, 'connection_factor: ' || duty.drive) as by_drive,
        greatest(duty.fr1_n, equivalent_fr1_n) > 0 as has_fr1,
        greatest(duty.fr2_n, equivalent_fr2_n) > 0 or duty.drive is not null as has_fr2
    from limits
)
select case_id, unnest([
    ks,
    method.load_check(
        'torque', 'Nm', t2n.value * ks.demand, rated_torque.value * by_life.value,
        [t2n] || ks.demand_from, [rated_torque, by_life], provided := ks.provided, fields := ['life_h'],
        assumes := case when duty.life_h is null then 'the rated life is enough' end
    ),
    method.load_check(
        'equivalent_torque', 'Nm', equivalent_torque_nm * shaft_ks.demand, rated_torque.value * by_life.value,
        [method.figure('equivalent_torque_nm', equivalent_torque_nm)] || shaft_ks.demand_from, [rated_torque, by_life],
        applies := has_spectrum and not by_spectrum
    ),
    method.ruling('life', 'pass', 'allowed for in the rated torque', [by_life], applies := duty.life_h is not null),
    method.load_check(
        'peak_torque', 'Nm', peak_torque.value, rated_peak_torque.value,
        [peak_torque], [coalesce(rated_peak_torque, method.figure('rated_peak_torque_nm', null))], strictly := true,
        applies := has_peak or rated_peak_torque is not null or torque_nm > rated_torque.value
    ),
    method.load_check(
        'input_radial_load', 'N', fr1.value * shaft_ks.demand, rated_fr1.value * input_k.value,
        [fr1] || shaft_ks.demand_from, [rated_fr1, input_k], provided := [life], applies := has_fr1
    ),
    method.load_check(
        'input_axial_load', 'N', duty.fa1_n * shaft_ks.demand, rated_fa1.value * input_k.value,
        [method.given('fa1_n', duty.fa1_n)] || shaft_ks.demand_from, [rated_fa1, input_k], provided := [life],
        applies := duty.fa1_n > 0
    ),
    method.load_check(
        'output_radial_load', 'N', fr2.value * shaft_ks.demand, rated_fr2.value * output_k.value,
        [fr2] || shaft_ks.demand_from, [rated_fr2, output_k], provided := [life], applies := fr2.value > 0
    ),
    method.load_check(
        case when fr2.value > 0 then 'pulley_load' else 'output_radial_load' end, 'N',
        t2n.value / duty.pulley_mm * by_drive.value * ks.demand, rated_fr2.value * output_k.value,
        [t2n, method.given('pulley_mm', duty.pulley_mm), by_drive] || ks.demand_from, [rated_fr2, output_k],
        provided := [life], fields := ['drive'], applies := duty.drive is not null
    ),
    method.load_check(
        'output_axial_load', 'N', duty.fa2_n * shaft_ks.demand, rated_fa2.value * output_k.value,
        [method.given('fa2_n', duty.fa2_n)] || shaft_ks.demand_from, [rated_fa2, output_k], provided := [life],
        applies := duty.fa2_n > 0
    ),
    method.range_check(
        'input_k_curve', 'rpm h', method.figure('input_cycles', output_cycles * ratio),
        method.figure('input_curve_end', list_max(duty.input_k_curve).cycles), applies := has_fr1 or duty.fa1_n > 0
    ),
    method.range_check(
        'output_k_curve', 'rpm h', method.figure('output_cycles', output_cycles),
        method.figure('output_curve_end', list_max(duty.output_k_curve).cycles), applies := has_fr2 or duty.fa2_n > 0
    ),
    method.ruling(
        'combined_shaft_loads', 'consult', 'radial and axial load act on one shaft at once',
        applies := has_fr1 and duty.fa1_n > 0 or has_fr2 and duty.fa2_n > 0
    ),
    method.ruling(
        'spectrum_shaft_loads', 'pass', 'weighed into the radial loads', [radial_exponent],
        applies := duty.spectrum is not null and (has_fr1 or has_fr2)
    ),
    -- No field is marked as used: only the data sheet's curve can say what the unit bears at that distance.
    method.ruling(
        'output_load_distance', 'pass', 'the data sheet rates the load by its distance',
        assumes := 'rated_fr2_n is read at fr2_distance_mm', applies := duty.fr2_distance_mm is not null
    ),
    method.range_check('max_input_speed', 'rpm', method.figure('n1_rpm', n1_rpm), top_speed, fields := ['stages']),
    method.range_check(
        'min_ambient', '°C', method.highest(tables, 'min_ambient'), method.given('ambient_c', duty.ambient_c)
    ),
    method.ruling(
        'lifting', 'consult', 'the maker refers lifting to FEM 1.001', fields := ['application'],
        applies := regexp_matches(duty.application, '(?i)lifting|duty hoist|^\s*(winch|crane)e?s?\s*$')
    ),
    -- The maker gives a fan's factor only on request, so a fan matters only where the bare housing falls short.
    method.load_check(
        'thermal_power', 'kW', absorbed_power.value, shed_kw * by_enclosure.value,
        absorbed_power.figures, [thermal_power, fm, fa, fd, fp, by_enclosure], fields := ['cooling'],
        if_exceeded := case when duty.cooling in ('fan', 'secondary_fan') then 'consult' else 'fail' end,
        applies := not has_cooler
    ),
    method.load_check(
        'thermal_power', 'kW', absorbed_power.value, shed_kw + fitted.max_kw * coolant.value,
        absorbed_power.figures, [thermal_power, fm, fa, fd, fp, method.figure('cooler_kw', fitted.max_kw), coolant],
        note := concat(duty.cooling, ' cooler', ' of size ' || fitted.size::integer), applies := has_cooler
    ),
    -- A combined unit has a second gearbox, with a thermal power of its own.
    method.load_check(
        'secondary_thermal_power', 'kW', absorbed_power.value, secondary.value * fa.value * fd.value * fp.value,
        absorbed_power.figures, [secondary, fa, fd, fp],
        applies := duty.secondary_thermal_power_kw is not null or regexp_matches(model, '(?i)^\s*EX[VAO]')
    ),
    case
        when not has_cooler then null
        when duty.cooler_oil_litres is null then method.ruling('cooler_oil', 'consult', 'ask for cooler_oil_litres')
        else method.range_check(
            'cooler_oil', 'l', method.given('cooler_oil_litres', duty.cooler_oil_litres),
            method.given('oil_litres', duty.oil_litres), if_exceeded := 'fail'
        )
    end,
    method.ruling(
        'atex_version',
        case
            when duty.execution is null then 'pass'
            when method.has_entry(tables, 'atex_excluded: ' || duty.execution) then 'fail'
            else 'incomplete'
        end,
        'the version with a ' || replace(duty.execution, '_', ' ') || ' is not certified',
        assumes := case when duty.execution is null then 'the unit has no torque limiter and no compact motor' end,
        fields := ['execution'], applies := coalesce(duty.atex_zone, duty.atex_class) is not null
    )
], max_depth := 2)
from shafts;

create macro advice(cases) as table
select case_id, unnest([
    method.advice(
        'heat_to_remove', case when excess_kw < 0 then 0 else excess_kw end, 'kW', [thermal_power, fm, fa, fd, fp]
    ),
    method.advice(
        'cooler_size', cooler.size, null, [thermal_power, coolant], applies := has_cooler,
        text := case
            when excess_kw is null then null
            when has_withheld then 'a quarantined size may do'
            when cooler is null then 'none is large enough'
            else duty.cooling
        end,
        status := case
            when excess_kw * coolant.value is null or has_withheld is not false then 'incomplete'
            when cooler is null then 'fail'
            else 'pass'
        end
    ),
    method.advice(
        'input_bearing_life',
        bearing_life(duty.input_k_curve, demands['input_radial_load'] / rated_fr1.value, mean_n2_rpm * ratio),
        'h', [rated_fr1], applies := map_contains(demands, 'input_radial_load')
    ),
    method.advice(
        'output_bearing_life',
        bearing_life(duty.output_k_curve, demands['output_radial_load'] / rated_fr2.value, mean_n2_rpm),
        'h', [rated_fr2], applies := map_contains(demands, 'output_radial_load')
    )
], max_depth := 2)
from loaded(cases);
