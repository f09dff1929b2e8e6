create macro checks(cases) as table
with factors as (select *, method.highest(tables, 'load_factor') as f1 from query_table(cases))
select case_id, unnest([
    method.service_factor(duty, f1.value, [f1]),
    method.ruling(
        'engine', 'consult', 'Acme must approve an engine', fields := ['prime_mover'],
        applies := duty.prime_mover <> 'electric'
    )
], max_depth := 2)
from factors;
