-- A check's working, in words.

create or replace macro store.named_only(figures) as list_filter(figures, lambda figure: figure.name is not null);

create or replace macro store.cited(figure) as
    concat(figure.name, ' ', coalesce(store.shown(figure.value), '?'), ' (p. ' || figure.page || ')');

create or replace macro store.is_about(number, result) as abs(number - result) <= 1e-9 * abs(result);

-- `torque_nm 3000 × starts_factor 1.12 (p. 4)`. A method's sum is its own SQL, so the signs are shown only where they
-- give its result: a product, perhaps with one divisor. Else the figures are listed.
create or replace macro store.sum_of(figures, result) as list_aggregate(
    list_transform(
        figures,
        lambda figure, place: case
            when place = 1 then ''
            when store.is_about(list_product(list_transform(figures, lambda it: it.value)), result) then ' × '
            else case list_position(
                list_transform(figures, lambda divisor: store.is_about(
                    list_product(list_transform(figures, lambda it: it.value)) / pow(divisor.value, 2), result
                )),
                true
            ) = place when true then ' ÷ ' when false then ' × ' else ', ' end
        end || store.cited(figure)
    ),
    'string_agg', ''
);

create or replace macro store.working_of(made) as nullif(concat_ws(
    ', with ',
    nullif(concat_ws(
        ' against ',
        store.sum_of(store.named_only(made.demand_from), made.demand),
        store.sum_of(store.named_only(made.limit_from), made.allowed)
    ), ''),
    store.listed(list_transform(store.named_only(made.provided), lambda figure: store.cited(figure)), ', ')
), '');

-- What is in doubt, flagged or corrected.
create or replace macro store.note_of(figures, note) as
    store.listed(flatten([store.doubts_in(figures), [note], store.remarks_in(figures)]), '; ');

-- Where figures stand.
create or replace macro store.source_of(book, pages) as coalesce(
    book.catalog || ' ' || book.release || ', p. ' || list_aggregate(
        list_sort(list_distinct(pages)), 'string_agg', ', '
    ),
    'the duty'
);
create or replace macro store.pages_of(figures) as list_transform(figures, lambda figure: figure.page);
