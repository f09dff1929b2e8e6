-- What else there is to know about a chosen unit: oil, sound, and whatever its method adds.

-- The highest number that a case found under a name, sound or not.
create or replace macro store.high_of(figures, name) as
    list_transform(list_filter(figures, lambda _it: _it.name = name), lambda _it: coalesce(_it.high, _it.value))[1];

-- One row a piece of advice.
create or replace macro store.advise_unit(input) as table
with
_duties as materialized (from store.checked_duty(input, 'verify')),
_named as materialized (from store.named_unit('_duties') where store.raise(problem)),
_cases as materialized (from store.cases('_named')),
-- Oil tables go by the absorbed power, which takes a first look-up to know.
_absorbing as materialized (
    select _cases.* replace (
        greatest(_cases.duty.input_power_kw, _cases.power_kw / store.value_of(figures, 'efficiency')) as power_kw
    )
    from _cases
    join store.figured('_cases') using (case_id)
),
_figured as materialized (
    select _cases.*, figures from _cases join store.figured('_absorbing') using (case_id)
),
-- One row: the method's advice, and what any catalogue's tables give
_gathered as materialized (
    select
        book, duty, coalesce(own_figures, []) || figures as figures,
        coalesce(advice, []) || [
            store.advice(
                'oil_quantity', store.high_of(figures, 'oil_litres'), 'l', ['oil_litres'],
                applies := not list_contains(list_transform(coalesce(advice, []), lambda it: it.topic), 'oil_quantity')
            ),
            store.advice(
                'sound_level',
                coalesce(duty.sound_db, store.high_of(figures, 'sound_level'))
                    + store.high_of(figures, 'sound_speed_correction')
                    + if(duty.cooling = 'fan', store.high_of(figures, 'sound_fan_addition'), 0),
                'dB(A)',
                [
                    if(duty.sound_db is null, 'sound_level', null), 'sound_speed_correction',
                    if(duty.cooling = 'fan', 'sound_fan_addition', null)
                ],
                text := 'tolerance +' || store.shown(store.value_of(figures, 'sound_tolerance')),
                applies := list_contains(book.tables, 'sound_speed_correction')
            )
        ] || list_transform(
            list_filter(list_sort(figures), lambda it: it.name like 'oil_change%'),
            lambda it: store.advice('oil_change', it.value, 'h', [it.name], text := split_part(it.name, ': ', 2))
        ) as advice
    from _figured
    left join store.method_advice('_figured') using (case_id)
),
-- One row a piece of advice, with the figures that it rests on
_pieces as (
    select
        book, piece, position,
        list_transform(
            list_filter(piece.rests_on, lambda name: name is not null),
            lambda name: coalesce(
                list_filter(figures, lambda it: it.name = name)[1], store.figure(name, null, 'is lacking', status := 1)
            )
        ) as grounds
    from (select book, figures, unnest(advice) as piece, generate_subscripts(advice, 1) as position from _gathered)
    where piece.applies
),
-- The same, with its status
_judged as materialized (
    select
        *,
        list_filter(grounds, lambda it: it.status > 0) as doubts,
        greatest(
            list_max(list_transform(grounds, lambda it: it.status)),
            if(piece.value is null and piece.text is null, 1, 0),
            store.status_rank(piece.status)
        ) as rank
    from _pieces
),
-- One row an approved oil of the advised grade, or for this ambient where the catalogue goes by that
_oils as (
    select
        book, brand, product, base, iso_vg, oil.page, oil.row_id,
        oil.withheld or len(oil.withheld_fields) > 0 or grade.withheld as is_doubtful
    from _gathered
    join store.lubricants as oil on oil.catalog = book.catalog and oil.release = book.release
    left join store.factors as grade
        on grade.catalog = book.catalog and grade.release = book.release and grade.factor = 'oil_grade'
        and grade.option = concat(if(base = 'mineral', 'mineral ', 'synthetic '), iso_vg::integer)
    where (
            duty.ambient_c between oil.ambient_c_min and oil.ambient_c_max
            and duty.ambient_c between grade.ambient_c_min and grade.ambient_c_max
        ) is not false
        and not exists (
            from _judged
            where piece.topic = 'oil_viscosity' and (len(doubts) > 0 or piece.value is distinct from iso_vg)
        )
),
_advice as (
    select
        piece.topic as topic,
        if(len(doubts) = 0, round(piece.value, 4), null) as value,
        piece.unit as unit,
        if(len(doubts) = 0, piece.text, null) as text,
        store.status_name(rank) as status,
        store.source_of(book, list_transform(grounds, lambda it: it.page)) as source,
        list_aggregate(list_transform(doubts, lambda it: it.name || ' ' || it.note), 'string_agg', '; ') as note,
        position
    from _judged
    union all
    select
        'approved_oil', iso_vg, 'ISO VG', concat(brand, ' ', product, ' (' || base || ')'), 'pass',
        store.source_of(book, [page]), null, 1000 + row_id
    from _oils
    where is_doubtful is not true
    union all
    select
        'approved_oil', null, null, null, 'incomplete', store.source_of(book, list(page)),
        count(*) || ' more are quarantined', 1000000
    from _oils
    where is_doubtful
    group by book
)
select topic, value, unit, text, status, source, note, row_number() over (order by _advice.position) as position
from _advice
order by position;
