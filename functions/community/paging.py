"""The parameters and the answer that all the lists share."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Generic, Literal, Self, TypeVar

from pydantic import BeforeValidator, Field

from safelight.stores.shelves.community import Order
from safelight.usecases.community.browsing import Page, Paging
from safelight.web import Id
from safelight.web.wire import lower_case

from .dialect import CamelIn, CamelOut

T = TypeVar("T")
U = TypeVar("U", bound=CamelOut)

LARGEST_PAGE = 100
_OTHER_NAMES = {"name": Order.TITLE, "caption": Order.TITLE, "joined": Order.DATE}


def _read_order(value: Any) -> Any:
    return _OTHER_NAMES.get(str(lower_case(value)), lower_case(value))


Ids = Annotated[list[Id], Field(max_length=100)]


class Paged(CamelIn):
    not_served: ClassVar[tuple[str, ...]] = ("ids",)

    page: int = Field(default=1, ge=1, le=1_000_000)
    per_page: int = Field(default=25, ge=1, description=f"More than {LARGEST_PAGE} gives {LARGEST_PAGE}")
    sort_by: Annotated[Order, BeforeValidator(_read_order)] = Field(
        default=Order.DATE,
        description="`updated` is the last edit, or else the date. `name` stands for `title`, and `joined` "
        "for `date`.",
    )
    sort_dir: Annotated[Literal["asc", "desc"], BeforeValidator(lower_case)] = "asc"

    def paging(self) -> Paging:
        size = min(self.per_page, LARGEST_PAGE)
        return Paging(page=self.page, size=size, order=self.sort_by, descending=self.sort_dir == "desc")


class Results(CamelOut, Generic[U]):
    page: int
    per_page: int
    total_results: int = Field(description="It counts what the caller sees.")
    total_pages: int
    results: list[U]

    @classmethod
    def of(cls, page: Page[T], paging: Paging, spell: Callable[[T], U]) -> Self:
        return cls(
            page=paging.page,
            per_page=paging.size,
            total_results=page.total,
            total_pages=-(-page.total // paging.size),
            results=[spell(item) for item in page.items],
        )
