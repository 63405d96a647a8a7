from tests.access.rules import NAMED, Row

FILE = {"filename": "a.jpg", "size": 1, "sha256": "{sha256}"}
ALBUM = "/v2/albums/{shared_album}"

ROWS = [
    Row("any_account", 200, "GET /v2/me"),
    Row("any_account", 200, "POST /v2/photos/check", {"sha256s": ["{sha256}"]}),
    Row("any_account", 201, "POST /v2/photos", {"files": [FILE]}),
    Row("staff_404", 201, "POST /v2/photos", {"files": [FILE | {"group": "{group}"}]}),
    Row("sharer", 201, "POST /v2/photos", {"files": [FILE | {"albums": ["{shared_album}"]}]}),
    Row("keepers", 200, "POST /v2/photos/{backup_in_parts}/complete"),
    Row("any_account", 200, "GET /v2/photos"),
    Row("staff_404", 200, "GET /v2/photos?group={group}"),
    Row("guests", 200, "GET /v2/photos?album={shared_album}"),
    Row("any_account", 200, "GET /v2/timeline"),
    Row("any_account", 200, "GET /v2/changes"),
    Row("staff_404", 200, "GET /v2/photos/{photo}"),
    Row("keepers", 200, "GET /v2/photos/{trashed}"),
    Row("author_404", 200, "PATCH /v2/photos/{photo}", {"caption": "{unique}"}),
    Row("staff_404", 200, "PATCH /v2/photos/{photo}", {"favourite": True}),
    Row("author_404", 204, "DELETE /v2/photos/{photo}"),
    Row("author_404", 200, "POST /v2/photos/{for_sale}/restore"),
    Row("any_account", 200, "POST /v2/photos/batch", {"items": [{"id": "{photo}", "caption": "Weir"}]}),
    Row("any_account", 200, "GET /v2/albums"),
    Row("any_account", 201, "POST /v2/albums", NAMED),
    Row("guests", 200, f"GET {ALBUM}"),
    Row("sharer", 200, f"PATCH {ALBUM}", NAMED),
    Row("sharer", 204, f"DELETE {ALBUM}"),
    Row("guests", 200, f"GET {ALBUM}/photos"),
    Row("sharer", 200, f"POST {ALBUM}/photos", {"add": ["{photo}"]}),
    Row("guest", 204, "POST /v2/albums/{album_to_leave}/leave"),
]
