"""Regions that overlap: in the destination, in the buffer, or between the two ends."""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.unknown import Undecided, known
from ...words.translation import translatable
from .commands import BLIT, COPY, DOWNLOAD, RESOLVE, UPLOAD
from .rule_examples import Sample
from .structure import Box, BufferCopy, BufferRegion, ImageRegion, ImageTransfer

#: Past this many comparisons, whether regions overlap is left undecided.
_MOST_WORK = 200_000
_TOO_MANY = "so many regions"


class _AspectOfBox(NamedTuple):
    """One aspect of a box."""

    #: The box's place in its list.
    owner: int
    aspect_and_level: tuple[str, int]
    #: Its layers, and its texels along x, y and z.
    spans: tuple[range, ...]


def _parts(box: Box, index: int) -> Iterator[_AspectOfBox]:
    layers = range(known(box.base_layer), known(box.base_layer + box.layer_count))
    is_volume = box.image.type == "3D"
    spans = (layers, box.span(0), box.span(1), box.span(2) if is_volume else range(1))
    if all(spans):
        for aspect in known(box.aspects):
            yield _AspectOfBox(index, (aspect, known(box.level)), spans)


def _meet(one: range, other: range) -> bool:
    return one.start < other.stop and other.start < one.stop


def _overlapping(boxes: Sequence[Box]) -> Iterator[tuple[int, int]]:
    """The indexes of each two boxes that share a texel.

    It sweeps along the axis with the most different starts, so that few are compared at a time.
    """
    parts = [part for index, box in enumerate(boxes) for part in _parts(box, index)]
    axis = max(range(4), key=lambda axis: len({part.spans[axis].start for part in parts}))
    parts.sort(key=lambda part: (part.aspect_and_level, part.spans[axis].start))
    in_reach: list[_AspectOfBox] = []
    work = 0
    for part in parts:
        in_reach = [
            other
            for other in in_reach
            if other.aspect_and_level == part.aspect_and_level
            and _meet(other.spans[axis], part.spans[axis])
        ]
        work += len(in_reach)
        if work > _MOST_WORK:
            raise Undecided(_TOO_MANY)
        for other in in_reach:
            if all(map(_meet, part.spans, other.spans)):
                yield min(part.owner, other.owner), max(part.owner, other.owner)
        in_reach.append(part)


def _written_twice(first: int, second: int, what: str) -> Broken:
    problem = f"Regions {first} and {second} write some of the same {what}."
    return Broken(
        problem, "Keep the regions apart, or use a command for each.", f"regions.{second}"
    )


def _destinations_are_apart(boxes: Sequence[Box]) -> Outcome:
    if len(boxes) < 2:
        return NOT_APPLICABLE
    pair = next(_overlapping(boxes), None)
    return (
        _written_twice(*pair, "texels") if pair else Holds(translatable("No two regions overlap."))
    )


@UPLOAD.command("VUID-vkCmdCopyBufferToImage-pRegions-12483")
@explained(
    example=Sample(members={"regions": "[{imageExtent: 32x64}, {imageOffset: [<32 / 16>, 0, 0]}]"})
)
def uploads_are_apart(copy: BufferCopy) -> Outcome:
    """No texel is written by two regions."""
    return _destinations_are_apart([region.box for region in copy.regions])


@COPY.command("VUID-vkCmdCopyImage-pRegions-12484")
@explained(
    example=Sample(
        members={"regions": "[{extent: 4x4}, {dstOffset: [<4 / 2>, 0, 0], extent: 4x4}]"}
    )
)
def copies_are_apart(transfer: ImageTransfer) -> Outcome:
    """No texel is written by two regions."""
    return _destinations_are_apart([region.dst for region in transfer.regions])


def _rows(region: BufferRegion) -> Iterator[range]:
    (_, rows, slices), pitches = region.blocks, region.pitches
    layers = region.box.layer_count
    if rows * slices * layers * region.row_bytes == region.end - region.offset:
        yield range(region.offset, region.end)  # It has no padding.
        return
    for layer in range(layers):
        for depth in range(slices):
            for row in range(rows):
                start = (
                    region.offset
                    + layer * pitches.layer
                    + depth * pitches.slice
                    + row * pitches.row
                )
                yield range(start, start + region.row_bytes)


def _first_clash(spans: list[tuple[range, int]]) -> tuple[int, int] | None:
    spans.sort(key=lambda it: it[0].start)
    for (before, one), (after, other) in pairwise(spans):
        if after.start < before.stop:
            return min(one, other), max(one, other)
    return None


