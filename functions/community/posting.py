"""Posting, editing and deleting an image."""

from dataclasses import replace

from safelight.usecases.community import posting
from safelight.usecases.community.describing import post_of
from safelight.usecases.community.posting import Destination
from safelight.usecases.photos import trash
from safelight.web import Id, Router, Who, caller, request

from .forms import ImageEdit
from .new_image import NewImage
from .objects import Image

router = Router()


@router.post("/gallery/images", Who.STAFF, status=201, carries_image=True)
def post_gallery_image(body: NewImage) -> Image:
    """Post an image in an album or a category. Answers once its renditions exist."""
    destination = body.destination() or Destination(None, is_album=False)
    draft = posting.draft(caller(), destination, body.author, request().source_ip)
    body.require_caption()
    draft = replace(draft, filename=body.file_name())
    return Image.of(post_of(posting.publish(caller(), draft, body.file(), body.details(), body.tags or [])))


@router.post("/gallery/images/<image_id>", Who.STAFF)
def edit_gallery_image(image_id: Id, body: ImageEdit) -> Image:
    """Change the fields that are given. `album` or `category` moves the image."""
    return Image.of(post_of(posting.edit(caller(), image_id, body.to_edit())))


@router.delete("/gallery/images/<image_id>", Who.STAFF)
def delete_gallery_image(image_id: Id) -> None:
    """Delete an image. It can be restored for 30 days."""
    trash.delete(caller(), image_id)
