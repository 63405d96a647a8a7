"""What a client needs to find its own way here, as RFC 8414 spells it."""

from safelight.model.oauth import SCOPE_NAMES
from safelight.web import Outgoing, Router, Who, url_for

router = Router()

_CLIENT_LOGINS = ["client_secret_basic", "client_secret_post", "none"]


class ServerMetadata(Outgoing):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    revocation_endpoint: str
    service_documentation: str
    scopes_supported: list[str]
    response_types_supported: list[str]
    response_modes_supported: list[str]
    grant_types_supported: list[str]
    code_challenge_methods_supported: list[str]
    token_endpoint_auth_methods_supported: list[str]
    revocation_endpoint_auth_methods_supported: list[str]


@router.get("/.well-known/oauth-authorization-server", Who.LINK_HOLDER)
def get_server_metadata() -> ServerMetadata:
    """Get this server's OAuth 2 endpoints, and what they support (RFC 8414)."""
    return ServerMetadata(
        issuer=url_for(""),
        authorization_endpoint=url_for("/oauth/authorize"),
        token_endpoint=url_for("/oauth/token"),
        revocation_endpoint=url_for("/v1/oauth/revoke"),
        service_documentation=url_for("/docs"),
        scopes_supported=list(SCOPE_NAMES),
        response_types_supported=["code"],
        response_modes_supported=["query"],
        grant_types_supported=["authorization_code", "refresh_token", "client_credentials"],
        code_challenge_methods_supported=["S256"],
        token_endpoint_auth_methods_supported=_CLIENT_LOGINS,
        revocation_endpoint_auth_methods_supported=_CLIENT_LOGINS,
    )
