"""Whose tokens count. `jobs` stores it, as `v2` may not write where credentials are."""

from safelight.foundation import clock
from safelight.foundation.errors import Conflict, Forbidden, Invalid, found
from safelight.foundation.outbound import CallFailed
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.audit import Actor
from safelight.model.issuers import RemoveIssuer, Trust, TrustIssuer
from safelight.stores import accounts, audit
from safelight.stores import issuers as store
from safelight.usecases.accounts import credentials, discovery


@retry_when_stale
def trust_issuer(job: TrustIssuer) -> str:
    """Returns its id. Saying the same again changes nothing."""
    operator, organisation = _operator_with(job.operator_key), accounts.find_organisation(job.organisation_id)
    if organisation is None:
        raise Invalid("organisation_id: there is no such organisation")
    try:
        own_name, keys = discovery.discover(job.issuer)
    except CallFailed as failure:
        raise Invalid(f"issuer: its keys could not be fetched: {failure}") from None
    new = Trust(
        issuer=own_name,
        audience=job.audience,
        organisation_id=organisation.id,
        role=job.role,
        keys=keys,
        created_at=clock.now(),
        fetched_at=clock.now(),
    )
    if (old := store.find(new.id)) is None:
        noted = audit.record(operator, organisation.id, "issuer.trusted", new.id, new.issuer)
        store.trusts.save(new, accounts.organisations.unchanged(organisation), noted)
    elif (old.organisation_id, old.role) != (new.organisation_id, new.role):
        raise Conflict(
            f"This issuer and audience are trusted already, for the role `{old.role}` in the organisation "
            f"{old.organisation_id}. First delete the issuer {old.id}"
        )
    return new.id


def list_all() -> list[Trust]:
    return store.list_all()


def get(trust_id: str) -> Trust:
    return found(store.find(trust_id), "Issuer")


@retry_when_stale
def remove_issuer(job: RemoveIssuer) -> None:
    """Its members stay, and are themselves again if it is trusted again."""
    operator, old = _operator_with(job.operator_key), get(job.trust_id)
    noted = audit.record(operator, old.organisation_id, "issuer.removed", old.id, old.issuer)
    commit(store.trusts.delete(old), noted)


def _operator_with(key: str) -> Actor:
    caller = credentials.identify(key)
    if not caller.is_operator:
        raise Forbidden("This needs the operator key")
    return caller.actor
