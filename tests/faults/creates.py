"""Every route that creates something, and the kind of row that it makes one of."""

from typing import NamedTuple

from safelight.foundation.declaration import Table
from tests.access.rules import GALLERIES, IMPORT, ISSUER, NAMED, ORGANISATION, PERSON, POST, WEBHOOK
from tests.access.scene import BASKET, FAVOURITES


class Create(NamedTuple):
    path: str
    body: object
    table: Table
    prefix: str
    """How the new row's partition key begins."""
    method: str = "POST"
    by: str = "key"


A_FILE = "a file"
NEW_UPLOAD = {"filename": "a.jpg", "size": 9}
NEW_FILE = NEW_UPLOAD | {"sha256": "{sha256}"}
NEW_APP = NAMED | {"redirect_uris": ["https://example.com/back"]}
WITH_A_CODE = BASKET | {"Tokens": ["{new_code}"], "TotalCents": 0}

CREATES = [
    Create("/v1/organisations", NAMED, Table.ACCOUNTS, "organisation#", by="operator"),
    Create(f"{ORGANISATION}/members", PERSON, Table.ACCOUNTS, "user#"),
    Create(f"{ORGANISATION}/api-keys", None, Table.ACCOUNTS, "secret#"),
    Create("/v1/users/{member}/tokens", None, Table.ACCOUNTS, "secret#"),
    Create("/v1/Brand", {"Name": "{unique}"}, Table.GROUPS, "brands#"),
    Create("/v1/Group", None, Table.GROUPS, "group#"),
    Create("/v1/Group/{group}/Photo", {"AddPhotos": 1}, Table.PHOTOS, "photo#"),
    Create("/v1/Group/{group}/Photo", {"AddPhotos": 1, "Sha256s": ["{sha256}"]}, Table.PHOTOS, "photo#"),
    Create("/v1/Photo/{for_sale}", {"GroupId": "{group}", "DoCopy": True}, Table.PHOTOS, "photo#", "PUT"),
    Create("/v1/Group/Folder", {"Name": "{unique}", "Sha256s": ["{sha256}"]}, Table.GROUPS, "group#"),
    Create("/v1/Group/{group}/Favourites", FAVOURITES, Table.GROUPS, "favourites#", by="public"),
    Create("/v1/Group/{group}/Pass", None, Table.SALES, "order#"),
    Create("/v1/Purchase/Pending", BASKET, Table.SALES, "order#", by="public"),
    Create("/v1/Purchase", WITH_A_CODE, Table.SALES, "order#", by="public"),
    Create("/v1/Order/{order}/Link", None, Table.SALES, "link#"),
    Create("/v1/Token", {"NumPhotos": 1}, Table.SALES, "code#"),
    Create(f"{ORGANISATION}/apps", NEW_APP, Table.ACCOUNTS, "apps#"),
    Create("/v1/Group/{group}/Zip", {"Photos": [{"File": "{rendition}"}]}, Table.ARCHIVES, "archive#"),
    Create("/v1/uploads", NEW_UPLOAD, Table.UPLOADS, "upload#"),
    Create("/v1/uploads", NEW_UPLOAD | {"group": "{group}", "sha256": "{sha256}"}, Table.UPLOADS, "upload#"),
    Create(f"{ORGANISATION}/images", A_FILE, Table.PHOTOS, "photo#"),
    Create(f"{ORGANISATION}/images", {"upload_id": "{completed_upload}"}, Table.PHOTOS, "photo#"),
    Create(f"{ORGANISATION}/tags", NAMED, Table.LIBRARY, "tag#"),
    Create(f"{ORGANISATION}/private-tags", NAMED, Table.LIBRARY, "tag#"),
    Create(f"{ORGANISATION}/articles", {"title": "News"}, Table.LIBRARY, "article#"),
    Create("/v2/photos", {"files": [NEW_FILE]}, Table.PHOTOS, "photo#"),
    Create("/v2/photos", {"files": [NEW_FILE | {"group": "{group}", "parts": True}]}, Table.PHOTOS, "photo#"),
    Create("/v2/albums", NAMED | {"photos": ["{photo}"], "members": ["{user}"]}, Table.GALLERIES, "gallery#"),
    Create("/v2/webhooks", WEBHOOK, Table.WEBHOOKS, "webhooks#"),
    Create("/v2/webhooks/{webhook}/test", None, Table.WEBHOOKS, "deliveries#"),
    Create("/v2/imports", IMPORT, Table.UPLOADS, "ingests#"),
    Create("/v2/issuers", ISSUER, Table.ACCOUNTS, "issuers", by="operator"),
    Create(GALLERIES, {"name": "Picks", "custom_path": "{unique}"}, Table.GALLERIES, "gallery#"),
    Create("/collection", {"collection": {}}, Table.COLLECTIONS, "collection#"),
    Create("/gallery/categories", NAMED, Table.COMMUNITY, "place#"),
    Create("/gallery/albums", NAMED | {"category": "{category}"}, Table.COMMUNITY, "place#"),
    Create("/gallery/images", POST | {"tags": ["{unique}"]}, Table.PHOTOS, "photo#"),
]
