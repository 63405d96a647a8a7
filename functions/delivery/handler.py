from safelight.web import Api, routers_of
from safelight.web.plain import PLAIN

_ROUTERS = routers_of(
    __package__,
    files=["/media/**", "/files/**"],
    customer=["/g/*"],
    brand=["/b/**"],
    feed=["/g/*/outline", "/g/*/photos"],
    qr=["/g/*/qr.svg", "/studio/qr.svg"],
    studio=["/studio"],
    consent=["/oauth/authorise", "/oauth/authorize", "/oauth2/auth", "/v1/auth/oauth2/authorize"],
    home=["/"],
    assets=["/static/**"],
    reference=["/docs", "/openapi.json"],
)

handler = Api("delivery", PLAIN, *_ROUTERS)
