"""Signing in through a provider that we did not write: npm's `oidc-provider`, by its own pages and PKCE."""

import base64
import hashlib
import re
import secrets
import subprocess
from pathlib import Path

import httpx
import pytest

from tests.support import roll
from tests.support.team import ok

HOME = Path(__file__).with_name("provider")
REDIRECT, API = "https://app.example/back", "https://photos.example"

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (HOME / "node_modules").is_dir(), reason="`make stress` installs oidc-provider"),
]


@pytest.fixture
def provider():
    command, pipe = ["node", HOME / "serve.mjs", REDIRECT, API], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as node:
        node.url = node.stdout.readline().strip()
        yield node


def sign_in(provider, login):
    verifier = secrets.token_urlsafe(48)
    challenge = base64.urlsafe_b64encode(hashlib.sha256(verifier.encode()).digest()).decode().rstrip("=")
    app = {"client_id": "phone", "redirect_uri": REDIRECT}
    asking = {"response_type": "code", "scope": "openid email profile photos", "code_challenge": challenge}
    with httpx.Client(base_url=provider.url, trust_env=False) as browser:
        page = browser.get("/auth", params=app | asking | {"code_challenge_method": "S256"})
        while not (location := page.headers.get("location", "")).startswith(REDIRECT):
            if location:
                page = browser.get(location)
            else:
                prompt = re.search(r'name="prompt" value="(\w+)"', page.text)[1]
                page = browser.post(page.url, data={"prompt": prompt, "login": login, "password": "any"})
        code = {"code": httpx.URL(location).params["code"], "code_verifier": verifier}
        return ok(browser.post("/token", data=app | code | {"grant_type": "authorization_code"}))


def test_its_tokens_back_up_a_phone_through_a_rotation_and_an_outage(provider, team, operator, public):
    for audience in ("phone", API):
        fields = {"issuer": provider.url, "audience": audience, "organisation_id": str(team.id)}
        ok(operator.post("/v2/issuers", json=fields), 201)
    tokens = sign_in(provider, "kim")

    me = ok(public.with_secret(tokens["id_token"]).get("/v1/me"))
    photo = roll.back_up(public.with_secret(tokens["access_token"]))
    assert (me["first_name"], me["email"], me["id"]) == ("KIM", "kim@example.com", photo["author"])

    print(file=provider.stdin, flush=True)
    provider.stdout.readline()
    kim, lee = (public.with_secret(sign_in(provider, each)["access_token"]) for each in ("kim", "lee"))
    assert roll.ids(roll.listed(kim)) == [photo["id"]]

    provider.stdin.close()
    provider.wait()
    assert roll.listed(lee) == []
