from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

from safelight.foundation import clock, ids, jobs
from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write, commit
from safelight.model.accounts import (
    CognitoOwner,
    Credential,
    CredentialKind,
    Identity,
    Organisation,
    Role,
    User,
)
from safelight.model.feed import RevisitShares


@immutable(kw_only=True)
class _Membership(Record):
    """Lists an organisation's members, and keeps their email addresses distinct."""

    organisation_id: int
    email: str
    user_id: int
    is_staff: bool = True
    """An app's users are listed apart, so that listing the staff reads none of their many rows."""

    @classmethod
    def of(cls, user: User) -> "_Membership":
        return cls(
            organisation_id=user.organisation_id, email=user.email, user_id=user.id, is_staff=user.is_staff
        )

    @property
    def key(self) -> Key:
        return _membership_key(self.organisation_id, self.email or f"#{self.user_id}", is_staff=self.is_staff)


@immutable(kw_only=True)
class _Holding(Record):
    """Finds a credential from its holder, where a request finds it from its secret."""

    kind: CredentialKind
    holder: str
    credential_id: str
    secret_hash: str


@immutable(kw_only=True)
class _SignIn(Record):
    """Leads from a Cognito user to the one member that they are."""

    cognito_sub: str
    user_id: int


@immutable(kw_only=True)
class _Person(Record):
    """Leads from an issuer's user to the member that they are in one organisation."""

    at: Key
    user_id: int


@immutable(kw_only=True)
class _Erased(Record):
    """Keeps the token that an erased member still has from making them anew."""

    at: Key
    erased_at: float


def _person_key(organisation_id: int, identity: Identity, *, is_erased: bool = False) -> Key:
    digest = ids.hash_of(f"{len(identity.issuer)} {identity.issuer} {identity.sub}")
    return Key(f"person#{organisation_id}#h{digest}", "erased" if is_erased else "-")


def _membership_key(organisation_id: int, email: str = "-", *, is_staff: bool) -> Key:
    return Key(f"{'members' if is_staff else 'app-users'}#{organisation_id}", email.lower())


def _holding_key(kind: CredentialKind, holder: str, credential_id: str = "-") -> Key:
    return Key(f"held#{kind}#{holder}", credential_id)


organisations = Rows(
    Table.ACCOUNTS, Organisation, lambda organisation: Key(f"organisation#{organisation.id}")
)
users = Rows(Table.ACCOUNTS, User, lambda user: Key(f"user#{user.id}"))
_memberships = Rows(Table.ACCOUNTS, _Membership, lambda row: row.key)
_sign_ins = Rows(Table.ACCOUNTS, _SignIn, lambda row: Key(f"cognito#{row.cognito_sub}"))
_people = Rows(Table.ACCOUNTS, _Person, lambda row: row.at)
_erased = Rows(Table.ACCOUNTS, _Erased, lambda row: row.at, lambda row: row.erased_at + clock.DAY)
cognito_owners = Rows(Table.ACCOUNTS, CognitoOwner, lambda row: Key(f"cognito#{row.cognito_sub}", "owner"))
credentials = Rows(Table.ACCOUNTS, Credential, lambda credential: Key(f"secret#{credential.secret_hash}"))
_holdings = Rows(Table.ACCOUNTS, _Holding, lambda row: _holding_key(row.kind, row.holder, row.credential_id))


def find_organisation(organisation_id: int) -> Organisation | None:
    return organisations.get(Key(f"organisation#{organisation_id}"))


def find_organisations(organisation_ids: Iterable[int]) -> list[Organisation]:
    return organisations.get_many(Key(f"organisation#{each}") for each in organisation_ids)


def find_user(user_id: int) -> User | None:
    return users.get(Key(f"user#{user_id}"))


def find_users(user_ids: Iterable[int]) -> dict[int, User]:
    return {user.id: user for user in users.get_many(Key(f"user#{user_id}") for user_id in user_ids)}


def members_of(organisation_id: int) -> list[User]:
    """The staff. `app_users_of` lists the others."""
    rows = _memberships.query(_membership_key(organisation_id, is_staff=True).partition)
    return list(find_users(row.user_id for row in rows).values())


def app_users_of(
    organisation_id: int, email_prefix: str, after: str | None, limit: int
) -> tuple[list[User], str | None]:
    """One page in the order of their addresses, and the `after` of the next."""
    partition = _membership_key(organisation_id, is_staff=False).partition
    listed = _memberships.query(partition, prefix=email_prefix.lower(), after=after, expect=limit + 1)
    rows = list(islice(listed, limit + 1))
    page = list(find_users(row.user_id for row in rows[:limit]).values())
    return page, rows[limit - 1].key.sort if len(rows) > limit else None


