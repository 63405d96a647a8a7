"""Every route against every kind of caller."""

import re
from contextlib import contextmanager

import pytest

from safelight.foundation import aws
from safelight_cli.openapi.document import http_apis
from safelight_cli.sandbox import queues
from tests.access.rules import CALLERS
from tests.access.scene import Scene
from tests.access.table import TABLE
from tests.support.pictures import picture
from tests.support.team import Team, ok

READS = ("Get", "BatchGet", "Query", "List", "Head")


@pytest.fixture(scope="module")
def lasting(operator):
    """The scene for requests that spoil nothing."""
    yield Scene(Team(operator, "Rapid Rafting"))
    queues.drain()


@pytest.fixture(scope="module")
def callers(lasting, public, operator):
    team, rivals = lasting.team, Team(operator, "Other Outfit")
    revoked = ok(team.key.post(f"/v1/users/{team.admin.id}/tokens"), 201)
    ok(team.key.delete(f"/v1/users/{team.admin.id}/tokens/{revoked['id']}"), 204)
    deactivated = team.hire("Former", "admin")
    ok(team.key.put(f"/v1/users/{deactivated.id}", json={"active": False}))
    return {
        "public": public,
        "buyer": public.with_secret(ok(team.key.post(f"/v1/Group/{lasting.group}/Pass"), 201)["Pass"]),
        "member": team.member,
        "colleague": team.colleague,
        "photographer": team.hire("Seasonal", "photographer"),
        "user": team.user,
        "admin": team.admin,
        "key": team.key,
        "rival": rivals.admin,
        "rival_key": rivals.key,
        "operator": operator,
        "revoked": public.with_secret(revoked["token"]),
        "deactivated": deactivated,
    }


@contextmanager
def writes_recorded():
    writes = []

    def record(model, **_):
        if not model.name.startswith(READS):
            writes.append(model.name)

    emitters = [aws.client(service).meta.events for service in ("dynamodb", "s3", "sqs")]
    for events in emitters:
        events.register("before-call", record)
    yield writes
    for events in emitters:
        events.unregister("before-call", record)


def scene_for(row, lasting):
    """A request that uses its subject up gets a new one."""
    names = re.findall(r"\{(\w+)\}", row.request)
    if not (row.request.startswith("DELETE") or "_version" in str(row.body)) or "focal" in row.request:
        return lasting
    kept = {name: thing for name, thing in vars(lasting).items() if name not in (*names[-1:], "team")}
    return Scene(lasting.team, **kept)


@pytest.mark.parametrize("row", TABLE, ids=lambda row: f"{row.request} ({row.rule})")
def test_each_caller_gets_their_status_and_a_refusal_writes_nothing(row, lasting, callers):
    answered, written = {}, {}
    for name in CALLERS:
        scene = lasting if row.status_for(name) >= 400 else scene_for(row, lasting)
        method, path = scene.fill(row.request).split()
        body = {"files": {"image": picture()}} if row.body == "a file" else {"json": scene.fill(row.body)}
        with writes_recorded() as writes:
            answered[name] = callers[name].request(method, path, **body).status_code
        written[name] = writes

    assert answered == {name: row.status_for(name) for name in CALLERS}
    assert not any(written[name] for name in CALLERS if answered[name] >= 400)
    assert all(written[name] for name in CALLERS if answered[name] == 201)


def test_the_table_has_a_row_for_every_route(lasting):
    routes = [route for api in http_apis() for route in api.routes]

    def route_of(row):
        method, url = lasting.fill(row.request).split()
        path = url.partition("?")[0].removeprefix("/api")
        matching = (route.rule for route in routes if route.method == method and route.matches(path))
        return method, max(matching, key=path.__eq__)  # `/v1/users/show` fits `/v1/users/<user_id>` too.

    assert {(route.method, route.rule) for route in routes} - set(map(route_of, TABLE)) == set()
