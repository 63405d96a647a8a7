from contextlib import suppress
from dataclasses import replace

from safelight.access import Caller, own_organisation, require_managing
from safelight.access.permissions import Permission
from safelight.foundation import clock, ids, once
from safelight.foundation.errors import Conflict, Forbidden, Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.accounts import NO_CAP, Cap, Credential, CredentialKind, Role, User
from safelight.stores import accounts as store
from safelight.stores import audit
from safelight.usecases.accounts import admins, credentials, linking, profiles, staff_credentials
from safelight.usecases.accounts.credentials import Issued


@immutable(kw_only=True)
class MemberEdit:
    """None leaves a field as it is."""

    first_name: str | None = None
    last_name: str | None = None
    email: str | None = None
    role: Role | None = None
    active: bool | None = None
    cognito_sub: str | None = None


@retry_when_stale
def add(
    caller: Caller,
    organisation_id: int,
    first_name: str,
    last_name: str,
    email: str,
    role: Role,
    cognito_sub: str = "",
    active: bool = True,
    cap: Cap = NO_CAP,
) -> User:
    require_managing(caller, organisation_id, role)
    if made := once.recall(store.users):
        return made
    _require_free(organisation_id, email)
    user = User(
        id=ids.new_id(),
        organisation_id=organisation_id,
        first_name=first_name,
        last_name=last_name,
        email=email,
        role=role,
        active=active,
        cognito_sub=cognito_sub,
        cap=cap,
        created_at=clock.now(),
    )
    added = audit.record(caller.actor, organisation_id, "member.added", user.id)
    return store.save_user(user, None, added, *linking.relink(None, user), *once.receipt(store.users, user))


def list_all(caller: Caller, organisation_id: int) -> list[User]:
    """The staff."""
    caller.require(Permission.MEMBER_READ, organisation_id)
    return sorted(store.members_of(organisation_id), key=lambda user: (user.created_at, user.id))


def list_app_users(
    caller: Caller, organisation_id: int, email_prefix: str, after: str | None, limit: int
) -> tuple[list[User], str | None]:
    """One page, and where the next starts. Their order and that place tell addresses, so it is for admins."""
    caller.require(Permission.MEMBER_MANAGE, organisation_id)
    if after and not after.startswith(email_prefix.lower()):
        raise Invalid("next: this is not from a listing with the same `email`")
    return store.app_users_of(organisation_id, email_prefix, after, limit)


def get(caller: Caller, user_id: int) -> User:
    user = profiles.known_to(caller, user_id)
    if user.id != caller.user_id:
        caller.require(Permission.MEMBER_READ, user.organisation_id)
    return user


@retry_when_stale
def edit(caller: Caller, user_id: int, changes: MemberEdit) -> User:
    user = _managed_by(caller, user_id)
    edited = replace(user, **{name: value for name, value in vars(changes).items() if value is not None})
    if edited == user:
        return user
    if (edited.role, edited.active, edited.cognito_sub) != (user.role, user.active, user.cognito_sub):
        require_managing(caller, user.organisation_id, edited.role)
    if edited.active and not user.active:
        edited = replace(edited, reactivations=user.reactivations + 1)
    if edited.email.lower() != user.email.lower():
        if not caller.is_staff:  # A 409 would tell them who else has an account.
            raise Forbidden("email: only admins of the organisation may change a user's address")
        _require_free(user.organisation_id, edited.email)
    entries = (
        audit.record(caller.actor, user.organisation_id, action, user.id) for action in _actions(user, edited)
    )
    return store.save_user(
        edited, user, *linking.relink(user, edited), *_keep_an_admin(user, edited), *entries
    )


def issue_token(caller: Caller, user_id: int, name: str = "", expires_at: float | None = None) -> Issued:
    return staff_credentials.issue(caller, _managed_by(caller, user_id), name, expires_at)


def list_tokens(caller: Caller, user_id: int) -> list[Credential]:
    return credentials.held_by(CredentialKind.TOKEN, _managed_by(caller, user_id).id)


def revoke_token(caller: Caller, user_id: int, token_id: str) -> None:
    staff_credentials.revoke(caller, _managed_by(caller, user_id), token_id)


def roles_managed_by(caller: Caller) -> list[Role]:
    roles = []
    for role in Role:
        with suppress(Forbidden):
            require_managing(caller, own_organisation(caller), role)
            roles.append(role)
    return roles


def _managed_by(caller: Caller, user_id: int) -> User:
    user = profiles.known_to(caller, user_id)
    if user.id != caller.user_id:
        require_managing(caller, user.organisation_id, user.role)
    return user


def _require_free(organisation_id: int, email: str) -> None:
    if store.has_member_with(organisation_id, email):
        raise Conflict(f"email: another member already has {email}")


def _keep_an_admin(before: User, after: User) -> list[Write]:
    if not before.is_active_admin:
        return []
    if not after.is_active_admin:
        return [admins.keep_one(before.organisation_id, losing=before)]
    loses_sign_in = before.cognito_sub not in ("", after.cognito_sub)
    return [admins.keep_one_without_sign_in(before)] if loses_sign_in else []


def _actions(before: User, after: User) -> list[str]:
    happened = {
        "member.changed": any(
            getattr(before, name) != getattr(after, name) for name in ("first_name", "last_name", "email")
        ),
        "member.role_changed": before.role is not after.role,
        "member.deactivated": before.active and not after.active,
        "member.reactivated": after.active and not before.active,
        "member.sign_in_changed": before.cognito_sub != after.cognito_sub,
    }
    return [action for action, did in happened.items() if did]
