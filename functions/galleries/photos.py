"""Photos outside a gallery: by their ids, and the streams of public ones."""

from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Annotated, Any, Literal, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, field_validator, model_validator

from safelight.foundation import clock
from safelight.foundation.errors import Invalid
from safelight.model import photos as model
from safelight.stores import oauth
from safelight.usecases.accounts import organisations
from safelight.usecases.galleries import streams
from safelight.usecases.galleries.reading import PhotoPage
from safelight.usecases.galleries.sorting import Order
from safelight.web import Id, Outgoing, Router, Text, Who, caller, request
from safelight.web.oauth1 import oauth1_parameters
from safelight.web.wire import AnyCase

from .items import Photos
from .options import PhotoListing, PhotoOptions, refuse
from .schemas import Photo
from .users import named

router = Router()

# The first and last day of each, counted back from today.
_FRESH = {"fresh_today": (0, 0), "fresh_yesterday": (1, 1), "fresh_week": (7, 1)}
Feature = Literal[
    "user", "popular", "highest_rated", "editors", "fresh_today", "fresh_yesterday", "fresh_week"
]


class StreamListing(PhotoListing):
    ids: list[Id] = Field(
        default=[],
        max_length=100,
        description="The photos to get, in place of a stream. With `feature`, a member or a category it is "
        "400.",
    )
    feature: Annotated[Feature, AnyCase] = Field(
        default="fresh_today",
        description="`user` needs a member. `popular` and `highest_rated` sort by rating, and the others "
        "put the newest first. `editors` keeps the featured photos. Those that start with "
        "`fresh_` go by the day of upload.",
    )
    user_id: Id | None = Field(default=None, description="Narrows any stream to this member.")
    username: Text | None = Field(
        default=None, description="The same, as a member's username is their id as text."
    )
    sort: Annotated[Literal["created_at", "taken_at", "rating", "votes_count"], AnyCase] | None = None
    followers_count: Text = Field(default="", description="Any value is 400, as members have no followers.")
    personalized_categories: bool = Field(
        default=False, description="True is 400, as photos have no categories."
    )

    _no_followers = field_validator("followers_count")(refuse("members have no followers"))
    _no_categories = field_validator("personalized_categories")(refuse("photos have no categories"))

    @model_validator(mode="after")
    def _ids_or_a_stream(self) -> Self:
        choosers = sorted(self.model_fields_set & {"feature", "user_id", "username", "only", "exclude"})
        if self.ids and choosers:
            raise ValueError(f"give either ids or {choosers[0]}, not both")
        return self

    @property
    def order(self) -> Order:
        return Order(
            self.sort or ("rating" if self.feature in ("popular", "highest_rated") else "created_at")
        )


class Stream(Photos):
    feature: str


class PhotosById(Outgoing):
    photos: dict[str, Photo] = Field(description="Those that the caller may not see are left out")


class OnePhoto(Outgoing):
    photo: Photo
    comments: list[Any] = Field(default=[], description="Always empty")


@router.get("/v1/photos", Who.ANYONE)
def list_stream(query: Annotated[StreamListing, Query()]) -> Stream | PhotosById:
    """List the public photos of a member or of an organisation.

    The organisation is the caller's, or else the one whose app has `consumer_key` as its `client_id`. A
    stream holds at most the 1,000 newest public photos, found among the 10,000 newest of all.

    With `ids`, it answers those photos, each under its id.
    """
    if query.ids:
        photos = Photo.all_of(streams.seen_by(caller(), query.ids), query, with_exposure=True)
        return PhotosById(photos={str(photo.id): photo for photo in photos})
    if query.user_id or query.username:
        member = named(query.user_id, query.username)
        organisation_id, photo_ids = member.organisation_id, streams.of_member(member.id)
    elif query.feature == "user":
        raise Invalid("feature: `user` needs user_id or username")
    else:
        organisation_id = _organisation_id()
        photo_ids = streams.of_organisation(organisation_id)
    only = _test_for(query.feature, organisation_id)
    window, descending = slice(query.offset, query.offset + query.rpp), query.sort_direction != "asc"
    page = PhotoPage([], 0)
    if not query.leaves_nothing:
        page = streams.page_of(caller(), photo_ids, query.order, descending, window, only)
    return Stream.of(page, query, feature=query.feature)


@router.get("/v1/photos/<photo_id>", Who.ANYONE)
def get_photo(photo_id: Id, query: Annotated[PhotoOptions, Query()]) -> OnePhoto:
    (photo,) = Photo.all_of([streams.view(caller(), photo_id)], query, with_exposure=True)
    return OnePhoto(photo=photo)


def _organisation_id() -> int:
    if organisation_id := caller().staff_of:
        return organisation_id
    if app := oauth.find_app(oauth1_parameters(request()).get("oauth_consumer_key", "")):
        return app.organisation_id
    raise Invalid("consumer_key: a stream is one organisation's, so this must be the client_id of its app")


def _test_for(feature: str, organisation_id: int) -> Callable[[model.Photo], bool] | None:
    if feature == "editors":
        return lambda photo: photo.featured
    if feature not in _FRESH:
        return None
    zone = organisations.load(organisation_id).zone
    first, last = (
        datetime.fromtimestamp(clock.now(), zone).date() - timedelta(days) for days in _FRESH[feature]
    )
    return lambda photo: first <= datetime.fromtimestamp(photo.created_at, zone).date() <= last
