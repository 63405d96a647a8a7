from tests.access.rules import GALLERIES, NAMED, Row

ROWS = [
    Row("anyone", 200, f"GET {GALLERIES}"),
    Row("user_known", 200, "GET /v1/users/{user}/galleries"),
    Row("owner", 200, f"POST {GALLERIES}", NAMED),
    Row("owner", 200, f"PUT {GALLERIES}/reposition", {"galleries": ["{gallery}"]}),
    Row("unlisted", 200, f"GET {GALLERIES}/{{gallery}}"),
    Row("owner", 200, f"PUT {GALLERIES}/{{gallery}}", NAMED),
    Row("owner", 200, f"DELETE {GALLERIES}/{{gallery}}"),
    Row("unlisted", 200, f"GET {GALLERIES}/{{gallery}}/items"),
    Row("owner", 200, f"PUT {GALLERIES}/{{gallery}}/items", {"add": {"photos": ["{photo}"]}}),
    Row("owner_404", 200, f"GET {GALLERIES}/{{gallery}}/share_url"),
    Row("owner", 200, f"POST {GALLERIES}/{{gallery}}/share_url"),
]
