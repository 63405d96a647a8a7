from safelight.web import Api, routers_of

from .dialect import ACCOUNTS

_ROUTERS = routers_of(
    __package__,
    organisations=[
        "/v1/organisations",
        "/v1/organisations/*",
        "/v1/organisations/*/api-keys/**",
        "/v1/users/*/organisations",
    ],
    members=["/v1/me", "/v1/organisations/*/members", "/v1/users/*", "/v1/users/*/tokens/**"],
    app_users=["/v1/organisations/*/users"],
    apps=["/v1/organisations/*/apps/**", "/v1/users/*/authorisations/**"],
    audit=["/v1/organisations/*/audit"],
    deployment=["/v1/organisations", "/v1/settings", "/v1/cognito-users/*"],
    usage=["/v1/organisations/*/usage", "/v1/organisations/*/cap", "/v1/users/*/usage", "/v1/users/*/cap"],
    erasure=["/v1/users/*", "/v1/organisations/*", "/v1/organisations/*/restore"],
    upgrade=["/v1/upgrade"],
)

handler = Api("accounts", ACCOUNTS, *_ROUTERS)
