import math
import re
from dataclasses import replace
from datetime import UTC, datetime
from typing import Annotated, Any, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, BeforeValidator, Field, WithJsonSchema

from safelight.foundation import ids
from safelight.model import library as model
from safelight.usecases.library import article_lists, articles, attaching
from safelight.usecases.library.articles import ArticleView
from safelight.web import Id, Incoming, Name, Outgoing, Response, Router, Text, Who, caller
from safelight.web.plain import plain_date
from safelight.web.wire import AnyCase

from .fields import LastMoment, Moment, Paragraph, RichHtml
from .paging import Window
from .responses import Image, Tag, User

router = Router()


def _read_image_ids(value: Any) -> list[int]:
    """A word that spells no id names no image, and is dropped. A mistyped list must not empty an article."""
    items = value if isinstance(value, list) else [value]
    if any(type(item) not in (int, str) or re.search(r"[^\w@-]", str(item).strip()) for item in items):
        raise ValueError("this must be image ids with commas between them")
    return [number for item in items if (number := ids.parse_id(str(item)))]


def _check_order(text: str) -> str:
    order = "".join(text.lower().split())
    field, _, direction = order.partition("|")
    if field not in article_lists.ORDERS or direction not in ("", "asc", "desc"):
        raise ValueError(
            f"this must be one of {', '.join(article_lists.ORDERS)}, with |asc or |desc if you wish"
        )
    return order


def _seconds(moment: str) -> float:
    return datetime.fromisoformat(moment).replace(tzinfo=UTC).timestamp()


class ArticleChanges(Incoming):
    title: Name | None = None
    lead: Paragraph | None = None
    body: RichHtml | None = Field(default=None, description="HTML, which is sanitised.")
    author: Text | None = Field(default=None, description="The byline")
    location: Text | None = None
    date: Moment = Field(default=None, description="Without one, when the article was made")
    status: Annotated[model.ArticleStatus, AnyCase] | None = Field(
        default=None, description="A new article is `published` by default. Members read drafts too."
    )

    def apply(self, article: model.Article) -> model.Article:
        given = self.model_fields_set
        return replace(
            article,
            title=self.title or article.title,
            lead=(self.lead or None) if "lead" in given else article.lead,
            body=(self.body or None) if "body" in given else article.body,
            byline=(self.author or None) if "author" in given else article.byline,
            location=(self.location or None) if "location" in given else article.location,
            date=self.date if "date" in given and self.date != article.shown_date else article.date,
            status=self.status or article.status,
        )


class NewArticle(ArticleChanges):
    title: Name


class ImageChoice(Incoming):
    image_id: Id


class ImageChoices(Incoming):
    image_ids: Annotated[
        list[int],
        BeforeValidator(_read_image_ids),
        WithJsonSchema({"type": "string", "description": "Image ids, comma-separated"}),
    ]


class Article(Outgoing):
    """`hero_video` and `hail_url` are always null, and `attachments` and `short_video_gallery` empty."""

    id: str
    title: str
    lead: str | None
    body: str | None
    hero_image: Image | None
    user: User | None
    created_date: str
    updated_date: str
    date: str = ""
    author: str | None = None
    location: str | None = None
    status: model.ArticleStatus = model.ArticleStatus.PUBLISHED
    tags: list[Tag] = Field(default=[])
    private_tags: list[Tag] = Field(default=[])
    short_gallery: list[Image] = Field(default=[], description="Its first images")
    # What Hail has and Safelight lacks.
    hero_video: None = None
    short_video_gallery: list[Any] = Field(default=[])
    attachments: list[Any] = Field(default=[])
    hail_url: None = None
    average_rating: float = 0
    flagged: bool = False

    @classmethod
    def of(cls, view: ArticleView) -> Self:
        article = view.article
        return cls(
            id=str(article.id),
            title=article.title,
            lead=article.lead,
            body=article.body,
            hero_image=Image.of(view.hero) if view.hero else None,
            user=User.of(view.author) if view.author else None,
            created_date=plain_date(article.created_at),
            updated_date=plain_date(view.updated_at or article.updated_at),
            date=article.shown_date.replace("T", " "),
            author=article.byline,
            location=article.location,
            status=article.status,
            tags=[Tag.of(tag) for tag in view.tags if not tag.private],
            private_tags=[Tag.of(tag) for tag in view.tags if tag.private],
            short_gallery=[Image.of(image) for image in view.gallery],
        )


