from dataclasses import replace
from typing import Annotated, Any

from pydantic import Field, WithJsonSchema

from safelight.foundation.errors import Invalid, TooLarge
from safelight.foundation.multipart import FormPart
from safelight.model.photos import Moderation, Photo, Point, Visibility
from safelight.usecases.library import editing, images, opinions
from safelight.usecases.photos import trash
from safelight.usecases.photos.changes import with_hidden, with_visibility
from safelight.web import Id, Incoming, Router, Text, Who, caller, request
from safelight.web.bodies import image_limit
from safelight.web.wire import AnyCase

from .fields import InlineHtml, Keywords, Moment, NotBoolean, Paragraph
from .responses import Approval, Image

router = Router()

_OUR_NAMES = {"location_latitude": "latitude", "location_longitude": "longitude", "date": "taken_at"}


class Details(Incoming):
    """A field that is left out stays as it is. Null or a blank clears it."""

    caption: Paragraph | None = Field(default=None, description="Plain text.")
    people: InlineHtml | None = Field(
        default=None, description="HTML, of which the elements `b` and `i` are kept."
    )
    location: Text | None = None
    location_latitude: Annotated[float, Field(ge=-90, le=90), NotBoolean] | None = Field(
        default=None, description="In degrees."
    )
    location_longitude: Annotated[float, Field(ge=-180, le=180), NotBoolean] | None = Field(
        default=None, description="In degrees."
    )
    date: Moment = Field(default=None, description="By the camera's clock, as `2015-12-31 23:59:00`.")
    photographer: Text | None = None
    copyright: Text | None = None
    credit: Text | None = None
    keywords: Keywords | None = Field(
        default=None,
        description="A list, or one text with commas. Each has up to 100 characters. Only the organisation "
        "sees them.",
    )
    camera: Text | None = None
    status: Annotated[Approval, AnyCase] | None = Field(
        default=None,
        description="Only admins set this. An admin's upload starts approved, and a member's pending. Where "
        "the organisation holds uploads for review, each starts pending and hidden.",
    )
    visibility: Annotated[Visibility, AnyCase] | None = Field(
        default=None,
        description="`organisation` by default. The public sees a `public` image once it is approved. An "
        "image in a category or a public album reads `public`, and `organisation` is 400 for "
        "it.",
    )
    hidden: bool | None = Field(
        default=None,
        description="True hides it from all but its author and admins, in every API. Only admins undo that, "
        "with false or by approving it.",
    )

    def apply(self, photo: Photo) -> Photo:
        """A field goes to the photo's of the same name, unless it takes a right to change it."""
        sent = (self.model_fields_set & Details.model_fields.keys()) - {"status", "hidden", "visibility"}
        changes: dict[str, Any] = {
            _OUR_NAMES.get(name, name): None if value == "" else value for name, value in self if name in sent
        }
        if "keywords" in self.model_fields_set:
            changes["keywords"] = tuple(self.keywords or ())
        if self.status not in (None, Approval.of(photo)):
            changes["moderation"] = Moderation(str(self.status))
        edited = replace(photo, **changes)
        if self.status is Approval.APPROVED:
            edited = edited.approved()
        # Whoever sends back all that they read, with `status` or `hidden` changed, means that one.
        if self.hidden is not None and self.hidden != photo.is_hidden:
            edited = with_hidden(caller(), edited, self.hidden)
        return with_visibility(caller(), edited, self.visibility) if self.visibility else edited


class NewImage(Details):
    image: Annotated[Any, WithJsonSchema({"type": "string", "format": "binary"})] = None
    upload_id: Text | None = Field(default=None, description="A completed upload, in place of `image`")


class ChosenPoint(Incoming):
    """In pixels of the upright original. If the photo was cropped or turned, in pixels of the result."""

    x: Annotated[float, NotBoolean]
    y: Annotated[float, NotBoolean]


class Stars(Incoming):
    rating: Annotated[int, Field(ge=1, le=5), NotBoolean]


