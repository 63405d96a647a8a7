"""Fills a released stack through its APIs, using only what that release has."""

from base64 import b64encode

from rehearsal.answers import answers_to
from safelight.foundation import ids
from tests.sales.shop import EMAIL, Shop
from tests.support.pictures import picture
from tests.support.team import Team, ok
from tests.support.waiting import eventually


class Business:
    """An organisation with a shoot that it has sold from, posted from, and put in lists."""

    def __init__(self, deployed, operator, name):
        self.team = Team(operator, name)
        self.key, self.admin, self.public = self.team.key, self.team.admin, deployed.public
        self.organisation = f"/v1/organisations/{self.team.id}"
        self._sell()
        self._catalogue()
        self._post()
        self._list()

    def add_photo(self, content, name):
        (slot,) = self.admin.slots(self.group, FileNames=[name])
        self.admin.send(slot, content)
        return slot["PhotoId"]

    def ready(self, photo_id):
        eventually(lambda: ok(self.key.get(f"/v1/Photo/{photo_id}"))["Status"] == "ready")
        return ok(self.key.get(f"/v1/Photo/{photo_id}"))

    def start_zip(self):
        return ok(self.buyer.post(f"{self.shoot}/Zip", json={}), 201)["Status"]

    def finished(self, status_url):
        return eventually(lambda: ok(self.public.get(status_url)).get("output"))

    def questions(self):
        """Each reader, with the paths that they read."""
        token, images = self.group["Token"], f"{self.organisation}/images"
        posts = [f"/gallery/images?albums={self.album}", f"/gallery/albums/{self.album}"]
        return {
            "the API key": (self.key, ["/v1/me", self.organisation, f"{self.organisation}/members"]),
            "the admin": (
                self.admin,
                [
                    *("/v1/Group", self.shoot, f"{self.shoot}/Photo", f"{self.shoot}/Pass", self.brand),
                    *(images, f"{images}/count", f"{images}?search=cafe+raft", f"{images}?deleted=1"),
                    *(f"{images}?flagged=1", f"{images}?order=caption%7Casc", f"{self.organisation}/tags"),
                    *(f"{images}?collection={self.collection}", self.article, f"{self.article}/images"),
                    *(f"/collection/{self.collection}", self.gallery, f"{self.gallery}/items"),
                    *(f"{self.gallery}/share_url", "/gallery/categories", *posts),
                ],
            ),
            "a member": (self.team.member, ["/collection/list", f"/collection/objects/{self.collection}"]),
            "the buyer": (self.buyer, [f"/v1/Group/{token}/Photo"]),
            "anyone": (self.public, [f"/v1/Group/{token}", f"/v1/Group/{token}/Photo", self.zip, *posts]),
        }

    def _sell(self):
        fields = {"Name": f"Río {self.team.id}", "VanityUrl": f"rio-{self.team.id}"}
        brand = ok(self.admin.post("/v1/Brand", json=fields), 201)
        self.brand = f"/v1/Brand/{brand['BrandId']}"
        self.group = self.admin.new_group(Name="Morning run", BrandId=brand["BrandId"])
        self.shoot = f"/v1/Group/{self.group['GroupId']}"
        self.originals = [picture((640, 480), seed) for seed in range(3)]
        sent = [self.add_photo(content, f"IMG_{n}.jpg") for n, content in enumerate(self.originals)]
        self.photos = [ids.parse_id(self.ready(each)["PhotoId"]) for each in sent]
        bought = ok(self.admin.post(f"{self.shoot}/Pass", json={"PhotoIds": sent[:1]}), 201)
        self.buyer = self.public.with_secret(bought["Pass"])
        self.zip = self.start_zip()
        self.finished(self.zip)

    def _catalogue(self):
        def create(seed, caption):
            files = {"image": ("weir.jpg", picture((640, 480), seed), "image/jpeg")}
            made = self.admin.post(f"{self.organisation}/images", files=files, data={"caption": caption})
            return int(ok(made, 201)["id"])

        def post(path, **fields):
            return self.admin.post(path, json=fields).raise_for_status()

        self.image, self.trashed = create(3, "Café by the weir"), create(4, "Out of focus")
        self.tag = post(f"{self.organisation}/tags", name="Rafting").json()["id"]
        post(f"/v1/images/{self.image}/tags", tag_id=self.tag)
        post(f"/v1/images/{self.image}/rating", rating=4)
        post(f"/v1/images/{self.image}/flag")
        self.article = (
            "/v1/articles/" + post(f"{self.organisation}/articles", title="High water").json()["id"]
        )
        post(f"{self.article}/images", image_id=self.image)
        ok(self.admin.delete(f"/v1/images/{self.trashed}"), 204)

    def _post(self):
        category = ok(self.admin.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
        self.album = ok(self.admin.post("/gallery/albums", json={"name": "May", "category": category}), 201)[
            "id"
        ]
        fields = {"album": self.album, "caption": "Rapids", "filename": "rapids.jpg"}
        image = b64encode(picture((640, 480), seed=5)).decode()
        self.posted = ok(self.admin.post("/gallery/images", data=fields | {"image": image}), 201)["id"]

    def _list(self):
        self.listed = [self.posted, self.photos[2], self.image, self.photos[0]]
        galleries = f"/v1/users/{self.admin.id}/galleries"
        ok(self.admin.post(galleries, json={"name": "Best", "custom_path": "best", "privacy": 1}))
        self.gallery = f"{galleries}/best"
        ok(self.admin.put(f"{self.gallery}/items", json={"add": {"photos": self.listed}}))

        colleagues = {"_basetype": "group", "group": {"_id": self.team.id}}
        fields = {
            "collection": {"displayname": {"en-US": "Picks"}},
            "_acl": [{"who": colleagues, "rights": {"bag_read": {}, "read": {}}}],
        }
        self.collection = ok(self.admin.put("/collection", json=fields))["collection"]["_id"]
        self.collect(*self.listed)

    def collect(self, *photos):
        objects = [{"_global_object_id": f"{photo}@local"} for photo in photos]
        ok(self.admin.post(f"/collection/push/{self.collection}", json={"objects": objects}))


class Trade:
    """A shop with an order in each state, which the first release did not have."""

    queued_receipt = "late@example.com"

    def __init__(self, account, deployed, stripe):
        for address in (EMAIL, self.queued_receipt):
            account.client("ses").verify_email_identity(EmailAddress=address)
        team = Team(deployed.operator, "Trading")
        self.shop = shop = Shop(team, deployed.public, photos=0)
        (slot,) = team.key.slots(shop.group)
        team.key.send(slot, picture())
        eventually(lambda: team.key.photo(slot)["Status"] == "ready")
        shop.photos = [slot["PhotoId"]]
        stripe.connect(team)
        self.sold, self.refunded = (shop.sell(1, TotalCents=500) for _ in range(2))
        ok(shop.refund(self.refunded))
        self.waiting = ok(shop.at_counter(1, TotalCents=500), 201)
        self.by_card = ok(shop.online(1, TotalCents=500), 201)
        self.code = shop.code(photos=1)

    def begin_work(self):
        """While the queues stand still."""
        self.shop.sell(1, TotalCents=500, Email=self.queued_receipt)
        self.answers = answers_to(self.questions())

    def questions(self):
        orders = [
            f"/v1/Order/{order['OrderId']}"
            for order in (self.sold, self.refunded, self.waiting, self.by_card)
        ]
        return {"the shop": (self.shop.team.key, ["/v1/Order", *orders, "/v1/Token", "/v1/Payments"])}
