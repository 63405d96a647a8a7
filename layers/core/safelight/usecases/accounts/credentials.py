"""Issues, checks and revokes secrets. Only their hashes are stored."""

from dataclasses import replace

from safelight.access.caller import Caller
from safelight.access.permissions import named
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import Conflict, NotFound, Unauthenticated
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, commit
from safelight.model import pins
from safelight.model.accounts import Credential, CredentialKind, User
from safelight.stores import accounts as store
from safelight.stores.oauth_secrets import ACCESS_PREFIX, CLIENT_PREFIX
from safelight.usecases.accounts import app_tokens

_OPERATOR = "operator"


@immutable
class Issued:
    """A new credential, at the only moment when its secret is known."""

    credential: Credential
    secret: str


def issue(
    kind: CredentialKind,
    holder: str | int,
    *also: Write,
    name: str = "",
    expires_at: float | None = None,
    photo_ids: tuple[int, ...] | None = None,
    credential_id: str | None = None,
    permissions: tuple[str, ...] | None = None,
) -> Issued:
    """`also` is written with it, and so not at all if an earlier try of the request has issued it."""
    if earlier := recall():
        return earlier
    credential_id = credential_id or ids.new_uuid()
    secret = _secret_of(kind, credential_id)
    credential = Credential(
        id=credential_id,
        kind=kind,
        holder=str(holder),
        secret_hash=hash_of(secret),
        created_at=clock.now(),
        name=name,
        expires_at=expires_at,
        photo_ids=photo_ids,
        permissions=permissions,
    )
    commit(*store.add_credential(credential), *once.receipt(store.credentials, credential), *also)
    return Issued(credential, secret)


def recall() -> Issued | None:
    """What an earlier try of this request issued, under the same `Idempotency-Key`."""
    credential = once.recall(store.credentials)
    if credential is None:
        return None
    secret = _secret_of(credential.kind, credential.id)
    if hash_of(secret) != credential.secret_hash:
        raise Conflict(
            f"This Idempotency-Key issued the {credential.kind} {credential.id}. "
            "Only the credential that asked for it then can be shown it again"
        )
    return Issued(credential, secret)


def issue_operator_key() -> Issued:
    return issue(CredentialKind.OPERATOR, _OPERATOR)


def operator_keys() -> list[Credential]:
    return held_by(CredentialKind.OPERATOR, _OPERATOR)


def held_by(kind: CredentialKind, holder: str | int) -> list[Credential]:
    return sorted(store.credentials_of(kind, str(holder)), key=lambda each: (each.created_at, each.id))


def revoke(kind: CredentialKind, holder: str | int, credential_id: str) -> None:
    spelled = ids.parse_uuid(credential_id)
    if not spelled or not store.delete_credential(kind, str(holder), spelled):
        raise NotFound(f"{kind.title()} not found")


def identify(secret: str) -> Caller:
    if secret.startswith(pins.KEY_PREFIX):  # Each group that is asked for checks it against its own Pin.
        return Caller(pin_key=secret)
    if secret.count(".") == 2:  # A JSON Web Token. Our own secrets hold no dot.
        return _signed_in(secret)
    if secret.startswith((ACCESS_PREFIX, CLIENT_PREFIX)):
        return app_tokens.caller_with(secret)
    credential = store.find_credential(hash_of(secret))
    # In this order, as a pass that becomes an order gains its link when it loses its credential.
    if credential is None and (buyer := _buyer(secret)):
        return buyer
    if credential is None:
        raise Unauthenticated("The credential is wrong, or has been revoked")
    if credential.has_expired:
        raise Unauthenticated(f"The {credential.kind} has expired")
    match credential.kind:
        case CredentialKind.OPERATOR:
            return Caller(identity=_OPERATOR, is_operator=True)
        case CredentialKind.KEY:
            key = Caller.api_key_of(int(credential.holder), credential.id)
            limit = None if credential.permissions is None else named(credential.permissions)
            return replace(key, expires_at=credential.expires_at, via=credential.name or None, limit=limit)
        case CredentialKind.PASS:
            return Caller.buyer_with(credential)
        case CredentialKind.TOKEN:
            member = _active_member(store.find_user(int(credential.holder)))
            return replace(member, credential_id=credential.id, expires_at=credential.expires_at)


def _buyer(secret: str) -> Caller | None:
    from safelight.access import passes  # With it come orders and all of a photo's storage.

    return passes.holder_of(hash_of(secret))


def _signed_in(token: str) -> Caller:
    from safelight.usecases.accounts import signing_in  # Its cryptography is slow to import.

    user, expires_at = signing_in.member_with(token)
    return replace(_active_member(user), expires_at=expires_at)


def _active_member(user: User | None) -> Caller:
    if user is None:
        raise Unauthenticated("This member has been erased")
    if not user.active:
        raise Unauthenticated("This member has been deactivated")
    return Caller.member(user)


def _secret_of(kind: CredentialKind, credential_id: str) -> str:
    # The prefix lets people and secret scanners tell what they are looking at.
    return f"sl_{kind}_{once.secret_for(credential_id)}"
