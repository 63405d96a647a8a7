"""Every step, in the order in which they run. A released step keeps its number for good."""

from typing import Any

from safelight.stores import accounts, brands, galleries, gallery_changes, groups, orders, photos
from safelight.usecases.accounts import organisations, usage
from safelight.usecases.brands import marking, pages
from safelight.usecases.groups import repeats, restoring
from safelight.usecases.orders import old_passes, states
from safelight.usecases.photos import descriptions
from safelight.usecases.upgrades.step import Step

STEPS: list[Step[Any]] = [
    Step(
        number=1,
        title="List the organisations",
        rows=accounts.organisations,
        prefix="organisation#",
        visit=organisations.enlist,
    ),
    Step(
        number=2,
        title="Count the bytes of each photo",
        rows=photos.records,
        prefix="photo#",
        visit=usage.weigh,
    ),
    Step(
        number=3,
        title="Give each brand with a VanityUrl its page",
        rows=brands.brands,
        prefix="brands#",
        sort=None,
        visit=pages.give_page,
    ),
    Step(
        number=4,
        title="Make an order of each pass",
        rows=accounts.credentials,
        prefix="secret#",
        visit=old_passes.adopt,
    ),
    Step(
        number=5,
        title="List the deleted groups",
        rows=groups.groups,
        prefix="group#",
        visit=restoring.list_if_deleted,
    ),
    Step(
        number=6,
        title="Have each photo's file read for its words, date and place",
        rows=photos.records,
        prefix="photo#",
        visit=descriptions.ask_for,
    ),
    Step(
        number=7,
        title="Note the files that were deleted from each group",
        rows=photos.records,
        prefix="photo#",
        visit=repeats.note_if_deleted,
    ),
    Step(
        number=8,
        title="List each order by its state, and enter it in the takings",
        rows=orders.orders,
        prefix="order#",
        visit=states.list_by_state,
    ),
    Step(
        number=9,
        title="Enter each photo in the feed, the timeline and the hash check",
        rows=photos.records,
        prefix="photo#",
        visit=photos.catch_up,
    ),
    Step(
        number=10,
        title="List each gallery as an album",
        rows=galleries.galleries,
        prefix="gallery#",
        visit=gallery_changes.catch_up,
    ),
    Step(
        number=11,
        title="Have each photo's file read for its title and its keywords' parents",
        rows=photos.records,
        prefix="photo#",
        visit=descriptions.ask_again_for,
    ),
    Step(
        number=12,
        title="Mark photos again whose brand's name could not be drawn",
        rows=brands.brands,
        prefix="brands#",
        sort=None,
        visit=marking.mark_with_whole_name,
    ),
    Step(
        number=13,
        title="Draw each panorama's preview larger",
        rows=photos.records,
        prefix="photo#",
        visit=marking.enlarge_preview,
    ),
    Step(
        number=14,
        title="Count the photos that each deleted group would bring back",
        rows=photos.records,
        prefix="photo#",
        visit=restoring.count_with_group,
    ),
]
