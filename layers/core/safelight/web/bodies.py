"""Reads a request's body, however it was sent, as JSON values and files."""

import base64
import codecs
import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import field, replace
from typing import Any, NamedTuple, NoReturn
from urllib.parse import parse_qsl, unquote

from safelight.foundation import limits, multipart
from safelight.foundation.declaration import deployed
from safelight.foundation.errors import Invalid, TooLarge
from safelight.foundation.immutable import immutable
from safelight.foundation.multipart import FormPart
from safelight.web.long_image import LongImage, set_aside

_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_TOO_DEEP = f"The body is nested more than {limits.BODY_DEPTH} deep"
TOO_MANY = (
    f"A body holds at most {limits.BODY_VALUES:,} values. "
    f"An edit names at most {limits.PHOTOS_IN_EDIT:,} photos, and a zip {limits.PHOTOS_IN_ZIP:,}"
)
# Python has these beside its character sets, and some take minutes over a large body.
_NO_CHARSETS = ("idna", "punycode", "raw-unicode-escape", "unicode-escape")
# An event's key for a body that came through the relay.
RELAYED = "relayedBody"


class ImageLimit(NamedTuple):
    size: int
    advice: str


def image_limit(*, is_base64: bool) -> ImageLimit:
    is_relayed = deployed().large_posts
    in_an_event = limits.BASE64_IMAGE_BYTES if is_base64 else limits.MULTIPART_IMAGE_BYTES
    size = limits.RELAYED_IMAGE_BYTES if is_relayed else in_an_event
    advice = (
        f"An image sent this way is at most {size // limits.MB} MB. "
        "Send a larger one to /v1/uploads, and give its `upload_id` in place of `image`"
    )
    return ImageLimit(size, advice if is_relayed else f"{advice}, or deploy with the option largePosts")


@immutable
class Body:
    json: str = "{}"
    files: dict[str, FormPart] = field(default_factory=dict)
    long_image: LongImage | None = None


def read(event: Mapping[str, Any], *, carries_image: bool) -> Body:
    _check_query(event.get("rawQueryString", ""))
    data = sent_bytes(event)
    if len(data) > limits.BODY_BYTES and not carries_image:
        raise TooLarge(f"A request's body is at most {limits.BODY_BYTES // limits.MB} MB")
    content_type = (event.get("headers") or {}).get("content-type", "").lower()
    if data and not data.isspace() and (content_type.startswith("multipart/") or multipart.is_form(data)):
        return _read_multipart(data)
    if carries_image and content_type.startswith("image/"):
        raise Invalid("The body is a bare image. Send it as the file `image` of a multipart form")
    data, long_image = set_aside(data) if len(data) > limits.BODY_BYTES else (data, None)
    _check_beside_an_image(len(data))
    text = _decode(data, content_type).strip()
    if not text:
        return Body()
    # The content decides before the header does: `curl -d` calls JSON a form.
    if "json" in content_type or text.startswith(("{", "[")) or "=" not in text:
        return Body(_dump(_parse_json(text)), long_image=long_image)
    return Body(_dump(_nest(_parse_form(text, _charset(content_type)))), long_image=long_image)


def _check_beside_an_image(size: int) -> None:
    if size > limits.ANSWER_BYTES:  # Only the relay brings more than an event holds.
        raise TooLarge(f"Beside its `image`, a body is at most {limits.ANSWER_BYTES // limits.MB} MB")


def sent_bytes(event: Mapping[str, Any]) -> bytes:
    """The gateway hands over JSON and plain text as a string, in which bytes that aren't UTF-8 are lost."""
    if RELAYED in event:
        relayed: bytes = event[RELAYED]
        return relayed
    sent: str = event.get("body") or ""
    if event.get("isBase64Encoded"):
        return base64.b64decode(sent)
    with suppress(UnicodeError):
        data = sent.encode()
        # A replacement character that the caller really sent leaves the body at its stated length.
        if "\ufffd" not in sent or (event.get("headers") or {}).get("content-length") == str(len(data)):
            return data
    raise Invalid("The body is not UTF-8 text. Send it as UTF-8")


def _check_query(query: str) -> None:
    """A write may store what its query says."""
    try:
        unquote(query, errors="strict")
    except UnicodeError:
        raise Invalid("The query is not UTF-8 text. Percent-encode it as UTF-8") from None


def form_fields(event: Mapping[str, Any]) -> list[tuple[str, str]]:
    """For a look at a form before its route is known. What is wrong with it is left for `read` to say."""
    with suppress(Invalid):
        data = sent_bytes(event)
        if len(data) <= limits.BODY_BYTES and not data.lstrip().startswith((b"{", b"[")):
            return _parse_form(_decode(data, ""), "utf-8")
    return []


