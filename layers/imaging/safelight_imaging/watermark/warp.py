"""Makes each photo's mark a little different, so that it can't be learnt from others and subtracted.

The attack is that of Dekel and others, "On the Effectiveness of Visible Watermarks" (CVPR 2017).

The mark is bent by about two pixels and thinned in patches, which takes about 4 ms a photo. The pattern is
seeded by the clean picture, which an outsider does not have.
"""

import math
from functools import cache
from itertools import product
from random import Random

from PIL import Image, ImageOps

from ..model import Size
from ..resizing import resize

_STEEPNESS = 3
_SHEET = 53  # Patches along the side of the noise. It repeats, but out of step with the tiles.


class Pliable:
    """A stamp on a mesh of square cells, each of whose corners may move by `reach` pixels."""

    def __init__(self, stamp: Image.Image, cell: int, reach: float) -> None:
        self._cell, self._reach = cell, reach
        self._stamp = ImageOps.expand(stamp, math.ceil(reach), (0, 0, 0, 0)).convert("RGBa")
        alpha = self._stamp.getchannel("a")
        near = math.ceil(reach)
        # Most of a tilted stamp is empty, and each cell costs time.
        self._inked = [
            (x, y)
            for y in range(0, alpha.height, cell)
            for x in range(0, alpha.width, cell)
            if alpha.crop((x - near, y - near, x + cell + near, y + cell + near)).getbbox()
        ]

    @property
    def size(self) -> Size:
        return self._stamp.size

    def bent(self, chance: Random) -> Image.Image:
        cell, reach = self._cell, self._reach

        @cache
        def moved(x: int, y: int) -> tuple[float, float]:
            return x + chance.uniform(-reach, reach), y + chance.uniform(-reach, reach)

        mesh = []
        for x, y in self._inked:
            quad: list[float] = []
            for corner in ((x, y), (x, y + cell), (x + cell, y + cell), (x + cell, y)):
                quad += moved(*corner)
            mesh.append(((x, y, x + cell, y + cell), quad))
        return self._stamp.transform(self.size, Image.Transform.MESH, mesh, Image.Resampling.BILINEAR)


def wear(marked: Image.Image, clean: Image.Image, depth: float, patch: float, chance: Random) -> None:
    """Thins the mark in patches, by `depth` of its strength. Bending alone leaves a logo's inside alike."""
    patches = Image.frombytes("L", (_SHEET, _SHEET), chance.randbytes(_SHEET**2))
    side = round(_SHEET * patch)
    # Steepened once it is smooth, the noise has rounded patches that show no grid.
    steep = [round(depth * min(max(128 + _STEEPNESS * (level - 128), 0), 255)) for level in range(256)]
    sheet, mask = resize(patches, (side, side)).point(steep), Image.new("L", marked.size)
    for place in product(range(0, marked.width, side), range(0, marked.height, side)):
        mask.paste(sheet, place)
    marked.paste(clean, mask=mask)
