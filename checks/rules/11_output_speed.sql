-- The printed output speed must be n1 / ratio. When it is not, the other figures say which of the three is wrong.

-- One row: a rating that prints its output speed, with the figure to blame if that is off.
create table speed_blame as
with tallied as (
    select
        *,
        avg(fits::integer) over (partition by section, unit, ratio) as ratio_fits,
        avg(fits::integer) over (partition by section, unit, n1_rpm) as speed_fits,
        count(*) over (partition by section, unit, n1_rpm) as at_this_speed
    from speed_fits
)
select
    tallied.row_id, tallied.section, tallied.unit, tallied.ratio, speed_error, fits,
    case
        when abs(implied - expected) < abs(gap) / 2 and at_this_speed * (1 - speed_fits) < 3 then 'printed_n2_rpm'
        when speed_fits < 0.5 and at_this_speed > 2 then 'n1_rpm'
        when ratio_fits > 0.5 or abs(implied - expected) < abs(gap) / 2 then 'printed_n2_rpm'
        else 'ratio'
    end as field,
    format(
        '{} rpm / {} is {} rpm, but the output speed is printed as {}',
        shown(tallied.n1_rpm), shown(tallied.ratio), brief(tallied.n1_rpm / tallied.ratio),
        shown(tallied.printed_n2_rpm)
    ) as message
from tallied
left join efficiencies using (row_id);

insert into residuals by name
select 'ratings' as subject, row_id, field, 'speed_error' as name, speed_error as residual, message
from speed_blame
where fits or field <> 'ratio'
union all
-- A doubtful ratio is doubtful at every speed, also where no output speed is printed.
select 'ratings', points.row_id, 'ratio', 'speed_error', max(speed_error), min(message)
from speed_blame
join points using (section, unit, ratio)
where not fits and field = 'ratio'
group by points.row_id;

insert into residuals by name
select
    'ratings' as subject, row_id,
    if(abs(efficiencies.implied - expected) < 0.1, 'nominal_ratio', 'ratio') as field,
    'ratio_over_nominal' as name,
    points.ratio / points.nominal_ratio as residual,
    format('the exact ratio {} is far from the nominal {}', shown(points.ratio), shown(points.nominal_ratio)) as message
from points
left join efficiencies using (row_id)
where residual is not null;

-- One row: a rating whose ratio or speed is in doubt, so that its efficiency says nothing more.
-- An accepted key is no longer in doubt, and must not spare the power and the torque their check.
create table doubtful_keys as
select row_id
from residuals
anti join accepted using (row_id, field)
where field in ('ratio', 'n1_rpm') and (
    name = 'speed_error' and residual > most_speed_error()
    or name = 'ratio_over_nominal' and not is_near_nominal(residual)
);
