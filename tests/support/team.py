"""Callers for tests, who use the API over HTTP as any other would."""

from functools import cached_property, partialmethod

from safelight.foundation import ids
from safelight_cli.sandbox import queues
from tests.support.pictures import picture


def ok(response, status=200):
    """The JSON of a response that must have this status."""
    assert response.status_code == status, f"{response.status_code} {response.text[:500]}"
    return response.json() if response.content else None


class Client:
    def __init__(self, http, secret=None, user_id=None):
        self.http, self.secret, self.id = http, secret, user_id

    def with_secret(self, secret, user_id=None):
        return Client(self.http, secret, user_id)

    def request(self, method, url, headers=None, **options):
        bearer = {"Authorization": f"Bearer {self.secret}"} if self.secret else {}
        return self.http.request(method, url, headers=bearer | (headers or {}), **options)

    get = partialmethod(request, "GET")
    post = partialmethod(request, "POST")
    put = partialmethod(request, "PUT")
    patch = partialmethod(request, "PATCH")
    delete = partialmethod(request, "DELETE")

    def download(self, path_or_url):
        response = self.http.get(path_or_url, follow_redirects=True)
        assert response.status_code == 200, f"{response.status_code} {response.text[:500]}"
        return response.content

    def new_group(self, **fields):
        return ok(self.post("/v1/Group/", json=fields), 201)

    def slots(self, group, count=1, **fields):
        path = f"/v1/Group/{group['GroupId']}/Photo"
        return ok(self.post(path, json={"AddPhotos": count, **fields}))["AddedPhotos"]

    def send(self, slot, content, **options):
        assert self.http.put(slot["UploadUrl"], content=content, **options).status_code == 200

    def photo(self, slot_or_photo):
        return ok(self.get(f"/v1/Photo/{slot_or_photo['PhotoId']}"))

    def upload(self, group, content=None, name="IMG_1.jpg"):
        """Uploads to a group and renders. Returns PicThrive's photo, with its number added as `id`."""
        (slot,) = self.slots(group, FileNames=[name])
        self.send(slot, picture() if content is None else content)
        queues.drain()
        return self.photo(slot) | {"id": ids.parse_id(slot["PhotoId"])}


class Team:
    """An organisation: its API `key`, an `admin`, a `member`, their `colleague`, and an app's `user`."""

    def __init__(self, operator, name, **fields):
        founded = ok(operator.post("/v1/organisations", json={"name": name, **fields}), 201)
        self.id, self.operator = int(founded["id"]), operator
        self.key = operator.with_secret(founded["api_key"])

    def hire(self, name, role="member"):
        fields = {
            "first_name": name,
            "last_name": "Test",
            "email": f"{name.lower()}@example.com",
            "role": role,
        }
        user = ok(self.key.post(f"/v1/organisations/{self.id}/members", json=fields), 201)
        token = ok(self.key.post(f"/v1/users/{user['id']}/tokens"), 201)["token"]
        return self.key.with_secret(token, int(user["id"]))

    def limited_key(self, *permissions):
        issued = self.key.post(f"/v1/organisations/{self.id}/api-keys", json={"permissions": permissions})
        return self.key.with_secret(ok(issued, 201)["api_key"])

    @cached_property
    def admin(self):
        return self.hire("Admin", "admin")

    @cached_property
    def member(self):
        return self.hire("Member")

    @cached_property
    def colleague(self):
        return self.hire("Colleague")

    @cached_property
    def user(self):
        return self.hire("Ursula", "user")
