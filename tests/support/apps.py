"""An OAuth client, and a member who answers its requests."""

from urllib.parse import parse_qsl, urlsplit

from tests.support.team import ok

CALLBACK = "https://school.example/HailCallbackController"
# The example of RFC 7636, appendix B.
VERIFIER = "dBjftJeZ4CVP-mB92K27uhbUJU1p1r_wW1gFWFOEjXk"
PKCE = {"code_challenge": "E9Melhoa2OwvFrEMTJguCHaoeK1t8URWbuGJSstw-cM", "code_challenge_method": "S256"}


def query_of(location):
    return dict(parse_qsl(urlsplit(location).query))


def error_of(response, status=400):
    body = ok(response, status)
    assert body.keys() == {"error", "error_description"}
    return body["error"]


def works(app, tokens):
    return app.holding(tokens).get("/v1/me").status_code == 200


class App:
    def __init__(self, team, public, **fields):
        self.team, self.public = team, public
        fields = {"name": "School site", "redirect_uris": [CALLBACK], **fields}
        made = ok(team.key.post(f"/v1/organisations/{team.id}/apps", json=fields), 201)
        self.id, self.secret = made["client_id"], made["client_secret"]

    def asking(self, **more):
        return {"client_id": self.id, "redirect_uri": CALLBACK, "response_type": "code", **more}

    def consent(self, by=None, **more):
        return (by or self.team.member).post("/v1/oauth/consent", json=self.asking(**more))

    def code(self, by=None, **more):
        return query_of(ok(self.consent(by, **more))["location"])["code"]

    def trade(self, code, path="/api/v1/oauth/access_token", **more):
        fields = {"grant_type": "authorization_code", "code": code, "redirect_uri": CALLBACK}
        return self._post(path, fields | more)

    def refresh(self, tokens, **more):
        fields = {"grant_type": "refresh_token", "refresh_token": tokens["refresh_token"]}
        return self._post("/api/v1/oauth/access_token", fields | more)

    def revoke(self, token, **options):
        return self.public.post("/v1/oauth/revoke", data={"token": token}, **options)

    def reuses_in_the_trail(self, tokens):
        trail = self.team.key.get(f"/v1/organisations/{self.team.id}/audit?action=authorisation.token_reused")
        return [each for each in ok(trail)["entries"] if each["subject"] in tokens["refresh_token"]]

    def own_token(self, **more):
        return self._post("/oauth/token/", {"grant_type": "client_credentials"} | more)

    def edit(self, **fields):
        return self.team.key.put(f"/v1/organisations/{self.team.id}/apps/{self.id}", json=fields)

    def tokens(self, by=None, **more):
        return ok(self.trade(self.code(by, **more)))

    def client(self, by=None, **more):
        """Calls the APIs as the app does."""
        return self.holding(self.tokens(by, **more), (by or self.team.member).id)

    def holding(self, tokens, user_id=None):
        return self.public.with_secret(tokens["access_token"], user_id)

    def _post(self, path, fields):
        given = {"client_id": self.id, "client_secret": self.secret} | fields
        return self.public.post(path, data={name: text for name, text in given.items() if text is not None})


class Phone(App):
    """It keeps no secret, and uses PKCE."""

    def __init__(self, team, public, **fields):
        super().__init__(team, public, **fields)
        self.secret = None

    def asking(self, **more):
        return super().asking(**PKCE | more)

    def trade(self, code, **more):
        return super().trade(code, code_verifier=VERIFIER, **more)
