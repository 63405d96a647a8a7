"""Invision's spelling: camelCase fields, coded errors, and credentials in the query or as Basic."""

import re
from base64 import b64decode
from typing import Annotated, Any, Self
from urllib.parse import unquote

from pydantic import ConfigDict, Field
from pydantic.alias_generators import to_camel

from safelight.foundation.errors import Refusal, Unauthenticated
from safelight.model import post_refusals as errors
from safelight.web import Dialect, Incoming, Outgoing, Request, optional
from safelight.web.parameters import Event
from safelight.web.request import read_query

_EXCEPTIONS: dict[type[Refusal], tuple[str, str]] = {
    errors.NoSuchPlace: ("1G316/2", "NO_CATEGORY_OR_ALBUM"),
    errors.NoSuchAuthor: ("1G316/3", "NO_AUTHOR"),
    errors.NoCaption: ("1G316/4", "NO_CAPTION"),
    errors.NoFilename: ("1G316/5", "NO_FILENAME"),
    errors.UnusableImage: ("1G316/6", "NO_IMAGE"),
    errors.MayNotPost: ("2G316/D", "NO_PERMISSION"),
    errors.ImageTooBig: ("1G316/E", "IMAGE_TOO_BIG"),
}


class CamelIn(Incoming):
    model_config = ConfigDict(alias_generator=to_camel, coerce_numbers_to_str=True)


class CamelOut(Outgoing):
    model_config = ConfigDict(alias_generator=to_camel)


class InvisionError(CamelOut):
    error_code: str = Field(description="One of Invision's seven codes, or else `SL/` and the HTTP status")
    error_message: str = Field(description="Invision's name for its code, or else a sentence.")
    error_description: Annotated[
        str | None, Field(description="Added where there is more to say, such as why a file is no image.")
    ] = optional()

    @classmethod
    def of(cls, refusal: Refusal) -> Self:
        if type(refusal) not in _EXCEPTIONS:
            return cls(error_code=f"SL/{refusal.status}", error_message=refusal.message)
        code, name = _EXCEPTIONS[type(refusal)]
        return cls(error_code=code, error_message=name, error_description=refusal.message or None)


def id_in(given: Any) -> Any:
    """What was read as an object may be sent back so, in place of its id."""
    return given.get("id", given) if isinstance(given, dict) else given


def _secret_in(request: Request) -> str | None:
    scheme, _, encoded = request.headers.get("authorization", "").strip().partition(" ")
    if scheme.lower() != "basic":
        return request.bearer() or request.query.get("key") or request.query.get("access_token")
    try:
        return b64decode(encoded.strip() + "==").decode().partition(":")[0].strip()
    except ValueError:
        raise Unauthenticated("Basic credentials must be the key and a colon, in base64") from None


def _prepare(request: Request, event: Event) -> None:
    """A site that rewrites no addresses has its API at `/api/index.php?/core/hello&key=…`.

    The CDN may reorder a query, so the path is found by its look: the one name that has a slash.
    """
    if request.path == "/index.php":
        fields = request.raw_query.split("&")
        at = next((at for at, field in enumerate(fields) if "/" in unquote(field.partition("=")[0])), 0)
        path, *first_field = re.split(r"\?|%3[Ff]", fields.pop(at), maxsplit=1)
        request.path = "/" + unquote(path).removesuffix("=").strip("/")
        request.raw_query = "&".join([*first_field, *fields])
        request.query = read_query(request.raw_query)


INVISION = Dialect(InvisionError, _secret_in, prepare=_prepare, image_too_large=errors.ImageTooBig)
