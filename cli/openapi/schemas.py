"""Reads one function's signatures as Powertools does when it validates, and makes their JSON Schemas.

Powertools' own document is not used whole: it drops a query's limits and defaults, and refuses a
field that has two types.
"""

import re
from typing import Any

from aws_lambda_powertools.event_handler.openapi.compat import ModelField, get_definitions
from aws_lambda_powertools.event_handler.openapi.dependant import get_dependant
from aws_lambda_powertools.event_handler.openapi.params import create_response_field
from pydantic.json_schema import GenerateJsonSchema

from safelight.web import Api, Route

Json = dict[str, Any]

SCHEMAS = "#/components/schemas/"


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: Any) -> Json:
        """A default of None means "left out", and is no value of a type that has no null."""
        described = super().default_schema(schema)
        return {key: value for key, value in described.items() if (key, value) != ("default", None)}

    def model_fields_schema(self, schema: Any) -> Json:
        """A file is no part of JSON or of a plain form. The multipart body gets its own."""
        model = super().model_fields_schema(schema)
        fields = model["properties"].items()
        return model | {"properties": {name: each for name, each in fields if each.get("format") != "binary"}}


class Schemas:
    def __init__(self, api: Api, routes: list[Route]) -> None:
        self.dialect = api.dialect
        self.signatures = {
            route: get_dependant(path=template_of(route), call=route.answer) for route in routes
        }
        error = create_response_field("error", api.dialect.error, mode="serialization")
        fields = [error]
        for each in self.signatures.values():
            fields += [*each.path_params, *each.query_params, *each.body_params]
            fields += [each.return_param] if each.return_param else []
        # Several APIs have a `Photo`, so each name starts with its function's.
        generator = _Generator(ref_template=f"{SCHEMAS}{api.name}.{{model}}")
        self._of_fields, named = get_definitions(fields=fields, schema_generator=generator, model_name_map={})
        self.named = {
            f"{api.name}.{name}": schema | {"title": _title(api.name, name)} for name, schema in named.items()
        }
        self.error = self.of(error)

    def of(self, field: ModelField) -> Json:
        return self._of_fields[field, field.mode]

    def resolved(self, schema: Json) -> Json:
        return self.named[schema["$ref"].removeprefix(SCHEMAS)] if "$ref" in schema else schema

    def is_flat(self, schema: Json) -> bool:
        """Whether a plain form can carry each of the object's fields."""
        fields = self.resolved(schema).get("properties", {})
        return bool(fields) and not any(map(self._holds_object, fields.values()))

    def _holds_object(self, schema: Json) -> bool:
        schema = self.resolved(schema)
        inner = [*schema.get("anyOf", []), *([schema["items"]] if "items" in schema else [])]
        return schema.get("type") == "object" or any(map(self._holds_object, inner))


def _title(api_name: str, name: str) -> str:
    """Generators name a class by its title, so no two may share one."""
    return api_name.title() + name.replace("-", "")


def template_of(route: Route) -> str:
    return re.sub(r"<(\w+)>", r"{\1}", route.rule)


def without_null(schema: Json) -> Json:
    """A query or a form has no null: the field is left out instead."""
    rest = {key: value for key, value in schema.items() if key != "anyOf" and value is not None}
    choices = [choice for choice in schema.get("anyOf", []) if choice != {"type": "null"}]
    return (choices[0] if len(choices) == 1 else {"anyOf": choices} if choices else {}) | rest
