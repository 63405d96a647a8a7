"""Takes what is erased out of other people's lists, albums and ACLs."""

from dataclasses import replace

from safelight.foundation.storage import commit, retry_when_stale
from safelight.model.erasure import Erasure
from safelight.model.galleries import Gallery
from safelight.stores import collections, erasures, everything, galleries, gallery_changes
from safelight.stores.collections import Interest
from safelight.stores.list_links import Link
from safelight.stores.ordering.model import LinkPhotos
from safelight.stores.ordering.upkeep import link_photos
from safelight.usecases.collections import editing


@retry_when_stale
def leave_collection(interest: Interest, erasure: Erasure) -> None:
    """An erased user's own collections go: they showed photos on that user's word."""
    before = collections.find(interest.collection_id)
    if before is None or before.organisation_id == erasure.subject_id:
        return
    if before.owner == interest.party:
        editing.remove(before)
        return
    after = replace(before, acl=tuple(grant for grant in before.acl if grant.to != interest.party))
    if after != before:
        after = replace(after, version=before.version + 1)
        collections.collections.save(after, *collections.repoint(before, after))


def leave_list(link: Link, erasure: Erasure) -> None:
    if not erasures.marked_among(erasure, everything.ids_in(link.list_id)):
        link_photos(LinkPhotos(link.list_id, (link.photo_id,)))


@retry_when_stale
def leave_album(seen: Gallery, erasure: Erasure) -> None:
    gallery = galleries.find(seen.id)
    if gallery and erasure.subject_id in gallery.guest_ids:
        others = tuple(each for each in gallery.guest_ids if each != erasure.subject_id)
        gallery_changes.save(gallery, replace(gallery, guest_ids=others))


@retry_when_stale
def end_album(seen: Gallery, erasure: Erasure) -> None:
    """Its guests and the API keys stay, and must hear that it has gone."""
    if erasure.is_of_user and (gallery := galleries.find(seen.id)):
        commit(*gallery_changes.deletion_of(gallery))
