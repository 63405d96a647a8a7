from typing import Annotated

from pydantic import Field

from safelight.foundation import limits
from safelight.usecases.groups import folders, reading
from safelight.web import Name, Router, Who, caller, optional
from safelight.web.pascal import Date
from safelight.web.wire import Sha256

from .dialect import PascalIn, PascalOut
from .groups import Group

router = Router()


class Folder(PascalIn):
    name: Name
    sha256s: list[Sha256] = Field(
        alias="Sha256s",
        min_length=1,
        max_length=limits.PHOTOS_IN_GROUP,
        description="The hash of each of its photos.",
    )
    when: Date | None = Field(default=None, description="The group's day. Otherwise its photos date it.")


class Destination(PascalOut):
    group: Group
    is_new: bool
    namesake: Annotated[
        Group | None,
        Field(description="Another folder's group of the same name and day, if this one is new beside it."),
    ] = optional()


@router.post("/v1/Group/Folder", Who.STAFF)
def find_or_make_group(body: Folder) -> Destination:
    """Get the group that a folder was sent to before, or else an empty one. A name alone joins no two."""
    found = folders.find_or_make(caller(), body.name, set(body.sha256s), body.when)
    return Destination(
        group=Group.of(reading.view(caller(), found.group)),
        is_new=found.is_new,
        namesake=Group.of(reading.view(caller(), found.namesake)) if found.namesake else None,
    )
