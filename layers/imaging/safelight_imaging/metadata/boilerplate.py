"""What cameras and programs write where a person's words belong."""

import re

_MAKERS = (
    "olympus|om|sony|konica|minolta|samsung|sanyo|kodak|pentax|ricoh|casio|fujifilm|nikon|canon|panasonic"
    "|leica|sigma|benq|toshiba|kyocera|epson|hp|ge|vivitar|polaroid|rollei|praktica|medion|traveler|jvc|dji"
    "|gopro|insta360|motorola|nokia|huawei|xiaomi|lg|htc|agfa|agfaphoto|aiptek|bushnell|moultrie|reconyx"
)
_CAMERA = "digital|still|camera|dsc|csc|pictures?|image|techwin|co|ltd"
_KINDS = (
    "digital|still|video|action|sports?|smart|game|trail|scouting|hunting|dash|zoom|mobile|phone|ip|hd|4k"
)
_DEVICES = "camera|cam|camcorder|dv|dvc|dvr|scanner"
_SERIES = "eos|powershot|ixus|coolpix|finepix|lumix|cybershot|easyshare|pixpro|photosmart|exilim|optio|dimage"
# Huawei's and Honor's names for their shooting modes, which they also join.
_MODES = "dav|mde|sdr|cof|rbt|nor|hdr|bty|btr|btf|fbt|ptr|edf|edh|rhdr|nfd|dig|oz|hdrpl|rpt|bsh|mdn|frem|qrf"
_STOCK_CAPTIONS = (
    rf"(({_MAKERS})\W+)*(({_CAMERA})\b\W*){{2,}}|(({_MAKERS})\W+)+(({_CAMERA})\b\W*)|samsung|dsc",
    r"<[^<>]*(samsung|digimax|kenox|vluu|digital camera)[^<>]*>|vluu .*samsung.*",
    rf"(?!(my|our|the|an?|new|old) )(?-i:[A-Z][A-Z\d-]+ )?(({_KINDS}) )+({_DEVICES})",
    rf"image from ({_MAKERS}) .* camera",
    r"dcim[\\/\d]\S*|[\w-]+\.(jpe?g|tiff?|png|hei[cf]|dng|webp|jxl|cr[23w]|nef|arw|raf|orf|rw2)",
    r"_?(img|mg|dsc[fn]?|dji|pict|imag|imgp|cimg|gopr|pxl|sam)[_-]?\d{4,}([_-](\d+|edit|hdr|pano))*",
    r"p[\dabc]\d{6}|\d{3}[_-]\d{4}|0\d{3,}|dcf\W*\d(\.\d+)?|exif\W*(version\W*)?\d\.\d+",
    r"exif_jpeg_\w+|exif image|default|untitled|unknown|none|null|screenshot|binary comment|jpeg|image",
    "my beautiful picture|mediatek camera application|lead technologies.*|maker:.*,date:.*",
    rf"(?!oz$)({_MODES}){{1,3}}(?-i:[A-Z]{{2}})?(_[a-z]+)?|_cuva|frontbhdp|hellomoto|oplus_\d+",
    r"adobe photoshop( cs| cc)? ?[\d.]+|created by imlib|untitled[ -]?\d+|composer: untitled.*",
    r"(created|processed) (with|by) (the )?(gimp|vsco\w*|snapseed|rookie cam|moldiv)\b.*",
    r'\{"shape".*|imagej=.*|<\?xml.*',  # Scientific TIFFs keep their layout here.
)
_STOCK_NAMES = (
    "unknown|none|null|default|picasa|artist|author|photographer|user|owner|copyright holder",
    r"(copyright|\(c\)|©)\W*(\d{4}\W*)?",
    rf"copyright\W*(\(c\))?\W*(\d{{4}}\W*)?({_MAKERS}) (corporation|co\b).*",
)
_CAPTION, _NAME = (
    re.compile("|".join(patterns), re.IGNORECASE | re.DOTALL) for patterns in (_STOCK_CAPTIONS, _STOCK_NAMES)
)
_BLANK = re.compile(r"[\s!-/:-@\[-`{-~\ufffd]*")
_MAKER = re.compile(_MAKERS)
_OF_A_CAMERA = re.compile(
    rf"{_CAMERA}|{_KINDS}|{_DEVICES}|{_SERIES}|photo|imaging|corp|corporation|inc|[a-z]{{1,4}}\d+[a-z]*|\d+[a-z]"
)
# Makers whose names are also a thing or a place, as in "Apple Harvest" and "Canon Beach".
_EVERYDAY = {
    *("apple", "canon", "olympus", "google", "microsoft", "honor", "nothing", "sharp", "parrot", "pioneer"),
    *("blackberry", "palm", "trust", "traveler", "sigma", "phase", "leaf", "light", "red", "general"),
}
_SERIAL = re.compile(r"(?=(\D*\d){3})[A-Z\d_-]{6,}|\d{5,}")
_HUAWEIS_WORDS = {"smart", "burst", "mon", "auto", "soft", "front", "night"}


def is_stock_caption(text: str, make: str, model: str, *, is_only_in_exif: bool = False) -> bool:
    """A camera writes only EXIF, and a person's software XMP or IPTC too. So there, less proof is needed."""
    camera = {name.casefold() for name in (make, model, f"{make} {model}")}
    if text.casefold() in camera or _BLANK.fullmatch(text) or _CAPTION.fullmatch(text[:200]):
        return True
    is_mode = text in _HUAWEIS_WORDS and make.casefold() in ("huawei", "honor")
    if is_only_in_exif and (is_mode or _SERIAL.fullmatch(text[:200])):
        return True
    return len(text) < 60 and _names_the_camera(text, make, model, is_only_in_exif)


def _names_the_camera(text: str, make: str, model: str, is_only_in_exif: bool) -> bool:
    first, *rest = _words(text) or [""]
    maker, own = first.casefold(), _words(f"{make} {model}".casefold())
    is_own = maker in _words(make.casefold())[:1]
    if not (is_own or _MAKER.fullmatch(maker)):
        return False
    if not rest:
        return is_own
    if all(word in own or _OF_A_CAMERA.fullmatch(word) for word in map(str.casefold, rest)):
        return True
    is_like_a_product = len(rest) <= 2 and all(word[0].isupper() for word in rest)
    return is_own and is_like_a_product and maker not in _EVERYDAY and (is_only_in_exif or first.isupper())


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.replace("-", ""))


def is_stock_name(text: str) -> bool:
    return bool(_BLANK.fullmatch(text) or _NAME.fullmatch(text[:200]))
