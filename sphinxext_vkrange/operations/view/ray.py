"""A cube in perspective, with its axes and the ray of a direction."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import cos, hypot, radians, sin
from typing import NamedTuple

from ...drawing.shapes import Picture
from ...words.translation import translate
from ..range.regions import face_of, paint_of
from .cubes import dot
from .direction import FACE_AXES, Direction, Hit

_Vector = Sequence[float]
_Pixel = tuple[int, int]

#: The cube reaches from -1 to 1. The eye is this far from its centre.
_EYE_DISTANCE = 7
_PIXELS_PER_UNIT = 42
_CENTRE = (110, 106)
#: In pixels from the centre.
_AXIS_LENGTH = 96
#: In degrees around the Y axis and above the XZ plane, from the most familiar to the least.
_VIEWPOINTS = [(yaw, pitch) for pitch in (22, -22) for yaw in (28, 62, -28, -62, 152, -152)]


def _inner(one: _Vector, other: _Vector) -> float:
    return sum(a * b for a, b in zip(one, other, strict=True))


class _Camera(NamedTuple):
    right: _Vector
    up: _Vector
    to_eye: _Vector

    @classmethod
    def at(cls, yaw: float, pitch: float) -> "_Camera":
        yaw, pitch = radians(yaw), radians(pitch)
        return cls(
            (cos(yaw), 0, -sin(yaw)),
            (-sin(yaw) * sin(pitch), cos(pitch), -cos(yaw) * sin(pitch)),
            (sin(yaw) * cos(pitch), sin(pitch), cos(yaw) * cos(pitch)),
        )

    def pixel(self, point: _Vector) -> _Pixel:
        scale = _PIXELS_PER_UNIT * _EYE_DISTANCE / (_EYE_DISTANCE - _inner(point, self.to_eye))
        across, up = _inner(point, self.right), _inner(point, self.up)
        return _CENTRE[0] + round(across * scale), _CENTRE[1] - round(up * scale)

    def sees(self, normal: _Vector) -> bool:
        return _inner(normal, self.to_eye) * _EYE_DISTANCE > 1


def _on_face(face: int, s: float, t: float) -> _Vector:
    axes = zip(*FACE_AXES[face], strict=True)
    return [out + (2 * s - 1) * along_s + (2 * t - 1) * along_t for out, along_s, along_t in axes]


def _camera_for(hit: Hit) -> _Camera:
    """The first that sees the face from outside and the ray from the side, or the nearest to it."""
    point, normal = _on_face(hit.face, float(hit.s), float(hit.t)), FACE_AXES[hit.face][0]

    def merit(camera: _Camera) -> tuple[bool, float]:
        sideways = hypot(_inner(point, camera.right), _inner(point, camera.up))
        return camera.sees(normal), min(sideways, 0.7)

    return max((_Camera.at(*angles) for angles in _VIEWPOINTS), key=merit)


def _edges(picture: Picture, camera: _Camera) -> None:
    for (one, *_), (other, *_) in combinations(FACE_AXES, 2):
        if _inner(one, other) == 0:
            corners = product((-1, 1), repeat=3)
            start, end = (it for it in corners if _inner(it, one) == _inner(it, other) == 1)
            colour = "ink" if camera.sees(one) or camera.sees(other) else "faint"
            picture.line(*camera.pixel(start), *camera.pixel(end), colour=colour)


def _from_centre(towards: _Pixel, length: float, aside: float = 0) -> _Pixel:
    x, y = towards[0] - _CENTRE[0], towards[1] - _CENTRE[1]
    x_unit, y_unit = x / hypot(x, y), y / hypot(x, y)
    return (
        _CENTRE[0] + round(x_unit * length - y_unit * aside),
        _CENTRE[1] + round(y_unit * length + x_unit * aside),
    )


def _axes(picture: Picture, camera: _Camera) -> None:
    for face in (0, 2, 4):
        towards = camera.pixel(FACE_AXES[face][0])
        picture.line(*_CENTRE, *_from_centre(towards, _AXIS_LENGTH - 13), colour="faint")
        x, y = _from_centre(towards, _AXIS_LENGTH)
        picture.cell(x - 13, y - 8, 26, 16, paint_of(face), face_of(face))


def _arrow(through: _Pixel) -> Iterator[tuple[int, ...]]:
    """Lines have one width, so a bold one is several."""
    length = hypot(through[0] - _CENTRE[0], through[1] - _CENTRE[1]) + 22
    tip = _from_centre(through, length)
    left, right = (_from_centre(through, length - 9, aside) for aside in (-4, 4))
    for x, y in product((0, 1), repeat=2):
        points = (_CENTRE, tip, left, tip, right)
        yield tuple(part for point in points for part in (point[0] + x, point[1] + y))


def draw(direction: Direction, outcome: Sequence[str]) -> Picture:
    """`outcome` has the lines that say what the direction selects."""
    title = translate("direction {direction}", direction=str(direction).replace("-", "−"))
    picture = Picture(
        translate(
            "A cube with its axes, and a ray in the {direction}: {outcome}.",
            direction=title,
            outcome=", ".join(outcome),
        )
    )
    hits = direction.hits
    camera = _camera_for(hits[0])
    _edges(picture, camera)
    _axes(picture, camera)
    for hit in hits:  # Lines of equal s and equal t tie the point to its face.
        s, t = float(hit.s), float(hit.t)
        for ends in (((s, 0.0), (s, 1.0)), ((0.0, t), (1.0, t))):
            start, end = (camera.pixel(_on_face(hit.face, *place)) for place in ends)
            picture.line(*start, *end, colour="faint")
    point = camera.pixel(_on_face(hits[0].face, float(hits[0].s), float(hits[0].t)))
    for line in _arrow(point):
        picture.line(*line)
    dot(picture, *point)
    picture.remark(title, "strong")
    for words in outcome:
        picture.remark(words, "label")
    return picture
