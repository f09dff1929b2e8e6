-- Figures that should run smoothly: along a model's ratios, and from size to size in the order printed.

-- One row: a figure in its series. `steady` series are expected to keep to one direction.
create table series as
with along_ratios as (
    select
        'ratings' as subject, row_id, field, figure, hash(section, unit, n1_rpm, field) as series, ratio as position,
        field = 'fr1_n' as steady
    from (
        unpivot (
            select
                row_id, section, unit, n1_rpm, ratio, fr1_n, fr2_n, fa2_n, inertia_kgm2, mass_kg,
                if(implied is null, torque_nm, null) as torque_nm, if(implied is null, power_kw, null) as power_kw
            from points
        ) on fr1_n, fr2_n, fa2_n, inertia_kgm2, mass_kg, torque_nm, power_kw into name field value figure
    )
)
from along_ratios
union all
select 'thermal_ratings', row_id, 'power_kw', power_kw,
    hash(section, variant, cooling, ambient_c, n1_rpm, ratio, mounting), row_id, true
from thermal_ratings
union all
select 'oil_quantities', row_id, 'litres', litres, hash(section, variant, mounting), row_id, true
from oil_quantities
union all
select 'dimensions', row_id, 'value', value, hash(section, drawing, variant, symbol), row_id, false
from dimensions
union all
select 'factors', row_id, 'value', value, hash(section, factor, conditions), row_id, true
from factors
where model is not null;

create table runs as
select
    *,
    lag(figure) over run as before,
    lead(figure) over run as after,
    lag(figure, 2) over run as before_that,
    lead(figure, 2) over run as after_that,
    count(*) over (partition by subject, series) as length
from series
where figure > 0
window run as (partition by subject, series order by position, row_id);

-- A lost decimal mark or a stray digit: far from both neighbours, which agree. At an end, far from the next two.
insert into residuals by name
with sided as (
    select *, coalesce(before, after_that) as one, coalesce(after, before_that) as other,
        before is null or after is null as is_end
    from runs
    where length >= 4
),
spikes as (
    select
        *,
        if(figure > one, figure / greatest(one, other), least(one, other) / figure)
            -- A steep series may well go on as steeply.
            / if(is_end, greatest(one, other) / least(one, other), 1) as times
    from sided
    where greatest(one, other) / least(one, other) < 2.5
)
select
    subject, row_id, field, if(is_end, 'spike_at_an_end', 'spike') as name, times as residual,
    format('{} stands among {} and {}', shown(figure), shown(one), shown(other)) as message
from spikes
where times > 1;

-- The one step back in a series that otherwise only rises.
insert into residuals by name
with counted as (
    select
        *,
        count(*) filter (after < figure) over (partition by subject, series) as falls,
        count(*) filter (after > figure) over (partition by subject, series) as rises
    from runs
    where steady
)
select
    subject, row_id, field, 'lone_step_back' as name,
    if(figure > after, figure / after, before / figure) - 1 as residual,
    format('{} breaks a rising series: it stands between {} and {}',
        shown(figure), shown(before), coalesce(shown(after), 'its end')) as message
from counted
where falls = 1 and rises >= 4
    and ((figure > after and before <= after)
        or (figure < before and figure < before_that and before <= coalesce(after, before)));

-- A column copied from another size: the same run of differing inertias under two models that carry different torques.
insert into residuals by name
with columns_of as (
    select unit, n1_rpm, any_value(model) as model, max(torque_nm) as torque_nm,
        list(inertia_kgm2 order by ratio) as figures
    from points
    where inertia_kgm2 is not null
    group by unit, n1_rpm
    having count(distinct inertia_kgm2) >= 6
),
copies as (
    select larger.unit, larger.n1_rpm, min(smaller.model) as original, count(*) as originals
    from columns_of as larger
    join columns_of as smaller
        on larger.figures[:8] = smaller.figures[:8] and larger.n1_rpm = smaller.n1_rpm
            and larger.torque_nm > 1.2 * smaller.torque_nm
    group by all
)
select
    'ratings' as subject, row_id, 'inertia_kgm2' as field, 'smaller_units_alike' as name, originals as residual,
    format('its inertias repeat those of {}, a smaller unit', original) as message
from points
join copies using (unit, n1_rpm)
where inertia_kgm2 is not null;
