"""Who sees a photo, and how, for every combination of what decides it."""

from dataclasses import replace
from itertools import product

import pytest

from safelight.access import PUBLIC, Caller, Viewer
from safelight.access.caller import Purchase
from safelight.access.community import CommunityViewer
from safelight.model.accounts import Role, User
from safelight.model.community import Place, Privacy
from safelight.model.photos import Moderation, Photo, Status, Visibility

# Who sees it besides its author and the admins: an `o`utsider, a `b`uyer, a `c`olleague, and a colleague
# who is `a`pproved in the restricted album. Reached directly, by its group's link, and in its author's list.
TABLE = """
moderation visibility   place      direct group list
approved   public       none       obca   obca  obca
approved   organisation none       -bca   obca  obca
approved   private      none       ----   ----  obca
approved   public       public     obca   obca  obca
approved   organisation public     obca   obca  obca
approved   private      public     ----   ----  obca
approved   public       restricted ---a   ---a  obca
approved   organisation restricted ---a   ---a  obca
approved   private      restricted ----   ----  obca
approved   *            private    ----   ----  obca
pending    public       none       -bca   obca  obca
pending    organisation none       -bca   obca  obca
pending    private      none       ----   ----  obca
pending    *            public     ----   ----  ----
pending    *            restricted ----   ----  ----
pending    *            private    ----   ----  ----
withheld   *            *          ----   ----  ----
held       *            *          ----   ----  ----
hidden     *            *          ----   ----  ----
"""
ROWS = [line.split() for line in TABLE.strip().splitlines()[1:]]


def member(user_id, role=Role.MEMBER, organisation_id=1):
    fields = {"first_name": "A", "last_name": "", "email": "a@example.com", "created_at": 0}
    return Caller.member(User(id=user_id, organisation_id=organisation_id, role=role, **fields))


AUTHOR, APPROVED = member(10), member(12)
KEEPERS = [AUTHOR, member(13, Role.ADMIN), Caller.api_key_of(1)]
ONLOOKERS = {
    "o": [PUBLIC, member(20, Role.ADMIN, 2), Caller(identity="operator", is_operator=True)],
    "b": [Caller(identity="pass:1", purchase=Purchase("group", None, "hash"))],
    "c": [member(11), member(14, Role.PHOTOGRAPHER)],
    "a": [APPROVED],
}
PLACES = {"none": None} | {
    privacy: Place(
        id=number,
        organisation_id=1,
        name="",
        created_at=0,
        privacy=privacy,
        approved_ids=(12,),
        category_id=9,
    )
    for number, privacy in enumerate(Privacy, 1)
}
INPUTS = list(product(Moderation, Visibility, PLACES))


def photo_with(moderation, visibility, place, group_id="group"):
    photo = Photo(id=1, organisation_id=1, author_id=10, created_at=0, status=Status.READY, group_id=group_id)
    place_id = PLACES[place] and PLACES[place].id
    return replace(photo, moderation=moderation, visibility=visibility, place_id=place_id)


def viewer_for(caller) -> Viewer:
    return CommunityViewer(caller, filter(None, PLACES.values()))


def views(caller, photo):
    viewer = viewer_for(caller)
    return [viewer.view(photo), viewer.view_in_group(photo), viewer.view_in_list(photo, AUTHOR)]


@pytest.mark.parametrize("group_id", ["group", None], ids=["for sale", "not for sale"])
def test_every_combination_is_seen_by_those_in_the_table(group_id):
    for inputs in INPUTS:
        (row,) = (row for row in ROWS if all(a in ("*", b) for a, b in zip(row, inputs, strict=False)))
        photo = photo_with(*inputs, group_id)
        for keeper in KEEPERS:
            assert all(view and view.is_clean for view in views(keeper, photo)), inputs
        for letter, callers in ONLOOKERS.items():
            counts_as = "o" if letter == "b" and not group_id else letter
            for caller in callers:
                seen = views(caller, photo)
                assert [bool(view) for view in seen] == [counts_as in cell for cell in row[3:]], (
                    inputs,
                    letter,
                )
                assert all(view.is_clean == (letter != "o" or not group_id) for view in seen if view)


def test_a_shelfs_row_gives_the_same_answer_as_the_record():
    for inputs, caller in product(INPUTS, [*KEEPERS, *ONLOOKERS["o"], *ONLOOKERS["c"], APPROVED]):
        photo, viewer = photo_with(*inputs), viewer_for(caller)
        from_rows = [viewer.sees(photo.audience), viewer.sees_in_group(photo.audience)]
        assert from_rows == [bool(view) for view in views(caller, photo)[:2]], inputs


def test_a_list_of_anyone_but_a_keeper_shows_no_more_than_its_reader_sees_anyway():
    for inputs, (caller, *_) in product(INPUTS, ONLOOKERS.values()):
        photo, viewer = photo_with(*inputs), viewer_for(caller)
        assert viewer.view_in_list(photo, APPROVED) == viewer.view(photo), inputs


def test_no_one_sees_a_photo_that_is_unfinished_or_in_the_trash():
    photo = photo_with(Moderation.APPROVED, Visibility.PUBLIC, "none")
    for gone in (replace(photo, deleted_at=1), replace(photo, status=Status.WAITING)):
        assert views(AUTHOR, gone) == views(PUBLIC, gone) == [None] * 3


def test_the_visibility_that_is_reported_is_never_narrower_than_the_truth():
    for inputs in INPUTS:
        photo = photo_with(*inputs)
        reported = viewer_for(AUTHOR).visibility_of(photo)
        if viewer_for(PUBLIC).view(photo):
            assert reported is Visibility.PUBLIC, inputs
        elif viewer_for(APPROVED).view(photo):
            assert reported is not Visibility.PRIVATE, inputs
