"""An article's tags, and what carries a tag."""

from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query

from safelight.usecases.library import article_tags, tags
from safelight.web import Id, Response, Router, Who, caller

from .articles import Article, ArticleListing
from .listings import Listing
from .responses import Image, Tag
from .tags import PrivateTagChoice, TagChoice

router = Router()


@router.get("/v1/tags/<tag_id>/articles", Who.STAFF)
def list_articles_by_tag(tag_id: Id, query: Annotated[ArticleListing, Query()]) -> Response[list[Article]]:
    return query.articles_of(tags.get(caller(), tag_id, private=False).organisation_id, tag_id)


@router.get("/v1/private-tags/<tag_id>/articles", Who.STAFF)
def list_articles_by_private_tag(
    tag_id: Id, query: Annotated[ArticleListing, Query()]
) -> Response[list[Article]]:
    return query.articles_of(tags.get(caller(), tag_id, private=True).organisation_id, tag_id)


@router.get("/v1/tags/<tag_id>/images", Who.STAFF)
def list_images_by_tag(tag_id: Id, query: Annotated[Listing, Query()]) -> Response[list[Image]]:
    return query.images_with(tags.get(caller(), tag_id, private=False))


@router.get("/v1/private-tags/<tag_id>/images", Who.STAFF)
def list_images_by_private_tag(tag_id: Id, query: Annotated[Listing, Query()]) -> Response[list[Image]]:
    return query.images_with(tags.get(caller(), tag_id, private=True))


@router.get("/v1/articles/<article_id>/tags", Who.STAFF)
def list_article_tags(article_id: Id) -> list[Tag]:
    return [Tag.of(tag) for tag in article_tags.list_all(caller(), article_id, private=False)]


@router.post("/v1/articles/<article_id>/tags", Who.STAFF, status=204)
def attach_article_tag(article_id: Id, body: TagChoice) -> None:
    """Put a tag on an article. An article has at most 100, its private tags included."""
    article_tags.attach(caller(), article_id, body.tag_id, private=False)


@router.get("/v1/articles/<article_id>/private-tags", Who.STAFF)
def list_article_private_tags(article_id: Id) -> list[Tag]:
    return [Tag.of(tag) for tag in article_tags.list_all(caller(), article_id, private=True)]


@router.post("/v1/articles/<article_id>/private-tags", Who.STAFF, status=204)
def attach_article_private_tag(article_id: Id, body: PrivateTagChoice) -> None:
    article_tags.attach(caller(), article_id, body.private_tag_id, private=True)


@router.delete("/v1/articles/<article_id>/private-tags/<tag_id>", Who.STAFF, status=204)
@router.delete("/v1/articles/<article_id>/tags/<tag_id>", Who.STAFF, status=204)
def detach_article_tag(article_id: Id, tag_id: Id) -> None:
    article_tags.detach(caller(), article_id, tag_id)
