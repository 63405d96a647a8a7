"""Bases and field types for wire schemas. They take input as people really send it."""

import binascii
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Union, get_args, get_origin
from urllib.parse import unquote

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    StringConstraints,
    WithJsonSchema,
    model_validator,
)

from safelight.foundation import ids, limits
from safelight.foundation.errors import Invalid
from safelight.web.bodies import TOO_MANY
from safelight.web.restrictions import is_set, refuse_if_restricting

_is_strict = ContextVar("is_strict", default=False)


class Incoming(BaseModel):
    """A body or a query. Names match in any case, with or without `_` and `-`; a blank number, date or
    choice counts as not given; a list may come as one comma-separated value."""

    # Schemas are built on first use, so a cold start pays only for the route it serves.
    model_config = ConfigDict(defer_build=True, str_strip_whitespace=True, allow_inf_nan=False)

    not_served: ClassVar[tuple[str, ...]] = ()
    """The vendor's names that have no match here. They are refused, unless blank or switched off."""

    @model_validator(mode="before")
    @classmethod
    def _as_typed(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        tidied: dict[str, Any] = {}
        for key, value in given.items():
            if not (known := _fields_of(cls).get(plain(key))):
                refuse_if_strict(key)
                refuse_if_restricting(key, value)
                _refuse_if_not_served(cls, key, value)
            name, kinds = known or (key, {str})
            if name in tidied and _is_strict.get():
                raise Invalid(f"{name}: this is given twice. Nothing was changed")
            if value is None and NoneType not in kinds:
                continue
            if isinstance(value, str) and not kinds & {str, bytes}:
                value = value.strip()
                if list in kinds:
                    value = _items_in(value)
                elif not value and NoneType not in kinds:
                    continue
                elif not value:
                    value = None
            tidied[name] = value
        return tidied


class Outgoing(BaseModel):
    model_config = ConfigDict(defer_build=True, validate_by_name=True, serialize_by_alias=True)


def optional(description: str | None = None) -> Any:
    """A response field that is left out, rather than null, when it has no value."""
    return Field(default=None, exclude_if=lambda value: value is None, description=description)


@contextmanager
def strictness(*, is_strict: bool) -> Iterator[None]:
    """Powertools does the validating, and hands the models no context."""
    token = _is_strict.set(is_strict)
    try:
        yield
    finally:
        _is_strict.reset(token)


def refuse_if_strict(unknown: str) -> None:
    if _is_strict.get():
        raise Invalid(f"{unknown[:40]}: this route moves money, and has no such field. Nothing was changed")


def plain(name: str) -> str:
    """What all spellings of a name share. A first `_` counts, as fylr's `_count` is not its `count`."""
    return re.sub(r"\B_|[\s-]|\[\d*\]$", "", name.lower())


def takes(model: type[BaseModel] | None, name: str) -> bool:
    return model is not None and plain(name) in _fields_of(model)


def spelled_for(model: type[BaseModel], query: Mapping[str, str]) -> dict[str, str]:
    """Powertools takes a query's names only as the model spells them, and keeps a list's blanks."""
    fields = _fields_of(model)
    spelled: dict[str, str] = {}
    for key, value in query.items():
        if plain(key) not in fields:
            _refuse_if_not_served(model, key, value)
        name, kinds = fields.get(plain(key), (key, {str}))
        if text := ",".join(_items_in(f"{spelled.get(name, '')},{value}")) if list in kinds else value:
            spelled[name] = text
    return spelled


def _refuse_if_not_served(model: type[BaseModel], name: str, value: Any) -> None:
    if plain(name) in map(plain, getattr(model, "not_served", ())) and is_set(value):
        raise Invalid(f"{name[:40]}: this is not served here. Nothing was changed")


def _items_in(text: str) -> list[str]:
    if text.count(",") >= limits.BODY_VALUES:
        raise Invalid(TOO_MANY)
    return [item.strip() for item in text.split(",") if item.strip()]


@cache
def _fields_of(model: type[BaseModel]) -> dict[str, tuple[str, set[Any]]]:
    def kinds(annotation: Any) -> set[Any]:
        origin = get_origin(annotation)
        if origin is Annotated:
            return kinds(get_args(annotation)[0])
        if origin in (Union, UnionType):
            return {kind for member in get_args(annotation) for kind in kinds(member)}
        return {origin or annotation}

    named = {field.alias or name: field for name, field in model.model_fields.items()}
    return {
        plain(spelling): (name, kinds(field.annotation))
        for name, field in named.items()
        for spelling in (name, name.lstrip("_"))
    }


def _read_id(value: Any) -> int:
    if type(value) is float and value.is_integer():  # Some languages write every number with a point.
        value = int(value)
    number = ids.parse_id(unquote(str(value))) if type(value) in (int, str) else None
    if number is None:
        raise ValueError("this is not an id")
    return number


def lower_case(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _read_base64(value: Any) -> bytes:
    """Takes line breaks, a `data:` prefix, either alphabet, and no padding."""
    if not isinstance(value, str):
        raise ValueError("this must be base64 text")
    text = re.sub(r"^\s*data:[^,]*,", "", value)
    if "+" not in text and "-" not in text:  # A form sent without escaping turns each `+` into a space.
        text = text.strip().replace(" ", "+")
    text = "".join(text.split()).rstrip("=").replace("-", "+").replace("_", "/")
    try:
        return binascii.a2b_base64(text + "=" * (-len(text) % 4), strict_mode=True)
    except ValueError:
        raise ValueError("this is not valid base64") from None


Id = Annotated[
    int,
    BeforeValidator(_read_id),
    WithJsonSchema({"type": ["integer", "string"], "description": "An id, as a number or a UUID"}),
]
Base64 = Annotated[
    bytes, BeforeValidator(_read_base64), WithJsonSchema({"type": "string", "contentEncoding": "base64"})
]
AnyCase = BeforeValidator(lambda given: given.lower() if isinstance(given, str) else given)
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=255)]
Text = Annotated[str, StringConstraints(strip_whitespace=True, max_length=255)]
Sha256 = Annotated[
    str, StringConstraints(strip_whitespace=True, to_lower=True, pattern=r"^\s*[0-9a-fA-F]{64}\s*$")
]
