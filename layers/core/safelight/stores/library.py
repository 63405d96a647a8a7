import hashlib
import unicodedata
from collections.abc import Iterable, Iterator

from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.library import Article, Tag
from safelight.stores.search import indexing, terms
from safelight.stores.search.model import Kind, Subject


@immutable(kw_only=True)
class _Listing(Record):
    """A copy of a tag under its name, which lists an organisation's tags and keeps their names distinct."""

    tag: Tag


@immutable(kw_only=True)
class _ArticleEntry(Record):
    """Lists an organisation's articles by age."""

    organisation_id: int
    created_at: float
    article_id: int
    tag_ids: tuple[int, ...] = ()


def name_key(organisation_id: int, name: str, private: bool) -> Key:
    """The same for names that differ only in case."""
    digest = hashlib.sha256(unicodedata.normalize("NFKC", name.casefold()).casefold().encode()).hexdigest()
    return Key(f"tags#{organisation_id}", f"{private:d}#{digest[:32]}")


def _listing_key(tag: Tag) -> Key:
    return name_key(tag.organisation_id, tag.name, tag.private)


tags = Rows(Table.LIBRARY, Tag, lambda tag: Key(f"tag#{tag.id}"))
_listings = Rows(Table.LIBRARY, _Listing, lambda listing: _listing_key(listing.tag))
articles = Rows(Table.LIBRARY, Article, lambda article: Key(f"article#{article.id}"))
_article_entries = Rows(
    Table.LIBRARY,
    _ArticleEntry,
    lambda entry: Key(f"articles#{entry.organisation_id}", f"{entry.created_at:019.6f}#{entry.article_id}"),
)


def find_tag(tag_id: int) -> Tag | None:
    return tags.get(Key(f"tag#{tag_id}"))


def find_tags(tag_ids: Iterable[int]) -> list[Tag]:
    return tags.get_many(Key(f"tag#{tag_id}") for tag_id in tag_ids)


def find_named(keys: Iterable[Key]) -> dict[Key, Tag]:
    return {_listing_key(listing.tag): listing.tag for listing in _listings.get_many(keys)}


def tags_of(organisation_id: int) -> list[Tag]:
    return [listing.tag for listing in _listings.query(f"tags#{organisation_id}")]


def save_tag(tag: Tag, before: Tag | None = None, *also: Write) -> Tag:
    """Raises `Stale` if the tag has changed, or if its name has been taken."""
    put = tags.put(tag)
    listing = _Listing(tag=put.record)
    if before and _listing_key(before) == _listing_key(tag):
        naming = [_listings.overwrite(listing)]
    else:
        naming = [_listings.put(listing), *([_listings.remove(_listing_key(before))] if before else [])]
    commit(put, *naming, *_reindex(tag, before.name if before else "", tag.name), *also)
    return put.record


def delete_tag(tag: Tag, *also: Write) -> None:
    commit(tags.delete(tag), _listings.remove(_listing_key(tag)), *_reindex(tag, tag.name, ""), *also)


def _reindex(tag: Tag, old_name: str, new_name: str) -> list[Write]:
    subject = Subject(tag.organisation_id, Kind.TAG, tag.id)
    return indexing.reindex(subject, terms.of_text(old_name), terms.of_text(new_name))


def find_article(article_id: int) -> Article | None:
    return articles.get(Key(f"article#{article_id}"))


def find_articles(article_ids: Iterable[int]) -> list[Article]:
    return articles.get_many(Key(f"article#{article_id}") for article_id in article_ids)


def article_ids_of(organisation_id: int, expect: int, tag_id: int | None = None) -> Iterator[int]:
    """Newest first."""
    entries = _article_entries.query(f"articles#{organisation_id}", descending=True, expect=expect)
    return (entry.article_id for entry in entries if tag_id is None or tag_id in entry.tag_ids)


def add_article(article: Article, *also: Write) -> Article:
    """Also for a changed one, as its entry holds its tags."""
    return articles.save(article, _article_entries.overwrite(_entry_of(article)), *also)


def delete_article(article: Article, *also: Write) -> None:
    commit(articles.delete(article), _article_entries.remove(_article_entries.key(_entry_of(article))), *also)


def _entry_of(article: Article) -> _ArticleEntry:
    return _ArticleEntry(
        organisation_id=article.organisation_id,
        created_at=article.created_at,
        article_id=article.id,
        tag_ids=article.tag_ids,
    )
