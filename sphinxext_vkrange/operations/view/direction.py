"""Where a direction meets a cube, by the spec's table for cube map face selection."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import ExampleError
from ...schema import values

#: For each face in the order of the layers: its outward normal, and the ways that s and t run.
FACE_AXES = (
    ((1, 0, 0), (0, 0, -1), (0, -1, 0)),
    ((-1, 0, 0), (0, 0, 1), (0, -1, 0)),
    ((0, 1, 0), (1, 0, 0), (0, 0, 1)),
    ((0, -1, 0), (1, 0, 0), (0, 0, -1)),
    ((0, 0, 1), (1, 0, 0), (0, -1, 0)),
    ((0, 0, -1), (-1, 0, 0), (0, -1, 0)),
)

_DECIMAL = re.compile(
    r"([-+]?(?:[0-9]{1,60}(?:\.[0-9]{0,60})?|\.[0-9]{1,60})(?:[eE][-+]?[0-9]{1,3})?)[fF]?"
)
_SMALLEST_FLOAT, _LARGEST_FLOAT = Fraction(1, 2**149), 2**128


class Texel(NamedTuple):
    x: int
    y: int
    z: int = 0

    def __str__(self) -> str:
        return f"({self.x}, {self.y})" if self.z == 0 else f"({self.x}, {self.y}, {self.z})"


class Hit(NamedTuple):
    """A point on a face. `s` and `t` run from 0 to 1."""

    face: int
    s: Fraction
    t: Fraction

    def texel(self, width: int, height: int) -> Texel:
        """The one that `NEAREST` reads. Cubes are clamped to the edge."""
        return Texel(min(int(self.s * width), width - 1), min(int(self.t * height), height - 1))


class Direction(NamedTuple):
    #: Exact, so that rounding neither makes a tie nor moves a point across a texel's edge.
    vector: tuple[Fraction, ...]
    cube: int

    def __str__(self) -> str:
        return f"({', '.join(f'{float(part):.8g}' for part in self.vector)})"

    def _along(self, axis: tuple[int, int, int]) -> Fraction:
        return sum((part * unit for part, unit in zip(self.vector, axis, strict=True)), Fraction())

    @property
    def hits(self) -> list[Hit]:
        """One, or one for each face of a tie, which a device may break as it likes."""
        major = max(map(abs, self.vector))
        return [
            Hit(face, (self._along(s) / major + 1) / 2, (self._along(t) / major + 1) / 2)
            for face, (normal, s, t) in enumerate(FACE_AXES)
            if self._along(normal) == major
        ]


def _component(value: object) -> Fraction:
    what = "a finite number such as `-0.5`"
    if not (match := _DECIMAL.fullmatch(values.text(value, what).replace("−", "-"))):
        raise values.expected(what, value)
    number = Fraction(match[1])
    if number and not _SMALLEST_FLOAT <= abs(number) < _LARGEST_FLOAT:
        raise ExampleError(f"{values.describe(value)} does not fit a 32-bit float.")
    return number


def read_direction(value: Any) -> Direction:
    what = "`[x, y, z]` or `[x, y, z, cube]`"
    if not isinstance(value, list | tuple):
        raise values.expected(what, value)
    if len(value) not in (3, 4):
        raise ExampleError(f"Expected {what}, but found a list of {len(value)}.")
    vector = tuple(values.each(value, _component)[:3])
    if not any(vector):
        raise ExampleError("A zero vector points at no face.")
    return Direction(vector, values.unsigned(value[3]) if len(value) == 4 else 0)


def read_texel(value: Any) -> Texel:
    if not isinstance(value, list | tuple) or len(value) not in (2, 3):
        raise values.expected("a texel as `[x, y]` or `[x, y, 0]`", value)
    return Texel(*values.each(value, values.unsigned))
