-- STM's planetary units: a method with no ratings. A unit is its size (`EX 30`), its stages and its data sheet.
-- The common checks cover the brake, the shrink disc and ATEX.

-- A load of the spectrum as one steady load, weighted by revolutions.
create or replace macro store.stm_ex_equivalent(loads, weights, figures, exponent) as
    equivalent_load(loads, weights, store.value_of(figures, exponent));

-- K from a data sheet's curve: the lower of the points on either side. Past its last point, that point and `consult`.
create or replace macro store.stm_ex_k(name, curve, cycles) as store.figure(
    name,
    list_min(list_transform(
        list_filter(curve, lambda point: cycles is not null and point.cycles <= coalesce(
            list_min(list_transform(curve, lambda it: if(it.cycles >= cycles * (1 - 1e-9), it.cycles, null))), cycles
        )),
        lambda point: point.k
    )),
    status := if(cycles * (1 - 1e-9) > list_max(curve).cycles, 2, 0),
    note := case
        when curve is null then 'needs ' || name || '_curve'
        when cycles is null then 'needs life_h'
        when cycles * (1 - 1e-9) > list_max(curve).cycles then 'is past the end of its curve'
    end
);

-- One row a case, with its equivalent loads and its cooler.
create or replace macro store.stm_ex_cases(input) as table
with
-- One row a case of this method
cases as (
    select
        *,
        coalesce(': ex ' || duty.stages, ' (needs stages)') as by_stages,
        list_transform(duty.spectrum, lambda step: step.time_percent * coalesce(step.n2_rpm, n2_rpm, 1)) as weights,
        duty.cooling in ('water', 'air') as has_cooler
    from query_table(input)
    where book.method = 'stm-ex'
),
-- The same, with the loads. A step with no radial load of its own has the duty's.
loaded as (
    select
        *,
        store.stm_ex_equivalent(
            list_transform(duty.spectrum, lambda step: step.torque_nm), weights, figures, 'torque_exponent'
        ) as equivalent_torque_nm,
        list_transform([1, 2], lambda shaft: store.stm_ex_equivalent(
            list_transform(duty.spectrum, lambda step: coalesce(
                [step.fr1_n, step.fr2_n][shaft], [duty.fr1_n, duty.fr2_n][shaft], 0
            )),
            weights, figures, 'radial_load_exponent'
        )) as equivalent_radial_n,
        coalesce(list_sum(weights) / 100, n2_rpm) as mean_n2_rpm,
        coalesce(duty.efficiency, store.value_of(figures, 'efficiency' || by_stages)) as efficiency,
        -- Up to its reference speed no mounting position costs anything.
        if(n1_rpm <= store.value_of(figures, 'thermal_reference_speed'), null, 'thermal_mounting' || by_stages)
            as mounting_term
    from cases
),
-- The same, with the heat that the housing cannot shed
heated as (
    select
        *,
        duty.thermal_power_kw * list_product(list_transform(
            [mounting_term, 'thermal_altitude', 'thermal_duty', 'thermal_ambient'],
            lambda term: if(term is null, 1, coalesce(store.value_of(figures, term), 'nan'::double))
        )) as shed_kw,
        greatest(duty.input_power_kw, power_kw / efficiency) as absorbed_kw,
        store.value_of(figures, 'coolant_factor') as coolant_factor
    from loaded
),
-- One row a table of coolers, smallest first
coolers as (
    select
        catalog, release, lower(cooling) as cooling, ': ' || lower(option) as by_stages,
        list({max_kw: power_kw_max, size: value, page: page} order by power_kw_max) filter (not withheld) as sizes,
        bool_or(withheld) as has_withheld
    from store.factors
    where factor = 'cooler_size'
    group by all
)
select
    heated.*,
    has_withheld,
    list_filter(sizes, lambda it: shed_kw + it.max_kw * coolant_factor >= absorbed_kw * (1 - 1e-9))[1] as cooler,
    sizes[-1] as largest_cooler
from heated
left join coolers
    on coolers.catalog = book.catalog and coolers.release = book.release
    and coolers.cooling = duty.cooling and coolers.by_stages = heated.by_stages;

