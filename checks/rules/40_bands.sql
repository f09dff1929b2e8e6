-- Two bands of one factor table must not claim the same figure. Bands that only touch, and steps (≤ 4, ≤ 8),
-- are sound.

insert into residuals by name
with pairs as (
    select one.row_id, one.field, one.low, one.high, other.low as other_low, other.high as other_high
    from factor_bands as one
    join factor_bands as other using (table_name, factor, field, other_conditions)
    where one.row_id <> other.row_id
        and (one.low, one.high) is distinct from (other.low, other.high)
        and coalesce(one.low, '-inf') < coalesce(other.high, 'inf')
        and coalesce(other.low, '-inf') < coalesce(one.high, 'inf')
        and not (one.low is null and other.low is null)
        and not (one.high is null and other.high is null)
)
select
    'factors' as subject, row_id, field, 'band_overlap' as name, count(*) as residual,
    min(format(
        'the band from {} to {} overlaps the one from {} to {}',
        coalesce(shown(low), '−∞'), coalesce(shown(high), '∞'),
        coalesce(shown(other_low), '−∞'), coalesce(shown(other_high), '∞')
    )) as message
from pairs
group by row_id, field;
