from typing import Annotated, Literal

from aws_lambda_powertools.event_handler.openapi.params import Query
from pydantic import Field, RootModel

from safelight.foundation import ids
from safelight.foundation.errors import Invalid
from safelight.usecases.collections import editing, reading
from safelight.web import Id, Incoming, Outgoing, Router, Who, caller

from .dialect import AclOptions, speaks_fylr
from .schemas import Collection, GivenCollection

router = Router()

_NO_OPTIONS = AclOptions.model_construct()


class Listing(Incoming):
    offset: int = Field(default=0, ge=0)
    limit: int = Field(default=500, ge=0, le=500)


class Acknowledged(Outgoing):
    status: Literal["acknowledged"] | dict[str, str] = Field(
        default="acknowledged",
        description="With an OAuth access token or `?access_token=`, this is an object whose `acknowledged` "
        "is `ok`.",
    )


class GivenCollections(RootModel[list[GivenCollection]]):
    root: list[GivenCollection] = Field(max_length=100)


@router.route("PUT", "/collection", Who.STAFF, documented=False)
@router.post("/collection", Who.STAFF)
def create_collection(
    body: GivenCollection, query: Annotated[AclOptions, Query()] = _NO_OPTIONS
) -> Collection:
    """Create a collection, with POST or PUT. With `_id` or `lookup:_id`, change that one instead.

    To create one within another needs `bag_create` on that parent. A child has its parent's owner.
    Collections nest 10 deep, with up to 1,000 children each.
    """
    if (collection_id := body.collection.collection_id()) is not None:
        return edit_collection(collection_id, body, query)
    if speaks_fylr() and (body.collection.uuid or (body.collection.version or 1) > 1):
        raise Invalid(
            "collection: a new one takes no uuid, and no _version above 1. To change one, give its _id"
        )
    photo_ids = tuple(entry.photo_id for entry in body.objects)
    return Collection.of(reading.view(editing.create(caller(), body.to_changes(), photo_ids, query.policy())))


@router.put("/collection/list", Who.STAFF)
def create_collections(body: GivenCollections, query: Annotated[AclOptions, Query()]) -> list[Collection]:
    """Create several collections, in order. If one is refused, those before it stay."""
    return [create_collection(each, query) for each in body.root]


@router.get("/collection/list", Who.STAFF)
def list_collections(query: Annotated[Listing, Query()]) -> list[Collection]:
    """List the collections on which the caller has `bag_read`, oldest first."""
    return [Collection.of(view) for view in reading.list_collections(caller(), query.offset, query.limit)]


@router.get("/collection/list/<parent_id>", Who.STAFF)
def list_children(parent_id: Id, query: Annotated[Listing, Query()]) -> list[Collection]:
    """List the collections within one, oldest first. Your own user id lists those at the top.

    Someone of another organisation finds here the children that they may read only through a parent's ACL.
    `/collection/list` leaves those out.
    """
    return [
        Collection.of(view) for view in reading.list_children(caller(), parent_id, query.offset, query.limit)
    ]


@router.get("/collection/<collection_id>", Who.STAFF)
def get_collection(collection_id: Id) -> Collection:
    """Get a collection. Like every route of a collection, this needs `bag_read`."""
    return Collection.of(reading.view(reading.get(caller(), collection_id)))


@router.post("/collection/<collection_id>", Who.STAFF)
def edit_collection(
    collection_id: Id, body: GivenCollection, query: Annotated[AclOptions, Query()]
) -> Collection:
    """Change the fields that are given. `_version` must be one more than the stored one.

    A change of `_acl` or `_private_acl` needs `bag_acl`, and any other needs `bag_write`. A move needs both,
    and `bag_create` on the new parent, which must have the same owner. A collection that holds over 200
    others must be moved in parts.

    Above 10,000 entries, the ACL is always checked by a job, as with `background_invalid_acl`.
    """
    if body.objects:
        raise Invalid(
            f"objects: to change a collection's entries, send them to /collection/objects/{collection_id}"
        )
    if body.collection.collection_id() not in (None, collection_id):
        raise Invalid("collection._id: this is not the collection that the path names")
    if body.collection.uuid not in (None, ids.as_uuid(collection_id)):
        raise Invalid("collection.uuid: this follows from the id, and can't be changed")
    version = body.collection.next_version(collection_id)
    edited = editing.edit(caller(), collection_id, version, body.to_changes(), query.policy())
    return Collection.of(reading.view(edited))


@router.delete("/collection/<collection_id>", Who.STAFF)
def delete_collection(collection_id: Id) -> Acknowledged:
    """Delete a collection and those within it. Their photos stay in the library.

    It needs `bag_delete` on each. One that holds over 200 others must be deleted in parts.
    """
    editing.delete(caller(), collection_id)
    return Acknowledged(status={"acknowledged": "ok"}) if speaks_fylr() else Acknowledged()
