from safelight.web import Api, routers_of

from .dialect import FYLR, also_under_v1

_ROUTERS = routers_of(
    __package__,
    collections=["/collection", "/collection/*", "/collection/list/*"],
    objects=[
        "/collection/objects/*",
        "/collection/splice/*",
        "/collection/push/*",
        "/collection/remove/*",
        "/collection/reindex/*",
    ],
    session=["/user/session"],
)

handler = Api("collections", FYLR, *also_under_v1(*_ROUTERS))
