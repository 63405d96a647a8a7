from dataclasses import replace
from typing import Annotated, Self

from pydantic import AfterValidator, Field, WithJsonSchema

from safelight.access import Caller, may_see_contact, own_organisation
from safelight.access.permissions import GRANTS, Permission, codes_of
from safelight.foundation import ids
from safelight.foundation.errors import Invalid
from safelight.model.accounts import NO_CAP, Cap, Credential, Organisation, Role, User
from safelight.usecases.accounts import admins
from safelight.usecases.accounts.members import MemberEdit, roles_managed_by
from safelight.web import Name, Outgoing, Text, caller, optional
from safelight.web.plain import plain_date

from .restrictions import Strict, Wary

_YEAR_3000 = 32_503_680_000


def _check_email(address: str) -> str:
    name, _, domain = address.rpartition("@")
    if not name or not domain or any(character.isspace() for character in address):
        raise ValueError("this is not an email address")
    return address


def _names_of(role: Role | None) -> list[str]:
    return codes_of(GRANTS[role]) if role else []


def _whole_seconds(moment: float) -> int:
    if moment >= _YEAR_3000:
        raise ValueError("this must be in seconds, not milliseconds, since 1970")
    return int(moment)


Email = Annotated[Name, AfterValidator(_check_email)]
Limit = Annotated[int, Field(ge=0, lt=ids.ID_LIMIT)]


class CapChanges(Strict):
    """Null lifts a limit, and one that is left out stays."""

    photos: Limit | None = None
    bytes: Limit | None = None


class NewOrganisation(Wary):
    name: Name
    timezone: Text = "UTC"


class NewMember(Wary):
    first_name: Name
    last_name: Text = ""
    email: Email
    role: Role = Role.MEMBER
    cognito_sub: Text = ""
    active: bool = True
    cap: CapChanges | None = Field(default=None, description="The most that they may store")

    def to_cap(self) -> Cap:
        return Cap(self.cap.photos, self.cap.bytes) if self.cap else NO_CAP


class MemberChanges(Wary):
    first_name: Name | None = None
    last_name: Text | None = None
    email: Email | None = None
    role: Role | None = None
    active: bool | None = Field(
        default=None,
        description="False stops all of their tokens until it is set back, and changes nothing else",
    )
    cognito_sub: Text | None = None
    permissions: list[str] | None = Field(
        default=None, description="They follow from the role, and can't be set"
    )

    def to_edit(self) -> MemberEdit:
        """What `/v1/me` answers may be sent back as it is."""
        if self.permissions is not None and set(self.permissions) != set(_names_of(self.role)):
            raise Invalid("permissions: these follow from `role`, and can't be set")
        return MemberEdit(**self.model_dump(exclude={"permissions"}))


class NewCredential(Strict):
    """Any other field is 400."""

    name: Text = ""
    expires: Annotated[float, AfterValidator(_whole_seconds)] | None = Field(
        default=None,
        description="In Unix seconds. By default it ends when the caller's credential does, if ever. It "
        "can't end later than that",
    )


def _check_permission(code: str) -> str:
    if code.upper() not in Permission.__members__:
        raise ValueError(
            f"there is no permission {code[:40]!r}. There are: {', '.join(codes_of(Permission))}"
        )
    return code


class NewKey(NewCredential):
    """Any other field is 400."""

    permissions: list[
        Annotated[Text, AfterValidator(_check_permission), WithJsonSchema({"enum": codes_of(Permission)})]
    ] = Field(
        default_factory=list,
        min_length=1,
        description="All that it may do. By default, whatever the caller may",
    )


class OrganisationBody(Outgoing):
    id: str
    name: str
    timezone: str
    erase_at: int | None = optional()

    @classmethod
    def of(cls, organisation: Organisation, **more: str) -> Self:
        erase_at = int(organisation.erase_at) if organisation.erase_at else None
        return cls(
            id=str(organisation.id),
            name=organisation.name,
            timezone=organisation.timezone,
            erase_at=erase_at,
            **more,
        )


