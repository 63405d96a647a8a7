"""Cuts the OpenAPI document down to what a deployment answers."""

import json
import re
from typing import Any

from safelight.foundation.declaration import Layout

Json = dict[str, Any]


def cut_down(document: Json, layout: Layout) -> None:
    document["paths"] = {
        path: each for path, each in document["paths"].items() if not layout.off_part_at(path)
    }
    operations = [operation for methods in document["paths"].values() for operation in methods.values()]
    tags = {tag for operation in operations for tag in operation["tags"]}
    document["tags"] = [tag for tag in document["tags"] if tag["name"] in tags]
    schemes = {name for operation in operations for way in operation["security"] for name in way}
    known = document["components"]["securitySchemes"]
    document["components"]["securitySchemes"] = {
        name: each for name, each in known.items() if name in schemes
    }
    drop_unused(document)


def drop_unused(document: Json) -> None:
    components = document["components"]
    used: set[tuple[str, str]] = set()
    pending = [document["paths"]]
    while pending:
        fresh = set(re.findall(r'"#/components/(\w+)/([^"]+)"', json.dumps(pending.pop()))) - used
        used |= fresh
        pending += [components[kind][name] for kind, name in fresh]
    for kind in ("responses", "schemas"):
        components[kind] = {name: each for name, each in components[kind].items() if (kind, name) in used}