def _read_multipart(data: bytes) -> Body:
    parts = [replace(part, filename="") if _is_unnamed_file(part) else part for part in multipart.parts(data)]
    texts = [part for part in parts if part.filename is None]
    long = next(
        (each for each in texts if each.name == "image" and len(each.content) > limits.BODY_BYTES), None
    )
    image = LongImage.of(long.content.decode("latin-1"), long.content) if long else None
    _check_beside_an_image(sum(len(part.content) for part in texts if part is not long))
    fields = [
        (part.name, image.stand_in if image and part is long else _decode(part.content, "", part.name))
        for part in texts
    ]
    return Body(_dump(_nest(fields)), {part.name: part for part in parts if part.filename is not None}, image)


def _is_unnamed_file(part: FormPart) -> bool:
    """Some clients send bytes with no file name. Every image has a zero byte early on, and no text has."""
    return part.filename is None and b"\0" in part.content[:1024] and not part.content.startswith(_WIDE_MARKS)


def _charset(content_type: str) -> str:
    declared = re.search(r"charset=\"?([\w-]+)", content_type)
    name = declared[1] if declared else "utf-8"
    with suppress(LookupError):
        if codecs.lookup(name).name not in _NO_CHARSETS:
            return name
    raise Invalid(f"The charset {name[:40]} is not known. Send the body as UTF-8")


def _decode(data: bytes, content_type: str, what: str = "The body") -> str:
    charset = "utf-16" if data.startswith(_WIDE_MARKS) else _charset(content_type)
    try:
        return data.decode(charset).removeprefix("\ufeff")
    except (ValueError, LookupError):
        raise Invalid(f"{what} is not {charset.upper()} text. Send it as UTF-8") from None


def _parse_json(text: str) -> Any:
    def refuse(constant: str) -> NoReturn:
        raise Invalid(f"The body is not valid JSON: {constant} is not a number")

    try:
        return json.loads(text, parse_constant=refuse, strict=False)
    except json.JSONDecodeError as error:
        raise Invalid(
            f"The body is not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise Invalid(_TOO_DEEP) from None
    except ValueError:
        raise Invalid("The body holds a number with too many digits") from None


def _parse_form(text: str, charset: str) -> list[tuple[str, str]]:
    try:
        return parse_qsl(text, True, encoding=charset, errors="strict", max_num_fields=limits.FORM_FIELDS)
    except (UnicodeError, LookupError):
        raise Invalid(f"The form is not {charset.upper()} text. Send it as UTF-8") from None
    except ValueError:
        raise Invalid(f"A form holds at most {limits.FORM_FIELDS:,} fields") from None


def _nest(fields: Iterable[tuple[str, str]]) -> Any:
    """Reads `a[b][]=1` and `a[0][b]=1` as PHP and Rails do. A repeated name makes a list."""
    root: dict[str, Any] = {}
    for name, value in fields:
        *parents, last = name.replace("]", "").split("[")
        if len(parents) >= limits.BODY_DEPTH:
            raise Invalid(_TOO_DEEP)
        node = root
        for parent in parents:
            node = node.setdefault(parent or str(len(node)), {})
            if not isinstance(node, dict):
                raise _given_twice(name)
        node.setdefault(last or str(len(node)), [])
        if not isinstance(values := node[last or str(len(node) - 1)], list):
            raise _given_twice(name)
        values.append(value)
    return {name: _settle(node) for name, node in root.items()}


def _given_twice(name: str) -> Invalid:
    return Invalid(f"{name[:200]}: the form gives this both as a value and as a set of fields")


def _settle(node: dict[str, Any] | list[str]) -> Any:
    if isinstance(node, list):
        return node[0] if len(node) == 1 else node
    if all(key.isascii() and key.isdigit() for key in node):
        return [_settle(node[key]) for key in sorted(node, key=lambda key: (len(key), key))]
    return {key: _settle(child) for key, child in node.items()}


def _dump(value: Any) -> str:
    level, count = [value], 0
    for _ in range(limits.BODY_DEPTH + 1):
        containers = [node for node in level if isinstance(node, dict | list)]
        if not containers:
            break
        count += sum(map(len, containers))
        if count > limits.BODY_VALUES:
            raise Invalid(TOO_MANY)
        level = [
            child for node in containers for child in (node.values() if isinstance(node, dict) else node)
        ]
    else:
        raise Invalid(_TOO_DEEP)
    try:
        return json.dumps(value, ensure_ascii=False, allow_nan=False).encode().decode()
    except UnicodeError:
        raise Invalid("The body holds half of a surrogate pair, which is not text") from None
    except ValueError:
        raise Invalid("The body holds a number that is too large") from None
