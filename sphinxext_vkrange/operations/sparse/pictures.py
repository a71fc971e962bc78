"""A sparse image: each level tiled in blocks, and the mip tails."""

from math import prod

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.image import ceil_div, in_blocks
from ...vulkan.unknown import known
from ...words.nouns import counted, numbered
from ...words.translation import translate
from ...words.wording import size
from .structure import Sparse

_TILE, _ROOM = 18, 600


def block_size(sparse: Sparse) -> str:
    """In texels and, where that differs, in compressed blocks."""
    words = translate("{size} texels", size=size(sparse.granularity))
    if sparse.texel_block == (1, 1, 1):
        return words
    blocks = size(in_blocks(sparse.granularity, sparse.texel_block))
    return translate("{texels} ({size} compressed blocks)", texels=words, size=blocks)


def _filled(texels: int, block: int) -> list[int | None]:
    """How many pixels the texels fill of each tile along one axis. None is a gap."""
    length = ceil_div(texels, block)
    last = max(3, min(_TILE * (texels % block) // block, _TILE - 3)) if texels % block else _TILE
    shown = elide(length, (1, length - 2), 8, context=0)
    widths = {None: None, length - 1: last}
    return [widths.get(index, _TILE) for index in shown]


def _tiles(picture: Picture, sparse: Sparse, level: int, left: int, top: int) -> None:
    columns, rows = map(_filled, sparse.extent(level)[:2], sparse.granularity)
    for row, height in enumerate(rows):
        for column, width in enumerate(columns):
            x, y = left + column * _TILE, top + row * _TILE
            if width is None or height is None:
                if row == 0 or column == 0:
                    picture.text(x + _TILE // 2, y + 11, "…", "note", "middle")
                continue
            if min(width, height) < _TILE:
                picture.box(x, y, _TILE, _TILE, "spare")
            picture.box(x, y, width, height, "taken")


def draw_levels(sparse: Sparse) -> Picture | None:
    if not (tiled := sparse.tail_start):
        return None
    picture = Picture(
        translate(
            "{levels} tiled in blocks of {size}: {blocks} in each layer.",
            levels=numbered("level", 0, tiled).capitalize(),
            size=block_size(sparse),
            blocks=counted(sparse.blocks_in_layer, "block"),
        )
    )
    picture.remark(translate("One layer, in blocks of {size}", size=block_size(sparse)), "strong")
    x, top = 0, picture.height + 4
    for level in elide(tiled, (1, tiled - 2), 6, context=0):
        if level is None:
            picture.text(x, top + 11, "…", "note")
            picture.plain.append("…")
            x += 26
            continue
        tiles, extent = sparse.tiles(level), sparse.extent(level)
        title = f"{numbered('level', level)} · {size(extent)}"
        total = f"{size(tiles)} = {counted(prod(tiles), 'block')}"
        width = max(width_of(title), width_of(total), _TILE * (tiles[0] if tiles[0] <= 8 else 5))
        if x + width > _ROOM:
            x, top = 0, picture.height + 8
        picture.text(x, top + 11, title)
        picture.text(x, top + 25, total, "note")
        _tiles(picture, sparse, level, x, top + 32)
        picture.plain.append(f"{title}: {total}")
        x += width + 18
    if "spare" in picture.boxes:
        picture.key(
            0, "spare", "", translate("a partial block still takes a whole block of memory")
        )
    return picture


def draw_tails(sparse: Sparse) -> Picture:
    start, levels, layers = sparse.tail_start, sparse.image.mip_levels, sparse.image.array_layers
    tiled, tail = numbered("level", 0, start), numbered("level", start, known(levels) - start)
    is_shared = sparse.tail_count == 1 and known(layers) > 1
    heading = (
        translate("The mip tail holds {levels}", levels=tail)
        if sparse.tail_count
        else translate("There is no mip tail")
    )
    if sparse.tail_count and layers > 1:
        heading += (
            translate(": all {layers} layers share one", layers=layers)
            if is_shared
            else translate(": each layer has its own")
        )
    picture = Picture(f"{heading}.")
    picture.remark(heading, "strong")
    blocks = counted(sparse.blocks_in_layer, "block")
    width = max(66, width_of(blocks) + 12, width_of(numbered("layer", layers)) + 6)
    left, top = max(width_of(tiled), width_of(tail)) + 10, picture.height + 20
    tail_top = top + 23 if start else top
    x = left
    for layer in elide(known(layers), (1,), 6, context=0):
        if layer is None:
            picture.text(x + 8, top - 6, "…", "note", "middle")
            x += 19
            continue
        picture.text(x + width // 2, top - 6, numbered("layer", layer), "note", "middle")
        if start:
            picture.cell(x, top, width, 20, "taken", blocks)
        if sparse.tail_count and not is_shared:
            picture.cell(x, tail_top, width, 20, "marked", translate("tail"))
        x += width + 3
    if is_shared:
        picture.cell(left, tail_top, x - left - 3, 20, "marked", translate("one shared tail"))
    if start:
        picture.text(left - 8, top + 14, tiled, "note", "end")
    if sparse.tail_count:
        picture.text(left - 8, tail_top + 14, tail, "note", "end")
    return picture
