import json
from collections.abc import Iterable
from importlib import import_module
from importlib.metadata import version
from importlib.resources import files
from itertools import chain, count
from pathlib import Path

from safelight.foundation.declaration import WHOLE
from safelight.web import Api, Route
from safelight.web.openapi_subset import drop_unused

from . import apis, operations
from .schemas import Json, Schemas, template_of

COMMAND = "python -m safelight_cli.openapi"
STORED = Path(str(files("safelight_functions.delivery"))) / "static" / "openapi.json"


def http_apis() -> list[Api]:
    return [import_module(api.module).handler for api in WHOLE.apis]


def build(described: Iterable[Api] | None = None) -> Json:
    document = _frame()
    for api in http_apis() if described is None else described:
        if any(route.documented for route in api.routes):
            _add(api, document)
    drop_unused(document)  # A query's model is spread into parameters, which leaves its schema unused.
    return document


def spelled(document: Json) -> str:
    return json.dumps(document, indent=1, ensure_ascii=False) + "\n"


def _frame() -> Json:
    bearers = {
        name: {"type": "http", "scheme": "bearer", "description": description}
        for name, description in apis.CREDENTIALS.items()
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Safelight", "version": version("safelight"), "description": apis.INTRODUCTION},
        "servers": [{"url": "/"}],
        "tags": [],
        "paths": {},
        "components": {
            "securitySchemes": bearers,
            "parameters": {"IdempotencyKey": operations.IDEMPOTENCY_KEY},
            "responses": {},
            "schemas": {},
        },
    }


def _add(api: Api, document: Json) -> None:
    about, components = apis.ABOUT[api.name], document["components"]
    routes = _as_written(api)
    schemas = Schemas(api, routes)
    document["tags"].append({"name": about.title, "description": about.description})
    components["securitySchemes"] |= about.other_carriers
    components["schemas"] |= schemas.named
    components["responses"] |= {
        f"{api.name}.{code}": operations.refusal(code, schemas) for code in apis.REFUSALS
    }
    taken: set[str] = set()
    for route in routes:
        # One function may answer several routes.
        name = f"{api.name}_{route.answer.__name__}"
        operation_id = next(
            each for each in chain([name], (f"{name}_{n}" for n in count(2))) if each not in taken
        )
        taken.add(operation_id)
        methods = document["paths"].setdefault(template_of(route), {})
        methods[route.method.lower()] = operations.operation(api.name, route, operation_id, schemas)


def _as_written(api: Api) -> list[Route]:
    """The order of the source reads better than the order of matching."""
    modules = [route.answer.__module__ for route in api.routes]
    return sorted(
        (route for route in api.routes if route.documented),
        key=lambda route: (modules.index(route.answer.__module__), route.answer.__code__.co_firstlineno),
    )
