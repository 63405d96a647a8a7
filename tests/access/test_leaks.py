"""Reads every GET route, with every id that fits it, and looks for what the reader must not learn."""

import re
from dataclasses import replace
from itertools import product

import pytest

from safelight.model.pins import PinHash
from safelight.stores import groups
from safelight.web import Who
from safelight_cli.openapi.document import http_apis
from safelight_cli.sandbox import queues
from tests.access.exhibition import IP_ADDRESS, Exhibition
from tests.support.team import Team, ok


@pytest.fixture(scope="module")
def exhibition(operator):
    exhibition = Exhibition(Team(operator, "Rapid Rafting"), Team(operator, "Other Outfit"))
    queues.drain()
    return exhibition


@pytest.fixture(scope="module")
def urls(exhibition):
    team, scene, lists = exhibition.team, exhibition.scene, exhibition.lists
    photo_ids = [photo.id for photo in exhibition.photos.values()]
    things = {
        "organisation_id": [team.id, exhibition.rivals.id],
        "user_id": [each.id for each in (team.admin, exhibition.curator, exhibition.rivals.admin)],
        "photo_id": photo_ids,
        "image_id": photo_ids,
        "group": [scene.group],
        "favourites_id": ["none"],
        "brand_id": [scene.brand],
        "token": [scene.group_token, *lists.tokens],
        "gallery": lists.galleries,
        "collection_id": lists.collections,
        "parent_id": lists.collections,
        "article_id": lists.articles,
        "tag_id": [exhibition.private_tag],
        "album_id": [exhibition.album, scene.album, *lists.galleries],
        "category_id": [scene.category],
        "order_id": [scene.order, scene.pending_order],
        "code": ["none"],
        "upload_id": [scene.upload],
        "webhook_id": [scene.webhook],
        "delivery_id": [scene.delivery],
        "import_id": [scene.paused_import],
        "issuer_id": [scene.issuer],
    }
    routes = [
        route
        for api in http_apis()
        for route in api.routes
        if route.method == "GET" and not route.rule.startswith("/v1/collection")  # The same under `/v1`.
        if route.who is not Who.LINK_HOLDER or route.rule.startswith("/g/")  # The others take a secret link.
    ]
    return [
        *(
            re.sub(r"<\w+>", "{}", route.rule).format(*chosen)
            for route in routes
            for chosen in product(*(things[name] for name in re.findall(r"<(\w+)>", route.rule)))
        ),
        *(f"/gallery/{kind}?categories={scene.category}" for kind in ("images", "albums")),
        *(f"/gallery/images?{query}" for query in (f"authors={team.member.id}", "hidden=1")),
        *(f"/v1/organisations/{team.id}/images?{query}" for query in ("search=one", "status=pending")),
        f"/v1/organisations/{team.id}/images?collection={lists.collections[0]}",
        f"/g/{scene.group_token}/photos?bought=1",
    ]


def learnt(reader, urls, secrets):
    """Each clue that was found, with a URL that told it."""
    found = {}
    for url in urls:
        response = reader.get(url)
        assert response.status_code < 500, url
        found |= {clue: url for clues in secrets.values() for clue in clues if clue in response.text}
    return found


@pytest.mark.parametrize(
    "name", ["public", "buyer of another photo", "rival", "rival's key", "operator", "user"]
)
def test_an_outsider_learns_no_secret(exhibition, urls, public, operator, name):
    bought = {"PhotoIds": [exhibition.photos["bought"].id]}
    issued = ok(exhibition.team.key.post(f"/v1/Group/{exhibition.scene.group}/Pass", json=bought), 201)
    reader = {
        "public": public,
        "buyer of another photo": public.with_secret(issued["Pass"]),
        "rival": exhibition.rivals.admin,
        "rival's key": exhibition.rivals.key,
        "operator": operator,
        "user": exhibition.team.user,
    }[name]

    assert learnt(reader, urls, exhibition.secrets_from_outsiders() | {"IP": [IP_ADDRESS]}) == {}


def test_a_pin_keeps_every_path_of_its_group_from_every_route(exhibition, urls, public):
    paths = {name: [f"/media/{exhibition.photos[name].id}/"] for name in ("for sale", "bought")}
    telling = [url for url in urls if learnt(public, [url], paths)]
    group = groups.find(exhibition.scene.group)
    # Behind the API, as planted photos have no files for its job to move.
    pinned = groups.groups.save(replace(group, pin=PinHash.of("4711")))
    try:
        assert learnt(public, telling, paths) == learnt(exhibition.rivals.admin, urls, paths) == {}
        assert learnt(exhibition.team.user, telling, paths) == {}
        key = ok(public.post(f"/v1/Group/{group.token}/Unlock", json={"Pin": "4711"}))["Key"]
        assert len(learnt(public.with_secret(key), telling, paths)) == 2
    finally:
        groups.groups.save(replace(pinned, pin=None))


def test_a_colleague_learns_no_secret(exhibition, urls):
    colleague, secrets = exhibition.team.colleague, exhibition.secrets_from_colleagues()
    directories = {
        f"/v1/organisations/{exhibition.team.id}/members",
        "/core/members",
    }  # They name no photo.

    assert learnt(colleague, set(urls) - directories, secrets | {"IP": [IP_ADDRESS]}) == {}
    assert learnt(colleague, directories, {"email": secrets["email"]}) == {}


def test_the_same_reads_show_an_admin_every_secret(exhibition, urls):
    secrets = exhibition.secrets_from_outsiders()

    assert learnt(exhibition.team.admin, urls, secrets).keys() == {
        clue for clues in secrets.values() for clue in clues
    }
