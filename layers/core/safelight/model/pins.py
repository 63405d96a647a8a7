"""A group's Pin. Neither it nor the key that it is traded for is stored."""

import hashlib
import hmac
import secrets
import unicodedata
from typing import Self

from safelight.foundation.ids import hash_of
from safelight.foundation.immutable import immutable

KEY_PREFIX = "sl_pin_"
SHORTEST, LONGEST = 4, 64


def as_typed(pin: str) -> str:
    """Phones add capitals and spaces unasked, so neither counts."""
    return "".join(unicodedata.normalize("NFKC", pin).casefold().split())


@immutable
class PinHash:
    salt: str
    key_hash: str

    @classmethod
    def of(cls, pin: str) -> Self:
        salt = secrets.token_hex(16)
        return cls(salt, hash_of(_key(pin, salt)))

    def key_for(self, pin: str) -> str | None:
        """None if the Pin is wrong. Only this pays for the slow hash: a request with the key does not."""
        key = _key(pin, self.salt)
        return key if self.fits(key) else None

    def fits(self, key: str) -> bool:
        return hmac.compare_digest(hash_of(key), self.key_hash)


def _key(pin: str, salt: str) -> str:
    typed = as_typed(pin).encode(errors="replace")
    return KEY_PREFIX + hashlib.scrypt(typed, salt=salt.encode(), n=2**14, r=8, p=1, dklen=20).hex()
