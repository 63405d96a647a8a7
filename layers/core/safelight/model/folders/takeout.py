"""How Google Takeout lays out its folders. It names them in the account's language."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_PHOTOS = (
    "photos?|f[oó]t[^/\\s]*|фото[^/\\s]*|снимки|zdjęcia|kuvat|bilder|billeder|nuotraukos|φωτογραφίες"
    "|フォト|相册|相簿|포토|ảnh|รูปภาพ|صور|תמונות|फ़ोटो"
)
PRODUCT = rf"google[\s_-]?(?:{_PHOTOS})|(?:{_PHOTOS})\s(?:de\s)?google"
TRASH = (
    "bin|papierkorb|corbeille|papelera|paperera|cestino|lixeira|lixo|reciclagem|prullenbak|kosz|koš|kôš|kuka"
    "|papperskorg(?:en)?|papirkurv(?:en)?|roskakori|coș de gunoi|çöp kutusu|κάδος|корзина|кошик|кошче"
    "|ゴミ箱|ごみ箱|回收站|垃圾桶|휴지통|sampah|thùng rác|ถังขยะ|المهملات|אשפה"
)
_PRODUCT = re.compile(PRODUCT, re.I)
# What unpacking makes of `takeout-20260101T120000Z-002.zip`, and of a second `Takeout`.
_UNPACKED = re.compile(r"takeout(?:[\s_(-]*\d.*|[\s_-]+(?:copy|part).*)?", re.I | re.S)
_YEAR = r"(?:18|19|20)\d\d"
_NO_ALBUM = re.compile(
    rf"(?:{_PHOTOS})\s(?:from|von|aus|del?|dal?|di|uit|van|från|fra|z|ze|iz|из|за|от|з|din|dari|từ|vuodelta)"
    rf"\s(?:roku\s)?{_YEAR}(?:\s\w{{1,4}}\.?)?"
    rf"|{_YEAR}\s?(?:年の写真|年的[照相]片|년의?\s?사진)"
    # Until 2020 there was a folder for each day.
    rf"|{_YEAR}-\d\d-\d\d(?:\s?#\d+|-\d\d)?",
    re.I,
)
_NO_ALBUM_UNLESS_TITLED = re.compile(
    rf"(?:{_PHOTOS}).*{_YEAR}.{{0,6}}|{_YEAR}.*(?:{_PHOTOS})"
    r"|archiv[eo]?s?|archivio|archief|archiwum|arkiv|arkisto|arquivo|arxiu|archív|arşiv|архив|архів"
    r"|アーカイブ|归档|封存|보관함|locked folder|gesperrter ordner|dossier verrouillé|carpeta bloqueada"
    r"|failed videos|(?:untitled|unbenannt|ohne titel|sans titre|sin título|sem título|senza titolo|naamloos"
    r"|bez tytułu|без названия|無題)\s?(?:\(\d+\))?",
    re.I,
)


class Place(NamedTuple):
    """Where a folder lies in a Takeout."""

    archive: Sequence[str]
    """The folders down to the one that its archive was unpacked as."""
    inside: str
    """The same in each archive."""

    @property
    def homes(self) -> list[Sequence[str]]:
        """Where the other archives may lie, nearest first: `Takeout 2/`, or else `part2/Takeout/`."""
        is_wrapped = len(self.archive) > 1 and is_unpacked(self.archive[-1])
        return [self.archive[:-1], self.archive[:-2]] if is_wrapped else [self.archive[:-1]]


def is_unpacked(name: str) -> bool:
    return bool(_UNPACKED.fullmatch(name))


def place_of(folders: Sequence[str]) -> Place | None:
    for depth in reversed(range(len(folders))):
        name, is_in_archive = folders[depth], depth > 0 and is_unpacked(folders[depth - 1])
        # Takeout's folders are one deep. Any deeper are someone's own.
        if len(folders) - depth <= 2 and (
            _PRODUCT.fullmatch(name) or (is_in_archive and "google" in name.lower())
        ):
            return Place(folders[:depth], "/".join(folders[depth + 1 :]))
    if len(folders) > 1 and is_unpacked(folders[-2]):
        return Place(folders[:-1], folders[-1])
    return None


def is_album(name: str, title: str) -> bool:
    """Takeout has folders of its own, such as one for each year."""
    if title:
        return not _NO_ALBUM.fullmatch(title)
    return not (_NO_ALBUM.fullmatch(name) or _NO_ALBUM_UNLESS_TITLED.fullmatch(name))


def is_in_takeout(path: str) -> bool:
    return place_of(path.split("/")[:-1]) is not None
