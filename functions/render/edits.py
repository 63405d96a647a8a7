"""A photo's edit, in the imaging layer's terms."""

from collections.abc import Callable, Collection

import safelight_imaging as imaging
from safelight.model.edits import Edit, Picture

from . import darkroom, memory


def memory_for(edit: Edit | None) -> Callable[[bytes], int]:
    if edit is None:
        return imaging.peak_memory
    return lambda content: imaging.memory_to_edit(content, _for_imaging(edit), memory.budget())


def draw_edited(
    original: bytes, edit: Edit, names: Collection[str], mark: imaging.Mark, focal_point: imaging.Point
) -> tuple[dict[str, bytes], Picture]:
    """`focal_point` is in the edited picture."""
    drawn = darkroom.draw(
        imaging.draw_edited, original, _for_imaging(edit), names, mark, focal_point, memory.budget()
    )
    return drawn.renditions, Picture(drawn.width, drawn.height, drawn.thumbhash, drawn.palette, edit)


def _for_imaging(edit: Edit) -> imaging.Edit:
    return imaging.Edit(edit.rotate, edit.flip.value if edit.flip else None, edit.crop)
