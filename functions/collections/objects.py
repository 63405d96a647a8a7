from typing import Annotated, Self

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field

from safelight.usecases.collections import indexing, linking, reading
from safelight.usecases.collections.linking import LinksEdit
from safelight.usecases.collections.reading import CollectionView
from safelight.web import Id, Incoming, Outgoing, Router, Who, caller

from .dialect import AclOptions, speaks_fylr
from .entries import Entry, GivenEntries, GivenEntry

router = Router()


class Paging(Incoming):
    offset: int = Field(default=0, ge=0, lt=2**53)
    limit: int = Field(default=100, ge=0, le=1000)


class EditOptions(AclOptions):
    skip_index: bool = Field(
        default=False,
        description="Queues no job to update the images' `collections` field and the library's `collection` "
        "filter. `/collection/reindex` does that later.",
    )


class GivenSplice(Incoming):
    index: int | None = Field(
        default=None,
        ge=0,
        description="A position in the list as it was before this edit. Without it, `objects` are appended.",
    )
    count: int = Field(
        default=0,
        ge=-1,
        description="-1 takes out all from `index` to the end. So to empty a collection, also give `index` "
        "as 0.",
    )
    objects: list[GivenEntry] = Field(
        default_factory=list,
        description="At most 1,000. To link a photo, you must be able to see it. One that is already linked "
        "moves.",
    )

    def to_edit(self) -> LinksEdit:
        linked = tuple(entry.photo_id for entry in self.objects)
        return LinksEdit(index=self.index, cut=None if self.count == -1 else self.count, link=linked)


class Length(Outgoing):
    version: int = Field(
        serialization_alias="_version", description="An edit of the entries leaves this as it is."
    )
    count: int = Field(description="All the entries, including those whose photo the caller may not see.")

    @classmethod
    def of(cls, view: CollectionView) -> Self:
        return cls(version=view.collection.version, count=view.count)


class Objects(Length):
    offset: int
    limit: int
    objects: list[Entry]


@router.get("/collection/objects/<collection_id>", Who.STAFF)
def list_objects(collection_id: Id, query: Annotated[Paging, Query()]) -> Objects:
    """List a collection's entries in their order.

    Everyone who may open the collection sees every entry. An entry has its `image` only if the caller has the
    right `read`, and may see that photo.
    """
    page = reading.list_entries(caller(), collection_id, query.offset, query.limit)
    entries = [Entry.of(entry) for entry in page.entries]
    return Objects(
        version=page.version, count=page.total, offset=query.offset, limit=query.limit, objects=entries
    )


@router.post("/collection/splice/<collection_id>", Who.STAFF)
def splice_objects(collection_id: Id, body: GivenSplice, query: Annotated[EditOptions, Query()]) -> Length:
    """Take out `count` entries at `index`, and put `objects` there.

    It needs `link` to add or move an entry, and `unlink` to take one out.
    """
    return _edit(collection_id, body.to_edit(), query)


@router.post("/collection/objects/<collection_id>", Who.STAFF)
def replace_objects(collection_id: Id, body: GivenEntries, query: Annotated[EditOptions, Query()]) -> Length:
    """Make `objects` the collection's only entries.

    It needs `link` to add or move an entry, and `unlink` to take one out.
    """
    return _edit(collection_id, LinksEdit(index=0, cut=None, link=body.photo_ids()), query)


@router.post("/collection/push/<collection_id>", Who.STAFF)
def push_objects(collection_id: Id, body: GivenEntries, query: Annotated[EditOptions, Query()]) -> Length:
    """Put `objects` at the end, which needs `link`. A photo that is already linked moves."""
    return _edit(collection_id, LinksEdit(link=body.photo_ids()), query)


@router.post("/collection/remove/<collection_id>", Who.STAFF)
def remove_objects(collection_id: Id, body: GivenEntries, query: Annotated[EditOptions, Query()]) -> Length:
    """Take entries out, wherever they are, which needs `unlink`. The body may be the bare array.

    An entry that is not there is passed over. With an OAuth access token or `?access_token=` it is 400, and
    nothing changes.
    """
    return _edit(collection_id, LinksEdit(unlink=body.photo_ids(), strict=speaks_fylr()), query)


@router.post("/collection/reindex/<collection_id>", Who.STAFF)
def reindex_collection(collection_id: Id) -> Length:
    """Queue the index jobs that `skip_index` left out. It needs `bag_write`, `link` or `unlink`.

    A photo can be in any number of collections, but is indexed under the first 1,000 only.
    """
    return Length.of(indexing.reindex(caller(), collection_id))


def _edit(collection_id: int, edit: LinksEdit, options: EditOptions) -> Length:
    return Length.of(
        linking.edit_links(caller(), collection_id, edit, options.policy(), skip_index=options.skip_index)
    )
