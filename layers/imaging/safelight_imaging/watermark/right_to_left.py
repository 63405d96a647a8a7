"""Which way each part of a name reads, which HarfBuzz must be told.

It is Unicode's bidirectional algorithm (UAX 9) for a line without the controls that override it.
"""

import re
import unicodedata
from itertools import groupby
from typing import TypeVar

T = TypeVar("T")

NON_JOINER = "\u200c"  # Persian uses it to keep two letters of a word apart.

# A letter for each class: A is Arabic, 1 and 2 are European and Arabic digits, and a space is neutral.
_CLASSES = {
    "L": "L",
    "R": "R",
    "AL": "A",
    "EN": "1",
    "AN": "2",
    "ES": "+",
    "ET": "%",
    "CS": ",",
    "NSM": "~",
    "BN": "~",
}
_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}")


def reads_from_right(text: str) -> bool:
    return bool(re.match("[^L]*?[RA]", _classes(text)))


def as_displayed(line: str) -> str:
    """Its characters from left to right, before they are joined or mirrored."""
    letters = list(zip(levels_of(line, reads_from_right(line)), line, strict=True))
    return "".join(letter for _, letter in from_left_to_right(letters))


def levels_of(line: str, from_right: bool) -> list[int]:
    """Of each character. An odd level reads from the right, and a higher one is nested in a lower."""
    own, other = "RL" if from_right else "LR"
    classes = _with_numbers_settled(own + _classes(line))
    for pair in _BRACKETS.finditer(f" {line}"):
        start, end = pair.span()
        if inside := _strong(classes[start:end]).replace(" ", ""):
            way = other if own not in inside and _strong(classes[:start]).rstrip().endswith(other) else own
            classes = classes[:start] + way + classes[start + 1 : end - 1] + way + classes[end:]
    ways = re.sub(f"(?<={other}) +(?={other})", lambda gap: other * len(gap[0]), _strong(classes))
    levels = {"R": 1, "L": 2 if from_right else 0, " ": int(from_right)}
    return [2 if kind in "12" else levels[way] for kind, way in zip(classes, ways, strict=True)][1:]


def from_left_to_right(runs: list[tuple[int, T]]) -> list[tuple[int, T]]:
    """Each run comes with its level."""
    for level in (2, 1):
        stretches = groupby(runs, lambda run: run[0] >= level)  # noqa: B023
        runs = [run for is_in, some in stretches for run in list(some)[:: -1 if is_in else 1]]
    return runs


def _classes(text: str) -> str:
    return "".join(_CLASSES.get(unicodedata.bidirectional(letter), " ") for letter in text)


def _with_numbers_settled(classes: str) -> str:
    """Marks go with their letter, separators and units with their number, and numbers with the last word."""
    classes = re.sub("(.)~+", lambda marked: marked[1] * len(marked[0]), classes)
    classes = re.sub("A[^LR]*", lambda arabic: arabic[0].replace("1", "2").replace("A", "R"), classes)
    classes = re.sub("(?<=2),(?=2)", "2", re.sub("(?<=1)[+,](?=1)", "1", classes))
    classes = re.sub("%*1[1%]*", lambda number: "1" * len(number[0]), classes)
    return re.sub("L[^R]*", lambda latin: latin[0].replace("1", "L"), re.sub("[+,%]", " ", classes))


def _strong(classes: str) -> str:
    """To what stands beside them, numbers that remain count as reading from the right."""
    return re.sub("[12]", "R", classes)
