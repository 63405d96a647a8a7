"""The stack's own relay, as a Node process on loopback."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from http.client import HTTPConnection
from importlib.util import find_spec
from pathlib import Path

from .serving import HttpRequest, HttpResponse, Server

# The relay ends with this process, however that ends: its input then closes.
_FOLLOWING = "process.stdin.on('end', process.exit).resume(); require(process.argv[1])"


class Relay:
    def __init__(self, api: Callable[[HttpRequest], HttpResponse], idle_seconds: float = 60) -> None:
        """`api` is the gateway without the CDN before it. Raises `ValueError` where there is no Node."""
        node, infra = shutil.which("node"), find_spec("safelight_infra")
        if not (node and infra and infra.origin):
            raise ValueError(
                "The relay for large posts runs on Node 20 or later, and there is none on the PATH"
            )
        self._api = Server("127.0.0.1", 0, lambda request: api(_from_its_viewer(request)))
        self.process = subprocess.Popen(
            [node, "-e", _FOLLOWING, str(Path(infra.origin).parent / "relay" / "index.js")],
            env={
                "PATH": os.environ.get("PATH", ""),
                "SAFELIGHT_API_URL": f"http://127.0.0.1:{self._api.port}",
                "SAFELIGHT_IDLE_SECONDS": str(idle_seconds),
            },
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the sandbox, which then stops it.
        )
        announced = self.process.stdout.readline() if self.process.stdout else b""
        if not announced:
            self.stop()
            raise ValueError("The relay for large posts did not start. It needs Node 20 or later")
        self.port: int = json.loads(announced)["port"]

    def pass_on(self, request: HttpRequest) -> HttpResponse:
        """As the CDN does."""
        headers = {
            **request.headers,
            "x-relay-host": request.headers.get("host", ""),
            "x-viewer-address": request.peer,
        }
        is_chunked = headers.pop("transfer-encoding", None) is not None
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request(
                "POST", request.target, iter([request.body]) if is_chunked else request.body, headers
            )
            answer = connection.getresponse()
            passed = {
                name: value
                for name, value in answer.getheaders()
                if name.lower() not in ("connection", "keep-alive")
            }
            return HttpResponse(answer.status, passed, answer.read())

    def stop(self) -> None:
        self.process.communicate()
        self._api.stop()


def _from_its_viewer(request: HttpRequest) -> HttpRequest:
    return replace(request, peer=request.headers.get("x-viewer-address", request.peer))
