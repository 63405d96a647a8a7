"""One thing of each kind, made by a team's `member` when it is first named."""

import base64
import secrets
from functools import cached_property

from safelight.foundation import clock, ids
from safelight.model.visibility import Moderation
from safelight_cli.sandbox import queues
from tests.support.buckets import Folder
from tests.support.issuers import any_issuer
from tests.support.pictures import picture
from tests.support.receivers import sink
from tests.support.records import plant_photo
from tests.support.roll import new_album, new_picture, offer
from tests.support.team import ok

IMAGE = base64.b64encode(picture()).decode()
BUYER = {"Name": "Kim Buyer", "Email": "buyer@example.org"}
BASKET = {"Groups": {"{priced_group}": "all"}, "TotalCents": 900, **BUYER}
FAVOURITES = {"Name": "Guest", "PhotoIds": ["{for_sale}"], "Key": "{unique}{unique}"}


class Scene:
    def __init__(self, team, **given):
        self.team, self.by = team, team.member
        self.organisation, self.member = team.id, team.member.id
        vars(self).update(given)

    def __getitem__(self, name):
        return getattr(self, name)

    def fill(self, template):
        """Puts the things that `{names}` stand for into a path, or anywhere in a body."""
        if isinstance(template, dict):
            return {self.fill(key): self.fill(value) for key, value in template.items()}
        if isinstance(template, list):
            return [self.fill(value) for value in template]
        return template.format_map(self) if isinstance(template, str) else template

    def _make(self, path, body=None, by=None):
        response = (by or self.by).post(self.fill(path), json=self.fill(body or {}))
        assert response.is_success, response.text
        return response.json()

    @property
    def unique(self):
        return ids.new_token()

    @cached_property
    def token(self):
        return self._make("/v1/users/{member}/tokens")["id"]

    @property
    def user(self):
        return self.team.user.id

    @cached_property
    def leaver(self):
        return self.team.hire(self.unique).id

    @cached_property
    def api_key(self):
        return self._make("/v1/organisations/{organisation}/api-keys", by=self.team.key)["id"]

    @cached_property
    def app(self):
        fields = {"name": "Site", "redirect_uris": ["https://example.com/back"]}
        return self._make("/v1/organisations/{organisation}/apps", fields, by=self.team.key)["client_id"]

    @cached_property
    def authorisation(self):
        self._make("/v1/oauth/consent", {"client_id": "{app}"})
        return ok(self.by.get(f"/v1/users/{self.member}/authorisations"))[-1]["id"]

    @cached_property
    def brand(self):
        return self._make("/v1/Brand", {"Name": "Second brand"})["BrandId"]

    @cached_property
    def _dressed_brand(self):
        return self._make("/v1/Brand", {"Name": "Third brand", "VanityUrl": "{unique}", "Logo": IMAGE})

    @property
    def brand_page(self):
        return self._dressed_brand["PageUrl"].rpartition("/")[2]

    @property
    def brand_logo(self):
        return self._dressed_brand["LogoUrl"]

    @cached_property
    def group(self):
        return self._make("/v1/Group")["GroupId"]

    @cached_property
    def group_token(self):
        return ok(self.by.get(f"/v1/Group/{self.group}"))["Token"]

    @cached_property
    def pinned_group(self):
        return self._make("/v1/Group", {"Pin": "4711"})["GroupId"]

    @cached_property
    def section(self):
        return self._make("/v1/Group/{group}/Section", {"Name": "Party"})["SectionId"]

    @cached_property
    def spare_section(self):
        return self._make("/v1/Group/{group}/Section", {"Name": "{unique}"})["SectionId"]

    @cached_property
    def camera(self):
        fields = {"group_id": self.group, "camera": "Nikon Z8", "taken_at": "2026-06-20T14:00:00"}
        return plant_photo(self.team, self.by, **fields).camera

    @cached_property
    def favourites(self):
        return self._make("/v1/Group/{group}/Favourites", FAVOURITES)["FavouritesId"]

    @cached_property
    def group_pass(self):
        return self._make("/v1/Group/{group}/Pass")["PassId"]

    @cached_property
    def priced_group(self):
        prices = {"Prices": {"Currency": "USD", "GroupCents": 900}}
        group = self._make("/v1/Group", prices, by=self.team.key)["GroupId"]
        plant_photo(self.team, self.by, group_id=group)
        return group

    @property
    def new_code(self):
        return self._make("/v1/Token", {"NumPhotos": -1})["Tokens"][0]["Token"]

    @cached_property
    def code(self):
        return self.new_code

    @cached_property
    def order(self):
        """Paid."""
        return self._make("/v1/Group/{priced_group}/Pass", BUYER)["PassId"]

    @cached_property
    def order_to_refund(self):
        return self._make("/v1/Group/{priced_group}/Pass")["PassId"]

    @cached_property
    def _at_counter(self):
        return self._make("/v1/Purchase/Pending", BASKET)

    @cached_property
    def pending_order(self):
        return self._at_counter["OrderId"]

    @cached_property
    def pending_pass(self):
        return self._at_counter["Pass"]

    @cached_property
    def _uploaded(self):
        return self.by.upload({"GroupId": self.group})

    @cached_property
    def for_sale(self):
        """In the group, with real files."""
        return self._uploaded["id"]

    @cached_property
    def rendition(self):
        return self._uploaded["Small"]

    @cached_property
    def variant(self):
        return self.rendition.replace("/media/", "/variants/").replace(".jpg", "/whole-64.webp")

    @cached_property
    def original(self):
        return self._uploaded["Original"]

    @cached_property
    def zip(self):
        status = self._make("/v1/Group/{group}/Zip", {"Photos": [{"File": "{rendition}"}]})["Status"]
        queues.drain()
        return status.rpartition("/")[2]

    @cached_property
    def upload(self):
        """With all its parts sent."""
        upload = self._make("/v1/uploads", {"filename": "a.jpg", "size": len(picture())})
        assert self.by.http.put(upload["parts"][0]["url"], content=picture()).is_success
        return upload["upload_id"]

    @cached_property
    def photo(self):
        """Seen by the organisation, and in no group."""
        return plant_photo(self.team, self.by).id

    @cached_property
    def stray(self):
        """Like `photo`, for a request that changes who sees it."""
        return plant_photo(self.team, self.by).id

    @cached_property
    def trashed(self):
        return plant_photo(self.team, self.by, deleted_at=clock.now(), renditions={}).id

    @cached_property
    def tag(self):
        return self._make("/v1/organisations/{organisation}/tags", {"name": "{unique}"})["id"]

    @cached_property
    def private_tag(self):
        return self._make("/v1/organisations/{organisation}/private-tags", {"name": "{unique}"})["id"]

    @cached_property
    def article(self):
        return self._make("/v1/organisations/{organisation}/articles", {"title": "News"})["id"]

    @cached_property
    def gallery(self):
        """Private."""
        return self._make("/v1/users/{member}/galleries", {"name": "Picks", "privacy": 1})["gallery"]["id"]

    @property
    def sha256(self):
        return secrets.token_hex(32)

    @cached_property
    def backup_in_parts(self):
        """With all its parts sent."""
        content = new_picture()
        offered = offer(self.by, content, parts=True)
        assert self.by.http.put(offered["upload"]["parts"][0]["url"], content=content).is_success
        return offered["id"]

    @cached_property
    def shared_album(self):
        """With `user`."""
        return new_album(self.by, members=[self.team.user])["id"]

    @cached_property
    def album_to_leave(self):
        return new_album(self.by, members=[self.team.user])["id"]

    @cached_property
    def collection(self):
        """With an empty ACL."""
        return self._make("/collection", {"collection": {}})["collection"]["_id"]

    @cached_property
    def category(self):
        return self._make("/gallery/categories", {"name": "Rivers"}, by=self.team.key)["id"]

    @cached_property
    def album(self):
        """Private."""
        fields = {"name": "Day one", "category": "{category}", "privacy": "private"}
        return self._make("/gallery/albums", fields)["id"]

    @property
    def webhook_url(self):
        return sink().url

    @cached_property
    def webhook(self):
        fields = {"url": "{webhook_url}", "events": ["order.refunded"]}
        return self._make("/v2/webhooks", fields, by=self.team.key)["id"]

    @cached_property
    def delivery(self):
        return self._make("/v2/webhooks/{webhook}/test", by=self.team.key)["id"]

    @cached_property
    def source(self):
        folder = Folder(self.team.id)
        folder.put("Day 1/a.jpg")
        folder.put("Day 1/unused.xmp", b"")
        return folder.url

    def _paused_import(self):
        started = self._make("/v2/imports", {"source": "{source}", "albums": "folders"}, by=self.team.key)
        return self._make(f"/v2/imports/{started['id']}/pause", by=self.team.key)["id"]

    @cached_property
    def paused_import(self):
        return self._paused_import()

    @cached_property
    def import_to_resume(self):
        return self._paused_import()

    @property
    def issuer_url(self):
        return any_issuer().url

    @cached_property
    def issuer(self):
        return any_issuer().trust(self.team.operator, self.team, audience=self.unique)["id"]

    @cached_property
    def held(self):
        return plant_photo(self.team, self.by, moderation=Moderation.HELD).id
