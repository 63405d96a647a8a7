"""A team's endpoint on loopback. It checks each call with the specification's own library."""

import json
from functools import cache

from standardwebhooks import Webhook

from safelight.model.events import EventType
from safelight_cli.sandbox import queues
from safelight_cli.sandbox.serving import HttpResponse, Server
from tests.support.team import ok

EVERY_EVENT = [each.value for each in EventType]


class Receiver:
    def __init__(self):
        self.calls, self.taken, self.secret, self.path = [], [], None, None
        self.answer = lambda request: HttpResponse(204)
        self._server = Server("127.0.0.1", 0, self._respond)
        self.url = f"http://127.0.0.1:{self._server.port}/hook"
        self.stop = self._server.stop

    def _respond(self, request):
        self.calls.append(request)
        response = self.answer(request)
        if response.status < 300:
            self.taken.append(request)
        return response

    def answers(self, status, **headers):
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        self.answer = lambda request: HttpResponse(status, named)

    def subscribe(self, team, *events):
        made = ok(team.key.post("/v2/webhooks", json={"url": self.url, "events": events or EVERY_EVENT}), 201)
        self.secret, self.path = made["secret"], f"/v2/webhooks/{made['id']}"
        return self

    def verified(self, request, secret=None):
        return Webhook(secret or self.secret).verify(request.body, dict(request.headers))

    def news(self):
        """Runs the jobs, and gives the type and data of what has come since the last time."""
        queues.drain()
        taken, self.taken = self.taken, []
        return [(event["type"], event["data"]) for event in map(self.verified, taken)]

    def message_ids(self, kind, subject):
        """It checks no signature, as the library goes by the real clock."""
        events = ((each.headers["webhook-id"], json.loads(each.body)) for each in self.taken)
        return {key for key, event in events if (event["type"], event["data"]["id"]) == (kind, str(subject))}


@cache
def sink():
    """For a test that needs an address, and does not look at what comes."""
    return Receiver()
