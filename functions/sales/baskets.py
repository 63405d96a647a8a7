"""What a customer sends to say which photos they want."""

import re
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints, field_validator

from safelight.foundation import ids, limits
from safelight.foundation.errors import Invalid
from safelight.model.orders import Buyer
from safelight.usecases.orders import links
from safelight.usecases.sales import baskets, buying
from safelight.web import Id, Text, request
from safelight.web.pascal import Cents, EmailAddress, PascalIn


def _code_in(given: Any) -> Any:
    """PicThrive sends each token's whole record. Only its text counts: the rest is looked up."""
    if isinstance(given, dict):
        return next((value for name, value in given.items() if name.lower() == "token"), None)
    return given


def _read_pass(text: str) -> str:
    """From its link too, which is what a buyer has."""
    if found := re.search(rf"{links.PREFIX}[\w-]+", text):
        return found[0]
    raise ValueError(f"a pass starts with {links.PREFIX}")


def _as_picked(given: Any) -> Any:
    if isinstance(given, list):
        return dict.fromkeys(map(str, given), True)
    return given.strip().lower() if isinstance(given, str) else given


Picked = Annotated[dict[str, bool] | Literal["all"], BeforeValidator(_as_picked)]


class Basket(PascalIn):
    groups: dict[Text, Picked] = Field(
        min_length=1,
        max_length=limits.GROUPS_IN_ORDER,
        examples=[{"Xk3mP9qRs2": "all"}],
        description='For each group\'s UUID or token, its photos: `{"<id>": true}`, a list of ids, or '
        '`"all"`. A basket takes up to 10 groups, all of one organisation and one currency. '
        "For a group with a Pin, send its key as the bearer.",
    )
    tokens: list[Annotated[Text, BeforeValidator(_code_in)]] = Field(
        default=[],
        max_length=limits.CODES_IN_ORDER,
        description="Up to 10 prepaid codes. They pay first. A code that would not lower the total is "
        "refused, and stays unspent.",
    )
    passes: list[Annotated[Text, AfterValidator(_read_pass)]] = Field(
        default=[],
        max_length=limits.PASSES_IN_ORDER,
        repr=False,
        description="Up to 50 of the buyer's passes, bare or as their links, beside the bearer. What they "
        "own is left out.",
    )

    def to_basket(self) -> baskets.Basket:
        """A group with nothing picked is left out. It never means the whole group."""
        photos = {group: _ids_in(picked) for group, picked in self.groups.items()}
        photos = {group: photo_ids for group, photo_ids in photos.items() if photo_ids != []}
        if not photos:
            raise Invalid('Groups: pick at least one photo, or send "all" for a whole group')
        return baskets.Basket(photos, self.tokens, self.passes)


class NewPurchase(Basket):
    total_cents: Cents = Field(description="What is left to pay. If it is wrong, the 400 has the right one.")
    email: EmailAddress = Field(default="", description="It may be left out where codes pay for everything.")
    name: Text = ""
    owner_id: Id | None = None
    brand_id: Text = ""
    language: Annotated[str, StringConstraints(max_length=35)] = Field(
        default="",
        description="For Stripe's page: `en`, `de`, `fr` or `es`. Otherwise it goes by the browser.",
    )
    stripe: Text = Field(default="", description="Refused: cards are entered on Stripe's own page.")
    total: dict[str, Any] | None = Field(
        default=None, description="PicThrive's own count. The server counts."
    )
    retry: list[Text] = Field(default=[], description="PicThrive's. An `Idempotency-Key` does its job.")

    @field_validator("stripe")
    @classmethod
    def _no_card_token(cls, token: str) -> str:
        if token:
            raise ValueError("leave this out, and send the buyer to the PaymentUrl of the answer")
        return token

    @field_validator("language")
    @classmethod
    def _known_language(cls, tag: str) -> str:
        language = tag.lower().replace("_", "-").partition("-")[0]
        return language if language in ("en", "de", "fr", "es") else ""

    def to_request(self) -> buying.Request:
        return buying.Request(
            basket=self.to_basket(),
            buyer=Buyer(self.name, self.email),
            total_cents=self.total_cents,
            organisation_id=self.owner_id,
            brand_id=self.brand_id.lower() or None,
            address=request().source_ip,
        )


def _ids_in(picked: dict[str, bool] | str) -> list[int] | None:
    if isinstance(picked, str):
        return None
    parsed = {text: ids.parse_id(text) for text, is_wanted in picked.items() if is_wanted}
    if unread := [text for text, photo_id in parsed.items() if photo_id is None]:
        raise Invalid(f"Groups: {unread[0][:50]!r} is not a photo's id")
    return [photo_id for photo_id in parsed.values() if photo_id is not None]
