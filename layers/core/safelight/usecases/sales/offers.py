"""What a group's photos cost, and how they can be paid for."""

from safelight.foundation.declaration import mail_from
from safelight.foundation.immutable import immutable
from safelight.model.basket_refusals import WayClosed
from safelight.model.brands import Brand
from safelight.model.codes import CodeState
from safelight.model.groups import Group
from safelight.model.prices import Prices
from safelight.stores import accounts, codes, payments
from safelight.usecases.brands.marking import brand_of

NOT_TRADING = "The organisation is to be erased, and takes no more money"


@immutable(kw_only=True)
class Offer:
    checkout_url: str
    prices: Prices | None
    counter: bool = False
    code: bool = False
    card: bool = False
    mail: bool = False


def for_group(group: Group) -> Offer:
    """A brand with a shop of its own hands its customers over, and offers nothing here."""
    organisation_id, brand = group.organisation_id, brand_of(group.organisation_id, group)
    prices = prices_of(group, brand)
    if group.is_deleted:
        return Offer(checkout_url="", prices=None, mail=bool(mail_from()))
    if brand.checkout_url:
        return Offer(checkout_url=brand.checkout_url, prices=prices, mail=bool(mail_from()))
    takes_money = prices is not None and is_trading(organisation_id)
    return Offer(
        checkout_url="",
        prices=prices,
        counter=takes_money and payments.till_of(organisation_id).has_counter,
        code=any(codes.newest_first(organisation_id, CodeState.AVAILABLE, expect=1)),
        card=takes_money and payments.keys_of(organisation_id) is not None,
        mail=bool(mail_from()),
    )


def is_trading(organisation_id: int) -> bool:
    organisation = accounts.find_organisation(organisation_id)
    return organisation is not None and organisation.erase_at is None


def require_trading(organisation_id: int) -> None:
    if not is_trading(organisation_id):
        raise WayClosed(NOT_TRADING)


def prices_of(group: Group, brand: Brand) -> Prices | None:
    return group.prices.over(brand.prices) if group.prices else brand.prices
