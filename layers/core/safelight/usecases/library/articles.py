"""Articles: a title, some text and a hero image, read by the whole organisation."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain

from safelight.access import Caller, Permission, PhotoView, Viewer
from safelight.access.library import require_edit_article
from safelight.access.lists import sharer
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import found
from safelight.foundation.immutable import immutable
from safelight.foundation.parallel import map_parallel
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import User
from safelight.model.library import Article, Tag
from safelight.stores import audit, ordering
from safelight.stores import library as store
from safelight.stores import photos as photo_store
from safelight.stores.ordering import OrderedList
from safelight.usecases.accounts import profiles
from safelight.usecases.library import images
from safelight.usecases.library.images import Image
from safelight.usecases.library.tags import TagBook

Change = Callable[[Article], Article]

GALLERY_SIZE = 3
# So many more are read, as the caller may not see the first.
_GALLERY_SPARE = 5


@immutable
class ArticleView:
    article: Article
    author: User | None
    hero: Image | None
    tags: Sequence[Tag] = ()
    gallery: Sequence[Image] = ()
    """Its first images."""
    updated_at: float = 0


def get(caller: Caller, article_id: int) -> Article:
    article = found(store.find_article(article_id), "Article")
    caller.require(Permission.LIBRARY_READ, article.organisation_id)
    return article


def get_to_change(caller: Caller, article_id: int) -> Article:
    article = get(caller, article_id)
    require_edit_article(caller, article)
    return article


def create(caller: Caller, organisation_id: int, change: Change) -> Article:
    caller.require(Permission.CONTENT_CREATE, organisation_id)
    if made := once.recall(store.articles):
        return made
    now = clock.now()
    blank = Article(
        id=ids.new_id(),
        organisation_id=organisation_id,
        author_id=caller.user_id,
        created_at=now,
        updated_at=now,
        title="",
    )
    return store.add_article(
        change(blank), ordering.create(blank.list_id), *once.receipt(store.articles, blank)
    )


@retry_when_stale
def edit(caller: Caller, article_id: int, change: Change) -> Article:
    article = get_to_change(caller, article_id)
    edited = change(article)
    return article if edited == article else store.add_article(replace(edited, updated_at=clock.now()))


def set_hero(caller: Caller, article_id: int, photo_id: int | None) -> None:
    def change(article: Article) -> Article:
        if photo_id is not None:
            Viewer(caller).require_view(photo_store.find(photo_id))
        return replace(article, hero_id=photo_id)

    edit(caller, article_id, change)


@retry_when_stale
def delete(caller: Caller, article_id: int) -> None:
    article = get_to_change(caller, article_id)
    store.delete_article(
        article,
        *ordering.delete(article.list_id),
        audit.record(caller.actor, article.organisation_id, "article.deleted", article.id),
    )


def describe(caller: Caller, article: Article, gallery_size: int = GALLERY_SIZE) -> ArticleView:
    return describe_all(caller, [article], gallery_size)[0]


def updated_at(article: Article, listed: OrderedList | None) -> float:
    """A change of its images counts, so that a site which asks for what is new sees it."""
    return max(article.updated_at, listed.changed_at if listed else 0)


@retry_when_stale
def describe_all(
    caller: Caller, articles: Sequence[Article], gallery_size: int = GALLERY_SIZE
) -> list[ArticleView]:
    authors = profiles.known_among(caller, (article.author_id for article in articles))
    lists = ordering.find_many(article.list_id for article in articles)
    wanted = gallery_size and gallery_size + _GALLERY_SPARE
    first_ids = dict(
        zip(lists, map_parallel(lambda listed: listed.page(0, wanted), lists.values()), strict=True)
    )
    hero_ids = (article.hero_id for article in articles if article.hero_id)
    photos = {photo.id: photo for photo in photo_store.find_many({*hero_ids, *chain(*first_ids.values())})}
    viewer, sharer_of, book = Viewer(caller), cache(sharer), TagBook(caller.organisation_id)
    viewer.load_places(photo.audience for photo in photos.values())
    book.load(tag_id for article in articles for tag_id in article.tag_ids)

    def seen(article: Article, photo_ids: Iterable[int | None]) -> list[PhotoView]:
        owner = sharer_of(article.organisation_id, article.author_id)
        views = (viewer.view_in_list(photos[each], owner) for each in photo_ids if each in photos)
        return [view for view in views if view]

    heroes = {article.id: seen(article, [article.hero_id]) for article in articles}
    galleries = {each.id: seen(each, first_ids.get(each.list_id, ()))[:gallery_size] for each in articles}
    views = {view.photo.id: view for view in chain(*heroes.values(), *galleries.values())}
    shown = dict(zip(views, images.describe_all(caller, list(views.values()), book), strict=True))
    return [
        ArticleView(
            article,
            authors.get(article.author_id or 0),
            hero=next((shown[view.photo.id] for view in heroes[article.id]), None),
            tags=book.existing(article.tag_ids),
            gallery=[shown[view.photo.id] for view in galleries[article.id]],
            updated_at=updated_at(article, lists.get(article.list_id)),
        )
        for article in articles
    ]
