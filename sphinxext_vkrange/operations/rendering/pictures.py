"""The render area on an attachment's level, to scale, above the layers that are rendered."""

from functools import partial

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.unknown import if_known, known
from ...words.nouns import all_of, numbered
from ...words.translation import translate
from ..range.regions import face_of
from .accesses import rendered_layers
from .structure import Attachment, Rendering

_WIDEST, _TALLEST, _TOP = 240, 130, 24
_CELL, _MOST_CELLS, _MOST_PICTURES = 26, 12, 4

#: Left, top, right and bottom, in texels.
_Edges = tuple[int, int, int, int]


def _area_edges(it: Rendering) -> _Edges:
    (x, y), (width, height) = map(known, it.offset), map(known, it.extent)
    return x, y, x + width, y + height


def _draw_area(picture: Picture, level: _Edges, area: _Edges | None) -> None:
    shown = area or level
    left, top = min(shown[0], 0), min(shown[1], 0)
    right, bottom = max(shown[2], level[2], 1), max(shown[3], level[3], 1)
    scale = min(_WIDEST / (right - left), _TALLEST / (bottom - top))

    def box(edges: _Edges, paint: str) -> None:
        x, x_end = (round((edge - left) * scale) for edge in edges[::2])
        y, y_end = (round((edge - top) * scale) for edge in edges[1::2])
        picture.box(1 + x, _TOP + y, max(x_end - x, 2), max(y_end - y, 2), paint)

    box(level, "idle")
    if area is None:
        return
    inside = (max(area[0], 0), max(area[1], 0), min(area[2], level[2]), min(area[3], level[3]))
    if inside != area:
        box(area, "barred")
    if inside[0] < inside[2] and inside[1] < inside[3]:
        box(inside, "taken")
    extent = f"{area[2] - area[0]}×{area[3] - area[1]}"
    words = translate("render area {size} at ({x}, {y})", size=extent, x=area[0], y=area[1])
    if inside == area:
        picture.remark(words)
    else:
        picture.remark(translate("{area} leaves the level", area=words), "bad")


def _draw_layers(picture: Picture, it: Rendering, attachment: Attachment) -> None:
    view = attachment.view
    base = known(view.range.base_layer)
    in_view = range(base, base + known(view.layer_count))
    runs = [
        range(base + known(first), base + first + known(length))
        for first, length in rendered_layers(it)
    ]
    in_image = if_known(lambda: view.layers_available) or in_view.stop
    total = max(in_image, in_view.stop, runs[-1].stop)
    if total == 1:
        return
    noun = "slice" if if_known(lambda: view.takes_slices) else "layer"
    has_faces = if_known(lambda: "CUBE_COMPATIBLE" in view.image.flags)
    ends = (base, in_view.stop - 1, runs[0].start, runs[-1].stop - 1)
    x, y = 1, picture.height + 10
    for layer in elide(total, ends, _MOST_CELLS):
        if layer is None:
            picture.text(x + 8, y + 14, "…", "note", "middle")
            x += 16
            continue
        is_rendered, exists = any(layer in each for each in runs), layer < in_image
        if layer in in_view and exists:
            paint = "taken" if is_rendered else "touched"
        else:
            paint = "missing" if is_rendered or not exists else "idle"
        width = max(_CELL, width_of(str(layer), "small") + 4)
        mark = face_of(layer) if has_faces and paint != "missing" else ""
        picture.cell(x, y, width, 20, paint, mark or ("●" if paint == "taken" else ""))
        picture.text(x + width // 2, y + 31, str(layer), "small", "middle")
        x += width
    rendered = [numbered(noun, each.start, len(each)) for each in runs[:3]]
    if len(runs) > 3:
        rendered.append(translate("more"))
    picture.remark(translate("rendered: {layers}", layers=all_of(rendered)))
    if runs != [in_view]:
        font = "bad" if runs[-1].stop > in_view.stop else "note"
        picture.remark(
            translate("in the view: {layers}", layers=numbered(noun, base, len(in_view))), font
        )


def _draw(it: Rendering, attachment: Attachment) -> Picture | None:
    level, (width, height) = known(attachment.view.range.base_level), map(known, attachment.size)
    if if_known(lambda: level >= attachment.view.image.mip_levels):
        return None
    picture = Picture()
    picture.remark(f"{attachment.name}: {numbered('level', level)}, {width}×{height}", "strong")
    _draw_area(picture, (0, 0, width, height), if_known(lambda: _area_edges(it)))
    if_known(lambda: _draw_layers(picture, it, attachment))
    picture.description = "; ".join(map(str, picture.plain)) + "."
    return picture


def draw(it: Rendering) -> list[Picture]:
    drawn = (if_known(partial(_draw, it, each)) for each in it.with_resolves[:_MOST_PICTURES])
    pictures = [picture for picture in drawn if picture]
    if pictures and (left_out := len(it.with_resolves) - _MOST_PICTURES) > 0:
        pictures[-1].remark(translate("and {number} more, not drawn", number=left_out))
    return pictures
