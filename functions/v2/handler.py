from safelight.web import Api, routers_of

from .manners import DIALECT

_ROUTERS = routers_of(
    __package__,
    backup=["POST /v2/photos", "POST /v2/photos/check", "/v2/photos/*/complete"],
    browsing=["GET /v2/photos", "GET /v2/photos/*", "/v2/timeline"],
    editing=["PATCH DELETE /v2/photos/*", "/v2/photos/*/restore", "POST /v2/photos/batch"],
    describing=["POST /v2/photos/sidecars"],
    albums=["/v2/albums/**"],
    changes=["/v2/changes"],
    me=["/v2/me"],
    organisation=["/v2/organisation"],
    webhooks=["/v2/webhooks/**"],
    issuers=["/v2/issuers/**"],
    imports=["/v2/imports/**"],
)

handler = Api("v2", DIALECT, *_ROUTERS)
