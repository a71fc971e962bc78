"""The box of texels that a region takes at one end, against its level and its texel blocks."""

from functools import partial

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome
from ...vulkan.formats import PLANES, SIDES
from ...vulkan.unknown import is_known
from ...words.wording import mask
from .adding_rules import add, rule
from .rule_examples import Sample
from .structure import AXES, Box

_VOLUME = {"imageType": "3D", "extent": "64x64x8"}
_LINE = {"imageType": "1D", "extent": "64"}
_FLAT_BLOCKS = {"format": "BC1_RGB_UNORM_BLOCK"}
_DEEP_BLOCKS = {"format": "ASTC_4x4x4_UNORM_BLOCK", **_VOLUME}
_HAS_DEEP_BLOCKS = "{extensions: [VK_EXT_texture_compression_astc_3d]}"


def _level_in_words(box: Box) -> str:
    is_plane = is_known(box.aspects) and not box.aspects.isdisjoint(PLANES)
    level = f"level {box.level} of the {box.end.noun}"
    return f"{mask(box.aspects)} in {level}" if is_plane else level


def stays_inside(axis: int, box: Box) -> Outcome:
    if not box.has_level:  # The rule about the level says so.
        return NOT_APPLICABLE
    start, stop, total = box.start[axis], box.stop[axis], box.level_extent[axis]
    names, name = box.end.names, AXES[axis]
    if start < 0 or stop < 0:
        problem = (
            f"`{names.offset}` has {name} = {start if start < 0 else stop}, which is negative."
        )
        return Broken(problem, "Start at 0 or later.", names.offset)
    if (start == 0 or start <= total) and stop <= total:
        return HOLDS
    furthest = stop if stop > total else start
    is_offset_at_fault = is_known(total) and is_known(start) and start >= total
    return Broken(
        f"The region reaches {name} = {furthest}, but {_level_in_words(box)} has a "
        f"{SIDES[axis]} of {total}.",
        f"End at {total} or before.",
        names.offset if is_offset_at_fault else names.extent,
    )


def _volume_stays_inside(box: Box) -> Outcome:
    return stays_inside(2, box) if box.image.type == "3D" else NOT_APPLICABLE


def _inside(axis: int) -> str:
    return f"The region stays within the {SIDES[axis]} of its level in the {{end}}."


_PAST_X, _PAST_Y = Sample(offset="[<60 / 61>, 0, 0]"), Sample(offset="[0, <60 / 61>, 0]")
_PAST_Z = Sample(_VOLUME, offset="[0, 0, <7 / 8>]")
_PAST_FLAT_Z = Sample(offset="[0, 0, <0 / 1>]")
_X, _Y, _Z = (partial(stays_inside, axis) for axis in range(3))

add(
    "box",
    _X,
    _inside(0),
    _PAST_X,
    versions=(1,),
    upload="imageSubresource-07971",
    download="imageSubresource-07971",
)
add(
    "box",
    _Y,
    _inside(1),
    _PAST_Y,
    versions=(1,),
    upload="imageSubresource-07972",
    download="imageSubresource-07972",
)
add(
    "box",
    _X,
    _inside(0),
    _PAST_X,
    versions=(2,),
    upload="pRegions-06223",
    download="imageOffset-00197",
)
add(
    "box",
    _Y,
    _inside(1),
    _PAST_Y,
    versions=(2,),
    upload="pRegions-06224",
    download="imageOffset-00198",
)
add("box", _Z, _inside(2), _PAST_Z, upload="imageOffset-09104", download="imageOffset-09104")
add(
    "box",
    _X,
    _inside(0),
    _PAST_X,
    copy=("srcOffset-00144", "dstOffset-00150"),
    resolve=("srcOffset-00269", "dstOffset-00274"),
)
add(
    "box",
    _Y,
    _inside(1),
    _PAST_Y,
    copy=("srcOffset-00145", "dstOffset-00151"),
    resolve=("srcOffset-00270", "dstOffset-00275"),
)
add("box", _volume_stays_inside, _inside(2), _PAST_Z, copy=("srcOffset-00147", "dstOffset-00153"))
add("box", _Z, _inside(2), _PAST_FLAT_Z, resolve=("srcOffset-00272", "dstOffset-00277"))
add(
    "box",
    _X,
    _inside(0),
    Sample(offset="[[0, 0, 0], [<64 / 65>, 64, 1]]"),
    blit=("srcOffset-00243", "dstOffset-00248"),
)
add(
    "box",
    _Y,
    _inside(1),
    Sample(offset="[[0, 0, 0], [64, <64 / 65>, 1]]"),
    blit=("srcOffset-00244", "dstOffset-00249"),
)
add(
    "box",
    _Z,
    _inside(2),
    Sample(_VOLUME, offset="[[0, 0, 0], [64, 64, <8 / 9>]]"),
    blit=("srcOffset-00246", "dstOffset-00251"),
)


