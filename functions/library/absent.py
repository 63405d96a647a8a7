"""What Hail has and Safelight lacks. A site's import asks for each kind, and stops at a 404."""

from typing import Any

from safelight.access import Permission
from safelight.usecases.library import articles, tags
from safelight.web import Id, Router, Who, caller

router = Router()


@router.get("/v1/organisations/<organisation_id>/videos", Who.STAFF, documented=False)
@router.get("/v1/organisations/<organisation_id>/publications", Who.STAFF)
def list_publications(organisation_id: Id) -> list[Any]:
    """Always an empty array, as Safelight has no publications.

    So are a tag's `publications`, the `videos` of an organisation, a tag or an article, and an article's
    `attachments`.
    """
    caller().require(Permission.LIBRARY_READ, organisation_id)
    return []


@router.get("/v1/articles/<article_id>/attachments", Who.STAFF, documented=False)
@router.get("/v1/articles/<article_id>/videos", Who.STAFF, documented=False)
def list_nothing_of_article(article_id: Id) -> list[Any]:
    articles.get(caller(), article_id)
    return []


@router.get("/v1/tags/<tag_id>/publications", Who.STAFF, documented=False)
@router.get("/v1/tags/<tag_id>/videos", Who.STAFF, documented=False)
def list_nothing_of_tag(tag_id: Id) -> list[Any]:
    tags.get(caller(), tag_id, private=False)
    return []


@router.get("/v1/private-tags/<tag_id>/publications", Who.STAFF, documented=False)
@router.get("/v1/private-tags/<tag_id>/videos", Who.STAFF, documented=False)
def list_nothing_of_private_tag(tag_id: Id) -> list[Any]:
    tags.get(caller(), tag_id, private=True)
    return []
