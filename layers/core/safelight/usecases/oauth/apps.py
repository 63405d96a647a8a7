"""Registers, lists and revokes an organisation's apps."""

from collections.abc import Callable, Iterable

from safelight.access import Caller, Permission, require_no_more
from safelight.foundation import clock, once
from safelight.foundation.errors import Conflict, Invalid, NotFound
from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.oauth import App, Scope
from safelight.stores import audit
from safelight.stores import oauth as store

MOST_APPS = 100


@immutable
class Registered:
    """A new app, at the only moment when its secret is known."""

    app: App
    secret: str


@retry_when_stale
def register(
    caller: Caller,
    organisation_id: int,
    name: str,
    redirect_uris: Iterable[str],
    needs_secret: bool = False,
    own_scope: Scope | None = None,
) -> Registered:
    _require_managing(caller, organisation_id)
    if made := once.recall(store.apps):
        return _again(made)
    if len(store.apps_of(organisation_id)) >= MOST_APPS:
        raise Invalid(f"An organisation has at most {MOST_APPS} apps. Revoke one first")
    client_id = store.new_client_id(organisation_id)
    secret = _secret_of(client_id)
    app = App(
        client_id=client_id,
        organisation_id=organisation_id,
        name=name,
        redirect_uris=tuple(dict.fromkeys(redirect_uris)),
        secret_hash=hash_of(secret),
        needs_secret=needs_secret,
        own_scope=own_scope,
        created_at=clock.now(),
    )
    _check(app)
    noted = audit.record(caller.actor, organisation_id, "app.registered", app.client_id, app.name)
    return Registered(store.apps.save(app, noted, *once.receipt(store.apps, app)), secret)


def list_all(caller: Caller, organisation_id: int) -> list[App]:
    caller.require(Permission.KEY_MANAGE, organisation_id)
    return sorted(store.apps_of(organisation_id), key=lambda app: app.created_at)


@retry_when_stale
def change(caller: Caller, organisation_id: int, client_id: str, edit: Callable[[App], App]) -> App:
    app = _managed(caller, organisation_id, client_id)
    changed = edit(app)
    if changed == app:
        return app
    _check(changed)
    return store.apps.save(
        changed, audit.record(caller.actor, organisation_id, "app.changed", client_id, changed.name)
    )


@retry_when_stale
def revoke(caller: Caller, organisation_id: int, client_id: str) -> None:
    """Its tokens end with it, as each request looks for the app."""
    app = _managed(caller, organisation_id, client_id)
    noted = audit.record(caller.actor, organisation_id, "app.revoked", client_id, app.name)
    commit(store.apps.delete(app), noted)


def _require_managing(caller: Caller, organisation_id: int) -> None:
    caller.require(Permission.KEY_MANAGE, organisation_id)
    require_no_more(caller, frozenset(Permission), "An app")


def _managed(caller: Caller, organisation_id: int, client_id: str) -> App:
    _require_managing(caller, organisation_id)
    app = store.find_app(client_id)
    if app is None or app.organisation_id != organisation_id:
        raise NotFound("App not found")
    return app


def _check(app: App) -> None:
    if not (app.redirect_uris or app.own_scope):
        raise Invalid("redirect_uris: an app needs at least one, unless it may act `without_member`")


def _secret_of(client_id: str) -> str:
    return f"sl_app_{once.secret_for(client_id)}"


def _again(app: App) -> Registered:
    secret = _secret_of(app.client_id)
    if hash_of(secret) != app.secret_hash:
        raise Conflict(f"This Idempotency-Key registered the app {app.client_id}, with another credential")
    return Registered(app, secret)