create or replace macro store.stm_ex_checks(input) as table
with
-- One row a case. With a spectrum, the equivalent load takes the place of load times running time and starts.
cases as (
    select
        *,
        duty.spectrum is not null and duty.service_factor is null as by_spectrum,
        if(duty.reliability > 1, 'reliability', null) as reliability,
        [
            'running_time_factor', 'starts_factor',
            if(duty.brake_motor, 'brake_motor_factor', null),
            if(ratio < 1, 'speed_increaser_factor', null)
        ] as table_factors,
        greatest(duty.fr1_n, equivalent_radial_n[1]) > 0 as has_fr1,
        greatest(duty.fr2_n, equivalent_radial_n[2]) > 0 or duty.drive is not null as has_fr2,
        store.value_of(figures, 'rated_life') as rated_life,
        coalesce(cooler, if(has_withheld, null, largest_cooler)) as fitted,
        ['thermal_power_kw', mounting_term, 'thermal_altitude', 'thermal_duty', 'thermal_ambient'] as thermal_terms
    from store.stm_ex_cases(input)
)
select
    case_id,
    if(by_spectrum, ['spectrum_factor', '(torque_exponent)'], table_factors) as service_factor,
    [
        store.figure('spectrum_factor', equivalent_torque_nm / coalesce(stated_torque_nm, highest_step_nm)),
        store.figure('torque_nm', if(by_spectrum, coalesce(stated_torque_nm, highest_step_nm), torque_nm)),
        store.figure('equivalent_fr1_n', equivalent_radial_n[1]),
        store.figure('equivalent_fr2_n', equivalent_radial_n[2]),
        store.figure('efficiency', efficiency, note := if(efficiency is null, 'needs stages', null)),
        store.stm_ex_k('input_k', duty.input_k_curve, mean_n2_rpm * ratio * duty.life_h),
        store.stm_ex_k('output_k', duty.output_k_curve, mean_n2_rpm * duty.life_h),
        store.figure('cooler_kw', fitted.max_kw, page := fitted.page),
        store.figure('cooled_power_kw', nullif(shed_kw, 'nan'::double) + fitted.max_kw * coolant_factor)
    ] as own_figures,
    [
        -- The data sheet's torque is for the reference speed and life; beyond their product it needs its factor.
        store.limit_check(
            'torque', 'Nm', ['torque_nm', 'service_factor'],
            [
                'rated_torque_nm',
                if(n1_rpm > rated_n1_rpm and duty.life_factor is null, 'speed_correction', null),
                if(
                    duty.life_factor is null
                        and least(mean_n2_rpm * ratio / rated_n1_rpm, 1) * coalesce(duty.life_h, rated_life) * (1 - 1e-9)
                            <= rated_life
                        and rated_n1_rpm is not null,
                    null, 'life_factor'
                )
            ]
        ),
        store.limit_check(
            'peak_torque', 'Nm', ['peak_torque_nm'], ['rated_peak_torque_nm'],
            applies := peak_torque_nm is not null, strictly := true
        ),
        store.limit_check(
            'input_radial_load', 'N',
            if(
                duty.spectrum is null, ['fr1_n', 'service_factor'],
                ['equivalent_fr1_n', if(by_spectrum, reliability, 'service_factor')]
            ),
            ['rated_fr1_n', 'input_k'], applies := has_fr1
        ),
        store.limit_check(
            'input_axial_load', 'N', ['fa1_n', if(by_spectrum, reliability, 'service_factor')],
            ['rated_fa1_n', 'input_k'], applies := duty.fa1_n > 0
        ),
        store.limit_check(
            'output_radial_load', 'N',
            case
                when duty.drive is not null
                    then ['torque_nm', 'connection_factor: ' || duty.drive, '/pulley_mm', 'service_factor']
                when duty.spectrum is null then ['fr2_n', 'service_factor']
                else ['equivalent_fr2_n', if(by_spectrum, reliability, 'service_factor')]
            end,
            ['rated_fr2_n', 'output_k'], applies := has_fr2
        ),
        store.limit_check(
            'output_axial_load', 'N', ['fa2_n', if(by_spectrum, reliability, 'service_factor')],
            ['rated_fa2_n', 'output_k'], applies := duty.fa2_n > 0
        ),
        store.ruling(
            'combined_shaft_loads', 'consult', 'radial and axial load act on one shaft at once',
            applies := has_fr1 and duty.fa1_n > 0 or has_fr2 and duty.fa2_n > 0
        ),
        -- The checks above allow for these: the data sheet gives its loads at the distance, and K covers the life.
        store.ruling('spectrum_shaft_loads', 'pass', null, applies := false),
        store.ruling('output_load_distance', 'pass', null, applies := false),
        store.ruling('life', 'pass', null, applies := false),
        -- More stages never lower the limit, so that of one stage fills a gap in the table.
        store.range_check(
            'max_input_speed', 'rpm', 'n1_rpm',
            'max_input_speed' || if(
                duty.stages <= 4 and list_filter(figures, lambda it: it.name = 'max_input_speed' || by_stages) = [],
                ': ex 1', by_stages
            )
        ),
        store.range_check('min_ambient', '°C', 'min_ambient', 'ambient_c'),
        -- The maker gives a fan's factor only on request, so a fan matters only where the bare housing falls short.
        store.limit_check(
            'thermal_power', 'kW', store.input_power(duty, power_kw, efficiency),
            if(
                has_cooler,
                ['cooled_power_kw', '(cooler_kw)', '(coolant_factor)']
                    || list_transform(thermal_terms, lambda term: '(' || term || ')'),
                thermal_terms || [if(duty.cooling = 'enclosed', 'thermal_cooling', null)]
            ),
            exceeded := if(duty.cooling in ('fan', 'secondary_fan'), 'consult', 'fail'),
            note := concat(duty.cooling, ' cooler of size ') || store.shown(fitted.size)
        ),
        if(
            duty.cooler_oil_litres is null,
            store.ruling('cooler_oil', 'consult', 'ask for cooler_oil_litres', applies := has_cooler),
            store.limit_check(
                'cooler_oil', 'l', ['cooler_oil_litres'], ['oil_litres'], applies := has_cooler, of_load := false
            )
        )
    ] as checks