class FoundedOrganisation(OrganisationBody):
    api_key: str


class IdentityBody(Outgoing):
    """Who they are to the issuer through which they joined."""

    issuer: str
    sub: str


class Member(Outgoing):
    id: str
    organisation_id: str
    first_name: str
    last_name: str
    email: str | None = Field(description="Shown only to that member and to admins")
    role: Role
    active: bool
    cognito_sub: str | None
    created_date: str
    identity: IdentityBody | None = optional()

    @classmethod
    def of(cls, user: User) -> Self:
        shows_contact = may_see_contact(caller(), user)
        return cls(
            id=str(user.id),
            organisation_id=str(user.organisation_id),
            first_name=user.first_name,
            last_name=user.last_name,
            email=(user.email or None) if shows_contact else None,
            cognito_sub=(user.cognito_sub or None) if shows_contact else None,
            identity=IdentityBody(**user.identity._asdict()) if user.identity and shows_contact else None,
            role=user.role,
            active=user.active,
            created_date=plain_date(user.created_at),
        )


class OwnCredential(Outgoing):
    """The credential that this request came with. An app's token has none."""

    id: str | None = Field(description="As the list of keys or tokens has it. Null for an issuer's token")
    expires: int | None = Field(description="In Unix seconds. No key or token that it issues lasts longer")
    limited: bool = Field(description="Whether it is an API key with `permissions` of its own")
    manages_roles: list[Role] = Field(description="The roles whose members it may add, change and erase")

    @classmethod
    def of(cls, caller: Caller) -> Self:
        return cls(
            id=caller.credential_id,
            expires=int(caller.expires_at) if caller.expires_at else None,
            limited=caller.limit is not None,
            manages_roles=roles_managed_by(caller),
        )


class Me(Outgoing):
    """An API key has no user of its own, so its personal fields are null."""

    id: str | None = None
    organisation_id: str
    first_name: str | None = None
    last_name: str | None = None
    email: str | None = None
    role: Role = Role.ADMIN
    active: bool = True
    cognito_sub: str | None = None
    created_date: str | None = None
    identity: IdentityBody | None = optional()
    organisation: OrganisationBody
    permissions: list[str] = Field(default=[], description="What the role may do, such as `brand_edit`")
    credential: OwnCredential | None = optional()

    @classmethod
    def of(cls, user: User | None, organisation: Organisation) -> Self:
        member = Member.of(user).model_dump() if user else {"organisation_id": str(organisation.id)}
        limit = caller().limit
        permissions = _names_of(user.role if user else Role.ADMIN) if limit is None else codes_of(limit)
        if user and not user.is_staff:
            organisation = replace(organisation, erase_at=None)  # That is the staff's news to break.
        return cls(
            **member,
            organisation=OrganisationBody.of(organisation),
            permissions=permissions,
            credential=None if caller().scope else OwnCredential.of(caller()),
        )


class CredentialBody(Outgoing):
    id: str
    name: str
    created_date: str
    expires: int | None = optional()
    permissions: list[str] | None = optional()

    @classmethod
    def of(cls, credential: Credential, **secret: str) -> Self:
        return cls(
            id=credential.id,
            name=credential.name,
            created_date=plain_date(credential.created_at),
            expires=int(credential.expires_at) if credential.expires_at else None,
            permissions=None if credential.permissions is None else list(credential.permissions),
            **secret,
        )


class ListedCredential(CredentialBody):
    last_way_in: bool | None = Field(
        default=None,
        exclude_if=lambda value: not value,
        description="True if admins have no other lasting way in, so that revoking it is 409",
    )

    @classmethod
    def all_of(cls, credentials: list[Credential]) -> list[Self]:
        last = admins.last_among(own_organisation(caller()), credentials)
        return [cls.of(each).model_copy(update={"last_way_in": each.id in last}) for each in credentials]


class IssuedToken(CredentialBody):
    token: str


class IssuedKey(CredentialBody):
    api_key: str
