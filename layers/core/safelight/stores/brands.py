from safelight.foundation.declaration import Table
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Key, Record, Rows, Write
from safelight.model.brands import Brand, Logo


@immutable(kw_only=True)
class _Page(Record):
    """Leads to a brand from the name of its page."""

    name: str
    organisation_id: int
    brand_id: str


brands = Rows(Table.GROUPS, Brand, lambda brand: Key(f"brands#{brand.organisation_id}", brand.id))
_logos = Rows(Table.GROUPS, Logo, lambda logo: Key(f"logo#{logo.brand_id}"))
_page_logos = Rows(Table.GROUPS, Logo, lambda logo: Key(f"page-logo#{logo.brand_id}"))
_pages = Rows(Table.GROUPS, _Page, lambda page: Key(f"brand-page#{page.name}"))


def find(organisation_id: int, brand_id: str) -> Brand | None:
    return brands.get(Key(f"brands#{organisation_id}", brand_id))


def all_of(organisation_id: int) -> list[Brand]:
    return sorted(brands.query(f"brands#{organisation_id}"), key=lambda brand: (brand.created_at, brand.id))


def logo_of(brand: Brand) -> str | None:
    logo = _logos.get(Key(f"logo#{brand.id}")) if brand.logo_sha256 else None
    return logo.base64 if logo else None


def set_logo(brand_id: str, base64: str | None) -> Write:
    if base64 is None:
        return _logos.remove(Key(f"logo#{brand_id}"))
    return _logos.overwrite(Logo(brand_id=brand_id, base64=base64))


def page_logo_of(brand_id: str) -> str | None:
    logo = _page_logos.get(Key(f"page-logo#{brand_id}"))
    return logo.base64 if logo else None


def set_page_logo(brand_id: str, base64: str | None) -> Write:
    if base64 is None:
        return _page_logos.remove(Key(f"page-logo#{brand_id}"))
    return _page_logos.overwrite(Logo(brand_id=brand_id, base64=base64))


def find_by_page(name: str) -> Brand | None:
    page = _pages.get(Key(f"brand-page#{name}"))
    return find(page.organisation_id, page.brand_id) if page else None


def move_page(before: Brand, after: Brand) -> list[Write]:
    """The transaction is `Stale` if another brand has taken the name meanwhile."""
    if before.page_name == after.page_name:
        return []
    page = _Page(name=after.page_name, organisation_id=after.organisation_id, brand_id=after.id)
    return [
        *([_pages.remove(Key(f"brand-page#{before.page_name}"))] if before.page_name else []),
        *([_pages.put(page)] if after.page_name else []),
    ]
