"""Apps that sign members in with OAuth, and what each member has allowed them."""

import re
from dataclasses import replace
from typing import Annotated, Literal, Self
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field, StringConstraints

from safelight.model import oauth as model
from safelight.usecases.oauth import apps, authorisations
from safelight.web import Id, Incoming, Name, Outgoing, Router, Who, caller
from safelight.web.plain import plain_date
from safelight.web.wire import AnyCase

router = Router()

# A browser would run or open these itself, on the page that holds the member's credential.
_NOT_AN_APP = ("javascript", "data", "vbscript", "file", "blob", "about", "filesystem", "view-source")
_ADDRESS = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:/(?:[A-Za-z0-9._~:/?@!$&'()*+,;=\[\]-]|%[0-9A-Fa-f]{2})+")


def _check_redirect(address: str) -> str:
    from oauthlib.uri_validate import is_absolute_uri  # Slow to import, and seldom needed.

    if not _ADDRESS.fullmatch(address) or not is_absolute_uri(address):
        raise ValueError("this must be a full address with no # part, such as https://example.com/callback")
    parts = urlsplit(address)
    if parts.scheme in _NOT_AN_APP or (parts.scheme in ("http", "https") and not parts.hostname):
        raise ValueError("this must be a web address, or use a mobile app's own scheme")
    if "*" in parts.netloc or parts.path.endswith("*"):
        raise ValueError("addresses match exactly, so * has no meaning")
    return address


RedirectUri = Annotated[str, StringConstraints(max_length=2000), AfterValidator(_check_redirect)]


WithoutMember = Literal["none", "read", "write"]
_OWN_SCOPES: dict[WithoutMember, model.Scope | None] = {
    "none": None,
    "read": model.Scope.READ,
    "write": model.Scope.WRITE,
}


class _Settings(Incoming):
    redirect_uris: list[RedirectUri] = Field(
        default=[], max_length=20, examples=[["https://example.com/back"]]
    )
    needs_secret: bool = Field(
        default=False, description="Whether even a request with PKCE needs the secret."
    )
    without_member: Annotated[WithoutMember, AnyCase] = Field(
        default="none", description="What it may do by the client credentials grant."
    )


class NewApp(_Settings):
    name: Name


class AppEdit(_Settings):
    """A field that is left out stays as it is."""

    name: Name | None = None

    def apply(self, app: model.App) -> model.App:
        sent = self.model_fields_set
        return replace(
            app,
            name=self.name or app.name,
            redirect_uris=tuple(dict.fromkeys(self.redirect_uris))
            if "redirect_uris" in sent
            else app.redirect_uris,
            needs_secret=self.needs_secret if "needs_secret" in sent else app.needs_secret,
            own_scope=_OWN_SCOPES[self.without_member] if "without_member" in sent else app.own_scope,
        )


class App(Outgoing):
    client_id: str
    name: str
    redirect_uris: list[str]
    needs_secret: bool
    without_member: WithoutMember
    created_date: str

    @classmethod
    def of(cls, app: model.App, **secret: str) -> Self:
        return cls(
            client_id=app.client_id,
            name=app.name,
            redirect_uris=list(app.redirect_uris),
            needs_secret=app.needs_secret,
            without_member=next(name for name, scope in _OWN_SCOPES.items() if scope == app.own_scope),
            created_date=plain_date(app.created_at),
            **secret,
        )


class RegisteredApp(App):
    client_secret: str


class Authorisation(Outgoing):
    id: str
    client_id: str
    name: str
    scope: str
    access: Literal["profile", "read", "write"]
    created_date: str
    token_ids: list[str | None] = Field(
        description="The member's tokens with which they allowed it. It is shut out once all are revoked. "
        "Null stands for a consent that revoking no token ends"
    )

    @classmethod
    def of(cls, app: model.App, consents: list[model.Authorisation]) -> Self:
        allowed = consents[0]
        return cls(
            id=allowed.id,
            client_id=app.client_id,
            name=app.name,
            scope=" ".join(allowed.scopes),
            access=model.Scope.of(allowed.scopes).name.lower(),
            created_date=plain_date(allowed.created_at),
            token_ids=list(dict.fromkeys(each.token_id for each in consents)),
        )


@router.post("/v1/organisations/<organisation_id>/apps", Who.STAFF, status=201, returns_secret=True)
def register_app(organisation_id: Id, body: NewApp) -> RegisteredApp:
    """Register an OAuth client. Its secret is shown only this once.

    Only admins register and manage apps, and an organisation has at most 100.
    """
    registered = apps.register(
        caller(),
        organisation_id,
        body.name,
        body.redirect_uris,
        body.needs_secret,
        _OWN_SCOPES[body.without_member],
    )
    return RegisteredApp.of(registered.app, client_secret=registered.secret)


@router.get("/v1/organisations/<organisation_id>/apps", Who.STAFF)
def list_apps(organisation_id: Id) -> list[App]:
    return [App.of(app) for app in apps.list_all(caller(), organisation_id)]


@router.put("/v1/organisations/<organisation_id>/apps/<client_id>", Who.STAFF)
def edit_app(organisation_id: Id, client_id: str, body: AppEdit) -> App:
    """Change an app. That ends the tokens with which it acts without a member."""
    return App.of(apps.change(caller(), organisation_id, client_id, body.apply))


@router.delete("/v1/organisations/<organisation_id>/apps/<client_id>", Who.STAFF, status=204)
def revoke_app(organisation_id: Id, client_id: str) -> None:
    """Revoke an app, and with it every token that it was given."""
    apps.revoke(caller(), organisation_id, client_id)


@router.get("/v1/users/<user_id>/authorisations", Who.ACCOUNT)
def list_authorisations(user_id: Id) -> list[Authorisation]:
    """List the apps that a member has allowed, each once, with the most that it may do."""
    return [Authorisation.of(*each) for each in authorisations.list_all(caller(), user_id)]


@router.delete("/v1/users/<user_id>/authorisations/<authorisation_id>", Who.ACCOUNT, status=204)
def end_authorisation(user_id: Id, authorisation_id: str) -> None:
    """Shut an app out. The tokens of all the member's consents to it stop working at once."""
    authorisations.withdraw(caller(), user_id, authorisation_id)
