"""What a member has allowed: seeing it, and ending it."""

from typing import NamedTuple

from safelight import access
from safelight.access import Caller
from safelight.foundation.errors import found
from safelight.foundation.storage import Write, commit, commit_each
from safelight.model.accounts import User
from safelight.model.audit import SYSTEM, Actor
from safelight.model.oauth import App, Authorisation, Scope
from safelight.stores import audit
from safelight.stores import oauth as store
from safelight.usecases.accounts import app_tokens, profiles


class AllowedApp(NamedTuple):
    app: App
    consents: list[Authorisation]
    """The one that allows it most comes first."""


def list_all(caller: Caller, user_id: int) -> list[AllowedApp]:
    """Consents that have ended are left out, and expire by themselves."""
    user = _managed_by(caller, user_id)
    apps = {app.client_id: app for app in store.apps_of(user.organisation_id)}
    widest_first = sorted(
        store.authorisations_of(user.id), key=lambda each: (-Scope.of(each.scopes), each.created_at)
    )
    consents: dict[str, list[Authorisation]] = {}
    for each in widest_first:
        if each.client_id in apps and not each.has_expired and app_tokens.stands(each, user):
            consents.setdefault(each.client_id, []).append(each)
    listed = (AllowedApp(apps[client_id], given) for client_id, given in consents.items())
    return sorted(listed, key=lambda each: each.consents[0].created_at)


def withdraw(caller: Caller, user_id: int, authorisation_id: str) -> None:
    """Shuts its app out, however often the member has allowed it."""
    user = _managed_by(caller, user_id)
    named = found(store.find_authorisation(user.id, authorisation_id), "Authorisation")
    commit_each(
        store.authorisations.remove(store.authorisations.key(each))
        for each in store.authorisations_of(user.id)
        if each.client_id == named.client_id and each.id != named.id
    )
    end(named, caller.actor)  # Last, so that a request that failed midway can be sent again.


def end(allowed: Authorisation, actor: Actor, *also: Write) -> None:
    app = store.find_app(allowed.client_id)
    commit(
        store.authorisations.remove(store.authorisations.key(allowed)),
        audit.record(
            actor, allowed.organisation_id, "authorisation.ended", allowed.id, app.name if app else None
        ),
        *also,
    )


def note_reuse(allowed: Authorisation, app: App) -> None:
    """A spent refresh token came back. If it needs no secret, either of its two holders may be a thief.

    With the app's secret, it came from one of the app's own workers that had fallen behind.
    """
    noted = audit.record(SYSTEM, allowed.organisation_id, "authorisation.token_reused", allowed.id, app.name)
    if allowed.without_secret:
        end(allowed, SYSTEM, noted)
    else:
        commit(noted)


def _managed_by(caller: Caller, user_id: int) -> User:
    user = profiles.known_to(caller, user_id)
    access.require_self_or_admin(caller, user)
    return user
