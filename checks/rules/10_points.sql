-- Physics as a checksum: what the rules on ratings share.
-- A rule inserts into `residuals`, and a suite in `../suites/` says how large each may be.
-- Deviations are natural logarithms, so 0.1 is about 10 %.

create macro pct(deviation) as format('{:.0f} %', 100 * (exp(abs(deviation)) - 1));
create macro shown(figure) as printf('%.10g', figure::double);
create macro brief(figure) as
    rtrim(rtrim(format('{:.4f}', round(figure, 2 - floor(log10(figure))::integer)), '0'), '.');

-- One row: a rating, with the efficiency that its figures imply and how far rounding alone could move that.
create table points as
select
    *,
    ln(implied_efficiency(torque_nm, coalesce(n1_rpm / ratio, printed_n2_rpm), power_kw)) as implied,
    ln(1 + 0.5 * power_kw_step / power_kw) + ln(1 + 0.5 * torque_nm_step / torque_nm) + ratio_slack as slack,
    dense_rank() over (partition by unit order by ratio) as place
from (
    select
        * replace (
            case when power_kw > 0 then power_kw end as power_kw,
            case when torque_nm > 0 then torque_nm end as torque_nm,
            case when n1_rpm > 0 then n1_rpm end as n1_rpm,
            case when printed_n2_rpm > 0 then printed_n2_rpm end as printed_n2_rpm
        ),
        dense_rank() over (order by model, variant) as unit,
        least(0.5 * ratio_step / ratio, 0.02) as ratio_slack
    from ratings
    where ratio > 0 and model is not null
);

-- One row: a rating that prints its output speed, and how far that is from n1 / ratio.
create table speed_fits as
with compared as (
    select
        *,
        ln(printed_n2_rpm * ratio / n1_rpm) as gap,
        -- Some makers cut digits off instead of rounding, and some round large speeds to tens.
        ratio_slack + greatest(printed_n2_rpm_step, if(printed_n2_rpm >= 100 and printed_n2_rpm % 10 = 0, 5, 0))
            / least(printed_n2_rpm, n1_rpm / ratio) as rounding
    from points
    where printed_n2_rpm is not null and n1_rpm is not null
),
-- A table worked out from motor speeds or nominal ratios is off throughout, and that is no misprint.
habits as (
    select table_name, least(0.105, 2 * quantile_cont(greatest(abs(gap) - rounding, 0), 0.75)) as habit
    from compared
    group by table_name
)
select
    row_id, section, unit, ratio, n1_rpm, printed_n2_rpm, gap,
    -- A speed worked out from the nominal ratio is allowed half a per cent more.
    least(abs(gap) - habit, abs(printed_n2_rpm * nominal_ratio / n1_rpm - 1) - 0.005) - rounding as speed_error,
    speed_error <= most_speed_error() as fits
from compared
join habits using (table_name);

-- One row: a rating with both power and torque, beside the efficiency that its neighbours lead one to expect.
create table efficiencies as
with measured as (
    from points where implied is not null
),
by_speed as (
    select table_name, n1_rpm, median(effect) as effect, median(implied) as typical
    from (select *, implied - median(implied) over (partition by unit, ratio) as effect from measured)
    group by all
),
-- Worm gears lose more at low speeds. That is taken out first, so that speeds can be compared.
-- A gear that loses little has no such excuse: there, a whole speed out of step is misprinted.
speed_effects as (
    select table_name, n1_rpm, least(most, greatest(-most, effect)) as effect
    from (
        select *, 0.015 + 0.5 * greatest(0, 1 - exp(max(typical) over (partition by table_name))) as most
        from by_speed
    )
),
levelled as (
    select measured.*, effect, implied - effect as level
    from measured
    join speed_effects
        on speed_effects.table_name = measured.table_name and speed_effects.n1_rpm is not distinct from measured.n1_rpm
),
-- A worm gear's efficiency falls with every step of ratio, so its neighbours set a line rather than a level.
steps as (
    select
        unit, place,
        ln(any_value(ratio)) as at_ratio,
        median(level) as step_level,
        [lag(at_ratio, 2) over in_order, lag(at_ratio) over in_order,
            lead(at_ratio) over in_order, lead(at_ratio, 2) over in_order] as x,
        [lag(step_level, 2) over in_order, lag(step_level) over in_order,
            lead(step_level) over in_order, lead(step_level, 2) over in_order] as y
    from levelled
    group by unit, place
    window in_order as (partition by unit order by place)
),
lines as (
    select unit, place, least(y[one] + slope * (at_ratio - x[one]), 0) as on_line
    from (
        select *, (y[other] - y[one]) / (x[other] - x[one]) as slope
        from (
            select
                *,
                case when x[2] is null then 3 when x[3] is null then 1 else 2 end as one,
                one + 1 as other
            from steps
        )
    )
    where slope between -0.8 and -0.04 and least(y[one], y[other]) < ln(0.88)
),
surrounded as (
    select
        *,
        median(level) over (by_ratio range between 3 preceding and 3 following exclude group) as around,
        count(*) over (by_ratio range between 3 preceding and 3 following exclude group) as neighbours,
        median(level) over (by_ratio range between 3 preceding and 1 preceding) as lower_ratios,
        median(level) over (by_ratio range between 1 following and 3 following) as higher_ratios,
        median(level) over other_speeds as same_ratio,
        median(torque_nm) over other_speeds as usual_torque,
        median(power_kw / n1_rpm) over other_speeds * n1_rpm as usual_power,
        median(level) over (partition by table_name order by ln(ratio) range between 0.5 preceding and 0.5 following)
            as across_models,
        median(level) over (partition by table_name) as whole_table
    from levelled
    left join lines using (unit, place)
    window
        by_ratio as (partition by unit order by place),
        other_speeds as (
            partition by unit, ratio rows between unbounded preceding and unbounded following exclude current row
        )
),
-- Efficiency steps down where a stage is added, so agreeing with either side is enough.
expected as (
    select
        *,
        if(neighbours < 3, whole_table, around) as usual,
        if(neighbours < 3, [usual, across_models, on_line], [usual, lower_ratios, higher_ratios, on_line]) as sides,
        list_sort([{distance: abs(level - side), side: side} for side in sides if side is not null])[1].side as nearest
    from surrounded
),
-- The more a gear loses, the more its losses vary.
allowed as (
    select *, (0.04 + 0.45 * greatest(0, 1 - exp(nearest))) * if(neighbours < 3, 2.5, 1) as allowed
    from expected
)
select
    *,
    -- A run of misprints at one speed vouches for itself, but not against the same gears at other speeds.
    case
        when abs(level - same_ratio) - 2 * slack > 2 * allowed and abs(level - usual) > abs(same_ratio - usual)
            then same_ratio
        else nearest
    end + effect as expected
from allowed;
