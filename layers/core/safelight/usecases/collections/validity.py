"""An ACL is invalid when it grants `read`, and the owner may not share one of the linked photos."""

from collections.abc import Iterable
from dataclasses import replace

from safelight.access import Caller, Viewer
from safelight.access.collections import has_right, require_right
from safelight.access.lists import sharer
from safelight.foundation import jobs
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import Write, retry_when_stale
from safelight.model.collection_refusals import CannotShare, ConfirmInvalidAcl
from safelight.model.collections import CheckCollectionAcl, Collection, Right
from safelight.stores import collections as store
from safelight.stores import ordering
from safelight.stores.ordering.photos import photos_in


@immutable(kw_only=True)
class AclPolicy:
    """What a caller wants done about a change that may make the ACL invalid."""

    allow_invalid: bool = False
    in_background: bool = False

    def require_rights(self, caller: Caller, collection: Collection) -> None:
        if self.allow_invalid:
            require_right(caller, collection, Right.SHARE)

    def require_consent(self, caller: Caller, collection: Collection, photo_id: int) -> None:
        if self.allow_invalid:
            return
        refusal = ConfirmInvalidAcl if has_right(caller, collection, Right.SHARE) else CannotShare
        raise refusal(f"The collection's ACL grants `read`, but its owner may not share photo {photo_id}")


def first_unshareable(collection: Collection, photo_ids: Iterable[int]) -> int | None:
    if not collection.grants_read:
        return None
    owner = sharer(collection.organisation_id, collection.owner_id)
    viewer = Viewer(owner)
    return next(
        (photo.id for photo in photos_in(photo_ids) if not viewer.may_be_shared(photo, by=owner)), None
    )


def check_later(collection: Collection) -> Write:
    return jobs.schedule(CheckCollectionAcl(collection.id))


@retry_when_stale
def check_acl(job: CheckCollectionAcl) -> None:
    collection = store.find(job.collection_id)
    listed = ordering.find(collection.list_id) if collection else None
    if collection and listed:
        invalid = first_unshareable(collection, listed.ids()) is not None
        if invalid != collection.invalid_acl:
            store.collections.save(replace(collection, invalid_acl=invalid), listed.unchanged())
