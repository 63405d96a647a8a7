"""A small HTTP server, which gives whole requests to a function and sends back what that returns."""

import re
import socket
import sys
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any

_ABSOLUTE_TARGET = re.compile(r"https?://([^/?]+)/?", re.IGNORECASE)


@dataclass(frozen=True)
class HttpRequest:
    method: str
    target: str
    headers: Mapping[str, str]
    """With lower-case names, and repeated values joined by commas."""
    body: bytes = b""
    peer: str = "127.0.0.1"


@dataclass(frozen=True)
class HttpResponse:
    status: int
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes = b""


class _CutShort(ConnectionError):
    """Ends a connection without an answer."""


class Server(ThreadingHTTPServer):
    request_queue_size = 256

    def __init__(self, host: str, port: int, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        super().__init__((host, port), _Handler)
        self.respond = respond
        self.stopped = False
        self.port: int = self.server_address[1]
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # HTTPServer's own looks the host's name up, which can take seconds.

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)

    def stop(self) -> None:
        self.stopped = True
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: Server

    def _serve(self) -> None:
        try:
            body = self._read_body()
        except ValueError:
            self.send_error(400, "Bad Content-Length or chunk size")
            return
        headers = {name.lower(): ",".join(self.headers.get_all(name, [])) for name in self.headers}
        target = self.path
        if absolute := _ABSOLUTE_TARGET.match(target):  # Its host then counts, not the header (RFC 9112).
            headers["host"], target = absolute[1], "/" + target[absolute.end() :]
        response = self.server.respond(
            HttpRequest(self.command, target, headers, body, self.client_address[0])
        )
        if self.server.stopped:  # The data may be saved already, so nothing more is acknowledged.
            raise _CutShort
        sent = {name.lower(): value for name, value in response.headers.items()}
        if self.command != "HEAD" or "content-length" not in sent:
            sent["content-length"] = str(len(response.body))
        self.send_response_only(response.status)
        for name, value in sent.items():
            self.send_header(name, value)
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(response.body)

    def __getattr__(self, name: str) -> Callable[[], None]:
        if name.startswith("do_"):  # Every method is passed on, even one that no route takes.
            return self._serve
        raise AttributeError(name)

    def _read_body(self) -> bytes:
        if self.headers.get("transfer-encoding", "").lower() != "chunked":
            return self._read(int(self.headers.get("content-length") or 0))
        chunks = []
        while size := int(self.rfile.readline().split(b";")[0], 16):
            chunks.append(self._read(size))
            self.rfile.readline()
        while self.rfile.readline().strip():
            pass
        return b"".join(chunks)

    def _read(self, size: int) -> bytes:
        if size < 0:
            raise ValueError(size)
        data = self.rfile.read(size)
        if len(data) < size:
            raise _CutShort
        return data

    def log_message(self, format: str, *args: Any) -> None:
        """Paths can hold secrets."""
