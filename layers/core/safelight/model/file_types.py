"""The endings that go with each kind of file, so that a name never misleads the program that opens it."""

from safelight.foundation.text import split_ending

# The usual ending comes first.
_PICTURES = {
    "image/jpeg": (".jpg", ".jpeg", ".jpe", ".jfif"),
    "image/png": (".png",),
    "image/webp": (".webp",),
    "image/heic": (".heic", ".heif", ".hif"),
    "image/heif": (".heif", ".heic", ".hif"),
    "image/avif": (".avif",),
    "image/jxl": (".jxl",),
    "image/tiff": (".tiff", ".tif"),
    "image/gif": (".gif",),
}
_RAW = {
    "image/x-adobe-dng": (".dng",),
    "image/x-canon-cr2": (".cr2",),
    "image/x-canon-cr3": (".cr3",),
    "image/x-canon-crw": (".crw",),
    "image/x-epson-erf": (".erf",),
    "image/x-fuji-raf": (".raf",),
    "image/x-hasselblad-3fr": (".3fr", ".fff"),
    "image/x-kodak-dcr": (".dcr", ".kdc"),
    "image/x-minolta-mrw": (".mrw",),
    "image/x-nikon-nef": (".nef", ".nrw"),
    "image/x-olympus-orf": (".orf", ".ori"),
    "image/x-panasonic-rw2": (".rw2", ".rwl", ".raw"),
    "image/x-pentax-pef": (".pef",),
    "image/x-phaseone-iiq": (".iiq",),
    "image/x-samsung-srw": (".srw",),
    "image/x-sigma-x3f": (".x3f",),
    "image/x-sony-arw": (".arw", ".sr2", ".srf"),
}
RAW_ENDINGS = frozenset({".mef", ".mos"}.union(*_RAW.values()))
ENDINGS = RAW_ENDINGS.union(*_PICTURES.values())

_ENDINGS_OF = {**_PICTURES, **_RAW, "image/x-dcraw": (".raw", *RAW_ENDINGS)}
_OTHER_FORMATS = {".bmp", ".psd", ".svg", ".pdf", ".mov", ".mp4"}


def corrected(name: str, media_type: str) -> str:
    """An ending that is another format's gives way to the right one."""
    stem, ending = split_ending(name)
    right = _ENDINGS_OF[media_type]
    if ending.lower() in right or ending.lower() not in ENDINGS | _OTHER_FORMATS:
        return name
    return stem if split_ending(stem)[1].lower() in right else stem + right[0]


def named_as(name: str, media_type: str) -> str:
    """Corrected, and completed where what follows the last dot is no format's ending, as in `St.Moritz`."""
    name, right = corrected(name, media_type), _ENDINGS_OF[media_type]
    return name if split_ending(name)[1].lower() in right else name + right[0]
