"""One base URL for the deployed stack.

MiniStack's CloudFront serves a bucket, but can't reach its own HTTP API. So this sends /media/ to the
distribution, and to the gateway whatever fails over and all the rest, after the stack's own edge function.
"""

import json
import subprocess
import threading
from contextlib import ExitStack, contextmanager

from rehearsal.ministack import http_client
from safelight_cli.sandbox.serving import HttpResponse, Server
from tests.infra.edge import viewer_event

_PER_CONNECTION = {"host", "connection", "content-length", "transfer-encoding", "content-encoding"}
_EDGE = """
require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const [code, event] = JSON.parse(line);
  console.log(JSON.stringify(new Function(`${code}; return handler`)()(event)));
});
"""


@contextmanager
def front_door(environment, api_id, distribution_host, edge_code):
    """`edge_code()` is the function as it is deployed now, or None without the CDN."""
    one_at_a_time = threading.Lock()

    def from_gateway(request, target):
        forwarded = {"x-forwarded-host": request.headers["host"], "x-forwarded-proto": "http"}
        return send(request, f"/_aws/execute-api/{api_id}/$default{target}", forwarded)

    def from_distribution(request):
        answer = send(request, request.target, {"host": distribution_host})
        path = answer.headers.get("x-fail-over")
        return from_gateway(request, path) if path else answer

    def from_the_edge(request, code):
        with one_at_a_time:
            event = viewer_event(request.method, request.target, request.headers)
            print(json.dumps([code, event]), file=node.stdin, flush=True)
            result = json.loads(node.stdout.readline())
        if "statusCode" in result:
            return HttpResponse(result["statusCode"], body=result["body"]["data"].encode())
        return from_gateway(request, result["uri"] + "".join(request.target.partition("?")[1:]))

    def send(request, target, headers):
        headers = _end_to_end(request.headers) | headers
        answer = http.request(request.method, target, headers=headers, content=request.body)
        return HttpResponse(answer.status_code, _end_to_end(answer.headers), answer.content)

    def respond(request):
        if (code := edge_code()) and request.target.startswith("/media/"):
            return from_distribution(request)
        if code and not request.target.startswith("/static/"):
            return from_the_edge(request, code)
        return from_gateway(request, request.target)

    with ExitStack() as stack:
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        node = stack.enter_context(subprocess.Popen(["node", "-e", _EDGE], **pipes))
        http = stack.enter_context(http_client(environment, base_url=environment["AWS_ENDPOINT_URL"]))
        server = Server("127.0.0.1", 0, respond)
        stack.callback(server.stop)
        yield f"http://127.0.0.1:{server.port}"


def _end_to_end(headers):
    return {name: value for name, value in headers.items() if name.lower() not in _PER_CONNECTION}
