"""Reading the audit trail."""

from safelight.access import Caller
from safelight.access.permissions import Permission
from safelight.foundation.immutable import immutable
from safelight.model.audit import AuditEntry
from safelight.stores import audit as store

# A rare action may lie years back, further than one request can read.
MOST_READ = 10_000


@immutable
class Page:
    entries: list[AuditEntry]
    next: str | None


def read(
    caller: Caller, organisation_id: int, after: str | None, limit: int, action: str | None = None
) -> Page:
    """Newest first. What is recorded meanwhile moves no later page.

    `action` is a whole action, or the kind of thing before its dot.
    """
    caller.require(Permission.AUDIT_READ, organisation_id)
    entries: list[AuditEntry] = []
    for count, entry in enumerate(store.newest_first(organisation_id, after=after, expect=limit + 1)):
        is_wanted = action in (None, entry.action, entry.action.partition(".")[0])
        if count == MOST_READ or (is_wanted and len(entries) == limit):
            return Page(entries, after)
        entries += [entry] if is_wanted else []
        after = entry.id
    return Page(entries, None)
