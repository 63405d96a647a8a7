from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StringConstraints

from safelight.model.archives import Archive, Stage
from safelight.usecases.archives import zipping
from safelight.usecases.archives.contents import Wanted
from safelight.web import Outgoing, Response, Router, Who, caller, optional, request, url_for

from .dialect import Done, PascalIn, PascalOut
from .photos import Filename

router = Router()

Step = Literal["wait", "convert", "finished", "error"]

_STEPS: dict[Stage, tuple[Step, str]] = {
    Stage.QUEUED: ("wait", "Waiting to start"),
    Stage.BUILDING: ("convert", "Zipping the photos"),
    Stage.FINISHED: ("finished", "The zip is ready"),
    Stage.FAILED: ("error", "The zip failed"),
}


class ZipEntry(PascalIn):
    file: Annotated[str, StringConstraints(max_length=4096)] = Field(
        description="Any path of a photo in this group. The zip holds that very rendition or original. A "
        "rendition's path with `w`, `ratio` or `format` is refused."
    )
    file_name: Filename = Field(
        default="",
        description="The default is the photo's own file name. A name loses its path and the characters "
        "that Windows refuses, and is cut to 255 bytes. Names that collide, even only by "
        "case, become `a (2).jpg`.",
    )


def _as_format(given: object) -> object:
    return given.strip().lower().replace("jpg", "jpeg") if isinstance(given, str) else given


class NewZip(PascalIn):
    photos: list[ZipEntry] = Field(
        default=[], description="At most 5,000. With none, the zip holds all the caller's originals."
    )
    format: Annotated[Literal["original", "jpeg"], BeforeValidator(_as_format)] = Field(
        default="original", description="With `jpeg`, an original of another format becomes a full-size JPEG."
    )


class ZipStarted(PascalOut):
    status: str = Field(description="The URL to poll. It needs no credential, so keep it private.")


class ZipOutput(Outgoing):
    filename: str
    ext: Literal["zip"]
    size: int
    url: str


class ZipStatus(Outgoing):
    """A process, as CloudConvert v1 describes one."""

    id: str
    url: str
    percent: int
    message: str
    step: Step
    starttime: int
    expire: int
    output: ZipOutput | None = optional()
    without_jpeg: Annotated[
        int | None,
        Field(
            description="How many photos could have no full-size JPEG. The zip holds the original and a "
            "smaller JPEG of each."
        ),
    ] = optional()

    @classmethod
    def of(cls, archive: Archive) -> Self:
        step, message = _STEPS[archive.stage]
        if archive.left_out:
            message += f", without the photos that have been withdrawn since ({archive.left_out})"
        without_jpeg = len(archive.undrawable) if archive.stage is Stage.FINISHED else 0
        if without_jpeg:
            message += (
                ". Where no full-size JPEG could be made, it holds the original and a smaller JPEG "
                f"({without_jpeg})"
            )
        url = _status_url(archive)
        output = ZipOutput(filename=archive.filename, ext="zip", size=archive.size, url=f"{url}/Download")
        return cls(
            id=archive.id,
            url=url,
            percent=archive.percent,
            message=archive.failure or message,
            step=step,
            starttime=int(archive.created_at),
            expire=int(archive.expires_at),
            output=output if archive.stage is Stage.FINISHED else None,
            without_jpeg=without_jpeg or None,
        )


@router.post("/v1/Group/<group>/Zip", Who.SIGNED_IN, status=201)
def start_zip(group: str, body: NewZip) -> ZipStarted:
    """Start a zip of a group's photos. A pass may zip the photos that it covers.

    A pass gets 403 for any path of a photo that it doesn't cover, even a watermarked one. These are the
    limits:

    - More than 5,000 photos or 20 GB is 400. A rendition counts as 512 KB.
    - Naming one file more than 10 times is 400.
    - A pass makes at most 20 zips of a group in 24 hours, and then gets 429 with `Retry-After`. Staff have no
      such limit.

    Files are not compressed, and are dated by the camera's clock. Zip64 starts at 4 GB.
    """
    wanted = [Wanted(entry.file, entry.file_name) for entry in body.photos]
    return ZipStarted(status=_status_url(zipping.place(caller(), group, wanted, body.format == "jpeg")))


@router.get("/v1/Zip/<zip_id>", Who.LINK_HOLDER)
def get_zip_status(zip_id: str) -> ZipStatus:
    """Get a zip's progress. Poll until `step` is `finished` or `error`.

    - `wait`: it is queued.
    - `convert`: it is being made, and `percent` follows the bytes.
    - `finished`: `output` describes the file, and EventBridge gets `Zip Finished`.
    - `error`: `message` says why.

    A fault in storage gets three attempts. A zip that reports no progress for 3 minutes, or is queued for 30,
    is an `error`. If a photo has gone by the time that its turn comes, or whoever asked may no longer have
    it, it is left out. `message` counts those.
    """
    return ZipStatus.of(zipping.get(zip_id))


@router.get("/v1/Zip/<zip_id>/Download", Who.LINK_HOLDER, status=302)
def download_zip(zip_id: str) -> Response[None]:
    """Download a finished zip. A download that has begun runs to its end."""
    return Response(302, headers={"Location": zipping.download_url(zip_id, request().method)})


@router.delete("/v1/Zip/<zip_id>", Who.LINK_HOLDER)
def delete_zip(zip_id: str) -> Done:
    """Delete a zip, or stop one that is being made."""
    zipping.cancel(zip_id)
    return Done()


def _status_url(archive: Archive) -> str:
    return url_for(f"/v1/Zip/{archive.id}")