def has_member_with(organisation_id: int, email: str) -> bool:
    return _membership_with(organisation_id, email) is not None


def find_member_with(organisation_id: int, email: str) -> User | None:
    row = _membership_with(organisation_id, email)
    return find_user(row.user_id) if row else None


def _membership_with(organisation_id: int, email: str) -> _Membership | None:
    """In any role."""
    keys = (_membership_key(organisation_id, email, is_staff=is_staff) for is_staff in (True, False))
    return next(iter(_memberships.get_many(keys)), None)


def user_id_for(cognito_sub: str) -> int | None:
    row = _sign_ins.get(Key(f"cognito#{cognito_sub}"))
    return row.user_id if row else None


def find_person(organisation_id: int, identity: Identity) -> User | None:
    row = _people.get(_person_key(organisation_id, identity))
    return find_user(row.user_id) if row else None


def when_erased(organisation_id: int, identity: Identity) -> float | None:
    """It is remembered for a day."""
    row = _erased.get(_person_key(organisation_id, identity, is_erased=True))
    return row.erased_at if row and clock.now() < row.erased_at + clock.DAY else None


def find_cognito_owner(cognito_sub: str) -> CognitoOwner | None:
    return cognito_owners.get(Key(f"cognito#{cognito_sub}", "owner"))


def save_user(user: User, before: User | None = None, *also: Write) -> User:
    writes = list(also)
    old_sub = before.cognito_sub if before else ""
    if old_sub and old_sub != user.cognito_sub:
        writes.append(_sign_ins.remove(Key(f"cognito#{old_sub}")))
    if user.cognito_sub and user.cognito_sub != old_sub:
        writes.append(_sign_ins.put(_SignIn(cognito_sub=user.cognito_sub, user_id=user.id)))
    if user.identity and before is None:
        writes.append(
            _people.put(_Person(at=_person_key(user.organisation_id, user.identity), user_id=user.id))
        )
    if before and (before.active, before.role is Role.ADMIN) != (user.active, user.role is Role.ADMIN):
        writes.append(jobs.schedule(RevisitShares(user.id)))
    return users.save(user, *writes, *_relisting(before, user))


def _relisting(before: User | None, user: User) -> list[Write]:
    """These fail if someone in either list has the address."""
    old_key, new = _Membership.of(before).key if before else None, _Membership.of(user)
    if old_key == new.key:
        return []
    writes: list[Write] = [_memberships.put(new)]
    if old_key:
        writes.append(_memberships.remove(old_key))
    if (in_other_list := replace(new, is_staff=not new.is_staff)).key != old_key:
        writes.append(_memberships.unchanged(in_other_list))
    return writes


def delete_user(user: User, *also: Write) -> None:
    writes = [users.delete(user), _memberships.remove(_Membership.of(user).key)]
    if user.cognito_sub:
        partition = f"cognito#{user.cognito_sub}"
        writes += [_sign_ins.remove(Key(partition)), cognito_owners.remove(Key(partition, "owner"))]
    if user.identity:
        note = _Erased(
            at=_person_key(user.organisation_id, user.identity, is_erased=True), erased_at=clock.now()
        )
        writes += [_people.remove(_person_key(user.organisation_id, user.identity)), _erased.overwrite(note)]
    commit(*writes, *also)


def find_credential(secret_hash: str) -> Credential | None:
    return credentials.get(Key(f"secret#{secret_hash}"))


def find_held(kind: CredentialKind, holder: str, credential_id: str) -> Credential | None:
    holding = _holdings.get(_holding_key(kind, holder, credential_id))
    return find_credential(holding.secret_hash) if holding else None


def credentials_of(kind: CredentialKind, holder: str) -> list[Credential]:
    rows = _holdings.query(_holding_key(kind, holder).partition)
    return credentials.get_many(Key(f"secret#{row.secret_hash}") for row in rows)


def add_credential(credential: Credential) -> list[Write]:
    holding = _Holding(
        kind=credential.kind,
        holder=credential.holder,
        credential_id=credential.id,
        secret_hash=credential.secret_hash,
    )
    return [credentials.put(credential), _holdings.overwrite(holding)]


def remove_credential(credential: Credential) -> list[Write]:
    """Their transaction is `Stale` if it has been revoked meanwhile."""
    key = _holding_key(credential.kind, credential.holder, credential.id)
    return [credentials.delete(credential), _holdings.remove(key)]


def delete_credential(kind: CredentialKind, holder: str, credential_id: str) -> bool:
    key = _holding_key(kind, holder, credential_id)
    holding = _holdings.get(key)
    if holding:
        commit(_holdings.remove(key), credentials.remove(Key(f"secret#{holding.secret_hash}")))
    return holding is not None
