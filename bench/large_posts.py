"""What a 50 MB photo in one POST costs the API's function, beside that function's limits.

    python -m bench.large_posts

A fresh process imports the handler and answers the relay's second request, against a sandbox in another
process. The file is a small JPEG followed by noise. Drawing it is `render`'s work, and is left out.

Exits 1 if a function would pass three quarters of its memory.
"""

import base64
import json
import random
import subprocess
import sys
from collections.abc import Iterator
from typing import Any

import httpx

from safelight.foundation import limits
from safelight.foundation.declaration import FUNCTIONS, Function
from safelight.stores.relayed import PART_BYTES
from safelight_cli.sandbox import gateway, lambdas
from safelight_cli.sandbox.serving import HttpRequest
from tests.support.pictures import picture
from tests.support.team import Team, ok

from . import ROOT, report, with_bytecode
from .staging import staged

SIZES = (50 * limits.MB, limits.RELAYED_IMAGE_BYTES)
TARGET = 0.75

# `render` runs in the sandbox's process, as it runs in a function of its own.
_RUNTIME = """
import json, sys, time, types
event, context = json.load(sys.stdin), types.SimpleNamespace(aws_request_id="large")
answer = __import__(sys.argv[1], fromlist=["handler"]).handler(event, context)
(peak,) = (int(line.split()[1]) for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(json.dumps([answer["statusCode"], time.process_time(), peak / 1024]))
"""


def requests(team: Team, size: int) -> Iterator[tuple[str, Function, httpx.Request]]:
    content = picture() + random.Random(0).randbytes(size - len(picture()))
    category = ok(team.key.post("/gallery/categories", json={"name": "Rivers"}), 201)["id"]
    fields = {"category": category, "author": 0, "caption": "Weir", "filename": "a.jpg"}
    fields["image"] = base64.b64encode(content).decode()
    hail, invision = f"http://x/v1/organisations/{team.id}/images", "http://x/gallery/images?key=unused"
    yield "multipart", FUNCTIONS["library"], httpx.Request("POST", hail, files={"image": content})
    as_parts = {name: (None, str(value)) for name, value in fields.items()}
    yield "base64 in multipart", FUNCTIONS["community"], httpx.Request("POST", invision, files=as_parts)
    yield "base64 in JSON", FUNCTIONS["community"], httpx.Request("POST", invision, json=fields)
    yield "base64 in a form", FUNCTIONS["community"], httpx.Request("POST", invision, data=fields)


def relayed(team: Team, function: Function, request: httpx.Request) -> dict[str, Any]:
    """Stores the body as the relay would, and returns the event that then reaches the function."""

    def event(**relays: str) -> dict[str, Any]:
        headers = {
            "authorization": f"Bearer {team.key.secret}",
            "content-type": request.headers["content-type"],
        }
        headers |= {name.replace("_", "-"): value for name, value in relays.items()}
        return gateway.event_for(HttpRequest("POST", request.url.raw_path.decode(), headers))

    body = request.read()
    invitation = json.loads(
        lambdas.invoke(function, event(x_relay="ask", x_relay_bytes=str(len(body))))["body"]
    )
    parts = [invitation["id"]]
    for number, url in enumerate(invitation["urls"]):
        part = body[number * PART_BYTES :][:PART_BYTES]
        parts.append(team.key.http.put(url, content=part).headers["x-amz-version-id"])
    return event(x_relay="stored", x_relay_bytes=str(len(body)), x_relay_parts=" ".join(parts))


def measure(function: Function, event: dict[str, Any]) -> tuple[float, float]:
    command, environment = (
        [sys.executable, "-c", _RUNTIME, function.module],
        with_bytecode() | {"no_proxy": "*"},
    )
    printed = subprocess.check_output(command, input=json.dumps(event), env=environment, cwd=ROOT, text=True)
    status, seconds, megabytes = json.loads(printed.splitlines()[-1])
    if status != 201:
        raise RuntimeError(f"{function.name} answered {status}:\n{printed}")
    return seconds, megabytes


def main() -> int:
    rows, shares = [], []
    with staged() as stage:
        stage.sandbox.choose_parts(None, large_posts=True)
        team = stage.team()
        for size in SIZES:
            for way, function, request in requests(team, size):
                seconds, megabytes = measure(function, relayed(team, function, request))
                shares.append(megabytes / function.memory_mb)
                rows.append(
                    (
                        f"{size // limits.MB} MB, {way}",
                        f"{seconds:.1f}",
                        f"{megabytes:.0f}",
                        f"{shares[-1]:.2f}",
                    )
                )
    report.table(("photo", "CPU, seconds", "peak memory, MB", "of the function's"), rows)
    return 0 if report.verdict("The largest share of memory", max(shares), TARGET) else 1


if __name__ == "__main__":
    sys.exit(main())
