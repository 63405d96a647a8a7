"""An OpenID Connect issuer on loopback, which can be made to misbehave."""

import json
from functools import cache

import jwt
from cryptography.hazmat.primitives.asymmetric import ec

from safelight.foundation import clock, ids
from safelight_cli.sandbox.serving import HttpResponse, Server
from tests.support.team import ok


class Issuer:
    def __init__(self):
        self.keys, self.fetches, self.is_down, self.document = {}, 0, False, {}
        self.audience = ids.new_token()
        self.rotate()
        self._server = Server("127.0.0.1", 0, self._respond)
        self.url = f"http://127.0.0.1:{self._server.port}/realm"
        self.stop = self._server.stop

    def rotate(self, *, keeps_old=True):
        self.kid = ids.new_token()
        self.keys = (self.keys if keeps_old else {}) | {self.kid: ec.generate_private_key(ec.SECP256R1())}

    def _respond(self, request):
        self.fetches += request.target.endswith("/openid-configuration")
        to_jwk = jwt.algorithms.ECAlgorithm.to_jwk
        keys = [to_jwk(key.public_key(), as_dict=True) | {"kid": kid} for kid, key in self.keys.items()]
        documents = {
            "/realm/.well-known/openid-configuration": {"issuer": self.url, "jwks_uri": f"{self.url}/keys"},
            "/realm/keys": {"keys": keys},
        }
        if self.is_down or request.target not in documents:
            return HttpResponse(503 if self.is_down else 404)
        return HttpResponse(200, body=json.dumps(documents[request.target] | self.document).encode())

    def fields(self, team, **changes):
        return {"issuer": self.url, "audience": self.audience, "organisation_id": team.id} | changes

    def trust(self, operator, team, **changes):
        return ok(operator.post("/v2/issuers", json=self.fields(team, **changes)), 201)

    def token(self, sub="kim", *, kid=None, key=None, algorithm="ES256", **claims):
        now = clock.now()
        usual = {"iss": self.url, "aud": self.audience, "sub": sub, "iat": now, "exp": int(now) + 600}
        payload = json.dumps({name: value for name, value in (usual | claims).items() if value is not None})
        key = None if algorithm == "none" else key or self.keys[self.kid]
        return jwt.PyJWS().encode(payload.encode(), key, algorithm, {"kid": kid or self.kid})


@cache
def any_issuer():
    return Issuer()
