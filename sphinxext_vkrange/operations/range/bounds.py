"""The rules that keep a range inside its image. Each user of a range has its own IDs for them.

The user's set gives the words for the examples: the operation's `key`, and what else the `image`
and the operation's `members` need.
"""

from functools import partial
from typing import Any, NamedTuple

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, explained
from ...vulkan.ranges import REMAINING, Selection
from ...vulkan.unknown import is_known
from ...words.nouns import translatable_count
from ...words.translation import translatable
from ...words.wording import count


class Available(NamedTuple):
    """The levels, layers or slices that there are to take."""

    total: int
    noun: str
    owner: str = "the image"


def _levels(selection: Selection) -> Available:
    return Available(selection.image.mip_levels, "level")


def _layers(selection: Selection) -> Available:
    return Available(selection.image.array_layers, "layer")


def _slices(selection: Selection) -> Available:
    return Available(selection.layers_available, "slice", f"level {selection.range.base_level}")


def _start_by(noun: str, latest: int) -> str:
    if is_known(latest) and latest > 0:
        return f"start at {noun} {latest} or lower"
    return f"start at {noun} {latest}"


def starts_inside(base: int, member: str, available: Available) -> Outcome:
    total, noun, owner = available
    if not is_known(total) and base == 0:
        return HOLDS
    if base < total:
        if not base:
            return HOLDS
        every = translatable_count(total, noun)
        return Holds(
            translatable(
                "`{member}` {base} is one of the {every}.", member=member, base=base, every=every
            )
        )
    return Broken(
        f"`{member}` is {base}, but {owner} has {count(total, noun)}.",
        _start_by(noun, total - 1).capitalize() + ".",
        member,
    )


def ends_inside(
    base: int, length: int, members: tuple[str, str], available: Available, unit: int = 1
) -> Outcome:
    total, noun, owner = available
    if length == REMAINING:
        return NOT_APPLICABLE
    if not is_known(total) and base == 0 and length == 1:
        return HOLDS
    base_member, count_member = members
    end = base + length
    if length <= total and end <= total:
        if total == 1:
            return HOLDS
        taken = f"`{base_member}` {base} + `{count_member}` {length}"
        every = translatable_count(total, noun)
        return Holds(translatable("{taken} fits in {every}.", taken=taken, every=every))
    fixes = [_start_by(noun, total - length)] if length <= total else []
    if is_known(total - base) and (room := (total - base) // unit * unit) > 0:
        fixes.append(f"take {count(room, noun)}")
    fix = ", or ".join(fixes) or f"stay within {count(total, noun)}"
    if is_known(end):
        taken = f"`{base_member}` {base} + `{count_member}` {length} = {end}"
    else:
        taken = f"`{count_member}` is {length}"
    return Broken(
        f"{taken}, but {owner} has {count(total, noun)}.",
        f"{fix[0].upper()}{fix[1:]}.",
        count_member,
    )


def _example(image: str, members: str, row: Any) -> str:
    words = {"image": "", "members": "", "last_line": ""} | vars(row)
    operation = f"{row.key}: {{{words['members']}{members}}}"
    return f"image: {{{words['image']}{image}}}\n{operation}{words['last_line']}"


def _of_layers(members: str, row: Any) -> str:
    return _example("extent: 64x64, mipLevels: 4, arrayLayers: 6", members, row)


def _of_slices(members: str, row: Any) -> str:
    image = "imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE"
    return _example(image, f"baseMipLevel: 1, levelCount: 1, {members}", row)


def _layers_end_inside(selection: Selection, available: Available) -> Outcome:
    given, members = selection.range, ("baseArrayLayer", "layerCount")
    unit = selection.layers_at_a_time
    return ends_inside(given.base_layer, given.layer_count, members, available, unit)


@explained(example=partial(_of_layers, "baseMipLevel: <3 / 4>"))
def first_level_exists(selection: Selection) -> Outcome:
    """The first level of the range is one that the image has."""
    return starts_inside(selection.range.base_level, "baseMipLevel", _levels(selection))


@explained(example=partial(_of_layers, "baseMipLevel: 1, levelCount: <3 / 4>"))
def last_level_exists(selection: Selection) -> Outcome:
    """The last level of the range is one that the image has."""
    given, members = selection.range, ("baseMipLevel", "levelCount")
    return ends_inside(given.base_level, given.level_count, members, _levels(selection))


@explained(example=partial(_of_layers, "baseArrayLayer: <5 / 6>"))
def first_layer_exists(selection: Selection) -> Outcome:
    """The first layer of the range is one that the image has."""
    if selection.takes_slices:
        return NOT_APPLICABLE
    return starts_inside(selection.range.base_layer, "baseArrayLayer", _layers(selection))


@explained(example=partial(_of_layers, "baseArrayLayer: 2, layerCount: <4 / 5>"))
def last_layer_exists(selection: Selection) -> Outcome:
    """The last layer of the range is one that the image has."""
    if selection.takes_slices:
        return NOT_APPLICABLE
    return _layers_end_inside(selection, _layers(selection))


@explained(example=partial(_of_slices, "baseArrayLayer: <3 / 4>"))
def first_slice_exists(selection: Selection) -> Outcome:
    """Where layers stand for the slices of a 3D image, the first one exists at the chosen level.
    Each level has half the slices of the one before."""
    if not selection.takes_slices:
        return NOT_APPLICABLE
    return starts_inside(selection.range.base_layer, "baseArrayLayer", _slices(selection))


@explained(example=partial(_of_slices, "baseArrayLayer: 1, layerCount: <3 / 4>"))
def last_slice_exists(selection: Selection) -> Outcome:
    """Where layers stand for the slices of a 3D image, the last one exists at the chosen level.
    Each level has half the slices of the one before."""
    if not selection.takes_slices:
        return NOT_APPLICABLE
    return _layers_end_inside(selection, _slices(selection))
