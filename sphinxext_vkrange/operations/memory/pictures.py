"""Where a subresource lies in memory, and how its rows are pitched."""

from collections.abc import Iterator
from typing import NamedTuple

from ...drawing.shapes import Picture, elide, width_of
from ...vulkan.unknown import if_known, known
from ...words.nouns import counted, numbered
from ...words.translation import translate
from ...words.wording import size
from . import texel_rows
from .structure import LayoutQuery, stored_aspects

_BAR = 400


class _Segment(NamedTuple):
    lines: list[str]
    offset: int
    is_queried: bool = False


def _name(query: LayoutQuery, aspects: frozenset[str], level: int, layer: int) -> list[str]:
    has_several = len(stored_aspects(query.image.format)) > 1
    return [*(aspects if has_several else ()), numbered("level", level), numbered("layer", layer)]


def _packed_segments(query: LayoutQuery) -> Iterator[_Segment | None]:
    image, layers_outer = query.image, query.packing.order == "layers-outer"
    levels, layers = known(image.mip_levels), known(image.array_layers)
    aspects = [query.aspects] if query.has_own_memory else stored_aspects(image.format)
    within = (
        query.layer * levels + query.level if layers_outer else query.level * layers + query.layer
    )
    queried = aspects.index(query.aspects) * levels * layers + known(within)
    for index in elide(len(aspects) * levels * layers, (queried, queried + 1), 8, context=1):
        if index is None:
            yield None
            continue
        aspect, within = divmod(index, levels * layers)
        level, layer = divmod(within, levels)[::-1] if layers_outer else divmod(within, layers)
        offset = query.packed(aspects[aspect], level, layer).offset
        yield _Segment(_name(query, aspects[aspect], level, layer), offset, index == queried)


def _reported_segments(query: LayoutQuery) -> Iterator[_Segment | None]:
    offset, pitch = known(query.layout.offset), if_known(lambda: query.layout.array_pitch)
    if offset:
        yield _Segment([translate("other data")], 0)
    yield _Segment(_name(query, query.aspects, query.level, query.layer), offset, True)
    if pitch and if_known(lambda: query.layer + 1 < query.image.array_layers):
        if if_known(lambda: pitch > query.layout.size):
            yield None
        yield _Segment(_name(query, query.aspects, query.level, query.layer + 1), offset + pitch)


def draw_place(query: LayoutQuery) -> Picture:
    segments = list((_reported_segments if query.reported else _packed_segments)(query))
    layout = query.layout
    picture = Picture(
        translate(
            "The image's memory: level {level} of layer {layer} starts at byte "
            "{offset} and has a size of {size}.",
            level=query.level,
            layer=query.layer,
            offset=layout.offset,
            size=layout.size,
        )
    )
    picture.remark(translate("In memory, by byte offset (not to scale)"), "strong")
    height = 8 + 13 * max(len(segment.lines) for segment in segments if segment)
    its_size = translate("size {size}", size=layout.size)
    x, top, rows = 0, 38, []
    for segment in segments:
        if segment is None:
            picture.text(x + 11, top + height // 2 + 2, "…", "note", "middle")
            rows.append(["", "…", ""])
            x += 22
            continue
        width = max(62, *(width_of(words) + 10 for words in (*segment.lines, str(segment.offset))))
        picture.box(x, top, width, height, "taken" if segment.is_queried else "idle")
        first = top + height // 2 + 10 - 13 * len(segment.lines) // 2
        for row, words in enumerate(segment.lines):
            picture.text(x + width // 2, first + 13 * row, words, "label", "middle")
        picture.line(x, top + height, x, top + height + 6)
        picture.text(
            x + 3,
            top + height + 14,
            str(segment.offset),
            "strong" if segment.is_queried else "note",
        )
        if segment.is_queried:
            picture.bracket(x, x + width, top - 7, its_size)
        arrow = f"<- {its_size}" if segment.is_queried else ""
        rows.append([str(segment.offset), ", ".join(segment.lines), arrow])
        x += width
    picture.plain.append(rows)
    if if_known(lambda: query.image.array_layers > 1 and known(layout.array_pitch)):
        picture.remark(
            translate(
                "arrayPitch {pitch}: from this layer's start to the next one's",
                pitch=layout.array_pitch,
            )
        )
    return picture


def _heading(query: LayoutQuery, slice_index: int) -> str:
    words = translate(
        "The rows of level {level}, {size}", level=query.level, size=size(query.extent(query.level))
    )
    if query.blocks[2] == 1:
        return words
    return words + translate(
        ": slice {index}, with depthPitch {pitch}",
        index=slice_index,
        pitch=query.layout.depth_pitch,
    )


def draw_rows(query: LayoutQuery) -> Picture:
    (across, down, _slices), used, layout = query.blocks, query.row_bytes, query.layout
    pitch = used if query.image.type == "1D" else known(layout.row_pitch)
    texel = if_known(lambda: query.texel_block if query.texel and query.holds_texel else None)
    slice_index = texel[2] if texel else 0
    start = if_known(
        lambda: layout.offset + slice_index * layout.depth_pitch if slice_index else layout.offset
    )
    rows = texel_rows.Rows(query.element, across, down, pitch, start, texel[:2] if texel else None)
    contents, left, y = rows.contents, rows.left, texel_rows.BRACKET_Y
    rest = ""
    if pitch > used:
        rest = translate("{bytes} padding", bytes=pitch - used)
    elif pitch < used:
        rest = translate("{bytes} overlap", bytes=used - pitch)
    picture = Picture(
        translate(
            "{rows} of {contents}, with a pitch of {pitch} bytes.",
            rows=counted(down, "row"),
            contents=contents,
            pitch=pitch,
        )
    )
    picture.remark(_heading(query, slice_index), "strong")
    picture.plain.append(
        ", ".join(filter(None, (translate("each row: {contents}", contents=contents), rest)))
    )

    # Clamped, so that a sliver of padding still shows and the words still fit.
    split = max(260, min(_BAR * min(used, pitch) // max(used, pitch), 330)) if rest else _BAR
    picture.bracket(left, left + split - 2 if rest else left + split, y, contents)
    if rest:
        picture.bracket(left + split + 2, left + _BAR, y, rest, "note" if pitch > used else "bad")
    y = texel_rows.draw(picture, rows, split, _BAR)
    if query.image.type != "1D":
        words = translate("rowPitch {pitch}: from one row's start to the next", pitch=pitch)
        picture.bracket(left, left + (_BAR if pitch >= used else split), y, words, below=True)
        picture.plain.append(words)
    if texel and (address := if_known(lambda: query.address)) is not None:
        place = ", ".join(map(str, query.texel or ()))
        words = translate("texel ({texel}) is at byte {address}", texel=place, address=address)
        picture.key(left, "marked", "•", words)
        picture.plain.append(words)
    return picture
