"""What photos cost. Every amount is a whole number of its currency's smallest unit."""

from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable

# ISO 4217's currencies, by how many digits follow the decimal point.
_CODES = {
    0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF",
    2: """AED AFN ALL AMD AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF
    CNY COP CRC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD HKD HNL HTG HUF
    IDR ILS INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR
    MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD
    SHP SLE SOS SRD SSP STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD UYU UZS VES WST XCD XCG YER
    ZAR ZMW ZWG""",
    3: "BHD IQD JOD KWD LYD OMR TND",
}
DECIMALS = {code: digits for digits, codes in _CODES.items() for code in codes.split()}


def as_decimal(cents: int, currency: str) -> str:
    """1250 is `12.50` in dollars, and `1250` in yen."""
    digits = DECIMALS.get(currency, 2)
    whole, fraction = divmod(cents, 10**digits)
    return f"{whole}.{fraction:0{digits}d}" if digits else str(whole)


@immutable
class Prices:
    currency: str
    photo_cents: int | None = None
    """None where photos are not sold singly."""
    group_cents: int | None = None

    def over(self, base: "Prices | None") -> "Prices":
        """A group's prices, completed by its brand's. An amount never carries over to another currency."""
        if base is None or base.currency != self.currency:
            return self
        return Prices(
            self.currency, self.photo_cents or base.photo_cents, self.group_cents or base.group_cents
        )

    def of_photos(self, count: int) -> int | None:
        """Never more than the whole group. None if they have no price."""
        if count == 0:
            return 0
        amounts = (self.photo_cents and self.photo_cents * count, self.group_cents)
        return min((amount for amount in amounts if amount), default=None)


class WrongTotal(Invalid):
    reason = "wrong_total"

    def __init__(self, total_cents: int, currency: str) -> None:
        amount = f"{as_decimal(total_cents, currency)} {currency}".strip()
        super().__init__(f"TotalCents: these photos come to {total_cents}, which is {amount}")
        self.total_cents = total_cents
