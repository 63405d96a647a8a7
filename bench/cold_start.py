"""Each API function's import and first request, in CPU, beside a one-route Powertools function.

    python -m bench.cold_start [--rounds N]

Each start is a fresh process with compiled bytecode, timed from the handler's import to its answer. It calls
a sandbox in another process over HTTP, with a member's token, and a list holds ten photos. A function and the
peer take turns, and the ratio is the median of those pairs. Single rounds vary widely. The number of modules
that a request loads does not, and `tests/core/test_starting.py` holds a budget for each.

Our functions make routers, schemas and AWS clients on first use, keep the garbage collector off what start-up
makes (`foundation/starting.py`), read botocore's models with a faster parser, and share their dataclasses'
methods (`foundation/immutable.py`). The peer does none of that.

Exits 1 if a target is missed.
"""

import argparse
import json
import subprocess
import sys
from dataclasses import dataclass
from statistics import median

from safelight.foundation.declaration import FUNCTIONS, function_for
from safelight_cli.sandbox import gateway
from safelight_cli.sandbox.serving import HttpRequest
from tests.support.team import Team, ok

from . import ROOT, report, with_bytecode
from .staging import staged

TARGET = 1.2
PEER = "bench.cold_start_peer"
PHOTOS = 10

# Lambda's own runtime has loaded Python and json before it imports a handler. No layer holds awscrt.
_RUNTIME = """
import json, sys, time, types
sys.modules["awscrt"] = None
event, context = json.load(sys.stdin), types.SimpleNamespace(aws_request_id="cold")
started = time.process_time()
handler = __import__(sys.argv[1], fromlist=["handler"]).handler
imported = time.process_time()
answer = handler(event, context)
print(json.dumps([answer["statusCode"], imported - started, time.process_time() - imported]))
"""


@dataclass(frozen=True)
class Start:
    import_ms: float
    request_ms: float

    @property
    def ms(self) -> float:
        return self.import_ms + self.request_ms


@dataclass(frozen=True)
class Case:
    module: str
    what: str
    event: str

    def start(self) -> Start:
        environment = with_bytecode() | {"POWERTOOLS_LOG_LEVEL": "INFO", "no_proxy": "*"}
        command = [sys.executable, "-c", _RUNTIME, self.module]
        printed = subprocess.check_output(command, input=self.event, env=environment, cwd=ROOT, text=True)
        status, *seconds = json.loads(printed.splitlines()[-1])
        if status >= 400:
            raise RuntimeError(f"{self.what} answered {status}:\n{printed}")
        return Start(*(1000 * each for each in seconds))


def case(team: Team, what: str, path: str, body: object = None) -> Case:
    headers = {"host": "localhost", "authorization": f"Bearer {team.member.secret}"}
    request = HttpRequest("GET", path, headers)
    if body:
        headers["content-type"] = "application/json"
        request = HttpRequest("POST", path, headers, json.dumps(body).encode())
    function = function_for(path.partition("?")[0])
    return Case(function.module if function else PEER, what, json.dumps(gateway.event_for(request)))


def typical_requests(team: Team) -> list[Case]:
    member, group = team.member, team.member.new_group()
    photos = [member.upload(group, name=f"IMG_{number}.jpg") for number in range(PHOTOS)]
    ids = [photo["id"] for photo in photos]

    galleries = f"/v1/users/{member.id}/galleries"
    gallery = member.post(galleries, json={"name": "Picks"}).json()["gallery"]["id"]
    ok(member.put(f"{galleries}/{gallery}/items", json={"add": {"photos": ids}}))
    named = {"collection": {"displayname": {"en-US": "Picks"}}}
    collection = ok(member.put("/collection", json=named))["collection"]["_id"]
    objects = [{"_global_object_id": f"{each}@local"} for each in ids]
    ok(member.post(f"/collection/push/{collection}", json={"objects": objects}))
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    for each in ids:
        ok(member.post(f"/gallery/images/{each}", json={"category": category}))
        ok(member.post(f"/v1/Group/{group['GroupId']}/Pass"), 201)
    site = {"name": "Site", "redirect_uris": ["https://example.com/back"]}
    app = ok(team.key.post(f"/v1/organisations/{team.id}/apps", json=site), 201)["client_id"]

    return [
        case(team, "get 5 upload URLs", f"/v1/Group/{group['GroupId']}/Photo", {"AddPhotos": 5}),
        case(team, "list a gallery's photos", f"{galleries}/{gallery}/items"),
        case(team, "list a collection's photos", f"/collection/objects/{collection}"),
        case(team, "list the library", f"/v1/organisations/{team.id}/images?limit=20"),
        case(team, "list posted images", "/gallery/images"),
        case(team, "get the caller", "/v1/me"),
        case(team, "sync from the start", "/v2/changes"),
        case(team, "start a resumable upload", "/v1/uploads", {"filename": "a.jpg", "size": 12_000_000}),
        case(team, "follow an original's link", member.photo(photos[0])["Original"]),
        case(team, "list orders", "/v1/Order"),
        case(team, "allow an app", "/v1/oauth/consent", {"client_id": app}),
    ]


def compare(ours: Case, peer: Case, rounds: int) -> list[tuple[Start, Start]]:
    ours.start(), peer.start()  # These compile the bytecode.
    return [
        (ours.start(), peer.start()) if turn % 2 else (peer.start(), ours.start())[::-1]
        for turn in range(rounds)
    ]


def row(name: str, ours: Case, pairs: list[tuple[Start, Start]]) -> tuple[str, ...]:
    times = zip(*((one.import_ms, one.request_ms, peer.ms) for one, peer in pairs), strict=True)
    each = ratios(pairs)
    return (
        f"`{name}`: {ours.what}",
        *(f"{median(column):.0f}" for column in times),
        f"{median(each):.2f}",
        f"{min(each):.2f} to {max(each):.2f}",
    )


def ratios(pairs: list[tuple[Start, Start]]) -> list[float]:
    return [ours.ms / peer.ms for ours, peer in pairs]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    rounds = parser.parse_args().rounds
    with staged() as stage:
        team = stage.team()
        peer = case(team, "The peer", f"/organisations/{team.id}")
        names = {function.module: name for name, function in FUNCTIONS.items()}
        cases = {names[each.module]: each for each in typical_requests(team)}
        results = {name: compare(ours, peer, rounds) for name, ours in cases.items()}
    report.table(
        ("function", "import, ms", "first request, ms", "peer, ms", "ratio", "single rounds"),
        (row(name, cases[name], pairs) for name, pairs in results.items()),
    )
    worst = max(median(ratios(pairs)) for pairs in results.values())
    return 0 if report.verdict("The highest ratio", worst, TARGET) else 1


if __name__ == "__main__":
    sys.exit(main())
