"""Fails each AWS call of each create in turn. Sent again under its key, the request has made one thing."""

from itertools import count

import pytest

from safelight.foundation import aws, ids
from safelight.foundation.declaration import Bucket
from safelight_cli.openapi.document import http_apis
from safelight_cli.sandbox import queues
from tests.access.scene import Scene
from tests.faults.audit import rows
from tests.faults.creates import A_FILE, CREATES
from tests.faults.weather import OneFault
from tests.support.pictures import picture
from tests.support.records import plant_photo
from tests.support.team import ok

MOST_CALLS = 100


class FreshScene(Scene):
    @property
    def completed_upload(self):
        key = self.team.key
        upload = ok(key.post("/v1/uploads", json={"filename": "a.jpg", "size": len(picture())}), 201)
        assert key.http.put(upload["parts"][0]["url"], content=picture()).is_success
        return ok(key.post(f"/v1/uploads/{upload['upload_id']}/complete"))["upload_id"]


def made_by(create):
    return {
        key
        for table, key in rows()
        if table is create.table and key.partition.startswith(create.prefix) and key.sort != "exif"
    }


@pytest.fixture
def scene(team):
    yield FreshScene(team)
    # S3 began some uploads of which a request never heard. On AWS the bucket's own rule aborts them.
    bucket = Bucket.INCOMING.address
    for upload in aws.s3().list_multipart_uploads(Bucket=bucket).get("Uploads", []):
        aws.s3().abort_multipart_upload(Bucket=bucket, Key=upload["Key"], UploadId=upload["UploadId"])


@pytest.mark.parametrize("when", ["before", "after"])
@pytest.mark.parametrize("create", CREATES, ids=lambda create: create.path)
def test_a_keyed_create_happens_once(sandbox, operator, public, scene, monkeypatch, create, when):
    client = {"operator": operator, "public": public, "key": scene.team.key}[create.by]
    fault = OneFault(sandbox.emulator.call, when)
    monkeypatch.setattr(sandbox.emulator, "call", fault)
    for number in range(MOST_CALLS):
        path, headers = scene.fill(create.path), {"Idempotency-Key": ids.new_uuid()}
        body = {"files": {"image": picture()}} if create.body == A_FILE else {"json": scene.fill(create.body)}
        before = made_by(create)
        fault.arm(number)
        answer = client.request(create.method, path, headers=headers, **body)
        fault.disarm()
        if answer.status_code == 503:
            answer = client.request(create.method, path, headers=headers, **body)
        assert answer.is_success, (fault.struck, answer.text)
        assert len(made_by(create) - before) == 1, fault.struck
        if not fault.struck:
            break
    assert client.request(create.method, path, headers=headers, **body).json() == answer.json()
    assert len(made_by(create) - before) == 1
    assert 1 < number < MOST_CALLS - 1
    queues.drain()


def test_each_route_that_answers_201_is_in_the_table(scene):
    creating = {route for api in http_apis() for route in api.routes if route.status == 201}
    listed = [(create.method, create.path) for create in CREATES]
    missing = {
        route.rule
        for route in creating
        if not any(route.method == method and route.matches(path) for method, path in listed)
    }
    assert missing == set()


def test_a_splice_cuts_once(sandbox, scene, monkeypatch):
    fault, member = OneFault(sandbox.emulator.call, "after"), scene.team.member
    monkeypatch.setattr(sandbox.emulator, "call", fault)
    objects = [{"_global_object_id": f"{plant_photo(scene.team, member).id}@local"} for _ in range(3)]
    for number in count():
        ok(member.post(f"/collection/objects/{scene.collection}", json={"objects": objects}))
        request = {"json": {"index": 0, "count": 1}, "headers": {"Idempotency-Key": str(number)}}
        fault.arm(number)
        member.post(f"/collection/splice/{scene.collection}", **request)
        fault.disarm()
        ok(member.post(f"/collection/splice/{scene.collection}", **request))
        assert len(ok(member.get(f"/collection/objects/{scene.collection}"))["objects"]) == 2, fault.struck
        if not fault.struck:
            break
