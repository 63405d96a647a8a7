"""Changing the prices of a brand or a group."""

from typing import TypedDict

from safelight.access import Caller, Permission
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.model.prices import Prices


class Amounts(TypedDict, total=False):
    photo_cents: int | None
    group_cents: int | None


@immutable
class PriceEdit:
    """What it leaves out stays as it is. With neither amount left, there are no prices."""

    currency: str
    amounts: Amounts

    def applied_to(
        self, before: Prices | None, caller: Caller, organisation_id: int, base: Prices | None = None
    ) -> Prices | None:
        """Only a real change needs an admin, so a member can save what they have read."""
        photo_cents = self.amounts.get("photo_cents", before.photo_cents if before else None)
        group_cents = self.amounts.get("group_cents", before.group_cents if before else None)
        currency = self.currency or next((prices.currency for prices in (before, base) if prices), "")
        after = Prices(currency, photo_cents, group_cents) if photo_cents or group_cents else None
        if after != before:
            caller.require(Permission.MONEY_MANAGE, organisation_id)
        if after and not currency:
            raise Invalid("Prices.Currency: say which currency the amounts are in, such as USD")
        if self.currency and not after and not self.amounts:
            raise Invalid("Prices: give PhotoCents, GroupCents or both")
        if before and after and after.currency != before.currency:
            self._refuse_leftovers(before)
        return after

    def _refuse_leftovers(self, before: Prices) -> None:
        """Or $12.00 would become ¥1,200, which no one has chosen."""
        for field, name in (("photo_cents", "PhotoCents"), ("group_cents", "GroupCents")):
            if getattr(before, field) and field not in self.amounts:
                raise Invalid(
                    f"Prices.{name}: this is in {before.currency}. Give it in {self.currency}, or null"
                )
