"""Cube nets. With s running right and t down on every face, the edges meet as drawn."""

from collections.abc import Sequence

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.image import ceil_div
from ...vulkan.ranges import FACES
from ...words.nouns import numbered
from ...words.translation import cached_by_language, translate
from ..range.regions import Regions, face_of, paint_of
from .direction import Hit

#: The column and row of each face, in the order of the layers.
_PLACES = ((2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1))
_MOST_NETS = 6
#: Room for a face's words in one half of it, and for a mark in the other.
_MARKED_SIDE = 72


def dot(picture: Picture, x: int, y: int) -> None:
    picture.box(x - 3, y - 3, 6, 6, "point")


def _marked_face(picture: Picture, side: int, top: int, hit: Hit, paint: str, words: str) -> None:
    x, y = _PLACES[hit.face][0] * side, top + _PLACES[hit.face][1] * side
    baseline = y + side - 5 if 2 * hit.t < 1 else y + 30
    picture.box(x, y, side, side, paint)
    picture.text(x + side // 2, baseline - 13, face_of(hit.face), "face", "middle")
    picture.text(x + side // 2, baseline, words, "small", "middle")


def _mark(picture: Picture, side: int, top: int, hit: Hit, texels: int | None) -> None:
    x, y = _PLACES[hit.face][0] * side, top + _PLACES[hit.face][1] * side
    if texels and (width := side // texels) > 6:  # A smaller texel is under the dot.
        texel = hit.texel(texels, texels)
        left, above = texel.x * side // texels, texel.y * side // texels
        picture.box(x + left, y + above, width, width, "overlap")
    # On an edge, the dot is moved onto its own face.
    across, down = (min(max(round(part * side), 3), side - 3) for part in (hit.s, hit.t))
    dot(picture, x + across, y + down)


def _cross(side: int, paints: tuple[str, ...]) -> Picture:
    """The faces with their names and axes. One with no paint is left out."""
    picture = Picture()
    for index, paint in enumerate(paints):
        if not paint:
            continue
        x, y = _PLACES[index][0] * side, _PLACES[index][1] * side
        font = "bad-face" if paint == "missing" else "face"
        picture.box(x, y, side, side, paint)
        picture.text(x + side // 2, y + side // 2 + 6, face_of(index), font, "middle")
        if paint != "missing":
            picture.line(x + 5, y + 15, x + 5, y + 5, x + 15, y + 5)
            picture.text(x + 18, y + 9, "s", "small")
            picture.text(x + 3, y + 25, "t", "small")
    return picture


def _face(index: int, layers: range, in_image: int | None) -> tuple[str, str]:
    """Its paint and its words."""
    if index >= len(layers):
        return "missing", translate("not in view")
    if in_image is not None and layers[index] >= in_image:
        return "missing", translate("no layer {index}", index=layers[index])
    return paint_of(index) if len(layers) == 6 else "barred", numbered("layer", layers[index])


def net(
    number: int,
    layers: range,
    in_image: int | None,
    hits: Sequence[Hit] = (),
    texels: int | None = None,
) -> Picture:
    """`hits` are marked, on faces that are `texels` wide."""
    faces = [_face(index, layers, in_image) for index in range(6)]
    title = translate("cube {number}", number=number)
    if len(layers) < 6:
        title += translate(", incomplete: do not access")
    told = ", ".join(f"{face}: {words}" for face, (_, words) in zip(FACES, faces, strict=True))
    picture = Picture(translate("Net of {cube}. {faces}.", cube=title, faces=told))
    side = max(_MARKED_SIDE if hits else 60, *(width_of(words, "small") + 6 for _, words in faces))
    picture.text(0, 11, title, "strong" if len(layers) == 6 else "bad")
    top = 0 if width_of(title, "strong") < side - 4 else 18
    marked = {hit.face: hit for hit in hits}
    paints = ["" if index in marked else paint for index, (paint, _words) in enumerate(faces)]
    picture.place(0, top, _cross(side, tuple(paints)))
    rows = [[""] * 5 for _ in range(3)]
    for index, (paint, words) in enumerate(faces):
        column, row = _PLACES[index]
        if index in marked:
            _marked_face(picture, side, top, marked[index], paint, words)
            words += " *"
        else:
            x, y = column * side + side // 2, top + row * side + side - 7
            picture.text(x, y, words, "bad-small" if paint == "missing" else "small", "middle")
        rows[row][column + 1] = f"[{FACES[index]} {words}]"
    for hit in hits:
        _mark(picture, side, top, hit, texels)
    picture.plain += [title, rows]
    return picture


@cached_by_language  # Most views of cubes have the same few nets.
def _unmarked_net(number: int, layers: range, in_image: int | None, remark: str) -> Picture:
    picture = net(number, layers, in_image)
    if remark:
        picture.remark(remark)
    return picture


def draw(taken: Regions) -> list[Picture]:
    layers, in_image = taken.cube_layers, taken.columns(0)
    if in_image is not None and in_image >= layers.stop:
        in_image = None  # It shows in no net, so images of any length can share theirs.
    cubes = ceil_div(len(layers), 6)
    shown = elide(cubes, (), _MOST_NETS, context=0)
    remark = ""
    if None in shown:
        remark = translate("cubes 1–{last} follow the same pattern", last=cubes - 2)
    return [
        _unmarked_net(
            number, layers[6 * number : 6 * number + 6], in_image, "" if number else remark
        )
        for number in shown
        if number is not None
    ]
