from safelight.web import Api, routers_of

from .dialect import INVISION

_ROUTERS = routers_of(
    __package__,
    images=["GET /gallery/images/**"],
    posting=["POST DELETE /gallery/images/**"],
    places=["/gallery/categories/**", "/gallery/albums/**"],
    pages=["/gallery/image/*", "/gallery/album/*", "/gallery/category/*"],
    core=["/core/**"],
)

handler = Api("community", INVISION, *_ROUTERS)
