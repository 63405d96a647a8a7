import re
from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import AfterValidator, Field

from safelight.model.audit import ActorKind, AuditEntry
from safelight.usecases.accounts import trail
from safelight.web import Id, Incoming, Outgoing, Router, Who, caller

router = Router()


def _check_cursor(cursor: str) -> str:
    if len(cursor) != 25 or cursor.strip("0123456789abcdef"):
        raise ValueError("this must be the `next` of an earlier page")
    return cursor


def _check_action(action: str) -> str:
    if not re.fullmatch(r"[a-z_]+(\.[a-z_]+)?", action):
        raise ValueError("this must be one action, such as `photo.deleted`, or one kind, such as `photo`")
    return action


class AuditQuery(Incoming):
    action: Annotated[str, AfterValidator(_check_action)] | None = Field(
        default=None, description="One action, such as `photo.deleted`, or all of a kind, such as `photo`"
    )
    next: Annotated[str, AfterValidator(_check_cursor)] | None = Field(
        default=None, description="The `next` of the page before"
    )
    limit: int = Field(default=100, ge=1, le=1000)


class AuditActor(Outgoing):
    kind: ActorKind = Field(description="`system` is a job, a payment provider's notice or the command line")
    id: str | None = Field(description="Of the user, the API key, the app or the pass")


class AuditLine(Outgoing):
    at: int = Field(description="In Unix seconds")
    actor: AuditActor
    via: str | None = Field(
        description="The name that the API key or the app had, with which it was done. It is null in "
        "entries from before the trail kept names"
    )
    action: str = Field(description="The kind of thing and what happened to it, such as `photo.deleted`")
    subject: str = Field(description="That thing's id. For a prepaid code, its last four characters")
    subject_name: str | None = Field(
        description="The name that it had, if it is an API key, an app or an issuer. For an authorisation, "
        "its app's name. It is null in entries from before the trail kept names"
    )

    @classmethod
    def of(cls, entry: AuditEntry) -> Self:
        actor = AuditActor(kind=entry.actor.kind, id=entry.actor.id)
        return cls(
            at=int(entry.at),
            actor=actor,
            via=entry.actor.via,
            action=entry.action,
            subject=entry.subject,
            subject_name=entry.subject_name,
        )


class AuditTrail(Outgoing):
    entries: list[AuditLine]
    next: str | None = Field(description="Null on the last page. With `action`, an earlier one may be short")


@router.get("/v1/organisations/<organisation_id>/audit", Who.STAFF)
def read_audit_trail(organisation_id: Id, query: Annotated[AuditQuery, Query()]) -> AuditTrail:
    """Read who changed what, newest first. Only admins may.

    One request looks through at most 10,000 entries. So with `action`, a page can be short or empty and still
    have a `next`.

    A deleted group has one entry, and none for each of its photos. A pass that staff issue is recorded as
    `order.paid`. One edit of a photo records the first that applies of `approved`, `hidden`, `unhidden`,
    `visibility_changed`, `put_on_sale`, `moved`, `posted`, `moderated`, `author_changed`, `location_hidden`
    and `location_shown`.
    """
    page = trail.read(caller(), organisation_id, query.next, query.limit, query.action)
    return AuditTrail(entries=[AuditLine.of(entry) for entry in page.entries], next=page.next)
