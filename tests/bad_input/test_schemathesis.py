"""Valid and invalid requests drawn from the OpenAPI document. For a deeper run, set FUZZ_EXAMPLES."""

import json
import os
import re
from functools import cached_property

import pytest
import requests
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode

from safelight_cli.openapi.document import STORED
from tests.access.scene import IMAGE, Scene
from tests.access.table import TABLE
from tests.support.team import ok

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "4"))
OPERATIONS = [
    (method.upper(), path)
    for path, methods in json.loads(STORED.read_text(encoding="utf-8"))["paths"].items()
    for method in methods
]

# What stands in for a generated value, which would never name a real thing.
_NAMES = {
    "{organisation}": "organisation_id",
    "{member}": "user_id author authors owner owners approvedMembers",
    "{token}": "token_id",
    "{api_key}": "key_id",
    "{brand}": "brand_id BrandId",
    "{group}": "group GroupId",
    "{group_token}": "token",
    "{group_pass}": "pass_id",
    "{section}": "section_id SectionIds",
    "{favourites}": "favourites_id",
    "{order}": "order_id",
    "{code}": "code Tokens",
    "{webhook}": "webhook_id",
    "{delivery}": "delivery_id",
    "{paused_import}": "import_id",
    "{issuer}": "issuer_id",
    "{zip}": "zip_id",
    "{upload}": "upload_id",
    "{photo}": "photo_id image_id image_ids photos PhotoIds cover_photo_id _global_object_id",
    "{rendition}": "File Thumb",
    "{tag}": "tag_id",
    "{private_tag}": "private_tag_id",
    "{article}": "article_id",
    "{gallery}": "gallery galleries",
    "{collection}": "collection collection_id parent_id",
    "{app}": "client_id",
    "{authorisation}": "authorisation_id",
    "{category}": "category categories category_id",
    "{album}": "album albums album_id",
    "{unique}@example.com": "email",
    IMAGE: "image Logo",
}
REAL = {name: template for template, names in _NAMES.items() for name in names.split()}
REAL_IN_V2 = {
    **dict.fromkeys(("album", "albums", "album_id"), "{shared_album}"),
    **dict.fromkeys(("id", "add", "cover"), "{photo}"),
    "members": "{user}",
    "url": "{webhook_url}",
    "source": "{source}",
    "issuer": "{issuer_url}",
}


def _shape(path):
    return re.sub(r"{\w+}", "{}", path)


FOR_OPERATORS = {tuple(_shape(row.request).split()) for row in TABLE if row.rule == "operator"}


class RealScene(Scene):
    @cached_property
    def photo(self):
        """A request may have it drawn again, so it needs its files."""
        return self.for_sale


def with_real_things(value, scene, real, name=None):
    """A value of the wrong type stays as it is."""
    if isinstance(value, dict):
        return {key: with_real_things(item, scene, real, key) for key, item in value.items()}
    if isinstance(value, list):
        return [with_real_things(item, scene, real, name) for item in value]
    return scene.fill(real[name]) if name in real and type(value) in (int, str) else value


@pytest.fixture(scope="module")
def schema(public):
    return schemathesis.openapi.from_dict(ok(public.get("/openapi.json")))


@pytest.fixture(scope="module")
def session():
    with requests.Session() as http:
        http.trust_env = False
        yield http


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_no_request_causes_a_server_error(sandbox, schema, session, team, operator, method, path):
    operation, scene, statuses = schema[path][method], RealScene(team), set()
    real = REAL | ({"tag_id": "{private_tag}"} if "private-tags" in path else {})
    real |= REAL_IN_V2 if path.startswith("/v2") else {}
    real |= {"name": "{brand_page}"} if path.startswith("/b/") else {}
    callers = [operator] if (method, _shape(path)) in FOR_OPERATORS else [team.member, team.key]
    base_url = sandbox.url + ("/api" if path.startswith("/media/") else "")  # Or the CDN would answer.
    requests_drawn = st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode)

    @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(requests_drawn, st.sampled_from(("path", "body and query", "nothing")))
    def send(case, left_as_drawn):
        left_as_drawn = left_as_drawn if statuses else "nothing"
        if left_as_drawn != "path":
            case.path_parameters = with_real_things(case.path_parameters, scene, real)
        if left_as_drawn != "body and query":
            case.query, case.body = (with_real_things(part, scene, real) for part in (case.query, case.body))
        for caller in callers:
            headers = {"Authorization": f"Bearer {caller.secret}"}
            response = case.call(base_url, session, headers, allow_redirects=False)
            assert response.status_code < 500, f"{case.query} {case.body!r} gave {response.text}"
            statuses.add(response.status_code)

    send()
    ok(operator.put("/v1/settings", json={"admins_link_any_cognito_user": False}))  # Other tests share it.

    assert statuses - {401, 403, 404} or path.startswith(("/media/", "/files/"))
