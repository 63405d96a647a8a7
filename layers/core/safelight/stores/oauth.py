"""An app's id names its organisation, and a token its member. So each is one row, in its owner's list."""

from safelight.foundation import ids
from safelight.foundation.declaration import Table
from safelight.foundation.storage import Key, Rows
from safelight.model.oauth import App, Authorisation, ClientToken

apps = Rows(Table.ACCOUNTS, App, lambda app: Key(f"apps#{app.organisation_id}", app.client_id))
authorisations = Rows(
    Table.ACCOUNTS,
    Authorisation,
    lambda allowed: Key(f"allowed#{allowed.user_id}", allowed.id),
    expires=lambda allowed: allowed.expires_at,
)
client_tokens = Rows(
    Table.ACCOUNTS,
    ClientToken,
    lambda token: Key(f"client-token#{token.secret_hash}"),
    expires=lambda token: token.expires_at,
)


def find_client_token(secret: str) -> ClientToken | None:
    return client_tokens.get(Key(f"client-token#{ids.hash_of(secret)}"))


def new_client_id(organisation_id: int) -> str:
    return f"{organisation_id}-{ids.new_token()}"


def find_app(client_id: str) -> App | None:
    organisation, _, token = client_id.partition("-")
    organisation_id = ids.parse_id(organisation)
    return (
        apps.get(Key(f"apps#{organisation_id}", client_id))
        if organisation_id and ids.is_token(token)
        else None
    )


def apps_of(organisation_id: int) -> list[App]:
    return list(apps.query(f"apps#{organisation_id}"))


def find_authorisation(user_id: int, authorisation_id: str) -> Authorisation | None:
    if not ids.is_token(authorisation_id):
        return None
    return authorisations.get(Key(f"allowed#{user_id}", authorisation_id))


def authorisations_of(user_id: int) -> list[Authorisation]:
    return list(authorisations.query(f"allowed#{user_id}"))
