"""An upload is either the bare file or PicThrive's form, which S3 stores whole."""

from safelight.foundation import ids, limits, multipart
from safelight.foundation.errors import Invalid
from safelight.foundation.immutable import immutable
from safelight.foundation.text import clean_filename
from safelight.model.photos import Photo

# Room for a form's boundaries and fields around a file that is at the limit.
_FORM_ALLOWANCE = 16 * 1024


@immutable
class Unwrapped:
    content: bytes
    filename: str = ""


def check_upload_size(size: int) -> None:
    """A presigned PUT can't cap the size, so this comes before the upload is read."""
    if size > limits.UPLOAD_BYTES + _FORM_ALLOWANCE:
        raise _too_large(size)


def unwrap(upload: bytes, photo: Photo) -> Unwrapped:
    file = _from_form(upload, photo) if multipart.is_form(upload) else Unwrapped(upload)
    if len(file.content) > limits.UPLOAD_BYTES:
        raise _too_large(len(file.content))
    return file


def _from_form(form: bytes, photo: Photo) -> Unwrapped:
    files = []
    for part in multipart.parts(form):
        name = part.name.lower()
        if name == "photoid" and ids.parse_id(_text(part)) != photo.id:
            raise Invalid("The form's PhotoId names another photo than the one its upload URL is for")
        if name == "groupid" and ids.parse_uuid(_text(part)) != photo.group_id:
            raise Invalid("The form's GroupId names another group than the one its upload URL is for")
        if name == "file" or (part.filename is not None and name not in ("photoid", "groupid")):
            files.append(Unwrapped(part.content, clean_filename(part.filename or "")))
    if len(files) != 1:
        raise Invalid(f"The form must hold one part named `file`, but has {len(files)}")
    return files[0]


def _text(part: multipart.FormPart) -> str:
    return part.content[:100].decode(errors="replace")


def _too_large(size: int) -> Invalid:
    return Invalid(
        f"The file is {size / limits.MB:.1f} MB, over the limit of {limits.UPLOAD_BYTES // limits.MB} MB"
    )
