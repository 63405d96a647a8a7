"""Files as photographers' software writes them, and the shared ones with their right values."""

import json
import struct
from hashlib import md5
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, PngImagePlugin

from safelight.model.descriptions import NO_RIGHTS, Timing
from safelight.stores import photos
from tests.imaging.heic import heic
from tests.imaging.pictures import jpeg_with_segment, quartered, saved
from tests.support.records import change_photo

FILES = Path(__file__).parents[3] / "shared" / "files"
needs_files = pytest.mark.skipif(not FILES.is_dir(), reason="../shared/files is absent")
EXPECTED = json.loads((FILES / "expected.json").read_text()) if FILES.is_dir() else {}
MOVING_IN = FILES / "moving-in"

OBJECT_NAME, HEADLINE = 5, 105
CAPTION, BY_LINE, COPYRIGHT, CREDIT, KEYWORD, DATE, TIME = 120, 80, 116, 110, 25, 55, 60
_NAMESPACES = (
    'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/" '
    'xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/" '
    'xmlns:lr="http://ns.adobe.com/lightroom/1.0/" xmlns:digiKam="http://www.digikam.org/ns/1.0/" '
    'xmlns:MicrosoftPhoto="http://ns.microsoft.com/photo/1.0/" xmlns:acdsee="http://ns.acdsee.com/iptc/1.0/" '
    'xmlns:mediapro="http://ns.iview-multimedia.com/mediapro/1.0/" '
    'xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:kw="http://www.metadataworkinggroup.com/schemas/keywords/"'
)
_CONTAINERS = {"dc:description": "Alt", "dc:rights": "Alt", "dc:creator": "Seq", "dc:subject": "Bag"}
_CONTAINERS |= {"dc:title": "Alt", "lr:hierarchicalSubject": "Bag", "digiKam:TagsList": "Seq"}
_CONTAINERS |= {"MicrosoftPhoto:LastKeywordXMP": "Bag", "mediapro:CatalogSets": "Bag"}


def expecting(key):
    """The names of the shared files that have a right value of this kind."""
    return [name for name, expected in EXPECTED.items() if key in expected]


def as_first_released(photo_id, **kept):
    """Takes out of a record all that the first release did not read."""
    unread = dict.fromkeys(("caption", "photographer", "copyright", "credit", "stars", "taken_at"))
    unread |= {"latitude": None, "longitude": None, "keywords": (), "from_file": (), "timing": Timing()}
    unread |= {"titles": (), "keyword_paths": (), "reading": 0, "settled": ()}
    return change_photo(photo_id, **unread | kept, rights=NO_RIGHTS, is_credited=False, is_described=False)


def as_last_released(photo_id, **kept):
    """As the release stored it that read neither titles nor keywords' parents."""
    photo = photos.find(photo_id)
    unread = {"titles": (), "keyword_paths": (), "reading": 0, "settled": ()}
    if (photo.caption,) == photo.titles[:1]:
        unread |= {"caption": None, "from_file": tuple(name for name in photo.from_file if name != "caption")}
    return change_photo(photo_id, **unread | kept)


def takeout(**fields):
    """A photo's JSON, with the fields that Google always writes. `taken` is in Unix seconds."""
    nowhere = {"latitude": 0.0, "longitude": 0.0, "altitude": 0.0}
    always = {"title": "IMG_1.jpg", "description": "", "creationTime": {"timestamp": "1700000000"}}
    always |= {"photoTakenTime": {"timestamp": str(fields.pop("taken", 0))}}
    return json.dumps(always | {"geoData": nowhere, "geoDataExif": nowhere} | fields).encode()


def xmp(**properties):
    """`dc_creator="A"` is `dc:creator`. Simple properties become attributes, as Lightroom writes them."""
    attributes, elements = "", ""
    for key, value in properties.items():
        name, values = key.replace("_", ":"), [value] if isinstance(value, str) else value
        if kind := _CONTAINERS.get(name):
            items = "".join(f"<rdf:li>{each}</rdf:li>" for each in values)
            elements += f"<{name}><rdf:{kind}>{items}</rdf:{kind}></{name}>"
        else:
            attributes += f' {name}="{value}"'
    return packet(elements, attributes)


def packet(elements, attributes=""):
    return (
        '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f"<rdf:Description {_NAMESPACES}{attributes}>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"
    ).encode()


def iptc(*datasets, encoding="utf-8"):
    bodies = [(2, number, text.encode(encoding)) for number, text in datasets]
    declared = [(1, 90, b"\x1b%G")] if encoding == "utf-8" else []
    return b"".join(struct.pack(">BBBH", 0x1C, *name, len(body)) + body for *name, body in declared + bodies)