class GallerySize(Incoming):
    short_gallery_limit: int = Field(
        default=articles.GALLERY_SIZE, ge=0, le=25, description="How many images `short_gallery` holds."
    )


class ArticleListing(Window, GallerySize):
    not_served = ("search", "flagged", "untagged", "start", "end")

    status: Annotated[model.ArticleStatus, AnyCase] | None = None
    updated_start: Moment = Field(
        default=None, description="In UTC. A change of an article's images counts as an update."
    )
    updated_end: LastMoment = Field(default=None, description="In UTC")
    order: Annotated[str, AfterValidator(_check_order)] = Field(
        default="created_date|desc",
        description="`created_date`, `updated_date`, `date` or `title`, then `|asc` or `|desc`.",
    )

    def articles_of(self, organisation_id: int, tag_id: int | None = None) -> Response[list[Article]]:
        field, _, direction = self.order.partition("|")
        choice = article_lists.Choice(
            tag_id=tag_id,
            status=self.status,
            updated_from=_seconds(self.updated_start) if self.updated_start else 0,
            updated_before=_seconds(self.updated_end) + 1 if self.updated_end else math.inf,
            order=field,
            descending=direction == "desc",
        )
        found = article_lists.list_all(
            caller(), organisation_id, choice, self.skipped, self.size, self.short_gallery_limit
        )
        return self.answer(map(Article.of, found))


_USUAL_GALLERY = GallerySize.model_construct()


@router.get("/v1/organisations/<organisation_id>/articles", Who.STAFF)
def list_articles(organisation_id: Id, query: Annotated[ArticleListing, Query()]) -> Response[list[Article]]:
    """List an organisation's articles, newest first.

    On any list of articles, `search`, `flagged`, `untagged`, `start` and `end` are 400.
    """
    return query.articles_of(organisation_id)


@router.post("/v1/organisations/<organisation_id>/articles", Who.STAFF, status=201)
def create_article(organisation_id: Id, body: NewArticle) -> Article:
    return _shown(articles.create(caller(), organisation_id, body.apply))


@router.get("/v1/articles/<article_id>", Who.STAFF)
def get_article(article_id: Id, query: Annotated[GallerySize, Query()] = _USUAL_GALLERY) -> Article:
    return Article.of(
        articles.describe(caller(), articles.get(caller(), article_id), query.short_gallery_limit)
    )


@router.put("/v1/articles/<article_id>", Who.STAFF)
def edit_article(article_id: Id, body: ArticleChanges) -> Article:
    return _shown(articles.edit(caller(), article_id, body.apply))


@router.delete("/v1/articles/<article_id>", Who.STAFF, status=204)
def delete_article(article_id: Id) -> None:
    articles.delete(caller(), article_id)


@router.get("/v1/articles/<article_id>/images", Who.STAFF)
def list_article_images(article_id: Id, query: Annotated[Window, Query()]) -> Response[list[Image]]:
    return query.answer(map(Image.of, attaching.list_images(caller(), article_id, query.skipped, query.size)))


@router.post("/v1/articles/<article_id>/images", Who.STAFF, status=204)
def attach_image(article_id: Id, body: ImageChoice) -> None:
    """Put an image at the end of an article. One that is already there keeps its place."""
    attaching.attach(caller(), article_id, body.image_id)


@router.put("/v1/articles/<article_id>/images", Who.STAFF, status=204)
def sync_images(article_id: Id, body: ImageChoices) -> None:
    """Replace an article's images with up to 1,000, in this order. Any that you may not see is dropped."""
    attaching.sync(caller(), article_id, body.image_ids)


@router.delete("/v1/articles/<article_id>/images/<image_id>", Who.STAFF, status=204)
def detach_image(article_id: Id, image_id: Id) -> None:
    attaching.detach(caller(), article_id, image_id)


@router.post("/v1/articles/<article_id>/hero-image", Who.STAFF, status=204)
def set_hero_image(article_id: Id, body: ImageChoice) -> None:
    articles.set_hero(caller(), article_id, body.image_id)


@router.delete("/v1/articles/<article_id>/hero-image", Who.STAFF, status=204)
@router.delete(
    "/articles/<article_id>/hero-image", Who.STAFF, status=204, documented=False
)  # As Hail prints it.
def clear_hero_image(article_id: Id) -> None:
    """Leave an article without a hero image. This route also answers without `/v1`."""
    articles.set_hero(caller(), article_id, None)


def _shown(article: model.Article) -> Article:
    return Article.of(articles.describe(caller(), article))
