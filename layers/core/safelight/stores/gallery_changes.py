"""Saving and deleting a gallery, with all that follows: its pointers, and the hints for its readers."""

from contextlib import suppress

from safelight.foundation.errors import found
from safelight.foundation.storage import Stale, Write, commit
from safelight.model.feed import RevisitShares
from safelight.model.galleries import Gallery
from safelight.stores import events, feed, galleries, guest_hints, ordering
from safelight.stores.ordering.lists import OrderedList


def of_new(gallery: Gallery) -> list[Write]:
    """What is written beside the gallery itself."""
    return [*_following(None, gallery), ordering.create(gallery.list_id)]


def save(before: Gallery, after: Gallery, *also: Write, as_checked: OrderedList | None = None) -> Gallery:
    """With `as_checked`, only if the gallery's list still stands so."""
    old, new = set(before.guest_ids), set(after.guest_ids)
    shows_otherwise = (before.shares, before.passes_on_any) != (after.shares, after.passes_on_any)
    writes = [as_checked.unchanged()] if as_checked else []
    if old != new or (new and shows_otherwise):
        listed = as_checked or found(ordering.find(after.list_id), "Gallery")
        writes = [
            listed.held(),
            *guest_hints.telling(before, old - new, listed.ids(), is_loss=True),
            *guest_hints.telling(after, new if shows_otherwise else new - old, listed.ids()),
        ]
    return galleries.galleries.save(after, *_following(before, after), *writes, *also)


def deletion_of(gallery: Gallery) -> list[Write]:
    writes = [galleries.galleries.delete(gallery), *_following(gallery, None)]
    listed = ordering.find(gallery.list_id) if gallery.guest_ids else None
    if listed is None:
        return [*writes, *ordering.delete(gallery.list_id)]
    return [
        *writes,
        *listed.deletion(),
        *guest_hints.telling(gallery, gallery.guest_ids, listed.ids(), is_loss=True),
    ]


def revisit_shares(job: RevisitShares) -> None:
    listing = galleries.listed(galleries.owned_by(job.user_id))
    for gallery in galleries.find_many(gallery_id for _, gallery_id in listing):
        if gallery.guest_ids:
            photo_ids = ordering.ids_of(gallery.list_id)
            commit(
                *guest_hints.telling(gallery, gallery.guest_ids, photo_ids, is_loss=True),
                *feed.telling(feed.of_album(gallery, gallery)),
            )


def catch_up(gallery: Gallery) -> None:
    """Enters a gallery of an earlier release in its owner's listing and feed."""
    with suppress(Stale):  # Whoever has saved it meanwhile has done the same.
        commit(
            galleries.galleries.unchanged(gallery),
            *galleries.relist(None, gallery),
            *feed.telling(feed.of_album(gallery, gallery)),
        )


def _following(before: Gallery | None, after: Gallery | None) -> list[Write]:
    return [
        *galleries.repoint(before, after),
        *feed.telling(feed.of_album(before, after)),
        *events.of_album(before, after),
    ]
