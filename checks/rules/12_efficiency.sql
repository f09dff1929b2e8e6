-- Torque × speed against power. No fixed range tells a misprint from a lossy gear, so neighbours decide.

insert into residuals by name
with judged as (
    select
        *,
        abs(implied - expected) - slack as excess,
        abs(ln(torque_nm / usual_torque)) as torque_gap,
        abs(ln(power_kw / usual_power)) as power_gap,
        implied - slack > ln(most_efficiency()) or implied + slack < ln(least_efficiency(ratio)) as is_impossible,
        -- Its power is in step with its other speeds and its torque is its neighbours' own: both are vouched for.
        power_gap < 0.03 + slack and count(*) over (partition by unit, n1_rpm, torque_nm) > 2 as is_vouched_for,
        -- Towards the low ratios, the power may stop at what the input shaft bears. Both figures are then limits.
        count(*) filter (implied > ln(most_efficiency())) over (partition by unit, n1_rpm, power_kw) > 1
            and power_kw = max(power_kw) over (partition by unit, n1_rpm)
            and bool_or(implied < 0) over (partition by unit, n1_rpm) as is_capped
    from efficiencies
),
-- One row: a rating whose efficiency is not simply the one printed beside it, with the figures to blame
measured as (
    select
        *,
        case when is_vouched_for and excess < 0.18 then least(excess / allowed, most_efficiency_error())
            else excess / allowed end as error,
        case
            when power_gap > 2 * torque_gap + 0.02 then ['power_kw']
            when torque_gap > 2 * power_gap + 0.02 then ['torque_nm']
            else ['power_kw', 'torque_nm']
        end as blamed,
        format(
            '{} Nm and {} kW at {} rpm imply an efficiency of {:.2f}',
            shown(torque_nm), shown(power_kw), brief(coalesce(n1_rpm / ratio, printed_n2_rpm)), exp(implied)
        )
            || if(is_impossible and not is_capped, ', which cannot be', '')
            || if(error > odd_efficiency_error(), format('; its neighbours have {:.2f}', exp(expected)), '')
            || if(is_capped, ', so the power is a limit of its own', '') as message,
        case blamed
            when ['power_kw'] then power_kw * exp(implied - expected)
            when ['torque_nm'] then torque_nm / exp(implied - expected)
        end as suggestion
    from judged
    where not coalesce(abs(implied - ln(if(efficiency > 0, efficiency, null))) <= slack + 0.015, false)
        and row_id not in (from doubtful_keys)
),
-- One row: a residual of a rating
named as (
    select row_id, blamed, message, suggestion, unnest(case
        when is_capped then [
            {name: 'capped_efficiency', residual: exp(implied - slack)},
            {name: 'capped_efficiency_error', residual: error}
        ]
        else [
            {name: 'least_efficiency', residual: exp(implied - slack)},
            {name: 'efficiency_over_floor', residual: exp(implied + slack) / least_efficiency(ratio)},
            {name: 'efficiency_error', residual: error}
        ]
    end, recursive := true)
    from measured
)
select 'ratings' as subject, row_id, unnest(blamed) as field, name, residual, message, suggestion
from named;
