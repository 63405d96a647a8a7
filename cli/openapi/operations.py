"""One route as an OpenAPI operation."""

import inspect
import re
from collections.abc import Iterator

from safelight.web import Route, Who

from . import apis
from .schemas import Json, Schemas, without_null

JSON = "application/json"
RESPONSES = "#/components/responses/"
IDEMPOTENCY_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "required": False,
    "description": "Sent again within an hour, the same request gets the first answer and does nothing more. "
    "An order or an unlocking that was sent with no credential may be sent again for 30 days.",
    "schema": {"type": "string"},
}

_IF_MATCH = {
    "name": "If-Match",
    "in": "header",
    "required": False,
    "description": "An `ETag` or a `revision` that was read. If that is outdated, nothing is changed.",
    "schema": {"type": "string"},
}
_IF_NONE_MATCH = _IF_MATCH | {"name": "If-None-Match", "description": "The `ETag` of an earlier answer."}
_CAPITALS = {"api": "API", "qr": "QR", "url": "URL"}
_TEXT: Json = {"type": "string"}
_FILE = "The image file, in a multipart form."
_OR_BASE64 = " In any other body, the file in base64."


def operation(api_name: str, route: Route, operation_id: str, schemas: Schemas) -> Json:
    parameters = list(_parameters(route, schemas))
    asks_consent = any(each.get("name") == apis.CONSENT_PARAMETER for each in parameters)
    described = {
        "operationId": operation_id,
        "tags": [apis.ABOUT[api_name].title],
        "summary": _summary(route),
        "description": (inspect.getdoc(route.answer) or "") + apis.APPENDED.get(operation_id, ""),
        "parameters": parameters,
        "requestBody": _body(api_name, route, schemas),
        "responses": {
            str(route.status): _success(route, schemas),
            **({"202": _consent(schemas)} if asks_consent else {}),
            **({"304": {"description": "It is as it was."}} if _IF_NONE_MATCH in parameters else {}),
            **{str(status): {"$ref": f"{RESPONSES}{api_name}.{status}"} for status in _refusals(route)},
        },
    }
    return {key: value for key, value in described.items() if value} | {
        "security": _security(api_name, route)
    }


def refusal(status: int, schemas: Schemas) -> Json:
    return {
        "description": apis.REFUSALS[status],
        "content": {schemas.dialect.error_type: {"schema": schemas.error}},
    }


def _summary(route: Route) -> str:
    words = " ".join(_CAPITALS.get(word, word) for word in route.answer.__name__.strip("_").split("_"))
    return words[0].upper() + words[1:]


def _security(api_name: str, route: Route) -> list[Json]:
    if route.who is Who.LINK_HOLDER:
        return []
    names = (*apis.ADMITTED[route.who], *apis.ABOUT[api_name].other_carriers)
    return [*([{}] if route.who is Who.ANYONE else []), *({name: []} for name in names)]


def _parameters(route: Route, schemas: Schemas) -> Iterator[Json]:
    signature = schemas.signatures[route]
    typed = {field.name: schemas.of(field) for field in signature.path_params}
    for name in re.findall(r"<(\w+)>", route.rule):
        yield _parameter(name, "path", typed.get(name, {"type": "string"}), required=True)
    for field in signature.query_params:
        query = schemas.resolved(schemas.of(field))
        if "properties" not in query:
            yield _parameter(field.alias, "query", schemas.of(field), required=field.required)
        for name, schema in query.get("properties", {}).items():
            yield _parameter(name, "query", schema, required=name in query.get("required", []))
    if route.takes_key:
        yield {"$ref": "#/components/parameters/IdempotencyKey"}
    if route.conditional:
        yield _IF_MATCH
    if schemas.dialect.manners and route.method == "GET":
        yield _IF_NONE_MATCH


def _parameter(name: str, place: str, schema: Json, *, required: bool) -> Json:
    schema = without_null(schema)
    description = {"description": schema.pop("description")} if "description" in schema else {}
    listed = {"explode": False} if schema.get("type") == "array" else {}
    return {"name": name, "in": place, "required": required, **description, **listed, "schema": schema}


def _body(api_name: str, route: Route, schemas: Schemas) -> Json | None:
    if not schemas.signatures[route].body_params:
        return None
    (field,) = schemas.signatures[route].body_params
    schema = schemas.of(field)
    # A form's schema is a copy, which a generator names after its operation.
    model = {key: value for key, value in schemas.resolved(schema).items() if key != "title"}
    fields = {name: without_null(each) for name, each in model.get("properties", {}).items()}
    content: Json = {JSON: {"schema": schema}}
    if route.carries_image:
        takes_base64 = "contentEncoding" in fields.get(apis.IMAGE_FIELD, {})
        file = {"type": "string", "format": "binary", "description": _FILE + _OR_BASE64 * takes_base64}
        content["multipart/form-data"] = {
            "schema": model | {"properties": fields | {apis.IMAGE_FIELD: file}},
            "example": apis.ABOUT[api_name].beside_an_image,
        }
    if schemas.is_flat(schema) and not schemas.dialect.manners:
        content["application/x-www-form-urlencoded"] = {"schema": model | {"properties": fields}}
    return {"required": bool(model.get("required")), "content": content}  # No body counts as `{}`.


def _success(route: Route, schemas: Schemas) -> Json:
    if route.status == 302:
        location = {"required": True, "schema": {"type": "string"}}
        return {
            "description": "Redirects to a short-lived URL of the file.",
            "headers": {"Location": location},
        }
    if route.rule.endswith(".svg"):  # A generator that is told this type leaves the answer out, and warns.
        return {"description": "An image, as `image/svg+xml`."}
    returned = schemas.signatures[route].return_param
    if route.status == 204 or returned is None:
        return {"description": "Done, with no body."}
    schema = schemas.of(returned)
    content = {"text/html" if schema == _TEXT else JSON: {"schema": schema}}
    if schema.get("anyOf", [])[1:] == [_TEXT]:  # A listing that can also be had as a spreadsheet.
        content = {JSON: {"schema": schema["anyOf"][0]}, "text/csv": {"schema": _TEXT}}
    return {"description": "Created." if route.status == 201 else "Success.", "content": content}


def _consent(schemas: Schemas) -> Json:
    return {
        "description": f"Nothing has changed: the request needs `{apis.CONSENT_PARAMETER}`.",
        "content": {JSON: {"schema": schemas.error}},
    }


def _refusals(route: Route) -> list[int]:
    impossible = {401} if route.who is Who.LINK_HOLDER else set()
    impossible |= {code for code, may in ((410, route.may_expire), (412, route.conditional)) if not may}
    if route.method == "GET":
        impossible |= {413} if route.status == 302 else {409, 413}  # A file may not be finished yet.
    return [status for status in apis.REFUSALS if status not in impossible]
