from typing import Annotated, Self

from pydantic import Field

from safelight.foundation import ids
from safelight.usecases.groups.repeats import Standing
from safelight.usecases.uploads import resumable
from safelight.usecases.uploads.resumable import Progress
from safelight.web import Id, Incoming, Outgoing, Router, Text, Who, caller, optional
from safelight.web.wire import Sha256

router = Router()


class NewUpload(Incoming):
    filename: str = Field(max_length=4096)
    size: int = Field(
        ge=1, description="In bytes: at most 250 MB, or 4 GB for a clip that goes to a group. More is 413."
    )
    group: Text | None = Field(default=None, description="The UUID of the group that the photo lands in")
    section_id: Id = Field(default=0, description="One of that group's sections")
    sha256: Sha256 | None = Field(
        default=None,
        description="It needs `group`. A file that the group already has makes no second photo. Parts that "
        "join to another file make the photo `failed`, and a new upload with this hash is then "
        "for the same photo.",
    )
    add_again: bool = Field(
        default=False, description="Also takes a file that was refused, or whose photo was deleted or moved"
    )


class Part(Outgoing):
    number: int
    offset: int = Field(description="Where in the file the part starts")
    size: int
    url: str = Field(description="PUT exactly `size` bytes here within an hour, with no credential.")


class Upload(Outgoing):
    upload_id: str
    filename: str
    size: int
    expires: int = Field(
        description="In Unix seconds, 24 hours after the start. The parts, and a file that was never used, "
        "are then deleted."
    )
    complete: bool = Field(description="Whether the parts have been joined.")
    parts: list[Part] = Field(description="The parts that are still missing. Send them in any order.")
    group: Annotated[str | None, Field(description="Only if the upload names a group.")] = optional()
    photo_id: Annotated[str | None, Field(description="The id of its photo in that group.")] = optional()
    standing: Annotated[
        Standing | None,
        Field(
            description="Only at the start, and with `sha256`. Unless it is `wanted`, the group was sent "
            "that file before, and no upload has begun."
        ),
    ] = optional()
    reason: Annotated[
        str | None,
        Field(
            description="With the `standing` `refused`: why that file can be no photo. `add_again` forces "
            "another try."
        ),
    ] = optional()

    @classmethod
    def of(cls, progress: Progress) -> Self:
        upload = progress.upload
        return cls(
            upload_id=upload.id,
            filename=upload.filename,
            size=upload.size,
            expires=int(upload.expires_at),
            complete=progress.is_complete,
            parts=[
                Part(number=part.number, offset=part.offset, size=part.size, url=url)
                for part, url in progress.missing.items()
            ],
            group=upload.group_id,
            photo_id=ids.as_uuid(upload.photo_id) if upload.group_id else None,
            standing=progress.standing,
            reason=progress.reason,
        )


@router.post("/v1/uploads", Who.STAFF, status=201)
def start_upload(body: NewUpload) -> Upload:
    """Start an upload, and get a URL for each of its parts of 5 MB.

    It is 400 if the file would take the organisation past its cap. A group that is full refuses here, before
    any byte is sent.
    """
    started = resumable.start(
        caller(), body.filename, body.size, body.group, body.section_id, body.sha256, add_again=body.add_again
    )
    return Upload.of(started)


@router.get("/v1/uploads/<upload_id>", Who.STAFF)
def get_upload(upload_id: str) -> Upload:
    """Get the parts that are still missing, with fresh URLs."""
    return Upload.of(resumable.progress(caller(), upload_id))


@router.post("/v1/uploads/<upload_id>/complete", Who.STAFF)
def complete_upload(upload_id: str) -> Upload:
    """Join the parts. With a group the photo lands there; otherwise send `upload_id` to a create.

    It needs no ETags, and is safe to repeat. A 400 names the parts that are missing or of the wrong size.
    """
    return Upload.of(resumable.complete(caller(), upload_id))


@router.delete("/v1/uploads/<upload_id>", Who.STAFF, status=204)
def abandon_upload(upload_id: str) -> None:
    """Give up an upload, which frees its place in the group. It is 409 once it has become a photo."""
    resumable.abandon(caller(), upload_id)
