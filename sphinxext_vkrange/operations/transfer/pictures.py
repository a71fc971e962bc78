"""A region in its level, beside the buffer's rows or the other end of the transfer."""

from collections.abc import Callable, Sequence
from functools import partial

from ...drawing.shapes import Picture
from ...vulkan.formats import Extent
from ...vulkan.image import ceil_div
from ...vulkan.unknown import if_known, known
from ...words.nouns import all_of, counted, numbered
from ...words.translation import message, translate, translate_count
from ...words.wording import size
from .. import texel_rows
from .structure import AXES, Box, BufferCopy, BufferRegion, ImageTransfer

_MOST_REGIONS, _LONGEST, _THINNEST, _TOP = 3, 150, 8, 24
_BAR = 280


def _bounds(box: Box, axis: int) -> range:
    """What holds the region, the level, and the level's last block."""
    block = if_known(lambda: box.element.block_extent[axis]) or 1
    blocks, span = ceil_div(known(box.level_extent[axis]), block), box.span(axis)
    return range(min(span.start, 0), max(span.stop, blocks * block, 1))


def _longest(box: Box) -> int:
    return max(it.stop - it.start for it in (_bounds(box, 0), _bounds(box, 1)))


def _level(box: Box, prefix: str, longest: int, texel: Extent | None = None) -> Picture:
    """`longest` texels take the full width. A side that would vanish is stretched."""
    width, height, depth = map(known, box.level_extent)
    spans, bounds = [box.span(axis) for axis in range(3)], [_bounds(box, 0), _bounds(box, 1)]
    lengths = [it.stop - it.start for it in bounds]
    pixels = [max(length * _LONGEST // longest, _THINNEST) for length in lengths]

    def place(axis: int, at: int) -> int:
        return (1, _TOP)[axis] + (at - bounds[axis].start) * pixels[axis] // lengths[axis]

    def fill(across: range, down: range, paint: str) -> None:
        x, y = place(0, across.start), place(1, down.start)
        picture.box(x, y, max(place(0, across.stop) - x, 2), max(place(1, down.stop) - y, 2), paint)

    level = numbered("level", known(box.level))
    end = translate("source") if box.end.is_source else translate("destination")
    title = f"{prefix}{end}: {level}, {size((width, height, depth))}"
    taken = [span.stop - span.start for span in spans]
    corner = ", ".join(str(span.start) for span in spans[: 3 if depth > 1 else 2])
    region = translate("{size} texels at ({corner})", size=size(taken), corner=corner)
    picture = Picture(translate("{title}. The region is {region}.", title=title, region=region))
    picture.remark(title[0].upper() + title[1:], "strong")
    block = if_known(lambda: box.element.block_extent) or (1, 1, 1)
    stored = [ceil_div(width, block[0]) * block[0], ceil_div(height, block[1]) * block[1]]
    if stored != [width, height]:
        fill(range(stored[0]), range(stored[1]), "spare")
    fill(range(width), range(height), "idle")
    inside = [
        range(max(span.start, 0), min(span.stop, limit))
        for span, limit in zip(spans, (width, height, depth), strict=True)
    ]
    outside = [AXES[at] for at in range(3) if taken[at] and inside[at] != spans[at]]
    if outside:
        fill(spans[0], spans[1], "missing")
    if inside[0] and inside[1]:
        fill(inside[0], inside[1], "blue")
    if texel:
        x, y = place(0, texel[0]), place(1, texel[1])
        middle = (x + place(0, texel[0] + 1)) // 2, (y + place(1, texel[1] + 1)) // 2 + 4
        picture.text(max(middle[0], 5), middle[1], "•", "label", "middle")
    picture.remark(region, "label")
    if if_known(lambda: box.image.array_layers > 1 and known(box.base_layer + box.layer_count)):
        picture.remark(
            translate("in {layers}", layers=numbered("layer", box.base_layer, box.layer_count))
        )
    if mirrored := [AXES[at] for at in range(3) if box.stop[at] < box.start[at]]:
        picture.remark("↔ " + translate("runs backwards in {axes}", axes=all_of(mirrored)), "label")
    if outside:
        picture.remark("✕ " + translate("sticks out in {axes}", axes=all_of(outside)), "bad")
    if stored != [width, height]:
        picture.remark(translate("dashed: whole {size} blocks", size=size(block)))
    if min(lengths) * _LONGEST // longest < _THINNEST:
        picture.remark(translate("stretched, to be seen"))
    return picture


def _row_length_remark(picture: Picture, region: BufferRegion) -> None:
    length = region.row_length
    if length == 0:
        picture.remark(translate("bufferRowLength 0: the rows are tightly packed"))
    elif length < region.box.size[0]:
        words = translate("bufferRowLength {length} is less than a row", length=length)
        picture.remark(f"✕ {words}", "bad")
    else:
        words = translate("bufferRowLength {length} counts texels, not bytes", length=length)
        picture.remark(words)


def _rows(region: BufferRegion, prefix: str, texel: Extent | None) -> Picture | None:
    element = known(region.box.element)
    if element.planes or len(element.aspects) > 1 or min(region.blocks) < 1:
        return None
    (across, down, slices), pitch = region.blocks, region.row_pitch
    block = region.block_of(texel) if texel else None
    slice_index = block[2] if block else 0
    start = if_known(lambda: region.offset + slice_index * region.pitches.slice)
    rows = texel_rows.Rows(element, across, down, pitch, start, block[:2] if block else None)
    picture = Picture(
        translate(
            "The buffer has {rows} of {contents}, {pitch} bytes apart.",
            rows=counted(down, "row"),
            contents=rows.contents,
            pitch=pitch,
        )
    )
    title = prefix + translate("buffer")
    if slices > 1:
        title += f": {numbered('slice', slice_index)}"
    picture.remark(title[0].upper() + title[1:], "strong")
    padding = pitch - rows.used
    # Clamped, so that a sliver of padding still shows and the words still fit.
    split = max(180, min(_BAR * rows.used // pitch, 250)) if padding > 0 else _BAR
    picture.bracket(rows.left, rows.left + split, texel_rows.BRACKET_Y, rows.contents)
    picture.plain.append(translate("each row: {contents}", contents=rows.contents))
    y = texel_rows.draw(picture, rows, split, _BAR, message("at {offset}"))
    words = translate("a pitch of {bytes}", bytes=counted(pitch, "byte"))
    if padding > 0:
        words += translate(", with {padding} of padding", padding=padding)
    picture.bracket(rows.left, rows.left + _BAR, y, words, below=True)
    picture.plain.append(words)
    _row_length_remark(picture, region)
    if if_known(lambda: region.box.layer_count > 1 and known(region.pitches.layer)):
        apart = region.pitches.layer
        picture.remark(
            translate("each layer starts {pitch} bytes after the one before", pitch=apart)
        )
    if texel and (address := if_known(lambda: region.address(texel))) is not None:
        place = ", ".join(map(str, texel))
        words = translate("texel ({texel}) is at byte {address}", texel=place, address=address)
        picture.remark(f"• {words}", "label")
    return picture


def _prefix(index: int, regions: Sequence[object]) -> str:
    return translate("region {index}, ", index=index) if len(regions) > 1 else ""


def _drawn(drawings: list[Callable[[], Picture | None]], regions: int) -> list[Picture]:
    """Those that the known values allow."""
    pictures = [picture for draw in drawings if (picture := if_known(draw))]
    if pictures and regions > _MOST_REGIONS:
        pictures[-1].remark(
            translate_count(
                "Not drawn: {count} more region",
                "Not drawn: {count} more regions",
                regions - _MOST_REGIONS,
            )
        )
    return pictures


def of_buffer_copy(copy: BufferCopy) -> list[Picture]:
    drawings: list[Callable[[], Picture | None]] = []
    for index, region in enumerate(copy.regions[:_MOST_REGIONS]):
        prefix, texel = _prefix(index, copy.regions), copy.texel
        if texel is not None and not if_known(partial(region.holds, texel)):
            texel = None
        pair: list[Callable[[], Picture | None]] = [partial(_rows, region, prefix, texel)]
        if longest := if_known(partial(_longest, region.box)):
            pair.append(partial(_level, region.box, prefix, longest, texel))
        drawings += reversed(pair) if copy.end.is_source else pair
    return _drawn(drawings, len(copy.regions))


def of_image_transfer(transfer: ImageTransfer) -> list[Picture]:
    drawings: list[Callable[[], Picture | None]] = []
    for index, region in enumerate(transfer.regions[:_MOST_REGIONS]):
        boxes, prefix = (region.src, region.dst), _prefix(index, transfer.regions)
        longest = max(if_known(partial(_longest, box)) or 1 for box in boxes)
        drawings += [partial(_level, box, prefix, longest) for box in boxes]
    return _drawn(drawings, len(transfer.regions))
