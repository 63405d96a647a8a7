"""A folder is known by a few of its files, since its name alone may be any client's."""

from collections.abc import Collection, Container, Iterable

_SAMPLE_SIZE = 9


def sample_of(hashes: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(hashes)[:_SAMPLE_SIZE])


def is_mostly_among(sample: Collection[str], hashes: Container[str]) -> bool:
    """One file in common, such as a logo that is in every day's folder, does not make it the same folder."""
    return sum(each in hashes for each in sample) * 2 > len(sample)
