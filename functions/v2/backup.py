from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, StrictBool

from safelight.foundation.clock import spelled
from safelight.foundation.errors import Forbidden, Invalid
from safelight.model import photos as model
from safelight.usecases.roll import backup, sending
from safelight.usecases.roll.sight import Sight, State
from safelight.web import Outgoing, Router, Who, caller, url_for
from safelight.web.wire import Sha256

from .details import Details
from .schemas import Photo, PhotoFields
from .wire import Answer, Exact, GroupId, Id, NoPoint, Time

router = Router()


class Hashes(Exact):
    sha256s: list[Sha256] = Field(max_length=1000)
    with_purged: StrictBool = Field(default=False, description="Also answer with `purged`")


class Known(Outgoing):
    id: str
    state: State


class Found(Answer):
    found: dict[str, Known] = Field(description="By hash, in lower case")
    purged: list[str] | None = Field(
        default=None,
        exclude_if=lambda purged: purged is None,
        description="Those of the other hashes whose photos were in no group, and were deleted for good",
    )


class File(Details):
    filename: str = Field(min_length=1, max_length=4096, description="Of a path, only the last part is kept")
    size: Annotated[int, Field(strict=True, ge=1), NoPoint]
    sha256: Sha256
    group: GroupId | None = Field(
        default=None,
        description="For staff. It puts the photo on sale in that group, and its `visibility` is then "
        "`organisation` unless given. Any other photo starts `private`",
    )
    albums: list[Id] = Field(
        default=[],
        max_length=10,
        description="Albums of the caller's own to add it to. Their guests see it once it is ready",
    )
    parts: StrictBool = Field(
        default=False,
        description="Send it in parts of 5 MB, which can be resumed. One request gets at most 1,000 parts, "
        "for all its files together",
    )

    def as_offered(self) -> backup.File:
        return backup.File(
            filename=self.filename,
            size=self.size,
            sha256=self.sha256,
            change=self.apply,
            group_id=self.group,
            album_ids=tuple(self.albums),
            in_parts=self.parts,
        )

    def not_taken_by(self, offered: backup.Offered) -> list[str]:
        photo = offered.photo
        differing = [name for name in self.named if self._differs(name, photo)]
        differing += ["group"] if self.group not in (None, photo.group_id) else []
        differing += ["albums"] if self.albums and not photo.may_be_listed else []
        return sorted(differing)

    def _differs(self, name: str, photo: model.Photo) -> bool:
        try:
            return self.apply_one(name, photo) != photo
        except (Invalid, Forbidden):
            return True


class Files(Exact):
    files: list[File] = Field(min_length=1, max_length=100)


class Part(Outgoing):
    number: int
    offset: int
    size: int
    url: str = Field(description="PUT those bytes here")


class Upload(Outgoing):
    url: str = Field(description="PUT the file here. With `parts`, POST here once they are all sent")
    headers: dict[str, str] = Field(description="Send exactly these with the PUT")
    expires_at: Time
    parts: list[Part] | None = Field(
        default=None, exclude_if=lambda parts: parts is None, description="Those that are still missing"
    )

    @classmethod
    def of(cls, way: sending.Way, photo_id: int) -> Self:
        if isinstance(way, sending.Whole):
            return cls(url=way.url, headers=way.headers, expires_at=spelled(way.expires_at))
        parts = [
            Part(number=each.number, offset=each.offset, size=each.size, url=url)
            for each, url in way.missing.items()
        ]
        url = url_for(f"/v2/photos/{photo_id}/complete")
        return cls(url=url, headers={}, expires_at=spelled(way.expires_at), parts=parts)


class Offer(Known):
    upload: Upload | None = Field(description="Null if the caller has that file, or it can never be taken")
    created: bool
    failure: str | None
    ignored: list[str] = Field(description="Fields that differ on a photo that was there already. PATCH them")

    @classmethod
    def of(cls, file: File, offered: backup.Offered) -> Self:
        photo = offered.photo
        return cls(
            id=str(photo.id),
            state=State.of(photo),
            upload=Upload.of(offered.way, photo.id) if offered.way else None,
            created=offered.is_new,
            failure=photo.failure,
            ignored=[] if offered.is_new else file.not_taken_by(offered),
        )


class Offers(Answer):
    items: list[Offer] = Field(description="One for each file, in their order")


@router.post("/v2/photos/check", Who.ACCOUNT, only_reads=True)
def check_hashes(body: Hashes) -> Found:
    """Find which of these files the caller has, whichever API took them.

    It writes nothing, so an app's right to read is enough.
    """
    sight = Sight(caller(), to_upload=True)
    own = backup.check(sight, body.sha256s)
    others = (sha256 for sha256 in body.sha256s if sha256 not in own)
    return Found(
        found={sha256: Known(id=str(photo.id), state=State.of(photo)) for sha256, photo in own.items()},
        purged=backup.purged_among(sight, others) if body.with_purged else None,
    )


@router.post("/v2/photos", Who.ACCOUNT, status=201)
def offer_files(body: Files) -> Offers:
    """Make a private photo of each new file, and say where to send it. Asking again makes no second one.

    If one file is invalid, too large or past a cap, none is stored.

    - A file that the caller already has is not `created`. It still joins `albums`, and `ignored` names the
      fields that differ from its photo's.
    - A photo waits for its file for 30 days after it was last offered. Meanwhile it counts towards its
      member's cap.
    - S3 checks a single PUT against the hash and the size. Parts are checked once they are joined, and after
      a mismatch all of them must be sent again.
    - A file that can never be a photo stays `failed`, with no `upload`, until its photo is deleted. So does a
      clip, until the stack has the option `video`.
    """
    offered = backup.offer(Sight(caller(), to_upload=True), [file.as_offered() for file in body.files])
    return Offers(items=list(map(Offer.of, body.files, offered)))


@router.post("/v2/photos/<photo_id>/complete", Who.ACCOUNT)
def complete_upload(photo_id: Id, query: Annotated[PhotoFields, Query()]) -> Photo:
    """Join the parts of a photo's file. It becomes ready a moment later."""
    sight = Sight(caller(), to_upload=True)
    return Photo.of(sending.complete(sight, photo_id), sight.viewer)
