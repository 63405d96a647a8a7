"""How much of a photo is seen by someone who has it only through an album."""

from safelight.access.photos import PhotoView, Viewer, keeps
from safelight.foundation.immutable import immutable
from safelight.model.galleries import Shares


@immutable(kw_only=True)
class SharedView(PhotoView):
    """Its caller is an outsider to the photo, even as a colleague of its author."""

    shares: Shares

    @property
    def is_staff(self) -> bool:
        return False

    @property
    def shows_location(self) -> bool:
        return self.shares is not Shares.RENDITIONS and super().shows_location

    @property
    def gives_original(self) -> bool:
        return self.shares is Shares.ORIGINALS and super().gives_original


def as_shared(viewer: Viewer, view: PhotoView, shares: Shares | None) -> PhotoView:
    """An album takes nothing from those who have the photo without it."""
    caller, photo = view.caller, view.photo
    if shares is None or keeps(caller, photo) or (view.is_inside and viewer.sees(photo.audience)):
        return view
    return SharedView(photo, caller, shares=shares)
