"""The routes that the vendors' own clients call beside those of the five pages."""

from tests.access.rules import ORGANISATION, Row

TAGS = ("/v1/tags/{tag}", "/v1/private-tags/{private_tag}")
ARTICLE = "/v1/articles/{article}"

ROWS = [
    Row("members", 200, "GET /v1/users/{member}/organisations"),
    *(Row("members", 200, f"GET {ORGANISATION}/{kind}") for kind in ("publications", "videos")),
    *(
        Row("members", 200, f"GET {tag}/{kind}")
        for tag in TAGS
        for kind in ("articles", "images", "publications", "videos")
    ),
    *(
        Row("members", 200, f"GET {ARTICLE}/{kind}")
        for kind in ("tags", "private-tags", "videos", "attachments")
    ),
    Row("author", 204, f"POST {ARTICLE}/tags", {"tag_id": "{tag}"}),
    Row("author", 204, f"POST {ARTICLE}/private-tags", {"private_tag_id": "{private_tag}"}),
    Row("author", 204, f"DELETE {ARTICLE}/tags/{{tag}}"),
    Row("author", 204, f"DELETE {ARTICLE}/private-tags/{{private_tag}}"),
    Row("any_person", 200, "GET /v1/users"),
    Row("anyone", 200, "GET /v1/users/show?id={member}"),
    Row("user_known", 200, "GET /v1/users/show?id={user}"),
    Row("anyone", 200, "GET /v1/photos?feature=user&user_id={member}"),
    Row("members", 200, "GET /v1/photos/{photo}"),
    *(Row("any_staff", 200, f"GET {prefix}/user/session") for prefix in ("", "/v1")),
    *(Row("any_staff", 200, f"PUT {prefix}/collection/list", [{"collection": {}}]) for prefix in ("", "/v1")),
    *(Row("owner", 200, f"GET {prefix}/collection/list/{{collection}}") for prefix in ("", "/v1")),
    Row("any_staff", 200, "GET /core/hello"),
    Row("any_person", 200, "GET /core/me"),
    Row("any_senior", 200, "GET /core/members"),
    Row("seniors", 200, "GET /core/members/{member}"),
    Row("any_staff", 200, "GET /v1/Group/Search"),
    Row("seniors_404", 200, "GET /v1/Brand/{brand}/Group"),
    Row("any_staff", 200, "GET /v1/Owner"),
    Row("any_staff", 200, "PUT /v1/Owner", {}),
]
