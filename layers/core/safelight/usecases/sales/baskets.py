"""Checks what a customer asks for against what is for sale and what they own, and prices it."""

from collections.abc import Iterator, Mapping, Sequence

from safelight.access import PUBLIC, Caller, Viewer, ownership
from safelight.foundation import limits
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.model.basket_refusals import AllOwned, NothingOnSale, PhotosGone
from safelight.model.baskets import Bill, Pick, bill_for
from safelight.model.codes import Code
from safelight.model.groups import Group
from safelight.model.orders import Item
from safelight.stores import photos as photo_store
from safelight.usecases.brands.marking import brand_of
from safelight.usecases.groups import passes, reading
from safelight.usecases.sales import codes, holdings, offers
from safelight.usecases.sales.holdings import Holdings


@immutable
class Basket:
    photos: Mapping[str, Sequence[int] | None]
    """By a group's UUID or token. None is the whole group."""
    codes: Sequence[str] = ()
    passes: Sequence[str] = ()


@immutable
class Line:
    """What is wanted of one group, less what is owned."""

    group: Group
    photo_ids: tuple[int, ...] | None
    """None is all."""
    count: int
    owned_count: int


@immutable
class Quote:
    lines: list[Line]
    items: tuple[Item, ...]
    """One for each line that holds anything new."""
    codes: list[Code]
    bill: Bill
    held: Holdings

    @property
    def groups(self) -> list[Group]:
        return [line.group for line in self.lines if line.count]

    @property
    def count(self) -> int:
        return sum(item.count for item in self.items)

    def lost_of(self, code: Code) -> int:
        return code.photo_count - self.bill.paid_by[code.text] if code.photo_count else 0

    def warnings(self) -> Iterator[str]:
        for code in self.codes:
            if lost := self.lost_of(code):
                yield f"The code {code.text} is worth {code.photo_count} photos. {lost} of them would be lost"
        for line in self.lines:
            if line.photo_ids is None and line.count and line.group.id not in self.bill.whole_group_ids:
                name = line.group.name or "the group"
                yield f"This buys the photos that are in {name} now, and no later uploads"
        if self.held.dead_count:
            yield f"Passes that are unknown or have ended count for nothing: {self.held.dead_count}"


def quote(caller: Caller, basket: Basket) -> Quote:
    if sum(len(photo_ids or ()) for photo_ids in basket.photos.values()) > limits.PHOTOS_IN_GROUP:
        raise Invalid(f"An order names at most {limits.PHOTOS_IN_GROUP:,} photos")
    held = holdings.shown_by(caller, basket.passes)
    groups = [reading.get_open(held.given_to(caller), reference) for reference in basket.photos]
    if len({group.id for group in groups}) < len(groups):
        raise Invalid("Groups: a group is named twice")
    if len({group.organisation_id for group in groups}) > 1:
        raise Invalid("Groups: these are of several organisations. Buy them in separate orders")
    spent = codes.spendable(groups[0].organisation_id, basket.codes)
    lines = [_line(*each, held) for each in zip(groups, basket.photos.values(), strict=True)]
    new = [line for line in lines if line.count]
    if not new:
        raise AllOwned("You own all these photos already")
    bill = bill_for([_pick(line) for line in new], spent)
    if bill.total_cents:
        offers.require_trading(groups[0].organisation_id)
    items = tuple(_item(line, bill, held) for line in new)
    if sum(len(item.promised_ids) for item in items) > limits.PHOTOS_IN_GROUP:
        raise Invalid(f"An order holds at most {limits.PHOTOS_IN_GROUP:,} photos that are sold singly")
    return Quote(lines, items, spent, bill, held)


def _on_sale(group: Group, photo_ids: Sequence[int]) -> tuple[int, ...]:
    """Each once. Raises with all that are not for sale in the group."""
    wanted, viewer = tuple(dict.fromkeys(photo_ids)), Viewer(PUBLIC)
    inside = (photo for photo in photo_store.find_many(wanted) if photo.group_id == group.id)
    present = {photo.id for photo in inside if ownership.is_on_sale(photo, viewer)}
    if gone := [photo_id for photo_id in wanted if photo_id not in present]:
        raise PhotosGone(gone)
    return wanted


def _line(group: Group, wanted: Sequence[int] | None, held: Holdings) -> Line:
    if wanted is not None:
        new = _on_sale(group, [each for each in wanted if not held.covers(group.id, each)])
        return Line(group, new, len(new), len(set(wanted)) - len(new))
    on_sale = passes.count_on_sale(group)
    if not (on_sale or (held.owned and held.owned.covers_all_of(group.id))):
        raise NothingOnSale("The group has no photos yet")
    count = len(_new_in(group, held)) if held.owned else on_sale
    return Line(group, None, count, max(0, on_sale - count))


def _pick(line: Line) -> Pick:
    group = line.group
    return Pick(
        group_id=group.id,
        count=line.count,
        is_whole=line.photo_ids is None,
        prices=offers.prices_of(group, brand_of(group.organisation_id, group)),
        owns_some=bool(line.owned_count),
    )


def _item(line: Line, bill: Bill, held: Holdings) -> Item:
    group, photo_ids, picked_ids, count = line.group, line.photo_ids, None, line.count
    if group.id in bill.whole_group_ids:
        photo_ids, picked_ids = None, line.photo_ids
        count = count if picked_ids is None else max(count, len(_new_in(group, held)))
    elif photo_ids is None:
        photo_ids, picked_ids = _new_in(group, held)[:count], ()
    return Item(
        group_id=group.id, group_name=group.name, photo_ids=photo_ids, count=count, picked_ids=picked_ids
    )


def _new_in(group: Group, held: Holdings) -> tuple[int, ...]:
    return tuple(each for each in passes.ids_on_sale(group) if not held.covers(group.id, each))
