"""Lists for tests, and the plain Python list that they must equal."""

from hypothesis import strategies as st

from safelight.foundation import ids
from safelight.foundation.storage import commit, retry_when_stale
from safelight.stores import list_links, ordering
from safelight.stores.ordering import Splice, store


def new_list(items=(), holds_photos=False):
    list_id, items = f"test:{ids.new_id()}", tuple(items)
    commit(ordering.create(list_id, holds_photos=holds_photos))
    for start in range(0, len(items), 1000):
        edit(list_id, Splice(at=start, insert=items[start : start + 1000]))
    return list_id


@retry_when_stale
def edit(list_id, splice, *also):
    ordering.get(list_id).draft(splice).commit(*also)


def stored(list_id):
    """The list as a function that has just started would read it."""
    store.cache.clear()
    return list(ordering.read_page(list_id, 0, 10**6).ids)


def leftovers(list_id):
    head = store.find_head(list_id)
    return store.stored_chunks(list_id).keys() - {ref.id for ref in (head.chunks if head else ())}


def lists_of(photo_id):
    return list(list_links.lists_of(photo_id, after=None, expect=100))


def plainly(items, splice):
    leaving = {*splice.insert, *splice.remove}
    before = [item for item in items[: splice.at] if item not in leaving]
    after = [item for item in items[splice.at + splice.cut :] if item not in leaving]
    return before + list(dict.fromkeys(splice.insert)) + after


def splices(items, longest):
    """Edits that name scattered ids and runs of ids, both in the list and new to it."""
    number = st.integers(1, 8 * longest)
    run = st.builds(lambda first, size: tuple(range(first, first + size)), number, st.integers(0, longest))
    some = st.lists(number | st.sampled_from(items or [1]), max_size=12).map(tuple) | run
    cut = st.just(0) | st.integers(0, longest) | st.just(10**9)
    return st.builds(Splice, at=st.integers(0, len(items)), cut=cut, insert=some, remove=st.just(()) | some)
