"""`safelight render`: the render function's whole image work, on local files."""

import json
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from safelight.foundation.text import titles_beside
from safelight.model.file_types import SIGNATURE_BYTES, clip_type_of

if TYPE_CHECKING:
    from safelight_imaging import Mark

# What cameras, editors and file managers leave beside photos.
_CLUTTER_ENDINGS = {".xmp", ".aae", ".thm", ".ini", ".db"}
_NO_CLIPS = "This is a clip, and render draws only photos. Upload it to `safelight serve --video`."


def render(
    photos: Annotated[
        list[Path], typer.Argument(metavar="PHOTO...", readable=False, help="Photos, or folders of them.")
    ],
    out: Annotated[Path, typer.Option(file_okay=False, help="The folder for the renditions.")],
    text: Annotated[str, typer.Option(help="The watermark's text.")] = "Safelight",
    logo: Annotated[
        Path | None, typer.Option(exists=True, dir_okay=False, help="A logo to use in place of the text.")
    ] = None,
    placement: Annotated[
        str, typer.Option(help="tiled, centre, top-left, top-right, bottom-left or bottom-right.")
    ] = "tiled",
    opacity: Annotated[float, typer.Option(min=0, max=1, help="The watermark's opacity.")] = 0.5,
) -> None:
    """Make each photo's eight renditions, and print its facts as one line of JSON.

    A folder is searched to any depth, leaving out hidden files and sidecars. Renditions are saved as
    NAME-RENDITION.jpg, and a second photo of the same name becomes NAME~2. A refused file prints its "file"
    and "error". The command goes on, and exits with 1 at the end.
    """
    # Imported late, here and below, so that other commands start without the decoders.
    from safelight_imaging import Mark, UnreadableImage, prepare_logo

    try:
        mark = Mark(text, prepare_logo(logo.read_bytes()) if logo else None, opacity, placement)
    except UnreadableImage as error:
        raise typer.BadParameter(str(error), param_hint="--logo") from error
    except ValueError as error:
        raise typer.BadParameter(str(error)) from error
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise typer.BadParameter(f"Can't make {out}: {error.strerror}.", param_hint="--out") from error

    files = [file for photo in photos for file in _files_at(photo, out)]
    folder = _OutputFolder(out, inputs={file.resolve() for file in files})
    refused = False
    for file in files:
        report = _render_file(file, mark, folder)
        refused |= "error" in report
        print(json.dumps({"file": str(file), **report}), flush=True)
    if refused:
        raise typer.Exit(1)


@dataclass
class _OutputFolder:
    path: Path
    inputs: set[Path]
    taken: set[str] = field(default_factory=set)

    def save(self, stem: str, renditions: dict[str, bytes]) -> dict[str, str]:
        """Write under the photo's stem, numbered where that would overwrite another photo's files."""
        stem = stem.encode(errors="replace")[:200].decode(errors="ignore")  # A name holds 255 bytes.
        candidate, number = stem, 1
        while not self._claim(candidate, renditions):
            number += 1
            candidate = f"{stem}~{number}"
        paths = {name: self.path / f"{candidate}-{name}.jpg" for name in renditions}
        for name, path in paths.items():
            path.write_bytes(renditions[name])
        return {name: str(path) for name, path in paths.items()}

    def _claim(self, stem: str, renditions: dict[str, bytes]) -> bool:
        # macOS and Windows take names that differ only in case or in composed accents as the same.
        key = unicodedata.normalize("NFC", stem).casefold()
        folder = self.path.resolve()
        if key in self.taken or any(folder / f"{stem}-{name}.jpg" in self.inputs for name in renditions):
            return False
        self.taken.add(key)
        return True


def _files_at(path: Path, out: Path) -> Iterator[Path]:
    """A file itself, or all under a folder but clutter and earlier output. An empty folder is reported."""
    found = [
        file
        for file in sorted(path.rglob("*") if path.is_dir() else ())
        if file.is_file()
        and not any(part.startswith(".") for part in file.relative_to(path).parts)
        and file.suffix.lower() not in _CLUTTER_ENDINGS
        and (file.parent == path or file.parent.resolve() != out.resolve())
    ]
    yield from found or [path]


def _is_clip(file: Path) -> bool:
    if not file.is_file():  # A pipe can be read only once.
        return False
    with file.open("rb") as opened:
        return clip_type_of(opened.read(SIGNATURE_BYTES)) is not None


def _render_file(file: Path, mark: "Mark", folder: _OutputFolder) -> dict[str, object]:
    from safelight_imaging import UnreadableImage, develop, require_file_size

    if file.is_dir():
        return {"error": "The folder holds no photos."}
    try:
        if _is_clip(file):
            return {"error": _NO_CLIPS}
        require_file_size(file.stat().st_size)
        developed = develop(file.read_bytes(), mark)
    except UnreadableImage as error:
        return {"error": str(error)}
    except OSError as error:
        return {"error": f"Can't read the file: {error.strerror}."}
    try:
        paths = folder.save(file.stem, developed.renditions)
    except OSError as error:
        return {"error": f"Can't write to {folder.path}: {error.strerror}."}
    facts, words = developed.facts, developed.facts.description.words
    return {
        "width": facts.width,
        "height": facts.height,
        "taken_at": facts.taken_at,
        "camera": facts.camera,
        "latitude": facts.latitude,
        "longitude": facts.longitude,
        **vars(words),
        "caption": words.caption or next(iter(titles_beside(file.name, words.titles)), None),
        "focal_point": facts.focal_point._asdict(),
        "palette": facts.palette._asdict(),
        "thumbhash": facts.thumbhash,
        "sha256": facts.sha256,
        "renditions": paths,
    }