@rule("box", _PAST_X, versions=(2,), upload="pRegions-04565", download="pRegions-04566")
def is_contained(box: Box) -> Outcome:
    """The whole region lies within its level."""
    outcomes = [stays_inside(axis, box) for axis in range(3)]
    return next((outcome for outcome in outcomes if isinstance(outcome, Broken)), outcomes[0])


def _writes_something(axis: int, box: Box) -> Outcome:
    if box.start[axis] != box.stop[axis]:
        return HOLDS
    return Broken(
        f"Both `dstOffsets` have {AXES[axis]} = {box.start[axis]}, so the blit writes nothing.",
        f"Keep the {SIDES[axis]} at 1 or more. A level's sides never fall to 0.",
        "dstOffsets",
    )


# These three are newer than the rest of our spec. The layer has them.
for _axis, _far, _number in (
    (0, "<1 / 0>, 1, 1", "12518"),
    (1, "1, <1 / 0>, 1", "12519"),
    (2, "1, 1, <1 / 0>", "12520"),
):
    add(
        "box",
        partial(_writes_something, _axis),
        f"The two corners of a blit's destination differ in {AXES[_axis]}.",
        Sample(offset=f"[[0, 0, 0], [{_far}]]"),
        blit=("", f"dstOffsets-{_number}"),
    )


def _is_one_texel_thick(axis: int, box: Box) -> Outcome:
    if box.start[axis] == 0 and box.stop[axis] == 1:
        return HOLDS
    names = box.end.names
    return Broken(
        f"The region runs from {AXES[axis]} = {box.start[axis]} to {box.stop[axis]}, but the "
        f"{box.end.noun} is {box.image.type}.",
        "Run from 0 to 1.",
        names.extent if box.start[axis] == 0 else names.offset,
    )


@rule(
    "box",
    Sample(_LINE, extent="4x<1 / 2>"),
    upload="dstImage-07979",
    download="srcImage-07979",
    copy=("srcImage-00146", ""),
    resolve=("", "dstImage-00276"),
)
@rule(
    "box",
    Sample(_LINE, offset="[[0, 0, 0], [64, <1 / 0>, 1]]"),
    blit=("srcImage-00245", "dstImage-00250"),
)
def line_has_one_row(box: Box) -> Outcome:
    """If the {end} is 1D, the region runs from y = 0 to 1."""
    return _is_one_texel_thick(1, box) if box.image.type == "1D" else NOT_APPLICABLE


@rule(
    "box",
    Sample({"imageType": "<2D / 1D>", "samples": "<4 / 1>", "extent": "64x<64 / 1>"}),
    resolve=("srcImage-00271", ""),
)
def resolved_line_has_one_row(box: Box) -> Outcome:
    """If the source is 1D, the region runs from y = 0 to 1. No 1D image can be resolved anyway."""
    return line_has_one_row(box) or HOLDS


@rule(
    "box",
    Sample(extent="4x4x<1 / 2>"),
    upload="dstImage-07980",
    download="srcImage-07980",
    resolve=("srcImage-00273", "dstImage-00278"),
)
@rule(
    "box",
    Sample(offset="[[0, 0, 0], [64, 64, <1 / 0>]]"),
    blit=("srcImage-00247", "dstImage-00252"),
)
def flat_image_has_one_slice(box: Box) -> Outcome:
    """Unless the {end} is 3D, the region runs from z = 0 to 1."""
    return NOT_APPLICABLE if box.image.type == "3D" else _is_one_texel_thick(2, box)


@rule("box", Sample(_LINE, extent="4x1x<1 / 2>"), copy=("srcImage-01785", ""))
def copied_line_has_one_slice(box: Box) -> Outcome:
    """If the source is 1D, the region runs from z = 0 to 1."""
    return _is_one_texel_thick(2, box) if box.image.type == "1D" else NOT_APPLICABLE


