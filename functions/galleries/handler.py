from safelight.web import Api, routers_of

from .dialect import FIVE_HUNDRED_PX

_ROUTERS = routers_of(
    __package__,
    galleries=["/v1/users/*/galleries", "/v1/users/*/galleries/*", "/v1/users/*/galleries/*/share_url"],
    items=["/v1/users/*/galleries/*/items"],
    users=["/v1/users", "/v1/users/*"],
    photos=["/v1/photos/**"],
)

handler = Api("galleries", FIVE_HUNDRED_PX, *_ROUTERS)
