from dataclasses import field
from functools import cached_property
from typing import Self

from safelight.access.permissions import GRANTS, Permission, who_may
from safelight.access.purchases import Purchase
from safelight.foundation.errors import Forbidden, Refusal, Unauthenticated
from safelight.foundation.immutable import immutable
from safelight.model.accounts import Credential, Role, User
from safelight.model.audit import Actor, ActorKind
from safelight.model.oauth import App, Scope

_NEVER_FOR_APPS = {
    Permission.KEY_MANAGE,
    Permission.MEMBER_MANAGE,
    Permission.MONEY_MANAGE,
    Permission.CODE_READ,
    Permission.WEBHOOK_MANAGE,
    Permission.IMPORT_MANAGE,
}


@immutable(kw_only=True)
class Caller:
    identity: str | None = None
    """Tells callers apart in logs, uploads and idempotency keys. None is the public."""
    organisation_id: int | None = None
    user: User | None = None
    is_admin: bool = False
    is_operator: bool = False
    purchase: Purchase | None = None
    credential_id: str | None = None
    """Which API key, app or pass this is."""
    via: str | None = None
    """The name of the API key or the app."""
    scope: Scope | None = None
    """How far an app may act, as the user or as itself. None is no app."""
    expires_at: float | None = None
    """When the API key or token ends. It can issue none that lasts longer."""
    pin_key: str | None = field(default=None, repr=False)
    """What a group's Pin was traded for. Its holder is the public, to whom that group is open."""
    limit: frozenset[Permission] | None = None
    """All that a limited API key may do."""

    @classmethod
    def member(cls, user: User) -> Self:
        return cls(
            identity=f"user:{user.id}",
            organisation_id=user.organisation_id,
            user=user,
            is_admin=user.role is Role.ADMIN,
        )

    @classmethod
    def api_key_of(cls, organisation_id: int, key_id: str | None = None) -> Self:
        """Without `key_id`, the organisation itself: as the owner of a list, or at the command line."""
        return cls(
            identity=f"key:{key_id}" if key_id else f"organisation:{organisation_id}",
            organisation_id=organisation_id,
            is_admin=True,
            credential_id=key_id,
        )

    @classmethod
    def app_itself(cls, app: App, scope: Scope) -> Self:
        """Like an API key, within what any app is denied."""
        return cls(
            identity=f"app:{app.client_id}",
            organisation_id=app.organisation_id,
            is_admin=True,
            credential_id=app.client_id,
            via=app.name,
            scope=scope,
        )

    @classmethod
    def buyer_with(cls, credential: Credential) -> Self:
        """For a pass that has yet to become an order."""
        photo_ids = None if credential.photo_ids is None else frozenset(credential.photo_ids)
        return cls(
            identity=f"pass:{credential.id}",
            purchase=Purchase(credential.holder, photo_ids, credential.secret_hash),
            credential_id=credential.id,
        )

    @property
    def first_identity(self) -> str | None:
        """What the first release stored, to which all of an organisation's API keys were one caller."""
        is_key = self.is_admin and not self.user and self.scope is None and self.limit is None
        return f"organisation:{self.organisation_id}" if is_key else self.identity

    @property
    def user_id(self) -> int | None:
        return self.user.id if self.user else None

    @property
    def role(self) -> Role | None:
        if self.is_admin:
            return Role.ADMIN
        return self.user.role if self.user else None

    @property
    def is_staff(self) -> bool:
        return self.role not in (None, Role.USER)

    @property
    def staff_of(self) -> int | None:
        """What the caller sees from inside. A `user`, or a key that may not read, has none."""
        return self.organisation_id if Permission.LIBRARY_READ in self.permissions else None

    @cached_property
    def permissions(self) -> frozenset[Permission]:
        granted = GRANTS[self.role] if self.role else frozenset()
        if self.limit is not None:
            return granted & self.limit
        return granted - _NEVER_FOR_APPS if self.scope else granted

    @property
    def actor(self) -> Actor:
        """How the audit trail names this caller."""
        if self.user:
            return Actor(ActorKind.USER, str(self.user.id), self.via)
        if self.scope:
            return Actor(ActorKind.APP, self.credential_id, self.via)
        if self.credential_id:
            kind = ActorKind.KEY if self.organisation_id else ActorKind.PASS
            return Actor(kind, self.credential_id, self.via)
        if self.is_operator:
            return Actor(ActorKind.OPERATOR)
        return Actor(ActorKind.SYSTEM if self.identity else ActorKind.PUBLIC)

    def may(self, permission: Permission, organisation_id: int) -> bool:
        return self.has_account_in(organisation_id) and permission in self.permissions

    def require(self, permission: Permission, organisation_id: int | None = None) -> int:
        """In that organisation, or else in the caller's own. Returns its id."""
        wanted = self.organisation_id if organisation_id is None else organisation_id
        if self.limit is not None and permission not in self.limit:
            raise Forbidden(f"This API key lacks the permission `{permission.code}`, to {permission.value}")
        if wanted is None or not self.may(permission, wanted):
            in_person = ", and never through an app" if self.scope and permission in _NEVER_FOR_APPS else ""
            raise self.refusal(who_may(permission) + in_person)
        return wanted

    def is_user(self, user_id: int | None) -> bool:
        return user_id is not None and self.user_id == user_id

    def has_account_in(self, organisation_id: int) -> bool:
        """In any role. That alone shows nothing of the organisation."""
        return self.organisation_id == organisation_id

    def belongs_to(self, organisation_id: int) -> bool:
        """As its staff. The role `user` is an outsider to all but its own photos and lists."""
        return self.staff_of == organisation_id

    def administers(self, organisation_id: int) -> bool:
        return self.is_admin and self.limit is None and self.belongs_to(organisation_id)

    def acts_for(self, organisation_id: int, user_id: int | None) -> bool:
        """Whether this is that user, or an admin of their organisation."""
        return self.administers(organisation_id) or self.is_user(user_id)

    def refusal(self, reason: str) -> Refusal:
        """401 for the public, who might have a credential to show; 403 for everyone else."""
        if self.identity is None:
            return Unauthenticated("This needs a credential: send `Authorization: Bearer <token>`")
        return Forbidden(reason if self.limit is None else f"{reason}. This API key has limited permissions")


PUBLIC = Caller()