from cases;

-- The life that a K curve gives for a load: that of the last point whose K still bears it.
create or replace macro store.stm_ex_bearing_life(curve, needed_k, speed_rpm) as
    list_max(list_filter(curve, lambda point: point.k >= needed_k * (1 - 1e-9))).cycles / speed_rpm;

create or replace macro store.stm_ex_advice(input) as table
with
-- One row a radial load, as its check works it out
_stm_planned as (from store.planned(input)),
loads as (
    select
        case_id,
        max(demand) filter ("check" = 'input_radial_load') as input_n,
        max(demand) filter ("check" = 'output_radial_load') as output_n,
        list("check") as checks
    from store.worked('_stm_planned')
    group by case_id
)
select
    case_id,
    [] as own_figures,
    [
        store.advice(
            'heat_to_remove', if(isnan(shed_kw), null, list_max([absorbed_kw - shed_kw, 0 * absorbed_kw * shed_kw])),
            'kW', ['thermal_power_kw', mounting_term, 'thermal_altitude', 'thermal_duty', 'thermal_ambient']
        ),
        store.advice(
            'cooler_size', if(isnan(shed_kw), null, cooler.size), null, ['thermal_power_kw', 'coolant_factor'],
            applies := has_cooler,
            text := case
                when isnan(shed_kw) or absorbed_kw is null then null
                when has_withheld then 'a quarantined size may do'
                when cooler is null then 'none is large enough'
                else duty.cooling
            end,
            status := case
                when isnan(shed_kw) or absorbed_kw * coolant_factor is null or has_withheld then 'incomplete'
                when cooler is null then 'fail'
                else 'pass'
            end
        ),
        store.advice(
            'input_bearing_life',
            store.stm_ex_bearing_life(duty.input_k_curve, input_n / duty.rated_fr1_n, mean_n2_rpm * ratio),
            'h', ['rated_fr1_n'], applies := list_contains(checks, 'input_radial_load')
        ),
        store.advice(
            'output_bearing_life',
            store.stm_ex_bearing_life(duty.output_k_curve, output_n / duty.rated_fr2_n, mean_n2_rpm),
            'h', ['rated_fr2_n'], applies := list_contains(checks, 'output_radial_load')
        )
    ] as advice
from store.stm_ex_cases(input)
join loads using (case_id);
