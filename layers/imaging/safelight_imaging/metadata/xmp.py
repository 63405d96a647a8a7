"""XMP's simple properties and lists, as `{"dc:creator": ["…"]}`. A broken packet yields none.

So does one that is over the limits below. No entity is ever expanded.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

Xmp = dict[str, list[str]]

MAX_BYTES = 4 * 2**20  # An editor's history and masks can take a megabyte or two.
MAX_ELEMENTS = 100_000

_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_TREE = "{http://www.metadataworkinggroup.com/schemas/keywords/}"
MOST_LEVELS = 20
# A packet chooses its own prefixes, so only the namespace counts.
_PREFIXES = {
    "http://purl.org/dc/elements/1.1/": "dc",
    "http://ns.adobe.com/xap/1.0/": "xmp",
    "http://ns.adobe.com/photoshop/1.0/": "photoshop",
    "http://ns.adobe.com/exif/1.0/": "exif",
    "http://ns.adobe.com/tiff/1.0/": "tiff",
    "http://ns.adobe.com/lightroom/1.0/": "lr",
    "http://www.digikam.org/ns/1.0/": "digiKam",
    "http://ns.microsoft.com/photo/1.0/": "MicrosoftPhoto",
    "http://ns.microsoft.com/photo/1.0": "MicrosoftPhoto",
    "http://ns.iview-multimedia.com/mediapro/1.0/": "mediapro",
    "http://ns.microsoft.com/expressionmedia/1.0/": "mediapro",
    "http://ns.acdsee.com/iptc/1.0/": "acdsee",
    _TREE[1:-1]: "mwg-kw",
}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ROOT = re.compile(r"<([\w.-]{1,40}:(?:xmpmeta|xapmeta|RDF))[\s>]")


def read_xmp(packet: bytes) -> Xmp:
    root = _parsed(packet)
    graph = None if root is None else next(root.iter(f"{_RDF}RDF"), None)
    found: Xmp = {}
    # Only the top level is about this picture. Deeper down are the files that it was made from.
    for description in () if graph is None else graph:
        for tag, values in _properties(description):
            namespace, _, name = tag[1:].partition("}")
            if namespace in _PREFIXES and (kept := [text for value in values if (text := value.strip())]):
                found.setdefault(f"{_PREFIXES[namespace]}:{name}", kept)
    return found


def is_readable(packet: bytes) -> bool:
    return _parsed(packet) is not None


def _parsed(packet: bytes) -> Element | None:
    if len(packet) > MAX_BYTES or packet.count(b"<") > 2 * MAX_ELEMENTS:
        return None
    text = _NOT_XML.sub("", _decoded(packet))
    if not (start := _ROOT.search(text)):
        return None
    # Only the root is parsed. Entities can be declared only before it, so none is ever expanded or fetched.
    body, end, _ = text[start.start() :].rpartition(f"</{start[1]}")
    try:
        return fromstring(f"{body}{end}>")
    except (ParseError, ValueError):
        return None


def _decoded(packet: bytes) -> str:
    start = packet[:64]
    if start.count(0) > 16:
        return packet.decode("utf-16-be" if start[::2].count(0) > 16 else "utf-16-le", "ignore")
    try:
        return packet.decode()
    except UnicodeDecodeError:
        return packet.decode("cp1252", "ignore")


def _properties(description: Element) -> Iterator[tuple[str, list[str]]]:
    yield from ((name, [value]) for name, value in description.attrib.items())
    for element in description:
        if element.tag == f"{_TREE}Keywords":
            yield element.tag, list(_branches(_fields(element).find(f"{_TREE}Hierarchy"), ()))
            continue
        items = element.findall(f"./*/{_RDF}li")
        if element.find(f"{_RDF}Alt") is not None:  # One text in several languages.
            items = [item for item in items if _text(item).strip()]
            items = sorted(items, key=lambda item: item.get(_LANGUAGE) != "x-default")[:1]
        yield element.tag, [_text(item) for item in items or [element]]


def _branches(children: Element | None, above: tuple[str, ...]) -> Iterator[str]:
    """The Metadata Working Group's tree of keywords, as Lightroom would spell its paths."""
    items = [] if children is None or len(above) >= MOST_LEVELS else children.findall(f"./*/{_RDF}li")
    if above and not items:
        yield "|".join(above)
    for node in map(_fields, items):
        keyword = node.get(f"{_TREE}Keyword") or node.findtext(f"{_TREE}Keyword") or ""
        yield from _branches(node.find(f"{_TREE}Children"), (*above, keyword[:100]))


def _fields(structure: Element) -> Element:
    inner = structure.find(f"{_RDF}Description")
    return structure if inner is None else inner


def _text(element: Element) -> str:
    """A value with qualifiers stands one or two levels down."""
    value = element.findtext(f"{_RDF}value") or element.findtext(f"./*/{_RDF}value")
    return value or element.text or ""