@router.post("/v1/organisations/<organisation_id>/images", Who.STAFF, status=201, carries_image=True)
def create_image(organisation_id: Id, body: NewImage) -> Image:
    """Create an image from a multipart form's `image`, or from an upload. Answers once it has renditions.

    `image` takes up to 4 MB. A larger file is 413, as Lambda takes no event over 6 MB. Send it to
    `/v1/uploads` and give its `upload_id` here, or deploy with the option `largePosts`, which takes 64 MB.

    A field that is left out is read from the file. The coordinates are read only if both are left out. Broken
    EXIF never refuses a photo.
    """
    file = _image_sent()
    if file and body.upload_id:
        raise Invalid("image, upload_id: send one of these, not both")
    if body.upload_id:
        return _shown(editing.create_from_upload(caller(), organisation_id, body.apply, body.upload_id))
    if file is None:
        raise Invalid("image: send a file under this name in a multipart form, or an upload_id")
    return _shown(
        editing.create_from_bytes(caller(), organisation_id, body.apply, file.filename or "", file.content)
    )


@router.get("/v1/images/<image_id>", Who.ANYONE)
def get_image(image_id: Id) -> Image:
    """Get an image, whichever API made it. A public image needs no credential."""
    return Image.of(images.get(caller(), image_id))


@router.put("/v1/images/<image_id>", Who.STAFF)
def edit_image(image_id: Id, body: Details) -> Image:
    """Change the fields that are given, as its author or an admin. Only admins change a locked image."""
    if _image_sent():
        raise Invalid("image: an image's file cannot be changed. Create a new image")
    return _shown(editing.edit(caller(), image_id, body.apply))


@router.delete("/v1/images/<image_id>", Who.STAFF, status=204)
def delete_image(image_id: Id) -> None:
    """Move an image to the trash, from where it can be restored for 30 days."""
    trash.delete(caller(), image_id)


@router.post("/v1/images/<image_id>/restore", Who.STAFF)
def restore_image(image_id: Id) -> Image:
    """Take an image out of the trash. It returns to its places in galleries, collections and articles.

    If an admin deleted it, its author gets 403. If its group is gone it has no watermark, so it stops being
    public and leaves its Invision album or category.
    """
    return _shown(trash.restore(caller(), image_id))


@router.delete("/v1/images/<image_id>/purge", Who.STAFF, status=204)
def purge_image(image_id: Id) -> None:
    """Remove an image in the trash for good, at once, as an admin. It is 409 if it is not in the trash."""
    trash.purge(caller(), image_id)


@router.put("/v1/images/<image_id>/focal-point", Who.STAFF)
def set_focal_point(image_id: Id, body: ChosenPoint) -> Image:
    """Set the point that the squares are cut around. The answer has the new squares."""
    return _shown(editing.set_focal_point(caller(), image_id, Point(round(body.x), round(body.y))))


@router.delete("/v1/images/<image_id>/focal-point", Who.STAFF, status=204)
def clear_focal_point(image_id: Id) -> None:
    """Return to the detected face, else the centre. Answers once the new squares exist."""
    editing.set_focal_point(caller(), image_id, None)


@router.post("/v1/images/<image_id>/flag", Who.STAFF, status=204)
def flag_image(image_id: Id) -> None:
    """Flag an image for yourself. An organisation's API keys share one flag."""
    opinions.set_flag(caller(), image_id, flagged=True)


@router.delete("/v1/images/<image_id>/flag", Who.STAFF, status=204)
def unflag_image(image_id: Id) -> None:
    opinions.set_flag(caller(), image_id, flagged=False)


@router.post("/v1/images/<image_id>/rating", Who.STAFF)
def rate_image(image_id: Id, body: Stars) -> Image:
    """Rate an image from 1 to 5. A second rating replaces the caller's first.

    An organisation's API keys share one rating.
    """
    return _shown(opinions.rate(caller(), image_id, body.rating))


def _image_sent() -> FormPart | None:
    file = request().files.get("image")
    limit = image_limit(is_base64=False)
    if file and len(file.content) > limit.size:
        raise TooLarge(limit.advice)
    # A browser sends a file input that was left empty as a part with no name or content.
    return file if file and (file.filename or file.content) else None


def _shown(photo: Photo) -> Image:
    return Image.of(images.describe(caller(), photo))
