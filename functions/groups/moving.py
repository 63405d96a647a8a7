"""Taking a photo out of its group: to another, or to the trash."""

from typing import Self

from pydantic import Field, model_validator

from safelight.access import PhotoView
from safelight.usecases.groups import moves, reading
from safelight.usecases.photos import trash
from safelight.web import Id, Name, Router, Who, caller
from safelight.web.restrictions import refuse_if_restricting

from .dialect import Done, PascalIn
from .photos import Photo

router = Router()


class PhotoMove(PascalIn):
    group_id: Name
    do_copy: bool = False
    misfiled: bool = Field(
        default=False,
        description="Takes it from the buyers who did not pick it by name, in every group that it has "
        "been in.",
    )
    hidden: bool = Field(default=False, description="Only as it was read. This route hides nothing.")

    @model_validator(mode="after")
    def _misfiled_only_moves(self) -> Self:
        if self.misfiled and self.do_copy:
            raise ValueError("Misfiled goes with a move. A copy leaves the photo where it is")
        return self


@router.put("/v1/Photo/<photo_id>", Who.STAFF)
def move_photo(photo_id: Id, body: PhotoMove) -> Photo:
    """Move a photo to a group, or with `DoCopy` copy it there. Only its author and admins may.

    A copy that would not be on sale is 409. A photo that moves leaves its section. Moved or copied, it keeps
    the correction of its camera's clock until that camera's shift is set in the new group.
    """
    if body.hidden and not reading.view_photo(caller(), photo_id).photo.is_hidden:
        refuse_if_restricting("Hidden", body.hidden)
    if body.do_copy:
        photo = moves.copy(caller(), photo_id, body.group_id)
    else:
        photo = moves.move(caller(), photo_id, body.group_id, is_misfiled=body.misfiled)
    return Photo.of(PhotoView(photo, caller()))


@router.delete("/v1/Photo/<photo_id>", Who.STAFF)
def delete_photo(photo_id: Id) -> Done:
    """Put a photo in the trash, where it can be restored for 30 days. Only its author and admins may."""
    trash.delete(caller(), photo_id)
    return Done()
