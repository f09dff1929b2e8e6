-- Gearmotor lists round speeds and cap torques freely, so their physics is held more loosely than a rating's.

insert into residuals by name
with measured as (
    select
        *,
        ln(implied_efficiency(torque_nm, n2_rpm, power_kw)) as implied,
        0.5 * (power_kw_step / power_kw + torque_nm_step / torque_nm + n2_rpm_step / n2_rpm) as slack
    from gearmotors
    where torque_nm > 0 and n2_rpm > 0 and power_kw > 0
),
compared as (
    select
        *,
        median(implied) over nearby as usual,
        mad(implied) over (partition by table_name) as scatter,
        count(*) over nearby as neighbours,
        median(torque_nm) over nearby as usual_torque,
        quantile_cont(implied, 0.75) over (partition by table_name) as uncapped,
        abs(implied - usual) - slack as excess
    from measured
    window nearby as (partition by table_name, model order by n2_rpm rows between 3 preceding and 3 following)
),
-- Some lists cut the torque to what the gears bear. Where that is a habit, a low efficiency at a usual torque is
-- no fault.
habits as (
    select
        *,
        implied < usual
            and torque_nm > 0.7 * usual_torque
            and count(*) filter (implied < uncapped - 0.2) over listed
                >= greatest(5, 0.02 * count(*) over listed) as is_capped
    from compared
    window listed as (partition by table_name)
)
select
    'gearmotors' as subject, row_id, 'torque_nm' as field,
    format(
        '{} Nm at {} rpm from {} kW implies an efficiency of {:.2f}; its neighbours have {:.2f}',
        shown(torque_nm), shown(n2_rpm), shown(power_kw), exp(implied), exp(usual)
    ) as message,
    unnest([
        {name: 'least_efficiency', residual: exp(implied - slack)},
        {name: 'efficiency_beyond_scatter', residual: exp(implied - slack - least(4 * scatter, 0.4))},
        {name: 'efficiency_over_floor', residual: exp(implied + slack) / least_efficiency(null)},
        {
            name: 'efficiency_error',
            residual: if(neighbours > 3 and not is_capped,
                excess - 4 * scatter - 0.5 * greatest(0, 1 - exp(usual)), null)
        },
        {name: 'efficiency_oddness', residual: if(neighbours > 3, excess - 2 * scatter, null)}
    ], recursive := true)
from habits;

insert into residuals by name
select
    'gearmotors' as subject, row_id, 'ratio' as field, 'speed_error' as name,
    abs(n2_rpm * ratio / n1_rpm - 1) - n2_rpm_step / n2_rpm - 0.5 * ratio_step / ratio as residual,
    format(
        '{} rpm / {} is {} rpm, but the output speed is printed as {}',
        shown(n1_rpm), shown(ratio), brief(n1_rpm / ratio), shown(n2_rpm)
    ) as message
from gearmotors
where n1_rpm > 0 and ratio > 0 and n2_rpm > 0;

-- With no motor speed printed, output speed times ratio must be one that other rows share, or that a motor can have.
insert into residuals by name
with implied as (
    select *, n2_rpm * ratio as motor_rpm, 0.04 + n2_rpm_step / n2_rpm + 0.5 * ratio_step / ratio as slack
    from gearmotors
    where n1_rpm is null and ratio > 0 and n2_rpm > 0
),
counted as (
    select
        *,
        count(*) over (partition by table_name) as listed,
        count(*) over (
            partition by table_name order by ln(motor_rpm) range between 0.08 preceding and 0.08 following
        ) as alike
    from implied
)
select
    'gearmotors' as subject, row_id, 'ratio' as field, 'motor_speed_error' as name,
    list_min([
        greatest(0.92 - slack - motor_rpm / synchronous, motor_rpm / synchronous - 1 - slack)
        for synchronous in [750, 900, 1000, 1200, 1500, 1800, 3000, 3600]
    ]) as residual,
    format('{} rpm at a ratio of {} needs a motor of {} rpm, which no other row has',
        n2_rpm, ratio, brief(motor_rpm)) as message
from counted
where listed >= 8 and alike = 1;
