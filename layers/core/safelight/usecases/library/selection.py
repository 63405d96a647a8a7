"""Which images a list or a count is of, and the test of whether one belongs."""

from collections.abc import Sequence

from safelight.access import Caller, PhotoView, Viewer
from safelight.access.library import tag_ids_shown, voice_of
from safelight.foundation.immutable import immutable
from safelight.model.photos import Photo
from safelight.stores.search import terms, words
from safelight.stores.shelves import library
from safelight.stores.shelves.model import Entry, Shelving, Tally
from safelight.usecases.library.tags import TagBook


@immutable(kw_only=True)
class Selection:
    organisation_id: int
    author_id: int | None = None
    deleted: bool = False
    approved: bool | None = None
    untagged: bool = False
    taken_between: tuple[str, str] | None = None
    search: str | None = None
    flagged: bool = False
    collection_id: int | None = None
    tag_id: int | None = None

    @property
    def shelf(self) -> str:
        if self.deleted:
            return library.trash_of(self.organisation_id)
        if self.author_id is not None:
            return library.of_member(self.author_id)
        return library.of_organisation(self.organisation_id)

    @property
    def span_by_date(self) -> tuple[str, str] | None:
        return library.span_by_date(*self.taken_between) if self.taken_between else None

    @property
    def tests_traits(self) -> bool:
        return self.untagged or self.taken_between is not None


class Sieve:
    """Holds photos against a selection, by what the caller may see of them and nothing else."""

    def __init__(self, caller: Caller, selection: Selection) -> None:
        self.selection = selection
        self.viewer = Viewer(caller)
        self.tags = TagBook(selection.organisation_id)
        self._sought = words.sought_in(selection.search or "")
        self._labels = []
        if selection.flagged:
            self._labels.append(terms.flagged_by(voice_of(caller) or 0))
        if selection.tag_id is not None:
            self._labels.append(terms.tagged(selection.tag_id))
        if selection.collection_id is not None:
            self._labels.append(terms.in_collection(selection.collection_id))

    @property
    def prefixes(self) -> list[str]:
        """What to ask the search index. With none, a shelf's entries alone decide."""
        return [*self._labels, *map(words.as_term, self._sought)]

    def total(self, tallies: Sequence[Tally]) -> int:
        """How many match by author, audience and approval."""
        self.viewer.load_places(tally.audience for tally in tallies if tally.count)
        return sum(tally.count for tally in tallies if tally.count and self._admits(tally))

    def sift_entries(self, entries: Sequence[Entry]) -> list[Entry]:
        self._prepare(entries)
        return [entry for entry in entries if self._passes(entry)]

    def sift_photos(self, photos: Sequence[Photo]) -> list[tuple[PhotoView, Shelving]]:
        """Those that match, each with its standing on the selection's shelf."""
        shelved = [
            (PhotoView(photo, self.viewer.caller), shelving)
            for photo in photos
            for shelving in library.shelvings(photo)
            if shelving.shelf == self.selection.shelf
        ]
        if self._sought:
            self.tags.load(tag_id for view, _ in shelved for tag_id in tag_ids_shown(view))
        self._prepare([shelving for _, shelving in shelved])
        return [
            (view, shelving)
            for view, shelving in shelved
            if self._passes(shelving) and self._has_labels(view.photo) and self._has_words(view)
        ]

    def _prepare(self, standings: Sequence[Entry | Shelving]) -> None:
        self.viewer.load_places(standing.audience for standing in standings)
        if self.selection.untagged:
            self.tags.load(tag_id for each in standings for tag_id in each.traits.tag_ids)

    def _admits(self, standing: Entry | Shelving | Tally) -> bool:
        wanted = self.selection
        return (
            wanted.author_id in (None, standing.audience.author_id)
            and (wanted.approved is None or standing.facet == library.approval_facet(wanted.approved))
            and self.viewer.sees(standing.audience)
        )

    def _passes(self, standing: Entry | Shelving) -> bool:
        between, traits = self.selection.taken_between, standing.traits
        return (
            self._admits(standing)
            and (between is None or between[0] <= traits.taken_at <= between[1])
            and not (self.selection.untagged and self.tags.existing(traits.tag_ids))
        )

    def _has_labels(self, photo: Photo) -> bool:
        return not self._labels or set(self._labels) <= set(terms.labels_of(photo))

    def _has_words(self, view: PhotoView) -> bool:
        return not self._sought or has_words(view, self._sought, self.tags)


def has_words(view: PhotoView, sought: Sequence[str], tags: TagBook) -> bool:
    """Whether each begins a word that the caller may see of the photo or its tags."""
    names = [tag.name for tag in tags.existing(tag_ids_shown(view))]
    found = words.found_in(" ".join([terms.text_of(view.shown), *names]))
    return all(any(word.startswith(each) for word in found) for each in sought)