def photoshop_block(record, digest_of=None):
    resources = {0x0404: record, **({0x0425: md5(digest_of).digest()} if digest_of else {})}
    return b"".join(
        struct.pack(">4sH2xI", b"8BIM", number, len(body)) + body + bytes(len(body) % 2)
        for number, body in resources.items()
    )


def carrying(format="JPEG", xmp=b"", iptc=b"", exif=b"", digest_of=None, texts=None):
    """The quartered picture, with each block where that format keeps it."""
    if format == "HEIC":
        return heic(exif=exif, xmp=xmp)
    if format == "DNG":
        return dng(tags=[(tag, 1, len(body), body) for tag, body in ((700, xmp), (33723, iptc)) if body])
    if format == "GIF":
        gif, trailer = saved(quartered(), "GIF"), b"\x01" + bytes(range(255, -1, -1)) + b"\0"
        return gif[:-1] + b"\x21\xff\x0bXMP DataXMP" + xmp + trailer + b";"
    if format == "TIFF":
        tags = Image.Exif()
        tags.load(exif)
        tags.update({tag: text.encode("latin-1") for tag, text in tags.items() if isinstance(text, str)})
        tags.update({tag: body for tag, body in ((700, xmp), (33723, iptc)) if body})
        return saved(quartered(), "TIFF", exif=tags)
    if format == "PNG":
        chunks = PngImagePlugin.PngInfo()
        for keyword, text in (texts or {}).items():
            chunks.add_text(keyword, text)
        chunks.add_itxt("XML:com.adobe.xmp", xmp)
        chunks.add_text("Raw profile type iptc", f"\niptc\n{len(iptc)}\n{iptc.hex()}\n", zip=True)
        return saved(quartered(), "PNG", pnginfo=chunks, exif=exif)
    file = saved(quartered(), format, xmp=xmp, exif=exif)
    block = b"Photoshop 3.0\0" + photoshop_block(iptc, digest_of)
    return jpeg_with_segment(file, 0xED, block) if iptc else file


def tiff(samples, **options):
    """Written by tifffile, which shares no code with our reader."""
    file = BytesIO()
    tifffile.imwrite(file, samples, metadata=None, **options)
    return file.getvalue()


def retagged(file, tag, before, after):
    entry = struct.pack("<HHI", tag, 3, 1)
    return file.replace(entry + struct.pack("<H", before), entry + struct.pack("<H", after), 1)


def light_of(picture):
    values = np.asarray(picture) / 255
    return np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4)


def dng(size=(256, 128), preview=None, orientation=1, tags=(), mosaic=True, make="Lumen", **options):
    """The quartered picture, from a sensor whose colours are sRGB's. The preview, if any, comes first."""
    sensor = (light_of(np.arange(256)) * 65535).astype(np.uint16)[np.asarray(quartered(size))]
    if mosaic:
        colours, sensor = sensor, sensor[..., 1].copy()
        sensor[::2, ::2], sensor[1::2, 1::2] = colours[::2, ::2, 0], colours[1::2, 1::2, 2]
    from_xyz = (32406, -15372, -4986, -9689, 18758, 415, 557, -2040, 10570)
    about = [
        *((271, "s", 0, make), (272, "s", 0, "One"), (274, "H", 1, orientation), (50706, 1, 4, b"\1\4\0\0")),
        (50721, 10, 9, [part for value in from_xyz for part in (value, 10_000)]),
        *((50778, "H", 1, 21), (50728, 5, 3, (1,) * 6), *tags),
    ]
    pattern = [(33421, "H", 2, (2, 2)), (33422, 1, 4, b"\0\1\1\2")] if mosaic else []
    options |= {"photometric": 32803 if mosaic else 34892, "planarconfig": None if mosaic else "contig"}
    file = BytesIO()
    with tifffile.TiffWriter(file) as writer:
        if preview:
            shape = (preview.height, preview.width, 3)
            first = {"shape": shape, "dtype": "u1", "compression": "zlib", "rowsperstrip": preview.height}
            writer.write(
                iter([saved(preview)]), **first, subfiletype=1, subifds=1, extratags=about, metadata=None
            )
        writer.write(sensor, extratags=pattern + ([] if preview else about), metadata=None, **options)
    # tifffile takes a ready-coded strip only under the name of a codec that it has.
    return retagged(retagged(file.getvalue(), 259, 8, 7), 262, 2, 6) if preview else file.getvalue()
