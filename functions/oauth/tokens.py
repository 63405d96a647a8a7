import base64
from dataclasses import asdict
from typing import Annotated
from urllib.parse import unquote_plus

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.model.oauth import OAuthRefusal
from safelight.usecases.oauth import tokens
from safelight.web import Incoming, Outgoing, Router, Text, Who, optional, request

from .consent import LongText

router = Router()


class TokenRequest(Incoming):
    grant_type: Text = Field(
        default="", description="`authorization_code`, `refresh_token` or `client_credentials`."
    )
    client_id: Text = ""
    client_secret: Text = Field(default="", description="Or in a Basic header. With PKCE it may be left out.")
    code: Text = Field(
        default="",
        description="It lasts 10 minutes, and works once. A second use ends the tokens that the first got.",
    )
    code_verifier: Text = Field(
        default="", description="For PKCE. It stands in for the secret, unless the app has `needs_secret`."
    )
    redirect_uri: LongText = Field(
        default="", description="With a code: the address that the code was sent to, port included."
    )
    refresh_token: Text = ""
    scope: Text = Field(
        default="", description="A refresh or a client credentials grant may ask for less than was allowed."
    )


class Revocation(Incoming):
    token: Text = Field(min_length=1)
    client_id: Text = ""
    client_secret: Text = Field(default="", description="Or in a Basic header. It is checked only if given.")


class Tokens(Outgoing):
    access_token: str = Field(description="It lasts an hour, or until its consent has had five newer ones.")
    token: str = Field(description="The access token again, under PicThrive's other name for it.")
    refresh_token: Annotated[
        str | None,
        Field(
            description="It lasts 180 days, and each refresh replaces it. The client credentials grant gives "
            "none."
        ),
    ] = optional()
    token_type: str
    expires_in: int
    scope: str


class Revoked(Outgoing):
    """The token no longer works, if it ever did."""


@router.post("/oauth/token", Who.LINK_HOLDER, returns_secret=True, documented=False)
@router.post("/oauth2/token", Who.LINK_HOLDER, returns_secret=True, documented=False)
@router.post("/v1/oauth/access_token", Who.LINK_HOLDER, returns_secret=True)
def grant_tokens(body: TokenRequest) -> Tokens:
    """Trade a code, a refresh token or the app's own secret for tokens.

    It also answers at `/oauth/token` (Invision and others), `/api/v1/oauth/access_token` (Hail),
    `/api/oauth2/token` (fylr) and `/v1/auth/oauth2/token` (PicThrive). The last also takes GET, and the
    fields in the query.

    An app that fails to log in gets 401 `invalid_client`, with `WWW-Authenticate: Basic realm="Safelight"`.
    One that asks for client credentials, and has not been allowed to act `without_member`, gets
    `unauthorized_client`.

    For two minutes after a refresh, the same refresh token gets the same tokens again. A retry does not
    lengthen that time, and using the new refresh token ends it. After that the old token is spent. To send a
    spent token, however old, is `invalid_grant`, and is noted in the audit trail as
    `authorisation.token_reused`. What else happens depends on how the code was traded:

    - Without the app's secret, a spent token ends the consent, as someone may have copied it.
    - With the secret, it ends nothing. It is useless without the secret, and a site's other workers can go
      on.

    A token that the consent never had ends nothing. Of the refresh tokens that earlier releases issued, only
    a consent's last two are recognised as spent.
    """
    granted = tokens.grant(body.model_dump() | _client_in_header(body))
    return Tokens(**asdict(granted), token=granted.access_token)


@router.get("/v1/auth/oauth2/token", Who.LINK_HOLDER, documented=False)
def grant_tokens_by_query(query: Annotated[TokenRequest, Query()]) -> Tokens:
    """PicThrive's guide puts everything in the address, and names no method."""
    return grant_tokens(query)


@router.post("/v1/auth/oauth2/token", Who.LINK_HOLDER, returns_secret=True, documented=False)
def grant_tokens_by_either(query: Annotated[TokenRequest, Query()], body: TokenRequest) -> Tokens:
    return grant_tokens(query.model_copy(update=body.model_dump(exclude_defaults=True)))


@router.post("/oauth2/revoke", Who.LINK_HOLDER, documented=False)
@router.post("/v1/oauth/revoke", Who.LINK_HOLDER)
def revoke_token(body: Revocation) -> Revoked:
    """Sign out: end an access or refresh token, and all others of the same consent.

    Whoever holds the token may call this. The app stays signed in on the member's other devices. A spent
    refresh token signs out too, if its code was traded without the app's secret.

    It also answers at `/api/oauth2/revoke`, for fylr's clients.
    """
    if client := _client_in_header(body):
        tokens.check_client(client["client_id"], client["client_secret"])
    elif body.client_id and body.client_secret:
        tokens.check_client(body.client_id, body.client_secret)
    tokens.revoke(body.token)
    return Revoked()


def _client_in_header(body: TokenRequest | Revocation) -> dict[str, str]:
    scheme, _, encoded = request().headers.get("authorization", "").partition(" ")
    if scheme.lower() != "basic":
        return {}
    try:
        client_id, secret = map(unquote_plus, base64.b64decode(encoded).decode().split(":", 1))
    except ValueError:
        raise OAuthRefusal(
            "invalid_client", "The Basic header must hold client_id:client_secret", 401
        ) from None
    if body.client_id not in ("", client_id):
        raise OAuthRefusal("invalid_request", "client_id: the Basic header names another app")
    return {"client_id": client_id, "client_secret": secret or body.client_secret}
