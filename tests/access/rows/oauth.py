from tests.access.rules import ORGANISATION, Row

APP = {"name": "{unique}", "redirect_uris": ["https://example.com/back"]}
ASKING = "?client_id={app}&response_type=code"
TOKEN_PATHS = ("/v1/oauth/access_token", "/oauth2/token", "/oauth/token", "/v1/auth/oauth2/token")
PAGES = ("/oauth/authorise", "/oauth/authorize", "/oauth2/auth", "/v1/auth/oauth2/authorize")

ROWS = [
    Row("admins", 201, f"POST {ORGANISATION}/apps", APP),
    Row("admins", 200, f"GET {ORGANISATION}/apps"),
    Row("admins", 200, f"PUT {ORGANISATION}/apps/{{app}}", {"name": "{unique}"}),
    Row("admins", 204, f"DELETE {ORGANISATION}/apps/{{app}}"),
    Row("author", 200, "GET /v1/users/{member}/authorisations"),
    Row("author", 204, "DELETE /v1/users/{member}/authorisations/{authorisation}"),
    Row("app_user", 200, "GET /v1/users/{user}/authorisations"),
    Row("people", 200, "POST /v1/oauth/consent", {"client_id": "{app}"}),
    *(Row("link", 200, f"GET {page}{ASKING}") for page in PAGES),
    Row("link", 200, "GET /.well-known/oauth-authorization-server"),
    # No credential stands in for the app's own.
    *(
        Row("link", 401, f"POST {path}", {"grant_type": "authorization_code", "code": "a"})
        for path in TOKEN_PATHS
    ),
    Row("link", 401, "GET /v1/auth/oauth2/token?grant_type=authorization_code&code=a"),
    Row("link", 401, "POST /v1/oauth/xauth", {"x_auth_password": "wrong"}),
    *(Row("link", 200, f"{method} /v1/oauth/request_token") for method in ("GET", "POST")),
    Row("link", 200, "POST /v1/oauth/revoke", {"token": "unknown"}),
    Row("link", 200, "POST /oauth2/revoke", {"token": "unknown"}),
]
