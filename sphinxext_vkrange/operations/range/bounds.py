"""The rules that keep a range inside its image. Each user of a range has its own IDs for them."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ...vulkan.ranges import REMAINING, Selection
from ...vulkan.unknown import is_known
from ...words.wording import count

_Body = Callable[[Selection], Outcome]


class Available(NamedTuple):
    """The levels, layers or slices that there are to take."""

    total: int
    noun: str
    owner: str = "the image"


def _levels(selection: Selection) -> Available:
    return Available(selection.image.mip_levels, "level")


def _layers(selection: Selection) -> Available:
    if selection.takes_slices:
        return Available(selection.layers_available, "slice", f"level {selection.range.base_level}")
    return Available(selection.image.array_layers, "layer")


def _start_by(noun: str, latest: int) -> str:
    if is_known(latest) and latest > 0:
        return f"start at {noun} {latest} or lower"
    return f"start at {noun} {latest}"


def starts_inside(base: int, member: str, available: Available) -> Outcome:
    total, noun, owner = available
    if not is_known(total) and base == 0:
        return HOLDS
    if base < total:
        return Holds(f"`{member}` {base} is one of the {total} {noun}s.") if base else HOLDS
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
        return Holds(f"`{base_member}` {base} + `{count_member}` {length} fits in {total} {noun}s.")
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


def first_level_exists(selection: Selection) -> Outcome:
    return starts_inside(selection.range.base_level, "baseMipLevel", _levels(selection))


def last_level_exists(selection: Selection) -> Outcome:
    given, members = selection.range, ("baseMipLevel", "levelCount")
    return ends_inside(given.base_level, given.level_count, members, _levels(selection))


def first_layer_exists(selection: Selection) -> Outcome:
    return starts_inside(selection.range.base_layer, "baseArrayLayer", _layers(selection))


def last_layer_exists(selection: Selection) -> Outcome:
    given, members = selection.range, ("baseArrayLayer", "layerCount")
    unit = selection.layers_at_a_time
    return ends_inside(given.base_layer, given.layer_count, members, _layers(selection), unit)


def _for_layers(check: _Body) -> _Body:
    return lambda selection: NOT_APPLICABLE if selection.takes_slices else check(selection)


def _for_slices(check: _Body) -> _Body:
    return lambda selection: check(selection) if selection.takes_slices else NOT_APPLICABLE


def add_bounds(rules: RuleSet[Any], ids: list[str], operation: str, image: str = "") -> None:
    """Add the four bounds checks. `operation` is example text with ``%s`` for the range."""
    rows = (
        (first_level_exists, "first level", "baseMipLevel: <3 / 4>"),
        (last_level_exists, "last level", "baseMipLevel: 1, levelCount: <3 / 4>"),
        (_for_layers(first_layer_exists), "first layer", "baseArrayLayer: <5 / 6>"),
        (_for_layers(last_layer_exists), "last layer", "baseArrayLayer: 2, layerCount: <4 / 5>"),
    )
    for rule_id, (check, end, members) in zip(ids, rows, strict=True):
        rules.add(
            rule_id,
            check,
            f"The {end} of the range is one that the image has.\n\n"
            f"image: {{{image}extent: 64x64, mipLevels: 4, arrayLayers: 6}}\n{operation % members}",
        )


def add_slice_bounds(rules: RuleSet[Any], ids: list[str], operation: str) -> None:
    """Add the two bounds checks for a range whose layers are slices."""
    rows = (
        (first_layer_exists, "first", "baseArrayLayer: <3 / 4>"),
        (last_layer_exists, "last", "baseArrayLayer: 1, layerCount: <3 / 4>"),
    )
    for rule_id, (check, end, members) in zip(ids, rows, strict=True):
        rules.add(
            rule_id,
            _for_slices(check),
            f"Where layers stand for the slices of a 3D image, the {end} one exists at the "
            "chosen level. Each level has half the slices of the one before.\n\n"
            "image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}\n"
            + operation
            % f"baseMipLevel: 1, levelCount: 1, {members}",
        )
