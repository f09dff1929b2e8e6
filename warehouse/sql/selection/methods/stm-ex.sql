-- STM's planetary units: a method with no ratings. A unit is its size (`EX 30`), its stages and its data sheet.
-- The common checks cover the brake, the shrink disc, the motor's size and ATEX.

-- K from a data sheet's curve: that of the next point up, or of the last.
create or replace macro store.stm_ex_k(curve, cycles) as case when cycles is not null then coalesce(
    list_min(list_filter(curve, lambda point: point.cycles >= cycles * (1 - 1e-9))), list_max(curve)
).k end;

-- The life that a K curve gives: that of the last point whose K still bears the load.
create or replace macro store.stm_ex_bearing_life(curve, needed_k, speed_rpm) as
    list_max(list_filter(curve, lambda point: point.k >= needed_k * (1 - 1e-9))).cycles / speed_rpm;

-- One row a case, with its equivalent loads and its cooler.
create or replace macro store.stm_ex_cases(input) as table
with
-- One row a case of this method. Up to its reference speed, no mounting position costs any thermal power.
cases as (
    select
        *,
        coalesce(': ex ' || duty.stages, '') as by_stages,
        (n1_rpm <= store.value_of(entries, 'thermal_reference_speed')) is not true as mounting_counts,
        list_transform(duty.spectrum, lambda step: step.time_percent * coalesce(step.n2_rpm, n2_rpm, 1)) as weights,
        duty.cooling in ('water', 'air') as has_cooler
    from query_table(input)
    where book.method = 'stm-ex'
),
-- The same, with the loads and the heat that the housing sheds. A step with no radial load has the duty's.
loaded as (
    select
        *,
        equivalent_load(
            list_transform(duty.spectrum, lambda step: step.torque_nm), weights,
            store.value_of(entries, 'torque_exponent')
        ) as equivalent_torque_nm,
        equivalent_load(
            list_transform(duty.spectrum, lambda step: coalesce(step.fr1_n, duty.fr1_n, 0)), weights,
            store.value_of(entries, 'radial_load_exponent')
        ) as equivalent_fr1_n,
        equivalent_load(
            list_transform(duty.spectrum, lambda step: coalesce(step.fr2_n, duty.fr2_n, 0)), weights,
            store.value_of(entries, 'radial_load_exponent')
        ) as equivalent_fr2_n,
        coalesce(list_sum(weights) / 100, n2_rpm) as mean_n2_rpm,
        coalesce(duty.efficiency, store.value_of(entries, 'efficiency' || by_stages)) as stage_efficiency,
        duty.thermal_power_kw
            * case when mounting_counts then store.value_of(entries, 'thermal_mounting' || by_stages) else 1 end
            * store.value_of(entries, 'thermal_altitude')
            * store.value_of(entries, 'thermal_duty')
            * store.value_of(entries, 'thermal_ambient') as shed_kw,
        store.value_of(entries, 'coolant_factor') as coolant_factor
    from cases
),
-- The same, with the heat that is left for a cooler
heated as (select *, greatest(duty.input_power_kw, power_kw / stage_efficiency) - shed_kw as excess_kw from loaded),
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
select
    heated.*,
    has_withheld,
    list_filter(sizes, lambda it: it.max_kw * coolant_factor >= excess_kw - 1e-9)[1] as cooler,
    sizes[-1] as largest_cooler
from heated
left join coolers
    on coolers.catalog = book.catalog and coolers.release = book.release
    and coolers.cooling = duty.cooling and coolers.by_stages = heated.by_stages;

