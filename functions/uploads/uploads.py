from typing import Self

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
    size: int = Field(ge=1, description="In bytes")
    group: Text | None = Field(default=None, description="The UUID of the group that the photo lands in")
    section_id: Id = Field(default=0, description="One of that group's sections")
    sha256: Sha256 | None = Field(
        default=None, description="No other file is taken, and one that the group has makes no second photo"
    )
    add_again: bool = Field(
        default=False, description="Also takes a file that was refused, or whose photo was deleted or moved"
    )


class Part(Outgoing):
    number: int
    offset: int = Field(description="Where in the file the part starts")
    size: int
    url: str = Field(description="PUT the part's bytes here within an hour")


class Upload(Outgoing):
    upload_id: str
    filename: str
    size: int
    expires: int = Field(description="When the upload and its parts are dropped, in Unix seconds")
    complete: bool
    parts: list[Part] = Field(description="The parts that are still missing")
    group: str | None = optional()
    photo_id: str | None = optional()
    standing: Standing | None = optional()
    reason: str | None = optional()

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
    """Start an upload, and get a URL for each of its parts."""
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
    """Join the parts. With a group the photo lands there; otherwise send `upload_id` to a create."""
    return Upload.of(resumable.complete(caller(), upload_id))


@router.delete("/v1/uploads/<upload_id>", Who.STAFF, status=204)
def abandon_upload(upload_id: str) -> None:
    """Give up an upload, and its seat in the group."""
    resumable.abandon(caller(), upload_id)
