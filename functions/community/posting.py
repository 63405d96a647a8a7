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
    """Post an image in an album or a category. Answers once its renditions exist.

    A member may post in any album or category of their organisation that they see. Give `album` or
    `category`, `caption`, `filename` and `image`. A multipart file or an upload brings its own file name.

    `image` is base64 of up to 3 MB, or a multipart file of up to 4 MB. Send anything larger to `/v1/uploads`,
    and give `upload_id` instead. Lambda takes no event over 6 MB, so a request of over 4.7 million bytes is
    `IMAGE_TOO_BIG` before anything else is checked. With the option `largePosts`, either kind may be 64 MB.

    A refused image leaves nothing behind. Invision's errors are checked in this order:

    - 400 `1G316/2` `NO_CATEGORY_OR_ALBUM`, also when both are given
    - 403 `2G316/D` `NO_PERMISSION`
    - 400 `1G316/3` `NO_AUTHOR`
    - 400 `1G316/4` `NO_CAPTION`
    - 400 `1G316/5` `NO_FILENAME`
    - 400 `1G316/E` `IMAGE_TOO_BIG`
    - 400 `1G316/6` `NO_IMAGE`
    """
    destination = body.destination() or Destination(None, is_album=False)
    draft = posting.draft(caller(), destination, body.author, request().source_ip)
    body.require_caption()
    draft = replace(draft, filename=body.file_name())
    return Image.of(post_of(posting.publish(caller(), draft, body.file(), body.details(), body.tags or [])))


@router.post("/gallery/images/<image_id>", Who.STAFF)
def edit_gallery_image(image_id: Id, body: ImageEdit) -> Image:
    """Change the fields that are given, as the author or an admin. Blank text clears a field.

    `album` or `category` moves the image, or posts a photo that another API made. An image can be sent back
    as it was read.
    """
    return Image.of(post_of(posting.edit(caller(), image_id, body.to_edit())))


@router.delete("/gallery/images/<image_id>", Who.STAFF)
def delete_gallery_image(image_id: Id) -> None:
    """Delete an image, as its author or an admin. It can be restored for 30 days."""
    trash.delete(caller(), image_id)
