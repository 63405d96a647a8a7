"""Issuing prepaid codes, and looking them up."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from safelight.access import Caller, Permission
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import Conflict, Invalid, NotFound, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.basket_refusals import UnfitCode, UnknownCode, UsedCode
from safelight.model.codes import Code, CodeState, new_code, parse_code
from safelight.model.groups import Group
from safelight.stores import audit, groups
from safelight.stores import codes as store
from safelight.stores.codes import Batch
from safelight.usecases.groups import reading
from safelight.usecases.orders.finding import is_position

_CODES_IN_TRANSACTION = 40
_CODES_IN_PAGE = 500


@immutable(kw_only=True)
class Terms:
    photo_count: int | None
    is_locked: bool | None = None
    """Left out, a code is locked to the group that it names."""
    group_id: str = ""
    group_token: str = ""
    is_archived: bool = False


def issue(caller: Caller, count: int, terms: Terms) -> list[Code]:
    organisation_id = caller.require(Permission.ORDER_MANAGE)
    named = terms.group_id or terms.group_token
    group = reading.find(named) if named else None
    if named and (group is None or group.is_deleted or group.organisation_id != organisation_id):
        raise Invalid(f"GroupId: the organisation has no group {named}")
    if group and terms.group_token not in ("", group.token):
        raise Invalid("GroupToken: this is not that group's token")
    batch = once.recall(store.batches) or _begin_batch(caller, organisation_id, count)
    model = Code(
        text="",
        organisation_id=organisation_id,
        photo_count=terms.photo_count,
        group_id=group.id if group else "",
        group_token=group.token if group else "",
        is_locked=terms.photo_count is None or (bool(group) if terms.is_locked is None else terms.is_locked),
        state=CodeState.ARCHIVED if terms.is_archived else CodeState.AVAILABLE,
        changed_at=batch.created_at,
    )
    starts = range(0, count, _CODES_IN_TRANSACTION)
    return [code for at in starts for code in _add(model, batch.texts[at : at + _CODES_IN_TRANSACTION])]


def get(typed: str) -> Code:
    """For whoever holds it."""
    return found(_find(typed), "Code")


def list_page(
    caller: Caller, state: CodeState, photo_count: int | None, after: str | None, group_id: str | None = None
) -> tuple[list[Code], str | None]:
    """Newest first, with where the next page starts. A `photo_count` of -1 finds those for a whole group."""
    organisation_id = caller.require(Permission.CODE_READ)
    if after and not is_position(after):
        raise Invalid("Next: this must be the `Next` of an earlier answer")
    ahead = store.newest_first(organisation_id, state, after=after, expect=_CODES_IN_PAGE + 1)
    page = list(islice(ahead, _CODES_IN_PAGE))
    of_group = (code for code in page if group_id in (None, code.group_id))
    wanted = [code for code in of_group if photo_count in (None, code.photo_count or -1)]
    return wanted, store.position_of(page[-1]) if any(ahead) else None


def groups_of(codes: Sequence[Code]) -> list[Group]:
    """Those that the codes name, unless they have been deleted."""
    named = groups.find_many(dict.fromkeys(code.group_id for code in codes if code.group_id))
    return [group for group in named if not group.is_deleted]


@retry_when_stale
def change_state(caller: Caller, typed: str, old: CodeState | None, new: CodeState) -> None:
    organisation_id = caller.require(Permission.ORDER_MANAGE)
    code = get(typed)
    if code.organisation_id != organisation_id:
        raise NotFound("Code not found")
    if code.state is new and not code.order_id:
        return
    if code.state is CodeState.USED:
        raise Conflict("A code that has been used stays used")
    if old not in (None, code.state):
        raise Conflict(f"The code is {code.state}, not {old}")
    # The trail is no place for what is as good as money, so it names the code by its last four characters.
    commit(*store.move(code, new), audit.record(caller.actor, organisation_id, f"code.{new}", code.text[-4:]))


def spendable(organisation_id: int, typed: Sequence[str]) -> list[Code]:
    """Each once. A refusal names its code as it was sent."""
    codes: dict[str, Code] = {}
    for text in typed:
        code = _find(text)
        if code is None:
            raise UnknownCode("Code not found", text)
        if code.organisation_id != organisation_id:
            raise UnfitCode(f"The code {code.text} is for another business's photos", text)
        if code.state is not CodeState.AVAILABLE:
            raise UsedCode(f"The code {code.text} has been {code.state}", text)
        codes[code.text] = code
    return list(codes.values())


def _find(typed: str) -> Code | None:
    text = parse_code(typed)
    return store.find(text) if text else None


def _begin_batch(caller: Caller, organisation_id: int, count: int) -> Batch:
    batch = Batch(id=ids.new_uuid(), texts=tuple(new_code() for _ in range(count)), created_at=clock.now())
    return store.batches.save(
        batch,
        *once.receipt(store.batches, batch),
        audit.record(caller.actor, organisation_id, "codes.issued", batch.id),
    )


@retry_when_stale
def _add(model: Code, texts: Sequence[str]) -> list[Code]:
    """One transaction's worth, so an earlier try has made all of them or none."""
    if made := store.find_many(texts):
        return made
    codes = [replace(model, text=text) for text in texts]
    commit(*(write for code in codes for write in store.add(code)))
    return codes
