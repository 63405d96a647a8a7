from functools import cache
from zoneinfo import available_timezones

from safelight.access import Caller, require_no_more
from safelight.access.permissions import NEEDS, Permission
from safelight.foundation import clock, ids
from safelight.foundation.errors import Invalid, found
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.accounts import Credential, CredentialKind, Organisation
from safelight.model.brands import Brand
from safelight.stores import accounts as store
from safelight.stores import brands as brand_store
from safelight.stores import deployment as deployment_store
from safelight.usecases.accounts import credentials, staff_credentials
from safelight.usecases.accounts.credentials import Issued


@immutable
class Founded:
    organisation: Organisation
    api_key: str


def create(name: str, timezone: str = "UTC", by: Caller | None = None) -> Founded:
    """An organisation comes with its primary brand and its first API key."""
    if earlier := credentials.recall():
        return Founded(load(int(earlier.credential.holder)), earlier.secret)
    now, organisation_id = clock.now(), ids.new_id()
    brand = Brand(id=ids.new_uuid(), organisation_id=organisation_id, name=name, created_at=now)
    organisation = Organisation(
        id=organisation_id,
        name=name,
        timezone=known_zone(timezone),
        primary_brand_id=brand.id,
        created_at=now,
    )
    writes = (
        store.organisations.put(organisation),
        brand_store.brands.put(brand),
        deployment_store.enlist(organisation.id),
    )
    key = staff_credentials.issue(by or Caller.api_key_of(organisation.id), organisation, "", None, *writes)
    return Founded(organisation, key.secret)


def list_all() -> list[Organisation]:
    listed = store.find_organisations(deployment_store.organisation_ids())
    return sorted(listed, key=lambda organisation: (organisation.created_at, organisation.id))


@retry_when_stale
def enlist(organisation: Organisation) -> None:
    """The first release kept no list of organisations."""
    if current := store.find_organisation(organisation.id):
        commit(deployment_store.enlist(current.id), store.organisations.unchanged(current))


def load(organisation_id: int) -> Organisation:
    return found(store.find_organisation(organisation_id), "Organisation")


def get(caller: Caller, organisation_id: int) -> Organisation:
    caller.require(Permission.LIBRARY_READ, organisation_id)
    return load(organisation_id)


def issue_key(
    caller: Caller,
    organisation_id: int,
    name: str,
    expires_at: float | None = None,
    permissions: frozenset[Permission] | None = None,
) -> Issued:
    """Without `permissions`, it has the caller's own."""
    caller.require(Permission.KEY_MANAGE, organisation_id)
    limit = caller.limit if permissions is None else _checked(caller, permissions)
    return staff_credentials.issue(caller, load(organisation_id), name, expires_at, limit=limit)


def _checked(caller: Caller, permissions: frozenset[Permission]) -> frozenset[Permission]:
    for each in Permission:
        if each in permissions and NEEDS.get(each, each) not in permissions:
            raise Invalid(f"permissions: a key with `{each.code}` also needs `{NEEDS[each].code}`")
    require_no_more(caller, permissions, "The new key")
    return permissions


def list_keys(caller: Caller, organisation_id: int) -> list[Credential]:
    caller.require(Permission.KEY_MANAGE, organisation_id)
    return credentials.held_by(CredentialKind.KEY, organisation_id)


def revoke_key(caller: Caller, organisation_id: int, key_id: str) -> None:
    caller.require(Permission.KEY_MANAGE, organisation_id)
    staff_credentials.revoke(caller, load(organisation_id), key_id)


def known_zone(name: str) -> str:
    try:
        return _zones()[name.strip().lower()]
    except KeyError:
        raise Invalid(f"timezone: {name!r} is not a time zone name such as America/Vancouver") from None


@cache
def _zones() -> dict[str, str]:
    return {zone.lower(): zone for zone in available_timezones()}
