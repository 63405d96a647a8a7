"""An organisation always keeps a way in for an admin, and one that will not expire."""

from collections.abc import Iterable, Iterator
from itertools import islice

from safelight.foundation.errors import Conflict, found
from safelight.foundation.storage import Write
from safelight.model.accounts import Credential, CredentialKind, User
from safelight.stores import accounts as store
from safelight.usecases.accounts import linking


def keep_one(organisation_id: int, losing: User | Credential) -> Write:
    """Commit this with the loss. It rewrites the organisation, so two losses at once can't both go unseen."""
    organisation = found(store.find_organisation(organisation_id), "Organisation")
    if _is_way_in(losing) and not any(_lasting_ways_in(organisation_id, losing)):
        what = "admin" if isinstance(losing, User) else "admin credential"
        raise Conflict(
            f"This is the organisation's last {what}. "
            "First issue an API key with no limit, or a token for another admin, that does not expire"
        )
    return store.organisations.put(organisation)


def last_among(organisation_id: int, held: Iterable[Credential]) -> set[str]:
    """The ids of those that `keep_one` would refuse to lose."""
    first_two = {each.id for each in islice(_lasting_ways_in(organisation_id, None), 2)}
    return {each.id for each in held if first_two <= {each.id} and _is_way_in(each)}


def _is_way_in(losing: User | Credential) -> bool:
    if isinstance(losing, User):
        return losing.is_active_admin
    if losing.has_expired or losing.permissions is not None:
        return False
    holder = store.find_user(int(losing.holder)) if losing.kind is CredentialKind.TOKEN else None
    return losing.kind is CredentialKind.KEY or (holder is not None and holder.is_active_admin)


def _lasting_ways_in(organisation_id: int, losing: User | Credential | None) -> Iterator[User | Credential]:
    lost_id = losing.id if losing else None

    def lasting(kind: CredentialKind, holder: int) -> Iterator[Credential]:
        held = store.credentials_of(kind, str(holder))
        return (
            each
            for each in held
            if each.expires_at is None and each.permissions is None and each.id != lost_id
        )

    yield from lasting(CredentialKind.KEY, organisation_id)
    for user in store.members_of(organisation_id):
        if user.is_active_admin and user.id != lost_id:
            if user.cognito_sub and linking.has_pool():
                yield user
            yield from lasting(CredentialKind.TOKEN, user.id)


def keep_one_without_sign_in(user: User) -> Write:
    """For an admin who loses their Cognito user, but keeps their tokens."""
    organisation = found(store.find_organisation(user.organisation_id), "Organisation")
    if any(token.expires_at is None for token in store.credentials_of(CredentialKind.TOKEN, str(user.id))):
        return store.organisations.put(organisation)
    return keep_one(user.organisation_id, user)
