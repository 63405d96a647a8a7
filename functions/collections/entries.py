"""A collection's entries, as fylr spells them."""

from typing import Any, Self

from pydantic import Field, model_validator

from safelight.access import PhotoView
from safelight.foundation import ids
from safelight.model.photos import Rendition
from safelight.usecases.collections import reading
from safelight.web import Id, Incoming, Outgoing, optional, url_for

_LOOKUP_KEYS = ("_system_object_id", "_uuid", "_id")


def _looked_up(lookup: Any) -> Any:
    spelled = next(
        (lookup[key] for key in _LOOKUP_KEYS if isinstance(lookup, dict) and lookup.get(key)), None
    )
    if spelled is None:
        raise ValueError(f"lookup:_global_object_id finds a photo only by {', '.join(_LOOKUP_KEYS)}")
    return spelled


class GivenEntry(Incoming):
    photo_id: Id = Field(
        alias="_global_object_id",
        description="The photo, as `<id>@local` or `<id>@<any database's UUID>`. Another name, such as "
        "`5@elsewhere`, is 400. Or send `lookup:_global_object_id`, with `_system_object_id`, "
        "`_id` or `_uuid`.",
    )

    @model_validator(mode="before")
    @classmethod
    def _from_bare_id(cls, given: Any) -> Any:
        given = {"_global_object_id": given} if isinstance(given, str | int) else given
        if not isinstance(given, dict):
            return given
        if given.get("webfrontend_props"):
            raise ValueError("webfrontend_props are kept for a collection, but not for its entries")
        spelled = given.get("_global_object_id")
        if spelled is None and (lookup := given.get("lookup:_global_object_id")) is not None:
            spelled = _looked_up(lookup)
        if isinstance(spelled, str):
            # Ids are random, so no other database's can be taken for ours.
            number, _, database = spelled.partition("@")
            spelled = number if ids.parse_uuid(database) else spelled
        return given if spelled is None else given | {"_global_object_id": spelled}


class GivenEntries(Incoming):
    objects: list[GivenEntry] = Field(
        description="At most 1,000. To link a photo, you must be able to see it."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_bare_array(cls, given: Any) -> Any:
        return {"objects": given} if isinstance(given, list) else given

    def photo_ids(self) -> tuple[int, ...]:
        return tuple(entry.photo_id for entry in self.objects)


class Image(Outgoing):
    """This is Safelight's addition to an entry. What the caller may not know is null."""

    id: int = Field(serialization_alias="_id")
    caption: str | None
    filename: str
    width: int
    height: int
    thumbhash: str
    taken_at: str | None
    photographer: str | None = optional()
    copyright: str | None = optional()
    author_id: int | None
    latitude: float | None
    longitude: float | None
    watermarked: bool
    versions: dict[Rendition, str] = Field(description="Each rendition's URL.")
    original_url: str | None

    @classmethod
    def of(cls, seen: PhotoView) -> Self:
        photo = seen.shown
        original = seen.picture_path() if seen.gives_original else None
        return cls(
            id=photo.id,
            caption=photo.caption,
            filename=photo.filename,
            width=photo.picture.width,
            height=photo.picture.height,
            thumbhash=photo.picture.thumbhash,
            taken_at=photo.taken_at,
            photographer=photo.photographer,
            copyright=photo.copyright,
            author_id=photo.author_id,
            latitude=photo.latitude,
            longitude=photo.longitude,
            watermarked=not seen.is_clean,
            versions={name: url_for(path) for name in Rendition if (path := seen.path(name))},
            original_url=url_for(original) if original else None,
        )


class Entry(Outgoing):
    global_object_id: str = Field(serialization_alias="_global_object_id")
    image: Image | None = optional()

    @classmethod
    def of(cls, entry: reading.Entry) -> Self:
        image = Image.of(entry.image) if entry.image else None
        return cls(global_object_id=f"{entry.photo_id}@local", image=image)
