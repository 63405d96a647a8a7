"""Issuing and revoking API keys and members' tokens, which the audit trail records."""

from safelight.access import Caller, Permission, require_no_more
from safelight.access.permissions import codes_of, named
from safelight.foundation import clock, ids
from safelight.foundation.errors import Forbidden, Invalid, found
from safelight.foundation.storage import Write, commit, retry_when_stale
from safelight.model.accounts import CredentialKind, Organisation, User
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.usecases.accounts import admins, credentials
from safelight.usecases.accounts.credentials import Issued

Holder = Organisation | User


def issue(
    caller: Caller,
    holder: Holder,
    name: str,
    expires_at: float | None,
    *also: Write,
    limit: frozenset[Permission] | None = None,
) -> Issued:
    kind, organisation_id, noun = _terms_for(holder)
    credential_id = ids.new_uuid()
    return credentials.recall() or credentials.issue(
        kind,
        holder.id,
        audit.record(
            caller.actor, organisation_id, f"{noun}.issued", credential_id, _name_to_keep(kind, name)
        ),
        *also,
        name=name,
        expires_at=_expiry(caller, expires_at),
        credential_id=credential_id,
        permissions=None if limit is None else tuple(codes_of(limit)),
    )


@retry_when_stale
def revoke(caller: Caller, holder: Holder, credential_id: str) -> None:
    kind, organisation_id, noun = _terms_for(holder)
    spelled = ids.parse_uuid(credential_id)
    credential = found(store.find_held(kind, str(holder.id), spelled) if spelled else None, kind.title())
    if kind is CredentialKind.KEY:
        theirs = frozenset(Permission) if credential.permissions is None else named(credential.permissions)
        require_no_more(caller, theirs, "That key")
    commit(
        *store.remove_credential(credential),
        admins.keep_one(organisation_id, losing=credential),
        audit.record(
            caller.actor,
            organisation_id,
            f"{noun}.revoked",
            credential.id,
            _name_to_keep(kind, credential.name),
        ),
    )


def _terms_for(holder: Holder) -> tuple[CredentialKind, int, str]:
    if isinstance(holder, User):
        return CredentialKind.TOKEN, holder.organisation_id, "token"
    return CredentialKind.KEY, holder.id, "api_key"


def _name_to_keep(kind: CredentialKind, name: str) -> str | None:
    """A token's name is its member's own, and goes with them."""
    return name if kind is CredentialKind.KEY else None


def _expiry(caller: Caller, wanted: float | None) -> float | None:
    """A credential that expires could otherwise issue itself a successor that does not."""
    if wanted is None:
        return caller.expires_at
    if wanted <= clock.now():
        raise Invalid("expires: this is in the past. It is a moment in Unix seconds, not a duration")
    if caller.expires_at is not None and wanted > caller.expires_at:
        raise Forbidden(
            f"expires: this can't be after {int(caller.expires_at)}, when your own credential ends"
        )
    return wanted
