"""Working out what a basket costs. Prepaid codes take photos off first."""

import math
from collections.abc import Mapping, Sequence

from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.model.basket_refusals import NeedlessCode, NoPrice, UnfitCode
from safelight.model.codes import Code
from safelight.model.prices import Prices


@immutable(kw_only=True)
class Pick:
    """What a customer wants of one group."""

    group_id: str
    count: int
    """Without the photos that they own already."""
    is_whole: bool
    prices: Prices | None
    owns_some: bool = False

    def cost(self, prepaid: float) -> float:
        """Infinite if what is left has no price."""
        if prepaid == math.inf or (prepaid and prepaid >= self.count):
            return 0
        if self.prices is None:
            return math.inf
        if self.is_whole and not (prepaid or self.owns_some) and self.prices.group_cents:
            return self.prices.group_cents
        return self.prices.of_photos(self.count - int(prepaid)) or math.inf

    def buys_whole_group(self, prepaid: float) -> bool:
        """The group's own price buys it, later uploads too, and so does a code for the whole group."""
        group_cents = self.prices and self.prices.group_cents
        return prepaid == math.inf or self.cost(prepaid) == group_cents


@immutable(kw_only=True)
class Bill:
    total_cents: int
    currency: str
    prepaid_count: int
    paid_by: Mapping[str, int]
    """How many photos each code pays for."""
    whole_group_ids: frozenset[str]


def bill_for(picks: Sequence[Pick], codes: Sequence[Code]) -> Bill:
    for code in codes:
        if not any(code.is_good_for(pick.group_id) for pick in picks):
            raise UnfitCode(f"The code {code.text} is for the photos of another group", code.text)
    prepaid, paid_by = _prepaid(picks, codes)
    total = _total(prepaid)
    if total == math.inf:
        raise NoPrice(
            "The codes do not cover all these photos, and the rest have no price"
            if codes
            else "These photos have no price. An admin sets Prices on the brand or the group"
        )
    for code in codes:
        if _total(_prepaid(picks, [other for other in codes if other is not code])[0]) <= total:
            message = f"The code {code.text} would not lower the price. Leave it out, and keep it"
            raise NeedlessCode(message, code.text)
    priced = {pick.prices.currency for pick in picks if pick.prices}
    owed = {pick.prices.currency for pick in picks if pick.prices and pick.cost(prepaid[pick])}
    if len(owed) > 1:
        raise Invalid(f"These groups are priced in {' and '.join(sorted(owed))}. Buy them in separate orders")
    return Bill(
        total_cents=int(total),
        currency=min(owed or priced, default=""),
        prepaid_count=sum(int(min(pick.count, prepaid[pick])) for pick in picks),
        paid_by=paid_by,
        whole_group_ids=frozenset(pick.group_id for pick in picks if pick.buys_whole_group(prepaid[pick])),
    )


def _total(prepaid: dict[Pick, float]) -> float:
    return sum(pick.cost(count) for pick, count in prepaid.items())


def _prepaid(picks: Sequence[Pick], codes: Sequence[Code]) -> tuple[dict[Pick, float], dict[str, int]]:
    """How many photos the codes pay for, by pick and by code.

    The least free codes go first, where they save most.
    """
    prepaid: dict[Pick, float] = dict.fromkeys(picks, 0)
    paid_by = {code.text: 0 for code in codes}
    for code in sorted(codes, key=_freedom):
        worth = code.photo_count or math.inf
        open_picks = [pick for pick in picks if code.is_good_for(pick.group_id) and pick.cost(prepaid[pick])]
        open_picks.sort(key=lambda pick: _saving(pick, prepaid[pick], worth), reverse=True)
        for pick in open_picks[:1] if code.is_locked else open_picks:
            taken = int(min(worth, pick.count - prepaid[pick]))
            prepaid[pick] += worth if code.is_locked else taken
            paid_by[code.text] += taken
            worth -= taken
    return prepaid, paid_by


def _freedom(code: Code) -> tuple[bool, bool, float]:
    return not code.is_locked, not code.group_id, -(code.photo_count or math.inf)


def _saving(pick: Pick, prepaid: float, worth: float) -> tuple[float, int]:
    before = pick.cost(prepaid)
    return before if before == math.inf else before - pick.cost(prepaid + worth), pick.count