@DOWNLOAD.command("VUID-vkCmdCopyImageToBuffer-pRegions-12485")
@explained(
    example=Sample(
        members={"regions": "[{imageExtent: 4x4}, {bufferOffset: <64 / 32>, imageExtent: 4x4}]"}
    )
)
def downloads_are_apart(copy: BufferCopy) -> Outcome:
    """No byte of the buffer is written by two regions."""
    if len(copy.regions) < 2:
        return NOT_APPLICABLE
    regions = [(region, index) for index, region in enumerate(copy.regions) if not region.is_empty]
    with_padding = [(range(known(region.offset), region.end), index) for region, index in regions]
    if _first_clash(with_padding):
        # One region's rows may still lie in another's padding.
        rows = ((row, index) for region, index in regions for row in _rows(region))
        some = list(islice(rows, _MOST_WORK))
        if pair := _first_clash(some):
            return _written_twice(*pair, "bytes")
        if len(some) == _MOST_WORK:
            raise Undecided(_TOO_MANY)
    return Holds(translatable("No two regions overlap in the buffer."))


_BESIDE_ITSELF = {"dstOffset": "[<4 / 2>, 0, 0]"}
_BLITTED_BESIDE_ITSELF = {
    "srcOffsets": "[[0, 0, 0], [4, 4, 1]]",
    "dstOffsets": "[[<4 / 2>, 0, 0], [8, 4, 1]]",
}


_BLIT_ONTO_ITSELF = Sample(members=_BLITTED_BESIDE_ITSELF, has_one_image=True)


@COPY.command("VUID-vkCmdCopyImage-pRegions-00124")
@BLIT.command("VUID-vkCmdBlitImage-pRegions-00217", example=_BLIT_ONTO_ITSELF)
@explained(example=Sample(members=_BESIDE_ITSELF, has_one_image=True))
def ends_are_apart(transfer: ImageTransfer) -> Outcome:
    """Within one image, no texel is both read and written."""
    if transfer.src.image is not transfer.dst.image:
        return NOT_APPLICABLE
    regions = transfer.regions
    boxes = [region.src for region in regions] + [region.dst for region in regions]
    for read, written in _overlapping(boxes):
        if read < len(regions) <= written:
            problem = f"Some texels of level {boxes[read].level} are both read and written."
            fix = "Write to another level, layer or place."
            return Broken(problem, fix, f"regions.{written - len(regions)}.dstSubresource")
    return Holds(translatable("The texels that are read are not among those that are written."))


@RESOLVE.command("VUID-vkCmdResolveImage-pRegions-00255")
@explained(example=Sample(members={"dstImage": "<b / a>"}))
def resolved_ends_are_apart(transfer: ImageTransfer) -> Outcome:
    """No texel is both read and written."""
    return ends_are_apart(transfer) or HOLDS


def _share_a_subresource(region: ImageRegion) -> bool:
    src, dst = region.src, region.dst
    return (
        src.level == dst.level
        and src.base_layer < dst.base_layer + dst.layer_count
        and dst.base_layer < src.base_layer + src.layer_count
    )


_IN_GENERAL = {"srcImageLayout": "<GENERAL / TRANSFER_SRC_OPTIMAL>", "dstImageLayout": "GENERAL"}


_BLIT_IN_GENERAL = Sample(
    members=_IN_GENERAL | _BLITTED_BESIDE_ITSELF | {"dstOffsets": "[[4, 0, 0], [8, 4, 1]]"},
    has_one_image=True,
)


@COPY.region("VUID-vkCmdCopyImage-srcImage-09460")
@BLIT.region("VUID-vkCmdBlitImage-srcImage-09459", example=_BLIT_IN_GENERAL)
@explained(example=Sample(members=_IN_GENERAL | {"dstOffset": "[4, 0, 0]"}, has_one_image=True))
def shared_subresource_is_general(region: ImageRegion) -> Outcome:
    """A subresource that is both read and written is in `GENERAL` or `SHARED_PRESENT`."""
    if region.src.image is not region.dst.image or not _share_a_subresource(region):
        return NOT_APPLICABLE
    for end in (region.src.end, region.dst.end):
        if end.layout not in ("GENERAL", "SHARED_PRESENT"):
            return Broken(
                f"Level {region.src.level} is both source and destination, but "
                f"`{end.names.layout}` is `{end.layout}`.",
                "Use two different levels or layers, or `GENERAL` at both ends.",
                "dstSubresource",
            )
    return HOLDS
