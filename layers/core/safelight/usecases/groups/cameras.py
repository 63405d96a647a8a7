"""The cameras of a group, and setting right one whose clock was off."""

from collections import defaultdict
from dataclasses import replace

from safelight.access import Caller, PhotoView
from safelight.foundation import clock, jobs, limits
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.storage import retry_when_stale
from safelight.model.arrangement import ArrangeGroup
from safelight.model.groups import Group
from safelight.model.photos import Photo
from safelight.stores import groups as store
from safelight.usecases.groups import arranging, reading

_SETTINGS_KEPT = 2 * limits.SHIFTS_IN_GROUP


@immutable
class Camera:
    name: str
    count: int
    shift: int
    """Its first photo's."""
    other_shift_count: int
    first: PhotoView
    first_at: int
    last_at: int


def list_all(caller: Caller, group_id: str) -> list[Camera]:
    """Those with dated photos, the busiest first. Times are after the shift."""
    return _cameras(caller, reading.get_to_edit(caller, group_id))


@retry_when_stale
def shift(caller: Caller, group_id: str, name: str, seconds: int) -> None:
    group = reading.get_to_edit(caller, group_id)
    if name not in group.clock_shifts and name not in {each.name for each in _cameras(caller, group)}:
        raise Invalid(f"Camera: no dated photo of this group is from {name!r}")
    shifts = {camera: by for camera, by in (group.clock_shifts | {name: seconds}).items() if by}
    if len(shifts) > limits.SHIFTS_IN_GROUP:
        raise Invalid(f"At most {limits.SHIFTS_IN_GROUP} cameras of a group can be shifted")
    # Even the shift that it has already is noted, as that ends those which photos have brought along.
    settings = group.clock_settings | {name: group.last_clock_setting + 1}
    latest = dict(sorted(settings.items(), key=lambda setting: setting[1])[-_SETTINGS_KEPT:])
    shifted = replace(group, clock_shifts=shifts, clock_settings=latest, updated_at=clock.now())
    store.save(group, shifted, jobs.schedule(ArrangeGroup(group.id)))


def _cameras(caller: Caller, group: Group) -> list[Camera]:
    taken: dict[str, list[tuple[float, Photo]]] = defaultdict(list)
    # A camera would tell who took an anonymous photo.
    seen = (view.photo for view in reading.list_photos(caller, group) if view.shows_author)
    for photo in arranging.with_cameras(seen):
        shifted = arranging.fitted(photo.arranged(), group)
        if (instant := shifted.shifted_instant) is not None:
            taken[photo.camera_name].append((instant, shifted))
    cameras = []
    for name, photos in taken.items():
        photos.sort(key=lambda each: each[0])
        (first_at, first), (last_at, _) = photos[0], photos[-1]
        others = sum(photo.clock_shift != first.clock_shift for _, photo in photos)
        view = PhotoView(first, caller)
        cameras.append(
            Camera(name, len(photos), first.clock_shift, others, view, int(first_at), int(last_at))
        )
    return sorted(cameras, key=lambda camera: (-camera.count, camera.name))
