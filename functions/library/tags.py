"""Tags and private tags have the same routes, under two names."""

from dataclasses import replace
from typing import Annotated

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import StringConstraints

from safelight.model import library as model
from safelight.usecases.library import images, tagging, tags
from safelight.web import Id, Incoming, Response, Router, Who, caller

from .fields import Paragraph
from .paging import Window
from .responses import Tag

router = Router()

TagName = Annotated[
    str, StringConstraints(min_length=1, max_length=model.TAG_NAME_LENGTH, pattern=r"[^\s\x1c-\x1f]")
]


class NewTag(Incoming):
    name: TagName
    description: Paragraph | None = None


class TagChanges(Incoming):
    name: TagName | None = None
    description: Paragraph | None = None

    def apply(self, tag: model.Tag) -> model.Tag:
        description = self.description if "description" in self.model_fields_set else tag.description
        return replace(tag, name=self.name or tag.name, description=description or None)


class TagChoice(Incoming):
    tag_id: Id


class PrivateTagChoice(Incoming):
    private_tag_id: Id


@router.get("/v1/organisations/<organisation_id>/tags", Who.STAFF)
def list_tags(organisation_id: Id, query: Annotated[Window, Query()]) -> Response[list[Tag]]:
    """List all tags. Tags have no status, so the `status` and dates that Hail's plugins send are ignored."""
    return query.answer(map(Tag.of, tags.list_all(caller(), organisation_id, private=False)[query.skipped :]))


@router.post("/v1/organisations/<organisation_id>/tags", Who.STAFF, status=201)
def create_tag(organisation_id: Id, body: NewTag) -> Tag:
    """Create a tag. A name that is taken, in upper or lower case, is 409."""
    return Tag.of(tags.create(caller(), organisation_id, body.name, body.description or None, private=False))


@router.get("/v1/tags/<tag_id>", Who.STAFF)
def get_tag(tag_id: Id) -> Tag:
    return Tag.of(tags.get(caller(), tag_id, private=False))


@router.put("/v1/tags/<tag_id>", Who.STAFF)
def edit_tag(tag_id: Id, body: TagChanges) -> Tag:
    return Tag.of(tags.edit(caller(), tag_id, body.apply, private=False))


@router.delete("/v1/tags/<tag_id>", Who.STAFF, status=204)
def delete_tag(tag_id: Id) -> None:
    tags.delete(caller(), tag_id, private=False)


@router.get("/v1/images/<image_id>/tags", Who.ANYONE)
def list_image_tags(image_id: Id) -> list[Tag]:
    return [Tag.of(tag) for tag in images.tags_on(caller(), image_id, private=False)]


@router.post("/v1/images/<image_id>/tags", Who.STAFF, status=204)
def attach_tag(image_id: Id, body: TagChoice) -> None:
    """Put a tag on an image. An image has at most 100, and as many private ones."""
    tagging.attach(caller(), image_id, body.tag_id, private=False)


@router.delete("/v1/images/<image_id>/tags/<tag_id>", Who.STAFF, status=204)
def detach_tag(image_id: Id, tag_id: Id) -> None:
    tagging.detach(caller(), image_id, tag_id, private=False)


@router.get("/v1/organisations/<organisation_id>/private-tags", Who.STAFF)
def list_private_tags(organisation_id: Id, query: Annotated[Window, Query()]) -> Response[list[Tag]]:
    return query.answer(map(Tag.of, tags.list_all(caller(), organisation_id, private=True)[query.skipped :]))


@router.post("/v1/organisations/<organisation_id>/private-tags", Who.STAFF, status=201)
def create_private_tag(organisation_id: Id, body: NewTag) -> Tag:
    """Create a tag that only the organisation sees. A name that is taken, in upper or lower case, is 409."""
    return Tag.of(tags.create(caller(), organisation_id, body.name, body.description or None, private=True))


@router.get("/v1/private-tags/<tag_id>", Who.STAFF)
def get_private_tag(tag_id: Id) -> Tag:
    return Tag.of(tags.get(caller(), tag_id, private=True))


@router.put("/v1/private-tags/<tag_id>", Who.STAFF)
def edit_private_tag(tag_id: Id, body: TagChanges) -> Tag:
    return Tag.of(tags.edit(caller(), tag_id, body.apply, private=True))


@router.delete("/v1/private-tags/<tag_id>", Who.STAFF, status=204)
def delete_private_tag(tag_id: Id) -> None:
    tags.delete(caller(), tag_id, private=True)


@router.get("/v1/images/<image_id>/private-tags", Who.STAFF)
def list_image_private_tags(image_id: Id) -> list[Tag]:
    return [Tag.of(tag) for tag in images.tags_on(caller(), image_id, private=True)]


@router.post("/v1/images/<image_id>/private-tags", Who.STAFF, status=204)
def attach_private_tag(image_id: Id, body: PrivateTagChoice) -> None:
    tagging.attach(caller(), image_id, body.private_tag_id, private=True)


@router.delete("/v1/images/<image_id>/private-tags/<tag_id>", Who.STAFF, status=204)
def detach_private_tag(image_id: Id, tag_id: Id) -> None:
    tagging.detach(caller(), image_id, tag_id, private=True)
