"""A list keeps the places of its photos in the trash, through any edit, and shows none of them."""

from itertools import chain

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from safelight.stores import ordering
from safelight.stores.ordering import Splice, splicing
from tests.ordering.lists import new_list, plainly, splices, stored
from tests.ordering.test_splicing import REPEATABLE


def flat(chunks):
    return list(chain.from_iterable(chunks))


@pytest.mark.parametrize(
    ("before", "splice", "after"),
    [
        ((1, -2), Splice(at=1, insert=(9,)), [1, -2, 9]),
        ((-1, 2), Splice(insert=(9,)), [9, -1, 2]),
        ((-1, -2), Splice(insert=(9,)), [-1, -2, 9]),
        ((1, -2, 3, 4), Splice(remove=(1, 3)), [-2, 4]),
        ((1, -2, 3, 4), Splice(at=3, insert=(1,)), [-2, 3, 4, 1]),
        ((1, -2, 3, 4), Splice(at=3, insert=(1, 3)), [4, 1, -2, 3]),
        ((-5, 1, -2, 3, -4), Splice(cut=2, insert=(1, 3)), [-5, 1, -2, 3, -4]),
        ((1, -2, 3), Splice(cut=2, insert=(3, 9, 1)), [3, 9, 1, -2]),
        ((1, -2, 3), Splice(at=2, insert=(2,)), [1, 3, 2]),
        ((1, -2, 3), Splice(remove=(2,)), [1, 3]),
    ],
    ids=[
        *("appended to", "put before", "filled anew", "neighbours removed", "a neighbour moved"),
        *("both moved", "sent again whole", "replaced", "added anew", "removed by name"),
    ],
)
def test_a_vacancy_stays_in_a_sensible_place_when_its_list_is_edited(before, splice, after):
    assert flat(splicing.apply([before], splice).chunks) == after


@seed(1)
@REPEATABLE
@given(st.data())
def test_an_edit_does_to_the_photos_what_it_would_with_no_vacancies(tiny_chunks, data):
    chunks, items, vacant = (
        splicing.apply([], Splice(insert=tuple(range(1, 20)))).chunks,
        [*range(1, 20)],
        set(),
    )
    for _ in range(data.draw(st.integers(1, 5))):
        trashed = data.draw(st.sets(st.sampled_from(items))) if items else set()
        chunks = splicing.exchange(chunks, {each: -each for each in trashed}).chunks
        items = [each for each in items if each not in trashed]
        splice = data.draw(splices(items, 6))
        expected, spliced = plainly(items, splice), splicing.apply(chunks, splice)
        vacant |= trashed
        assert set(spliced.forgotten) == vacant & set(splice.remove) - set(splice.insert)
        assert (set(spliced.added), set(spliced.removed)) == ({*expected} - {*items}, {*items} - {*expected})
        chunks, items, vacant = spliced.chunks, expected, vacant - {*splice.insert, *splice.remove}
        assert [each for each in flat(chunks) if each > 0] == expected
        assert sorted(-each for each in flat(chunks) if each < 0) == sorted(vacant)


def test_pages_pass_over_vacancies_and_neighbours_come_back_in_any_order(sandbox, tiny_chunks):
    list_id = new_list(range(1, 21))
    trashed = [9, 4, 12, 1, 5, 11, 6, 20, 10, 7, 8, 3]
    for each in trashed:
        ordering.get(list_id).vacating([each], []).commit()
    left = [each for each in range(1, 21) if each not in trashed]
    assert stored(list_id) == left
    for offset in range(len(left)):
        assert ordering.read_page(list_id, offset, 3) == ordering.Page(tuple(left[offset:][:3]), len(left))
    for each in trashed[1::2] + trashed[::2]:
        ordering.get(list_id).refilling(each).commit()
        left = sorted([*left, each])
        assert stored(list_id) == left
