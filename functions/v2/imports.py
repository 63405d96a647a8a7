from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, StrictBool

from safelight.foundation.clock import spelled
from safelight.foundation.errors import Invalid
from safelight.foundation.sources import Source
from safelight.model import ingests as model
from safelight.model.visibility import Visibility
from safelight.usecases.ingests import estimate, managing
from safelight.web import Outgoing, Router, Who, caller

from . import cursors
from .wire import Answer, Exact, GroupId, Id, Paging, Time, unless_given

router = Router()
_ONE = "/v2/imports/<import_id>"


class NewImport(Exact):
    source: str = Field(
        min_length=1,
        max_length=1300,
        description="A bucket or a folder in it, which the stack's `ingestFrom` names for the organisation",
        examples=["s3://old-photos/2019"],
    )
    dry_run: StrictBool = Field(default=False, description="Counts and prices the files, and reads none")
    albums: model.Albums = Field(
        default=model.Albums.TAKEOUT,
        description="Makes a Google Takeout's albums, one of each folder, or none",
    )
    author: Id | None = Field(
        default=None, description="The member whose photos they become. Else the caller"
    )
    group: GroupId | None = Field(default=None, description="Puts the photos on sale there")
    visibility: Visibility = unless_given("`private` if it is left out, or `organisation` with `group`")

    def as_settings(self) -> model.Settings:
        try:
            source = Source.read(self.source)
        except ValueError as error:
            raise Invalid(f"source: {error}") from None
        return model.Settings(
            source=source,
            is_dry_run=self.dry_run,
            albums=self.albums,
            visibility=self.visibility or (Visibility.ORGANISATION if self.group else Visibility.PRIVATE),
            into_group=self.group,
        )


class ImportCounts(Outgoing):
    files: int = Field(description="All that are in the source. It grows while the phase is `counting`")
    new: int = Field(description="Those that look like photos, and that no earlier import took")
    new_bytes: int
    added: int
    already_there: int = Field(description="An earlier import took them")
    sidecars: int
    left_out: int


class Estimate(Outgoing):
    """For the new files, at list prices in us-east-1."""

    once_usd: float
    monthly_usd: float = Field(description="For storage. It falls as the files lie unread")


class Import(Answer):
    id: str
    source: str
    dry_run: bool
    albums: model.Albums
    author: str | None
    group: str | None
    visibility: Visibility
    state: model.State
    phase: model.Phase | None = Field(description="Null once it is done")
    failure: str | None = Field(description="What to mend before it is resumed")
    counts: ImportCounts
    estimate: Estimate
    created_at: Time
    finished_at: Time | None

    @classmethod
    def of(cls, ingest: model.Ingest) -> Self:
        settings, cost = ingest.settings, estimate.of(ingest.counts)
        return cls(
            id=str(ingest.id),
            source=str(settings.source),
            dry_run=settings.is_dry_run,
            albums=settings.albums,
            author=str(ingest.user_id) if ingest.user_id else None,
            group=settings.into_group,
            visibility=settings.visibility,
            state=ingest.state,
            phase=None if ingest.state is model.State.DONE else ingest.phase,
            failure=ingest.failure,
            counts=ImportCounts(**ingest.counts._asdict()),
            estimate=Estimate(once_usd=round(cost.once, 6), monthly_usd=round(cost.monthly, 6)),
            created_at=spelled(ingest.created_at),
            finished_at=spelled(ingest.finished_at) if ingest.finished_at else None,
        )


class Imports(Answer):
    items: list[Import]
    next: str | None


class LeftOutQuery(Paging):
    code: model.Why | None = None


class LeftOutFile(Outgoing):
    key: str
    code: model.Why
    reason: str
    photo: str | None = Field(description="Of a duplicate, the photo that has the same bytes")

    @classmethod
    def of(cls, row: model.LeftOut) -> Self:
        return cls(
            key=row.key, code=row.why, reason=row.reason, photo=str(row.same_as) if row.same_as else None
        )


class LeftOutFiles(Answer):
    items: list[LeftOutFile]
    next: str | None


@router.post("/v2/imports", Who.STAFF, status=201)
def start_import(body: NewImport) -> Import:
    """Take in the photos of a folder in S3. Started again, it takes only what is new."""
    return Import.of(managing.start(caller(), body.as_settings(), body.author))


@router.get("/v2/imports", Who.STAFF)
def list_imports(query: Annotated[Paging, Query()]) -> Imports:
    """List those of the last 90 days, newest first."""
    page = managing.page(caller(), cursors.start_of(query), query.limit)
    return Imports(items=list(map(Import.of, page.items)), next=cursors.next_of(query, page.after))


@router.get(_ONE, Who.STAFF)
def get_import(import_id: Id) -> Import:
    return Import.of(managing.get(caller(), import_id))


@router.get(f"{_ONE}/left-out", Who.STAFF)
def list_left_out(import_id: Id, query: Annotated[LeftOutQuery, Query()]) -> LeftOutFiles:
    """List each file that made no photo, with the reason."""
    page = managing.left_out(caller(), import_id, query.code, cursors.start_of(query), query.limit)
    return LeftOutFiles(items=list(map(LeftOutFile.of, page.items)), next=cursors.next_of(query, page.after))


@router.post(f"{_ONE}/pause", Who.STAFF)
def pause_import(import_id: Id) -> Import:
    """The few files that are in hand still come."""
    return Import.of(managing.pause(caller(), import_id))


@router.post(f"{_ONE}/resume", Who.STAFF)
def resume_import(import_id: Id) -> Import:
    """Go on with one that is paused or has failed."""
    return Import.of(managing.resume(caller(), import_id))


@router.delete(_ONE, Who.STAFF, status=204)
def delete_import(import_id: Id) -> None:
    """Stop it for good. Its photos stay."""
    managing.delete(caller(), import_id)
