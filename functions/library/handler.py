from safelight.web import Api, routers_of
from safelight.web.plain import PLAIN

_ROUTERS = routers_of(
    __package__,
    listings=["/v1/organisations/*/images/**", "/v1/organisations/*/members/**"],
    images=["POST /v1/organisations/*/images", "/v1/images/**"],
    tags=[
        "/v1/organisations/*/tags",
        "/v1/organisations/*/private-tags",
        "/v1/tags/*",
        "/v1/private-tags/*",
        "/v1/images/*/tags/**",
        "/v1/images/*/private-tags/**",
    ],
    articles=["/v1/organisations/*/articles", "/v1/articles/**", "/articles/**"],
    by_tag=[
        "/v1/tags/*/*",
        "/v1/private-tags/*/*",
        "/v1/articles/*/tags/**",
        "/v1/articles/*/private-tags/**",
    ],
    absent=[
        "/v1/organisations/*/publications",
        "/v1/organisations/*/videos",
        "/v1/articles/*/*",
        "/v1/tags/*/*",
        "/v1/private-tags/*/*",
    ],
)

handler = Api("library", PLAIN, *_ROUTERS)
