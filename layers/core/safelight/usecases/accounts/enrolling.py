"""A person's first token makes them a member."""

from typing import Any

from safelight.foundation import clock, ids
from safelight.foundation.errors import Unauthenticated
from safelight.foundation.storage import retry_when_stale
from safelight.model.accounts import User
from safelight.model.audit import Actor, ActorKind
from safelight.model.issuers import EnrolMember
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.usecases.accounts import discovery, oidc
from safelight.usecases.accounts.oidc import Claims, Verified

_LONGEST_TEXT = 255


@retry_when_stale
def enrol_member(job: EnrolMember) -> str:
    """Returns their id."""
    trust = oidc.trust_for(oidc.unverified(job.token))
    if trust is None or store.find_organisation(trust.organisation_id) is None:
        raise Unauthenticated("The token's issuer is no longer trusted")
    verified = oidc.verify(job.token, trust, discovery.refresh_keys)
    if known := store.find_person(trust.organisation_id, verified.identity):
        return str(known.id)
    erased_at = store.when_erased(trust.organisation_id, verified.identity)
    if erased_at and _signed_in_at(verified.claims) <= erased_at:
        raise Unauthenticated("This member has been erased. To start anew, sign in again")
    user = _member_for(verified)
    joined = audit.record(Actor(ActorKind.USER, str(user.id)), user.organisation_id, "member.joined", user.id)
    return str(store.save_user(user, None, joined).id)


def _member_for(verified: Verified) -> User:
    claims, organisation_id = verified.claims, verified.trust.organisation_id
    given, email = _text(claims.get("given_name")), _verified_email(claims)
    return User(
        id=ids.new_id(),
        organisation_id=organisation_id,
        identity=verified.identity,
        first_name=given or _text(claims.get("name")) or "User",
        last_name=_text(claims.get("family_name")) if given else "",
        # An address never leads to a member: whoever has it already keeps it.
        email="" if not email or store.has_member_with(organisation_id, email) else email,
        role=verified.trust.role,
        created_at=clock.now(),
    )


def _signed_in_at(claims: Claims) -> float:
    return next((claims[name] for name in ("auth_time", "iat") if oidc.is_time(claims.get(name))), 0)


def _verified_email(claims: Claims) -> str:
    email = _text(claims.get("email"))
    is_address = all(email.rpartition("@")) and " " not in email and len(email) < _LONGEST_TEXT
    return email if is_address and claims.get("email_verified") in (True, "true") else ""


def _text(claim: Any) -> str:
    words = claim.split() if isinstance(claim, str) else []
    # Joiners stay, as some scripts need them.
    kept = (each for each in " ".join(words) if each.isprintable() or each in "\u200c\u200d")
    return "".join(kept)[:_LONGEST_TEXT].strip()
