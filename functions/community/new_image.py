"""What a request to post an image holds besides its fields: the file."""

from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    StringConstraints,
)

from safelight.foundation.text import clean_filename
from safelight.model.post_refusals import ImageTooBig, NoCaption, NoFilename, UnusableImage
from safelight.usecases.uploads import resumable
from safelight.web import Base64, Text, caller, request
from safelight.web.bodies import image_limit

from .forms import ImageFields

_TOO_LONG = "this is too long"


def _not_too_long(value: Any) -> Any:
    """Size is judged before content, so this does not wait for the text to decode."""
    text = value.rpartition(",")[2] if isinstance(value, str) else ""
    if len("".join(text.split())) > -(-image_limit(is_base64=True).size // 3) * 4:
        raise ValueError(_TOO_LONG)
    return value


class NewImage(ImageFields):
    filename: Annotated[str, StringConstraints(max_length=4096)] | None = None
    # Powertools spells a route's arguments out for its debug log, even when that is off.
    image: Annotated[Base64, BeforeValidator(_not_too_long)] | None = Field(default=None, repr=False)
    upload_id: Text | None = Field(default=None, alias="upload_id", description="In place of `image`")

    def require_caption(self) -> None:
        if not self.caption and "caption" not in self._faults:
            raise NoCaption

    def file_name(self) -> str:
        """An attached file or an upload brings its own."""
        attached = request().files.get("image")
        name = clean_filename(self.filename or (attached and attached.filename) or "")
        upload = resumable.find(caller(), self.upload_id) if self.upload_id and not name else None
        if not (name or upload):
            raise NoFilename(self._faults.get("filename", ""))
        return upload.filename if upload else name

    def file(self) -> bytes | str:
        """The image, or the id of its upload."""
        attached = request().files.get("image")
        content = attached.content if attached else self.image
        limit = image_limit(is_base64=not attached)
        if len(content or b"") > limit.size or self._faults.get("image", "").endswith(_TOO_LONG):
            raise ImageTooBig(limit.advice)
        if fault := self._faults.get("image") or self._faults.get("upload_id"):
            raise UnusableImage(fault)
        if content and self.upload_id:
            raise UnusableImage("Give either `image` or `upload_id`, not both")
        if file := content or self.upload_id:
            return file
        raise UnusableImage