create or replace macro store.stm_ex_checks(input) as table
with
-- One row a case. With a spectrum, an equivalent load takes the place of a load times running time and starts.
cases as (
    select
        *,
        duty.spectrum is not null and duty.service_factor is null as by_spectrum,
        case when duty.spectrum is null or duty.service_factor is not null then ' * service_factor'
            when duty.reliability > 1 then ' * reliability' else '' end as on_shaft,
        greatest(duty.fr1_n, equivalent_fr1_n) > 0 as has_fr1,
        greatest(duty.fr2_n, equivalent_fr2_n) > 0 or duty.drive is not null as has_fr2,
        mean_n2_rpm * duty.life_h as output_cycles,
        store.value_of(entries, 'rated_life') as rated_life,
        coalesce(cooler, case when not has_withheld then largest_cooler end) as fitted,
        concat(
            'thermal_power_kw', case when mounting_counts then ' * thermal_mounting' || by_stages end,
            ' * thermal_altitude * thermal_duty * thermal_ambient'
        ) as thermal_formula
    from store.stm_ex_cases(input)
)
select
    case_id,
    case when by_spectrum then 'spectrum_factor & torque_exponent' else concat(
        'running_time_factor * starts_factor',
        case when duty.brake_motor then ' * brake_motor_factor' end,
        case when ratio < 1 then ' * speed_increaser_factor' end
    ) end as service_factor,
    map {
        'spectrum_factor': equivalent_torque_nm / coalesce(stated_torque_nm, highest_step_nm),
        'torque_nm': case when by_spectrum then coalesce(stated_torque_nm, highest_step_nm) end,
        'equivalent_fr1_n': equivalent_fr1_n,
        'equivalent_fr2_n': equivalent_fr2_n,
        'efficiency': stage_efficiency,
        'input_cycles': output_cycles * ratio,
        'output_cycles': output_cycles,
        'input_k_curve': store.stm_ex_k(duty.input_k_curve, output_cycles * ratio),
        'output_k_curve': store.stm_ex_k(duty.output_k_curve, output_cycles),
        'input_curve_end': list_max(duty.input_k_curve).cycles,
        'output_curve_end': list_max(duty.output_k_curve).cycles,
        'cooler_kw': fitted.max_kw,
        'cooled_power_kw': shed_kw + fitted.max_kw * coolant_factor
    } as own_figures,
    concat_ws(
        '¶',
        -- The data sheet's torque is for the reference speed and life; beyond their product it needs its factor.
        store.limit_check('torque', 'Nm', 'torque_nm * service_factor', case
            when duty.life_factor is null and least(mean_n2_rpm * ratio, rated_n1_rpm) / rated_n1_rpm
                * coalesce(duty.life_h, rated_life) * (1 - 1e-9) <= rated_life
                then concat('rated_torque_nm', case when n1_rpm > rated_n1_rpm then ' * held_power' end)
            else 'rated_torque_nm * life_factor'
        end),
        store.limit_check(
            'peak_torque', 'Nm', 'peak_torque_nm', 'rated_peak_torque_nm',
            applies := peak_torque_nm is not null, kind := 'strict'
        ),
        store.limit_check(
            'input_radial_load', 'N',
            concat(case when duty.spectrum is not null then 'equivalent_' end, 'fr1_n', on_shaft),
            'rated_fr1_n * input_k_curve & life_h', applies := has_fr1
        ),
        store.limit_check(
            'input_axial_load', 'N', 'fa1_n' || on_shaft, 'rated_fa1_n * input_k_curve & life_h',
            applies := duty.fa1_n > 0
        ),
        store.limit_check(
            'output_radial_load', 'N',
            coalesce(
                'torque_nm / pulley_mm * connection_factor: ' || duty.drive || ' * service_factor',
                concat(case when duty.spectrum is not null then 'equivalent_' end, 'fr2_n', on_shaft)
            ),
            'rated_fr2_n * output_k_curve & life_h', applies := has_fr2
        ),
        store.limit_check(
            'output_axial_load', 'N', 'fa2_n' || on_shaft, 'rated_fa2_n * output_k_curve & life_h',
            applies := duty.fa2_n > 0
        ),
        store.range_check('input_k_curve', 'rpm h', 'input_cycles', 'input_curve_end', has_fr1 or duty.fa1_n > 0),
        store.range_check('output_k_curve', 'rpm h', 'output_cycles', 'output_curve_end', has_fr2 or duty.fa2_n > 0),
        store.ruling(
            'combined_shaft_loads', 'consult', 'radial and axial load act on one shaft at once',
            applies := has_fr1 and duty.fa1_n > 0 or has_fr2 and duty.fa2_n > 0
        ),
        -- The checks above allow for these: the data sheet gives its loads at the distance, and K covers the life.
        case when equivalent_fr1_n is not null then store.no_check('spectrum_shaft_loads') end,
        store.no_check('output_load_distance'),
        store.no_check('life'),
        -- More stages never lower the limit, so that of one stage fills a gap in the table.
        store.range_check('max_input_speed', 'rpm', 'n1_rpm', 'max_input_speed' || case
            when duty.stages is null then ' & stages'
            when duty.stages <= 4 and not map_contains(entries.of_unit, 'max_input_speed' || by_stages) then ': ex 1'
            else by_stages
        end),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c'),
        -- The maker gives a fan's factor only on request, so a fan matters only where the bare housing falls short.
        store.limit_check(
            'thermal_power', 'kW', store.input_power(duty.input_power_kw, power_kw / coalesce(stage_efficiency, 1)),
            case
                when has_cooler
                    then 'cooled_power_kw & cooler_kw & coolant_factor & ' || replace(thermal_formula, '*', '&')
                when duty.cooling = 'enclosed' then thermal_formula || ' * thermal_cooling'
                else thermal_formula
            end,
            exceeded := case when duty.cooling in ('fan', 'secondary_fan') then 'consult' else 'fail' end,
            note := coalesce(duty.cooling || ' cooler of size ' || store.shown(fitted.size), '')
        ),
        case
            when not has_cooler then null
            when duty.cooler_oil_litres is null then store.ruling('cooler_oil', 'consult', 'ask for cooler_oil_litres')
            else store.limit_check('cooler_oil', 'l', 'cooler_oil_litres', 'oil_litres', kind := 'range')
        end
    ) as checks
from cases;

create or replace macro store.stm_ex_advice(input) as table
select
    case_id,
    [
        store.advice('heat_to_remove', case when excess_kw < 0 then 0 else excess_kw end, 'kW', [
            'thermal_power_kw', case when mounting_counts then 'thermal_mounting' || by_stages end,
            'thermal_altitude', 'thermal_duty', 'thermal_ambient'
        ]),
        store.advice(
            'cooler_size', cooler.size, null, ['thermal_power_kw', 'coolant_factor'], applies := has_cooler,
            text := case
                when excess_kw is null then null
                when has_withheld then 'a quarantined size may do'
                when cooler is null then 'none is large enough'
                else duty.cooling
            end,
            status := case
                when excess_kw * coolant_factor is null or has_withheld is not false then 'incomplete'
                when cooler is null then 'fail'
                else 'pass'
            end
        ),
        store.advice(
            'input_bearing_life',
            store.stm_ex_bearing_life(
                duty.input_k_curve, demands['input_radial_load'] / duty.rated_fr1_n, mean_n2_rpm * ratio
            ),
            'h', ['rated_fr1_n'], applies := map_contains(demands, 'input_radial_load')
        ),
        store.advice(
            'output_bearing_life',
            store.stm_ex_bearing_life(
                duty.output_k_curve, demands['output_radial_load'] / duty.rated_fr2_n, mean_n2_rpm
            ),
            'h', ['rated_fr2_n'], applies := map_contains(demands, 'output_radial_load')
        )
    ] as advice
from store.stm_ex_cases(input);
