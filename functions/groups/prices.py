"""The `Prices` of a brand or a group."""

from typing import Annotated, Any, cast

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from safelight.model.prices import DECIMALS
from safelight.usecases.brands.prices import Amounts, PriceEdit
from safelight.web import Text
from safelight.web.pascal import Cents, PascalIn


def _read_currency(text: str) -> str:
    if text and text.upper() not in DECIMALS:
        raise ValueError("this must be a currency's three letters in ISO 4217, such as USD, EUR or JPY")
    return text.upper()


def _not_free(cents: int) -> int:
    if not cents:
        raise ValueError("this must be at least 1, or null for no such price. Give photos away with a pass")
    return cents


def _has_no_point(amount: Any) -> Any:
    """5.00 is surely meant as five dollars, and would be read as five cents."""
    if isinstance(amount, float) or (isinstance(amount, str) and "." in amount):
        raise ValueError("this is a whole number of the currency's smallest unit: 500 for 5.00 dollars")
    return amount


Price = Annotated[Cents, BeforeValidator(_has_no_point), AfterValidator(_not_free)]


class NewPrices(PascalIn):
    """Amounts are whole numbers of the currency's smallest unit in ISO 4217: 500 is $5.00, or ¥500.

    An amount with a decimal point is 400, as `5.00` would otherwise mean five cents. A field that is left out
    stays as it is, and null removes an amount. A change of currency must give the amounts again. A group in
    another currency than its brand's takes no amount from the brand.
    """

    # A misspelt `GroupCents` would otherwise leave the group without its cap.
    model_config = ConfigDict(extra="forbid")

    currency: Annotated[Text, AfterValidator(_read_currency)] = Field(default="", examples=["USD"])
    photo_cents: Price | None = Field(default=None, examples=[500])
    group_cents: Price | None = Field(default=None, examples=[2500])
    decimals: int | None = Field(default=None, description="Read only: it follows from the currency.")


class Priced(PascalIn):
    prices: NewPrices | None = Field(default=None, description="Admins only. Null removes them.")

    def to_price_edit(self) -> PriceEdit | None:
        if "prices" not in self.model_fields_set:
            return None
        if self.prices is None:
            return PriceEdit("", Amounts(photo_cents=None, group_cents=None))
        amounts = self.prices.model_dump(include={"photo_cents", "group_cents"}, exclude_unset=True)
        return PriceEdit(self.prices.currency, cast(Amounts, amounts))
