"""What the picture of a transfer says of each end. It marks a fault only if a rule finds it."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...drawing.shapes import Picture
from ...engine.rule import Broken, Outcome
from ...vulkan.formats import Extent, Format
from ...vulkan.unknown import if_known, known
from ...words.nouns import all_of, counted, numbered
from ...words.translation import translate, translate_count
from ...words.wording import size
from ..range.facts import aspects_phrase
from . import box_rules, buffer_rules, copy_rules, sheets, subresource_rules
from .sheets import Panel, Sheet, Strip
from .structure import (
    AXES,
    DESTINATION,
    SOURCE,
    Box,
    BufferCopy,
    BufferRegion,
    ImageRegion,
    ImageTransfer,
)

_MOST_REGIONS = 3
#: A buffer is drawn at most so many times as long as the image, which would else be a speck.
_MOST_PADDED = 4

#: Words, and their font.
_Line = tuple[str, str]


class _PicturedRegion(NamedTuple):
    source: Panel
    target: Panel
    #: The words under both.
    lines: list[_Line]


def _breaks(rule: Callable[..., Outcome], *arguments: object) -> bool:
    return isinstance(if_known(partial(rule, *arguments)), Broken)


def _fault(words: str) -> _Line:
    return f"✕ {words}", "bad"


def _known_lines(*sources: Iterator[_Line]) -> list[_Line]:
    """The lines of each source, up to the first that needs an unknown value."""
    lines: list[_Line] = []
    for source in sources:
        while line := if_known(partial(next, source, None)):
            lines.append(line)
    return lines


def _axes_that_stick_out(box: Box, verb: str) -> list[str]:
    # In a copy, the depth of an end that is not 3D may stand for its layers.
    bounded = 2 if verb == "copy" and not _is_volume(box) else 3
    return [AXES[axis] for axis in range(bounded) if _breaks(box_rules.stays_inside, box, axis)]


def _cuts_blocks(box: Box, verb: str) -> bool:
    if verb in ("blit", "resolve"):
        return False
    rules = [box_rules.starts_on_a_block]
    if verb != "copy" or box.end.is_source:
        rules.append(box_rules.ends_on_a_block)
    return any(_breaks(rule, box, axis) for rule in rules for axis in range(3))


def _is_volume(box: Box) -> bool:
    return bool(if_known(lambda: box.image.type == "3D"))


def _stack(box: Box) -> Strip:
    if _is_volume(box):
        return Strip(known(box.level_extent[2]), box.span(2))
    first = known(box.base_layer)
    return Strip(known(box.image.array_layers), range(first, first + known(box.layer_count)))


def _strip(box: Box) -> Strip | None:
    """None unless the region takes some of several layers or slices, or a missing one."""
    if _is_volume(box) and not box.has_level:
        return None
    stack = _stack(box)
    return stack if stack.taken and stack != Strip(1, range(1)) else None


def _level_sheet(box: Box, verb: str) -> Sheet | None:
    if if_known(lambda: box.has_level) is False:
        return None
    block = if_known(lambda: box.element.block_extent) or (1, 1, 1)
    sheet = Sheet(
        (known(box.level_extent[0]), known(box.level_extent[1])),
        block[:2],
        (box.span(0), box.span(1)),
        depth=if_known(lambda: len(_stack(box).taken)) or 1,
        is_mirrored=(box.stop[0] < box.start[0], box.stop[1] < box.start[1]),
    )
    if _axes_that_stick_out(box, verb):
        sheet.outside_paint = "barred"
    return sheet


def _region_lines(box: Box) -> Iterator[_Line]:
    spans = [box.span(axis) for axis in range(3 if _is_volume(box) else 2)]
    corner = ", ".join(str(span.start) for span in spans)
    sides = "×".join(str(len(span)) for span in spans)
    yield translate("{size} texels at ({corner})", size=sides, corner=corner), "label"
    if mirrored := [AXES[axis] for axis in range(3) if box.stop[axis] < box.start[axis]]:
        yield "↔ " + translate("runs backwards in {axes}", axes=all_of(mirrored)), "label"


def _stack_lines(box: Box) -> Iterator[_Line]:
    if strip := _strip(box):
        total, taken = strip
        part = numbered("slice" if _is_volume(box) else "layer", taken.start, len(taken))
        yield translate("{part} of {total}", part=part, total=total), "label"


def _missing_layer_lines(box: Box) -> Iterator[_Line]:
    if _breaks(subresource_rules.layers_exist, box):
        layers = numbered("layer", known(box.base_layer), known(box.layer_count))
        has = counted(box.image.array_layers, "layer")
        yield _fault(translate("{layers}, but the image has {total}", layers=layers, total=has))


def _format_lines(box: Box) -> Iterator[_Line]:
    element = known(box.element)
    yield element.name, "small"
    if _has_one_aspect(element):
        each = counted(element.block_bytes, "byte")
        if element.block_extent == (1, 1, 1):
            yield translate("{bytes} a texel", bytes=each), "note"
        else:
            yield translate("whole {size} blocks", size=size(element.block_extent)), "note"
            yield translate("{bytes} a block", bytes=each), "note"
    if known(box.image.samples) > 1:
        yield translate("{number} samples a texel", number=box.image.samples), "note"


def _has_one_aspect(element: Format) -> bool:
    return not element.planes and len(element.aspects) == 1


def _title(is_source: bool) -> str:
    return translate("Source") if is_source else translate("Destination")


def _image_panel(box: Box, verb: str) -> Panel:
    lacks_level = if_known(lambda: box.has_level) is False
    words = [aspects_phrase(box.aspects), if_known(lambda: numbered("level", known(box.level)))]
    if not lacks_level:
        words.append(if_known(lambda: size([known(side) for side in box.level_extent])))
    lines = _known_lines(
        _region_lines(box), _stack_lines(box), _format_lines(box), _missing_layer_lines(box)
    )
    if lacks_level:
        lines.append(_fault(translate("the image has no such level")))
    if axes := _axes_that_stick_out(box, verb):
        lines.append(_fault(translate("sticks out in {axes}", axes=all_of(axes))))
    if _cuts_blocks(box, verb):
        lines.append(_fault(translate("cuts through a block")))
    strip = if_known(lambda: _strip(box))
    subtitle = ", ".join(filter(None, words)) or translate("image")
    sheet = if_known(lambda: _level_sheet(box, verb))
    return Panel(_title(box.end.is_source), subtitle, sheet, strip, lines)


def _buffer_sheet(region: BufferRegion, level: Sheet | None, texel: Extent | None) -> Sheet | None:
    box, element = region.box, known(region.box.element)
    if not _has_one_aspect(element) or min(region.blocks) < 1:
        return None
    depth = region.blocks[2] * (if_known(lambda: box.layer_count) or 1)
    width = max(known(region.row_length), box.size[0])
    # Rows after the region's last are padding only if a slice or a layer follows.
    height = max(known(region.image_height) if depth > 1 else 0, box.size[1])
    most = _MOST_PADDED * max(*box.size[:2], *(level.sides if level else ()))
    area = range(box.size[0]), range(box.size[1])
    sides = min(width, most), min(height, most)
    paint = "idle" if sides == box.size[:2] else "spare"
    sheet = Sheet(sides, element.block_extent[:2], area, paint=paint, depth=depth)
    if texel:
        sheet.texel = texel[0] - box.start[0], texel[1] - box.start[1]
    slice_index = region.block_of(texel)[2] if texel else 0
    start = if_known(lambda: region.offset + slice_index * region.pitches.slice)
    sheet.row_offsets = None if start is None else (start, region.row_pitch)
    return sheet


def _row_lines(region: BufferRegion) -> Iterator[_Line]:
    element, pitch = region.box.element, region.row_pitch
    noun = "texel" if element.block_extent == (1, 1, 1) else "block"
    each = counted(element.block_bytes, "byte")
    contents = f"{counted(region.blocks[0], noun)} × {each} = {region.row_bytes}"
    yield translate("each row: {contents}", contents=contents), "label"
    words = translate("a pitch of {bytes}", bytes=counted(pitch, "byte"))
    if padding := pitch - region.row_bytes:
        words += translate(", with {padding} of padding", padding=padding)
    yield words, "note"
    if region.blocks[2] > 1:
        apart = region.pitches.slice
        yield translate("each slice starts {pitch} bytes after the one before", pitch=apart), "note"
    if known(region.box.layer_count) > 1:
        apart = region.pitches.layer
        yield translate("each layer starts {pitch} bytes after the one before", pitch=apart), "note"


def _length_lines(region: BufferRegion, sheet: Sheet) -> Iterator[_Line]:
    length = known(region.row_length)
    if length == 0:
        yield translate("bufferRowLength 0: the rows are tightly packed"), "note"
    elif _breaks(buffer_rules.covers_the_region, region, 0):
        yield _fault(translate("bufferRowLength {length} is less than a row", length=length))
    else:
        yield translate("bufferRowLength {length} counts texels, not bytes", length=length), "note"
    height = if_known(lambda: region.image_height) or 0
    if _breaks(buffer_rules.covers_the_region, region, 1):
        yield _fault(translate("bufferImageHeight {height} is too small", height=height))
    if length > sheet.sides[0] or (sheet.depth > 1 and height > sheet.sides[1]):
        yield translate("only the start of the padding is drawn"), "note"


def _address_lines(region: BufferRegion, texel: Extent | None) -> Iterator[_Line]:
    if texel:
        place, address = ", ".join(map(str, texel)), region.address(texel)
        words = translate("texel ({texel}) is at byte {address}", texel=place, address=address)
        yield f"• {words}", "label"


def _buffer_region(copy: BufferCopy, region: BufferRegion) -> _PicturedRegion:
    texel = copy.texel if copy.texel and if_known(partial(region.holds, copy.texel)) else None
    image = _image_panel(region.box, "download" if copy.end.is_source else "upload")
    if texel and image.sheet:
        image.sheet.texel = texel[:2]
    sheet = if_known(lambda: _buffer_sheet(region, image.sheet, texel))
    buffer, lines = Panel(_title(not copy.end.is_source), translate("buffer"), sheet), []
    if sheet:
        if texel and region.blocks[2] > 1:
            buffer.subtitle += f", {numbered('slice', region.block_of(texel)[2])}"
        buffer.lines = _known_lines(_row_lines(region))
        lines = _known_lines(_length_lines(region, sheet), _address_lines(region, texel))
    source, target = (image, buffer) if copy.end.is_source else (buffer, image)
    return _PicturedRegion(source, target, lines)


def _copy_lines(region: ImageRegion) -> Iterator[_Line]:
    src, dst = region.src, region.dst
    for end in (SOURCE, DESTINATION):
        flat, other = region.starting_with(end)
        if _breaks(copy_rules.slices_are_layers, region, end):
            layers = counted(flat.layer_count, "layer")
            words = translate("{layers}, but a depth of {depth}", layers=layers, depth=src.size[2])
            yield _fault(words)
        elif _is_volume(other) and if_known(partial(_is_array, flat)):
            yield translate("each layer is one slice"), "note"
    blocks = [known(box.element).block_extent for box in (src, dst)]
    is_compatible = src.element.block_bytes == dst.element.block_bytes
    if is_compatible and blocks[0] != blocks[1] and (1, 1, 1) in blocks:
        words = translate("one {size} block is one texel at the other end", size=size(max(blocks)))
        yield words, "note"


def _is_array(box: Box) -> bool:
    return box.image.type == "2D" and box.layer_count > 1


def _image_region(region: ImageRegion, verb: str) -> _PicturedRegion:
    lines = _known_lines(_copy_lines(region)) if verb == "copy" else []
    return _PicturedRegion(_image_panel(region.src, verb), _image_panel(region.dst, verb), lines)


def _draw(regions: list[_PicturedRegion], total: int, is_blit: bool = False) -> list[Picture]:
    drawn = [panel.sheet for it in regions for panel in (it.source, it.target) if panel.sheet]
    if not drawn:
        return []
    scale, pictures = sheets.shared_scale(drawn), []
    keeps_blocks = not is_blit or all(sheet.block == (1, 1) for sheet in drawn)
    for index, (source, target, lines) in enumerate(regions):
        if not (source.sheet or target.sheet):
            continue
        pictures.append(picture := Picture())
        if total > 1:
            picture.remark(translate("Region {index}", index=index), "strong")
        sheets.draw(picture, source, target, scale, keeps_blocks)
        for words, font in lines:
            sheets.add_words(picture, words, font)
        picture.description = "; ".join(map(str, picture.plain)) + "."
    if (more := total - len(pictures)) > 0:
        pictures[-1].remark(
            translate_count(
                "Not drawn: {count} more region", "Not drawn: {count} more regions", more
            )
        )
    # A narrow page shrinks pictures of one width alike, so they keep their one scale.
    width = max(picture.width for picture in pictures)
    for picture in pictures:
        picture.width = width
    return pictures


def of_buffer_copy(copy: BufferCopy) -> list[Picture]:
    regions = [_buffer_region(copy, region) for region in copy.regions[:_MOST_REGIONS]]
    return _draw(regions, len(copy.regions))


def of_image_transfer(transfer: ImageTransfer, verb: str) -> list[Picture]:
    regions = [_image_region(region, verb) for region in transfer.regions[:_MOST_REGIONS]]
    return _draw(regions, len(transfer.regions), verb == "blit")
