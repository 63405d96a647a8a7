"""People's text, made fit for sorting and for file names."""

import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote

FILENAME_LENGTH = 255
_SORT_KEY_BYTES = 800  # A DynamoDB sort key holds 1,024, and a tie-break follows this.
# Control characters, the direction overrides that can disguise a file's ending, and lone surrogates.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def fold(text: str) -> str:
    """The text without case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


def natural_key(text: str) -> str:
    """A key whose byte order puts `IMG_2` before `img_10`."""

    def by_length(digits: re.Match[str]) -> str:
        number = digits[0].lstrip("0")
        return f"{len(number):03d}{number}"

    key = re.sub("[0-9]+", by_length, _UNPRINTABLE.sub(" ", fold(text)))
    return key.encode()[:_SORT_KEY_BYTES].decode(errors="ignore")


def split_ending(filename: str) -> tuple[str, str]:
    """`a.b.jpg` as `a.b` and `.jpg`."""
    match = re.fullmatch(r"(.+)(\.[A-Za-z0-9]{1,8})", filename)
    return (match[1], match[2]) if match else (filename, "")


def titles_beside(filename: str, titles: Iterable[str]) -> tuple[str, ...]:
    """Programs fill in the file's name where it has no title, perhaps with an earlier ending."""
    stem = fold(split_ending(filename)[0])
    return tuple(title for title in titles if stem not in (fold(title), fold(split_ending(title)[0])))


def clean_filename(name: str) -> str:
    """The last part of a Windows or POSIX path, printable and of bounded length. May be empty."""
    last_part = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    stem, ending = split_ending(_UNPRINTABLE.sub("", last_part).strip())
    return stem[: FILENAME_LENGTH - len(ending)] + ending if stem.strip(".") else ""


def attachment(filename: str) -> str:
    """A Content-Disposition value that carries a name in any script."""
    plain = re.sub(r"[^A-Za-z0-9 ._()-]", "_", filename)
    return f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(filename, safe='')}"
