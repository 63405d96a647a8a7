import re
from base64 import b64encode
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from safelight.foundation import ids
from safelight.model import brands as model
from safelight.model.brands import Placement
from safelight.usecases.accounts import organisations
from safelight.usecases.brands import editing
from safelight.usecases.brands.editing import BrandEdit
from safelight.web import Base64, Name, Router, Text, Who, caller, optional, url_for
from safelight.web.pascal import Prices

from .addresses import WebAddress as WebAddress
from .addresses import check_web_address
from .brand_details import DetailChanges, Details, details_of
from .dialect import PascalIn, PascalOut
from .prices import Priced
from .pricing import NewPricing, Pricing

router = Router()


def _read_contact(text: str) -> str:
    if re.fullmatch(r"[^\s@:/]+@[^\s@:/]+\.[^\s@:/]+", text):
        return f"mailto:{text}"
    if re.fullmatch(r"(mailto|tel):.+", text, re.IGNORECASE) and text.isprintable():
        return text
    try:
        return check_web_address(text)
    except ValueError:
        raise ValueError("this must be an email address, or start with https://, mailto: or tel:") from None


def _read_colour(text: str) -> str:
    digits = text.lower().removeprefix("#")
    if text and not re.fullmatch("([0-9a-f]{3}){1,2}", digits):
        raise ValueError("this must be a colour such as #1f6f5c")
    return text and "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


def _spell_placement(name: Any) -> Any:
    return (
        name.lower().replace("center", "centre").replace("_", "-").replace(" ", "-")
        if type(name) is str
        else name
    )


class WatermarkChanges(PascalIn):
    logo: Base64 | None = Field(
        default=None,
        description="An image in base64. Without one, or once this is set to an empty text, the mark is "
        "the brand's name.",
    )
    opacity: float | None = Field(default=None, ge=0.1, le=1, description="A new brand has 0.5.")
    placement: Annotated[Placement, BeforeValidator(_spell_placement)] | None = Field(
        default=None, description="A new brand has `tiled`."
    )


class BrandChanges(Priced, DetailChanges):
    name: Name | None = Field(default=None, description="It can't be empty. Leave it out to keep the name.")
    vanity_url: Text | None = None
    checkout_url: WebAddress | None = Field(
        default=None, description="A shop of your own, to which the customer's page sends their picks."
    )
    watermark: WatermarkChanges | None = None
    logo: Base64 | None = Field(
        default=None, description="For the pages' heading, in base64. Empty for none."
    )
    colour: Annotated[Text, AfterValidator(_read_colour)] | None = None
    contact_url: Annotated[str, StringConstraints(max_length=2000), AfterValidator(_read_contact)] | None = (
        None
    )

    pricing: NewPricing | None = Field(
        default=None,
        description="`Prices`, as PicThrive spells them, in the modes `flat` and `off`. Graduated prices "
        "are 400.",
    )

    def to_edit(self, before: model.Brand | None = None) -> BrandEdit:
        watermark = self.watermark or WatermarkChanges()
        return BrandEdit(
            name=self.name,
            vanity_url=self.vanity_url,
            checkout_url=self.checkout_url,
            opacity=watermark.opacity,
            placement=watermark.placement,
            logo=watermark.logo,
            page_logo=self.logo,
            colour=self.colour,
            contact_url=self.contact_url,
            prices=(self.pricing and self.pricing.change_from(before.prices if before else None))
            or self.to_price_edit(),
            details=self.details(),
        )


class NewBrand(BrandChanges):
    name: Name


class Watermark(PascalOut):
    has_logo: bool
    opacity: float
    placement: Placement


class Brand(Details):
    owner_id: str
    brand_id: str
    name: str
    vanity_url: str
    checkout_url: str
    primary: bool
    watermark: Watermark
    page_url: str = ""
    logo_url: str = ""
    colour: str = ""
    contact_url: str = ""
    prices: Prices | None = None
    pricing: Pricing | None = None

    @classmethod
    def of(cls, brand: model.Brand, primary_brand_id: str | None = None) -> Self:
        primary_brand_id = primary_brand_id or organisations.load(brand.organisation_id).primary_brand_id
        return cls(
            owner_id=ids.as_uuid(brand.organisation_id),
            brand_id=brand.id,
            name=brand.name,
            vanity_url=brand.vanity_url,
            checkout_url=brand.checkout_url,
            page_url=url_for(brand.page_path) if brand.page_path else "",
            logo_url=brand.page_logo_path or "",
            colour=brand.colour,
            contact_url=brand.contact_url,
            prices=Prices.of(brand.prices),
            pricing=Pricing.of(brand.prices),
            **details_of(brand),
            primary=brand.id == primary_brand_id,
            watermark=Watermark(
                has_logo=bool(brand.logo_sha256), opacity=brand.opacity, placement=brand.placement
            ),
        )


class StrandedGroup(PascalOut):
    group_id: str
    name: str
    prices: Prices | None


class ChangedBrand(Brand):
    stranded_groups: Annotated[
        list[StrandedGroup] | None,
        Field(description="After a change of currency, the groups whose own prices stay in the old one."),
    ] = optional()


class Brands(PascalOut):
    brands: list[Brand]


class WatermarkPreview(PascalOut):
    preview: str = Field(description="A JPEG, as a `data:` URL.")


@router.get("/v1/Brand", Who.STAFF)
def list_brands() -> Brands:
    """List the organisation's brands, the primary one first."""
    brands = editing.list_all(caller())
    primary_brand_id = organisations.load(brands[0].organisation_id).primary_brand_id
    return Brands(brands=[Brand.of(brand, primary_brand_id) for brand in brands])


@router.post("/v1/Brand", Who.STAFF, status=201)
def create_brand(body: NewBrand) -> Brand:
    return Brand.of(editing.create(caller(), body.name, body.to_edit()))


@router.get("/v1/Brand/<brand_id>", Who.STAFF)
def get_brand(brand_id: str) -> Brand:
    return Brand.of(editing.get(caller(), brand_id))


@router.put("/v1/Brand/<brand_id>", Who.STAFF)
def edit_brand(brand_id: str, body: BrandChanges) -> ChangedBrand:
    """Change a brand. If its watermark changes, a job marks its photos again, under new paths.

    For PicThrive's clients a brand keeps `Website`, `BookingLink`, `Description`, `Social`, `Review`,
    `GoogleAnalytics` and the two remarketing codes. An empty text deletes one, and no page shows or runs any
    of them. `Banner`, `Ads`, `Campaign`, `MailChimp` and `Stripe` are 400.
    """
    before = editing.get(caller(), brand_id)
    after = editing.edit(caller(), brand_id, body.to_edit(before))
    stranded = [
        StrandedGroup(group_id=group.id, name=group.name, prices=Prices.of(group.prices))
        for group in editing.stranded_by(before, after)
    ]
    return ChangedBrand.of(after).model_copy(update={"stranded_groups": stranded or None})


@router.post("/v1/Brand/<brand_id>/Preview", Who.STAFF)
def preview_watermark(brand_id: str, body: BrandChanges) -> WatermarkPreview:
    """Show the watermark that these changes would give, on a sample picture. Nothing is saved."""
    jpeg = editing.preview(caller(), brand_id, body.to_edit())
    return WatermarkPreview(preview=f"data:image/jpeg;base64,{b64encode(jpeg).decode()}")
