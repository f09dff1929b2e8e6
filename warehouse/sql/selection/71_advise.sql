-- What else there is to know about a chosen unit: oil, sound, upkeep, and whatever its method adds.

-- One row a piece of advice that any catalogue's tables can give.
create or replace macro store.common_advice(cases) as table
with
-- One row a case
figures as (
    select
        *,
        store.given_or(duty.oil_litres, 'oil_litres', method.highest(tables, 'oil_litres')) as oil,
        store.given_or(duty.sound_db, 'sound_db', method.highest(tables, 'sound_level')) as sound,
        method.highest(tables, 'sound_speed_correction') as by_speed,
        case when duty.cooling = 'fan' then method.highest(tables, 'sound_fan_addition') else method.figure(null, 0) end
            as by_fan
    from query_table(cases)
)
select case_id, unnest([
    method.advice('oil_quantity', oil.value, 'l', [oil]),
    method.advice(
        'sound_level', sound.value + by_speed.value + by_fan.value, 'dB(A)', [sound, by_speed, by_fan],
        text := 'tolerance +' || store.shown(method.highest(tables, 'sound_tolerance').value),
        applies := method.has_table(tables, 'sound_speed_correction')
    )
], max_depth := 2)
from figures
union all by name
-- These tables are advice as they stand.
select
    case_id, factor as topic, value, factors.unit, nullif(concat_ws(': ', lower(option), text), '') as text,
    [
        method.figure(
            factor, case when not withheld then 1 end, page := page,
            note := case when withheld then factor || ' is quarantined' end
        )
    ] as figures
from query_table(cases) as this
join store.factors on factors.catalog = book.catalog and factors.release = book.release
where factor in (
    'oil_change', 'min_oil_temperature', 'max_oil_temperature', 'max_pitch_line_speed', 'expansion_tank', 'paint'
)
    and coalesce(store.name_key(factors.model) = store.name_key(this.model), factors.model is null);

-- One row a piece of advice. A method's advice sees a case as its checks do, and the checks' `demands` by name.
create or replace macro store.advise_unit(arguments) as table
with
_duties as materialized (from store.read_duty(arguments, 'verify')),
_named as materialized (from store.named_unit('_duties', false) where store.raise(problem)),
_cases as materialized (from store.cases('_named', for_advice := true)),
_own as materialized (from store.checks_of_all_methods('_cases')),
-- One row
_informed as materialized (
    from _cases, (
        select map(list("check"), list(demand)) as demands
        from (select "check", max(demand) as demand from store.judged('_cases', '_own') group by "check")
    )
    where not at_best
),
-- One row a piece of advice, with the status of the figures that it rests on. A method's own replaces a common one.
_pieces as materialized (
    select
        *,
        list_max(list_transform(figures, lambda figure: case when store.doubt_of(figure) is not null
            then store.severity(store.doubt_of(figure)) end)) as doubt
    from (
        select *, true as is_own from store.advice_of_all_methods('_informed')
        union all by name
        select *, false as is_own from store.common_advice('_informed')
    )
    where topic is not null
    qualify is_own or not bool_or(is_own) over (partition by topic)
),
-- One row an approved oil of the advised grade, or for this ambient where the catalogue goes by that
_oils as (
    select
        book, brand, product, base, iso_vg, oil.page, oil.row_id,
        (oil.withheld or len(oil.withheld_fields) > 0 or grade.withheld) is true as is_doubtful
    from _informed
    join store.lubricants as oil on oil.catalog = book.catalog and oil.release = book.release
    left join store.factors as grade
        on grade.catalog = oil.catalog and grade.release = oil.release and grade.factor = 'oil_grade'
        and grade.option = concat(case base when 'mineral' then 'mineral ' else 'synthetic ' end, iso_vg::integer)
    left join (select value as advised_vg, doubt is null as is_sure from _pieces where topic = 'oil_viscosity') on true
    where (
        duty.ambient_c between oil.ambient_c_min and oil.ambient_c_max
        and duty.ambient_c between grade.ambient_c_min and grade.ambient_c_max
        and is_sure and advised_vg = iso_vg
    ) is not false
),
-- One row a piece of advice or an oil
advice as (
    select
        topic,
        case when doubt is null and isfinite(piece.value) then round(piece.value, 4) end as value,
        piece.unit,
        case when doubt is null then piece.text end as text,
        store.status_of(coalesce(doubt, greatest(
            store.severity(coalesce(piece.status, 'pass')),
            case when isfinite(piece.value) is not true and piece.text is null then store.severity('incomplete') end
        ))) as status,
        store.source_of(book, store.pages_of(figures)) as source,
        store.note_of(figures, null) as note,
        case when is_own then 1 else 2 end as part
    from _pieces as piece
    join _informed using (case_id)
    union all by name
    select
        'approved_oil' as topic, iso_vg as value, 'ISO VG' as unit,
        concat(brand, ' ', product, ' (' || base || ')') as text,
        'pass' as status, store.source_of(book, [page]) as source, 3 as part, row_id
    from _oils
    where not is_doubtful
    union all by name
    select
        'approved_oil' as topic, 'incomplete' as status, store.source_of(book, list(page)) as source,
        count(*) || ' more are quarantined' as note, 4 as part
    from _oils
    where is_doubtful
    group by book
)
select
    topic, value, unit, text, status, source, note,
    row_number() over (order by part, topic, row_id, text) as position
from advice
order by position;