def _add_zero_offset(image_type: str, axis: int, ids: tuple[str, str]) -> None:
    def check(box: Box) -> Outcome:
        if box.image.type != image_type:
            return NOT_APPLICABLE
        if box.start[axis] == 0:
            return HOLDS
        member = f"{box.end.names.offset}.{AXES[axis]}"
        problem = f"`{member}` is {box.start[axis]}, but the {box.end.noun} is {image_type}."
        return Broken(problem, "Make it 0.", member)

    offset = "[0, <0 / 1>, 0]" if axis == 1 else "[0, 0, <0 / 1>]"
    sample = Sample(_LINE if image_type == "1D" else {}, offset=offset, extent="4x1")
    add(
        "box",
        check,
        f"If the {{end}} is {image_type}, its offset has {AXES[axis]} = 0.",
        sample,
        copy=ids,
    )


_add_zero_offset("1D", 1, ("", "dstImage-00152"))
_add_zero_offset("1D", 2, ("", "dstImage-01786"))
_add_zero_offset("2D", 2, ("srcImage-01787", "dstImage-01788"))


def _starts_on_a_block(axis: int, box: Box) -> Outcome:
    start = box.start[axis]
    if start == 0 or (block := box.element.block_extent[axis]) == 1 or start % block == 0:
        return HOLDS
    member = f"{box.end.names.offset}.{AXES[axis]}"
    return Broken(
        f"`{member}` is {start}, but a block of `{box.element}` has a {SIDES[axis]} of {block}.",
        f"Start at a multiple of {block}.",
        member,
    )


def _ends_on_a_block(axis: int, box: Box) -> Outcome:
    length, block = box.size[axis], box.element.block_extent[axis]
    if block == 1 or length % block == 0:
        return HOLDS
    if not box.has_level:
        return NOT_APPLICABLE
    total, member = box.level_extent[axis], f"{box.end.names.extent}.{SIDES[axis]}"
    if box.stop[axis] == total:
        return Holds(
            f"`{member}` {length} is no multiple of {block}, but ends at the level's edge."
        )
    return Broken(
        f"`{member}` is {length}, which is no whole number of the {block}-texel blocks of "
        f"`{box.element}`, and does not end at the level's edge, {total}.",
        f"Take a multiple of {block}, or end at {total}.",
        member,
    )


def _in_blocks(axis: int, offset: str = "", extent: str = "4x4") -> Sample:
    if axis < 2:
        return Sample(_FLAT_BLOCKS, _FLAT_BLOCKS, offset=offset, extent=extent)
    return Sample(_DEEP_BLOCKS, _DEEP_BLOCKS, offset=offset, extent=extent, device=_HAS_DEEP_BLOCKS)


def _add_block_start(axis: int, sample: Sample, number: str, copy: tuple[str, str]) -> None:
    summary = f"In the {{end}}, the region starts at a whole texel block along {AXES[axis]}."
    check = partial(_starts_on_a_block, axis)
    add(
        "box",
        check,
        summary,
        sample,
        upload=f"dstImage-{number}",
        download=f"srcImage-{number}",
        copy=copy,
    )


def _add_block_end(axis: int, sample: Sample, number: str, copy: str) -> None:
    summary = (
        f"The region's {SIDES[axis]} is a whole number of texel blocks, unless it ends at the edge "
        "of the level."
    )
    check = partial(_ends_on_a_block, axis)
    add(
        "box",
        check,
        summary,
        sample,
        upload=f"dstImage-{number}",
        download=f"srcImage-{number}",
        copy=(copy, ""),
    )


_add_block_start(0, _in_blocks(0, "[<4 / 2>, 0, 0]"), "07274", ("pRegions-07278", "pRegions-07281"))
_add_block_start(1, _in_blocks(1, "[0, <4 / 2>, 0]"), "07275", ("pRegions-07279", "pRegions-07282"))
_add_block_start(
    2, _in_blocks(2, "[0, 0, <4 / 2>]", "4x4x4"), "07276", ("pRegions-07280", "pRegions-07283")
)
_add_block_end(0, _in_blocks(0, extent="<8 / 6>x4"), "00207", "srcImage-01728")
_add_block_end(1, _in_blocks(1, extent="4x<8 / 6>"), "00208", "srcImage-01729")
_add_block_end(2, _in_blocks(2, extent="4x4x<4 / 2>"), "00209", "srcImage-01730")
