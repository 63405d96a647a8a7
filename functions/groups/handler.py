from safelight.web import Api, routers_of

from .dialect import PICTHRIVE

_ROUTERS = routers_of(
    __package__,
    groups=["/v1/Group", "/v1/Group/*", "/v1/Group/*/Unlock", "/v1/Group/*/Restore"],
    finding=["/v1/Group/Search", "/v1/Brand/*/Group"],
    folders=["/v1/Group/Folder"],
    owner=["/v1/Owner"],
    photos=["/v1/Group/*/Photo", "GET /v1/Photo/*"],
    moving=["PUT DELETE /v1/Photo/*"],
    sections=["/v1/Group/*/Section/**", "/v1/Group/*/Camera"],
    favourites=["/v1/Group/*/Favourites/**"],
    brands=["/v1/Brand", "/v1/Brand/*", "/v1/Brand/*/Preview"],
    passes=["/v1/Group/*/Pass/**"],
    zips=["/v1/Group/*/Zip", "/v1/Zip/**"],
)

handler = Api("groups", PICTHRIVE, *_ROUTERS)
