"""The OpenAPI document as `templates/reference_apis.html` draws it, so that it reads without scripts."""

import json
import re

from safelight.foundation.immutable import immutable

from .pages import TEMPLATES, Markup
from .reference_fields import Components, Field, Json, prose, short_name

_JSON = "application/json"
_MULTIPART = "multipart/form-data"
_PLACES = {"path": "Path", "query": "Query", "header": "Headers"}
_BEARERS = {
    "memberToken": ("Member token", "$TOKEN"),
    "apiKey": ("API key", "$KEY"),
    "pass": ("Pass", "$PASS"),
    "operatorKey": ("Operator key", "$OPERATOR_KEY"),
}


@immutable
class _Operation:
    method: str
    path: str
    details: Json
    components: Components

    @property
    def pieces(self) -> list[str]:
        return re.split(r"({\w+})", self.path)

    @property
    def bodies(self) -> Json:
        content: Json = self.details.get("requestBody", {}).get("content", {})
        return content

    @property
    def body(self) -> Json:
        schema: Json = self.bodies[_MULTIPART if _MULTIPART in self.bodies else _JSON]["schema"]
        return schema

    @property
    def bearers(self) -> list[str]:
        return [name for choice in self.details["security"] for name in choice if name in _BEARERS]

    @property
    def is_open(self) -> bool:
        return {} in self.details["security"] or not self.bearers

    @property
    def callers(self) -> list[str]:
        return [*(["Anyone"] if self.is_open else []), *(_BEARERS[each][0] for each in self.bearers)]

    @property
    def parameters(self) -> dict[str, list[Field]]:
        fields: dict[str, list[Field]] = {title: [] for title in _PLACES.values()}
        for each in map(self.components.resolved, self.details.get("parameters", [])):
            schema = {"description": each.get("description", "")} | each["schema"]
            fields[_PLACES[each["in"]]].append(Field(each["name"], schema, each["required"]))
        return fields

    @property
    def example(self) -> str:
        verb = "-L " if "302" in self.details["responses"] else ""
        lines = [f'curl {verb if self.method == "GET" else f"-X {self.method} "}"$URL{self.path}"']
        if not self.is_open:
            lines.append(f'-H "Authorization: Bearer {_BEARERS[self.bearers[0]][1]}"')
        if form := self.bodies.get(_MULTIPART):
            lines += (f"-F {name}={value}" for name, value in form["example"].items())
            for field in self.components.fields_of(form["schema"]):
                if field.schema.get("format") == "binary":
                    lines.append(f"-F {field.name}=@photo.jpg")
        elif self.bodies:
            lines.append(f"--json '{json.dumps(self.components.sample(self.body))}'")
        return " \\\n  ".join(lines)


class _Api:
    def __init__(self, tag: Json, document: Json, components: Components) -> None:
        self.name, self.description = tag["name"], tag["description"]
        self.anchor = self.name.lower().replace(" ", "-")
        self.operations = [
            _Operation(method.upper(), path, details, components)
            for path, methods in document["paths"].items()
            for method, details in methods.items()
            if self.name in details["tags"]
        ]
        first = self.operations[0].details
        (error,) = components.resolved(first["responses"]["400"])["content"].values()
        self.error = error["schema"]
        function = first["operationId"].partition("_")[0]
        self.objects = {
            name: schema
            for name, schema in document["components"]["schemas"].items()
            if name.startswith(f"{function}.") and schema.get("properties")
        }


class ReferencePage:
    def __init__(self, document: Json) -> None:
        given, draw = document["components"], TEMPLATES.macros("reference_apis.html")
        components = Components(given)
        apis = [_Api(tag, document, components) for tag in document["tags"]]
        bearers = {name: given["securitySchemes"][key]["description"] for key, (name, _) in _BEARERS.items()}
        meanings = {short_name(name): each["description"] for name, each in given["responses"].items()}
        self.version: str = document["info"]["version"]
        self.introduction = prose(document["info"]["description"])
        self.credentials = Markup(draw.terms(bearers))
        self.refusals = Markup(draw.terms(dict(sorted(meanings.items()))))
        self.contents = Markup(draw.contents(apis))
        self.apis = Markup(draw.sections(components, apis))
