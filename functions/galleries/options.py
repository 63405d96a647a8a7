"""500px's query parameters. Each either works or is refused by name."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator

from safelight.usecases.galleries.sorting import Order
from safelight.web import Incoming, Text
from safelight.web.wire import AnyCase

from .dialect import Paging, speaks_500px
from .sizes import Size

ONLY_CATEGORY = "Uncategorized"

Direction = Annotated[Literal["asc", "desc"], AnyCase]


def refuse(reason: str) -> Any:
    """For a parameter that has no meaning here, unless it is switched off."""

    def check(given: Any) -> Any:
        if given:
            raise ValueError(reason)
        return given

    return check


class PhotoOptions(Incoming):
    image_size: list[Size] = Field(
        default=[],
        max_length=20,
        description="One or several of 500px's numbers: 1 to 6, 20, 21, 30, 31, 100, 200, 440, 600, 1080, "
        "1600 and 2048. A picture has the next width that is served, so it can be a little "
        "larger than 500px's.",
    )
    tags: bool = Field(default=False, description="Adds `tags` to each photo.")
    include_tags: bool = Field(default=False, description="The same as `tags`.")
    include_store: bool = Field(default=False, description="Adds the keys that start with `store_`.")
    include_states: bool = Field(default=False, description="Adds `liked` and `purchased`.")
    include_geo: bool = Field(
        default=False, description="Adds nothing, as a photo always has its place unless that is hidden."
    )
    include_licensing: bool = Field(
        default=False, description="Adds nothing, as a photo always has `license_type`, which is 0."
    )


class PhotoListing(PhotoOptions, Paging):
    only: list[Text] = Field(
        default=[], description=f"The categories to keep. Every photo's is `{ONLY_CATEGORY}`."
    )
    exclude: list[Text] = Field(default=[], description="The categories to leave out.")
    sort_direction: Direction | None = Field(
        default=None, description="By default `asc` in a gallery, and `desc` in a stream."
    )

    @property
    def leaves_nothing(self) -> bool:
        return ONLY_CATEGORY in self.exclude or bool(self.only and ONLY_CATEGORY not in self.only)


class ItemListing(PhotoListing):
    sort: Annotated[Literal["position", "created_at", "taken_at", "rating", "votes_count"], AnyCase] = Field(
        default="position",
        description="A gallery of over 5,000 photos is sorted only by `position`. Any other order is 400.",
    )
    include_missing: bool = Field(
        default=False, description="True is 400, as the ids of photos that you may not see are not told."
    )

    _no_missing = field_validator("include_missing")(
        refuse("the ids of photos that you may not see are not told")
    )

    @property
    def order(self) -> Order:
        return Order(self.sort)


class CoverOptions(Incoming):
    include_cover: bool | None = Field(
        default=None, description="If this is given, `cover_photo` is an array. False leaves it empty."
    )
    cover_size: Size | None = Field(
        default=None,
        description="An `image_size`, 4 by default. If this is given, `cover_photo` is an array.",
    )

    @property
    def wants_500px_cover(self) -> bool:
        """500px's `cover_photo` is an array, and ours one photo."""
        return self.include_cover is not None or self.cover_size is not None or speaks_500px()
