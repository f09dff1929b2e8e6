-- What else there is to know about a chosen unit: oil, sound, and whatever its method adds.

-- One row a piece of advice. A method's advice sees a case as its checks do, and also `found`, each table's entry
-- with its `value`, `high` and `text`, and `demands`, each check's demand.
create or replace macro store.advise_unit(input) as table
with
_duties as materialized (from store.checked_duty(input, 'verify')),
_named as materialized (from store.named_unit('_duties') where store.raise(problem)),
_cases as materialized (from store.cases('_named')),
_found as materialized (from store.looked_up('_cases', true)),
_ready as materialized (from store.with_entries('_cases', '_found')),
_methods as (from store.checks_of_all_methods('_ready')),
_planned as (from store.planned('_ready', '_methods')),
-- One row
_informed as materialized (
    from _ready,
        (select map(list(name), list(entry)) as found from _found as entry),
        (select map(list("check"), list(demand)) as demands from store.worked('_planned', '_duties', '_found'))
),
-- One row: the method's advice, and what any catalogue's tables give
_gathered as (
    select
        _informed.*,
        coalesce(advice, []) || [
            store.advice(
                'oil_quantity', coalesce(duty.oil_litres, found['oil_litres'].high), 'l', ['oil_litres'],
                applies := not list_contains(list_transform(coalesce(advice, []), lambda it: it.topic), 'oil_quantity')
            ),
            store.advice(
                'sound_level',
                coalesce(duty.sound_db, found['sound_level'].high) + found['sound_speed_correction'].high
                    + case duty.cooling when 'fan' then found['sound_fan_addition'].high else 0 end,
                'dB(A)',
                [
                    case when duty.sound_db is null then 'sound_level' end,
                    'sound_speed_correction',
                    case duty.cooling when 'fan' then 'sound_fan_addition' end
                ],
                text := 'tolerance +' || store.shown(found['sound_tolerance'].high),
                applies := 'sound_speed_correction' in book.tables
            )
        ] || list_transform(
            list_filter(list_sort(map_keys(found)), lambda name: name like 'oil_change%'),
            lambda name: store.advice('oil_change', found[name].value, 'h', [name], text := name[13:])
        ) as advice
    from _informed
    left join store.advice_of_all_methods('_informed') using (case_id)
),
-- One row a piece of advice, with the figures that it rests on
_pieces as (
    select
        book, piece, place,
        list_transform(list_filter(piece.rests_on, lambda name: name is not null), lambda name, number: {
            place: number, name: name, page: found[name].page,
            doubt: case
                when coalesce(given[name], case name when 'rated_torque_nm' then nullif(unit.torque_nm, 'nan') end) >= 0
                    then 0
                -- One quantity for every position needs no position.
                when name = 'oil_litres' and found[name].doubt = 50 and found[name].value = found[name].high then 0
                else coalesce(found[name].doubt, 30)
            end
        }) as grounds
    from (select *, unnest(advice) as piece, unnest(range(len(advice))) as place from _gathered),
        (select given from _duties)
    where piece.applies
),
-- The same, with the status of those figures
_judged as materialized (
    select *, coalesce(list_max(list_transform(grounds, lambda it: store.doubt_rank(it.doubt))), 0) as doubt_rank
    from _pieces
),
-- One row an approved oil of the advised grade, or for this ambient where the catalogue goes by that
_oils as (
    select
        book, brand, product, base, iso_vg, oil.page, oil.row_id,
        (oil.withheld or len(oil.withheld_fields) > 0 or grade.withheld) is true as is_doubtful
    from _cases
    join store.lubricants as oil on oil.catalog = book.catalog and oil.release = book.release
    left join store.factors as grade
        on grade.catalog = oil.catalog and grade.release = oil.release and grade.factor = 'oil_grade'
        and grade.option = concat(case base when 'mineral' then 'mineral ' else 'synthetic ' end, iso_vg::integer)
    left join (select piece, doubt_rank from _judged where piece.topic = 'oil_viscosity') as advised on true
    where (
        duty.ambient_c between oil.ambient_c_min and oil.ambient_c_max
        and duty.ambient_c between grade.ambient_c_min and grade.ambient_c_max
        and doubt_rank = 0 and piece.value = iso_vg
    ) is not false
),
_advice as (
    select
        piece.topic as topic,
        case when doubt_rank = 0 and isfinite(piece.value) then round(piece.value, 4) end as value,
        piece.unit as unit,
        case when doubt_rank = 0 then piece.text end as text,
        store.status_name(greatest(
            doubt_rank,
            (isfinite(piece.value) is not true and piece.text is null)::integer,
            list_position(['incomplete', 'consult', 'fail'], piece.status)
        )) as status,
        store.source_of(book, list_transform(grounds, lambda it: it.page)) as source,
        store.note_of(grounds, null) as note,
        place
    from _judged
    union all
    select
        'approved_oil', iso_vg, 'ISO VG', concat(brand, ' ', product, ' (' || base || ')'), 'pass',
        store.source_of(book, [page]), null, 1000 + row_id
    from _oils
    where not is_doubtful
    union all
    select
        'approved_oil', null, null, null, 'incomplete', store.source_of(book, list(page)),
        count(*) || ' more are quarantined', 1e9
    from _oils
    where is_doubtful
    group by book
)
select topic, value, unit, text, status, source, note, row_number() over (order by place) as position
from _advice
order by position;
