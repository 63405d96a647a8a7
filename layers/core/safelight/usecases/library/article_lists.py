"""Which of an organisation's articles a list is of, and in what order."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from safelight.access import Caller, Permission
from safelight.foundation.ids import in_batches
from safelight.foundation.immutable import immutable
from safelight.foundation.text import natural_key
from safelight.model.library import Article, ArticleStatus
from safelight.stores import library as store
from safelight.stores import ordering
from safelight.usecases.library import articles
from safelight.usecases.library.articles import ArticleView
from safelight.usecases.library.batching import batches

# Articles can be long, and a list of them stops when the response is full.
_FIRST_BATCH = 100
_READ_AT_ONCE = 100

BY_CREATION = "created_date"
_KEYS: dict[str, Callable[[Article, float], float | str]] = {
    BY_CREATION: lambda article, updated_at: article.created_at,
    "updated_date": lambda article, updated_at: updated_at,
    "date": lambda article, updated_at: article.shown_date,
    "title": lambda article, updated_at: natural_key(article.title),
}
ORDERS = tuple(_KEYS)


@immutable(kw_only=True)
class Choice:
    tag_id: int | None = None
    status: ArticleStatus | None = None
    updated_from: float = 0
    updated_before: float = float("inf")
    order: str = BY_CREATION
    descending: bool = True


def list_all(
    caller: Caller, organisation_id: int, choice: Choice, offset: int, limit: int, gallery_size: int
) -> Iterator[ArticleView]:
    caller.require(Permission.LIBRARY_READ, organisation_id)
    article_ids: Iterable[int] = store.article_ids_of(organisation_id, offset + limit, choice.tag_id)
    if choice != Choice(tag_id=choice.tag_id):
        keyed: Iterable[tuple[float | str, int]] = _matching(article_ids, choice)
        if (choice.order, choice.descending) != (BY_CREATION, True):
            keyed = sorted(keyed, reverse=choice.descending)
        article_ids = (article_id for _, article_id in keyed)
    return (
        described
        for batch in batches(islice(article_ids, offset, offset + limit), _FIRST_BATCH)
        for described in articles.describe_all(caller, store.find_articles(batch), gallery_size)
    )


def list_newest(caller: Caller, organisation_id: int, offset: int, limit: int) -> Iterator[ArticleView]:
    """For programs written against the first release."""
    return list_all(caller, organisation_id, Choice(), offset, limit, articles.GALLERY_SIZE)


def _matching(article_ids: Iterable[int], choice: Choice) -> Iterator[tuple[float | str, int]]:
    """Only each one's sort key is kept, so memory stays flat."""
    for batch in in_batches(article_ids, _READ_AT_ONCE):
        kept = [each for each in store.find_articles(batch) if choice.status in (None, each.status)]
        lists = ordering.find_many(each.list_id for each in kept)
        for article in kept:
            updated_at = articles.updated_at(article, lists.get(article.list_id))
            if choice.updated_from <= updated_at < choice.updated_before:
                yield _KEYS[choice.order](article, updated_at), article.id
