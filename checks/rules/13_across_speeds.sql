-- A power printed without its torque (or the reverse) has only its own other speeds, and its neighbours', to answer to.

insert into residuals by name
with loads as (
    select row_id, table_name, unit, place, n1_rpm, implied, 'power_kw' as field, power_kw as figure,
        ln(power_kw / n1_rpm) as load, ln(1 + 0.5 * power_kw_step / power_kw) as slack
    from points
    where power_kw is not null and n1_rpm is not null
    union all
    select row_id, table_name, unit, place, n1_rpm, implied, 'torque_nm', torque_nm,
        ln(torque_nm), ln(1 + 0.5 * torque_nm_step / torque_nm)
    from points
    where torque_nm is not null and n1_rpm is not null
),
-- One row: how much more or less the gears carry at this speed than at their others.
shares as (
    select *, load - median(load) over same_gears as share, median(slack) over same_gears as usual_slack
    from loads
    window same_gears as (partition by unit, place, field)
    qualify count(*) over same_gears > 1
),
surrounded as (
    select
        *,
        [
            median(share) over (by_ratio range between 3 preceding and 3 following exclude group),
            median(share) over (by_ratio range between 2 preceding and 1 preceding),
            median(share) over (by_ratio range between 1 following and 2 following)
        ] as sides,
        max(slack) over (by_ratio range between 1 preceding and 1 following) as widest_slack
    from shares
    window by_ratio as (partition by unit, n1_rpm, field order by place)
),
judged as (
    select
        *,
        coalesce(list_min([abs(share - side) for side in sides]), abs(share) - 0.7) as gap,
        gap - 1.5 * widest_slack - usual_slack as excess
    from surrounded
    where implied is null
)
select
    'ratings' as subject, row_id, field, 'speed_to_speed_error' as name, excess as residual,
    format('{} at {} rpm is {} out of step with the same ratio at other speeds', shown(figure), shown(n1_rpm), pct(gap))
        as message,
    figure / exp(share - sides[1]) as suggestion
from judged;
