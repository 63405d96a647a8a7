"""Runs the CDN's functions in Node."""

import json
import subprocess
from urllib.parse import parse_qsl


def viewer_event(method, target, headers=None):
    uri, _, query = target.partition("?")
    fields = {
        name: {"value": value} for name, value in ({"host": "photos.example"} | (headers or {})).items()
    }
    parameters = {name: {"value": value} for name, value in parse_qsl(query, keep_blank_values=True)}
    request = {"method": method, "uri": uri, "querystring": parameters, "headers": fields}
    return {"viewer": {"ip": "192.0.2.7"}, "request": request}


def at_the_edge(code, events):
    """What the handler returns for each event, with any origin that it selected."""
    cloudfront = "let origin; const cf = { selectRequestOriginById: (id) => { origin = id; } };"
    run = "(event) => (origin = undefined, { ...handler(event), origin })"
    code = code.removeprefix("import cf from 'cloudfront';")
    script = f"{cloudfront}{code}\nconsole.log(JSON.stringify({json.dumps(events)}.map({run})))"
    return json.loads(subprocess.check_output(["node"], input=script.encode()))


def code_in(template, name):
    (code,) = (
        each["FunctionCode"] for id, each in template.all("CloudFront::Function").items() if name in id
    )
    return code
