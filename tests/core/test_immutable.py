"""`immutable` against the `dataclass` that it stands for."""

from dataclasses import FrozenInstanceError, dataclass, field, replace

import pytest

from safelight.foundation.immutable import immutable


def classes(decorate):
    @decorate
    class Base:
        size: float
        secret: str = field(default="", repr=False)
        note: str = field(default="", compare=False)
        counts: dict = field(default_factory=dict, hash=False)

    @decorate
    class Same(Base):
        """Has a docstring."""

    @decorate
    class Empty:
        pass

    return Base, Same, Empty


def observed(decorate):
    Base, Same, Empty = classes(decorate)
    values = [Base(1), Base(1.0), Base(2), Base(1, "s"), Base(1, note="n"), Base(1, counts={1: 2}), Same(1)]
    values += [Empty(), Empty(), replace(Base(2), size=1)]
    with pytest.raises(FrozenInstanceError):
        values[0].size = 3
    equal = [[one == other for other in (*values, 1, (1,))] for one in values]
    return equal, list(map(hash, values)), list(map(repr, values)), Same.__doc__


def test_it_compares_hashes_and_spells_as_a_frozen_dataclass_does():
    assert observed(immutable) == observed(dataclass(frozen=True))


def test_a_classs_own_method_is_kept():
    @immutable(kw_only=True)
    class Key:
        text: str

        def __repr__(self):
            return "hidden"

    assert repr(Key(text="secret")) == "hidden"
