"""Rule bodies that serve several IDs."""

from collections.abc import Callable, Iterable
from typing import Any

from ..engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet
from ..vulkan.device import Device
from ..vulkan.formats import COLOR, DEPTH_STENCIL, PLANES, Format
from ..vulkan.image import Image
from ..vulkan.ranges import REMAINING, Selection, View
from ..vulkan.registry import API_VERSIONS, FEATURES, FORMAT_NAMES, Enumeration
from ..vulkan.unknown import Undecided, is_known, known
from ..wording import count, either, join, mask


def _ways_to_get(providers: Iterable[str]) -> list[str]:
    versions = sorted(name for name in providers if name in API_VERSIONS)[:1]
    return [f"set `apiVersion` to {version}" for version in versions] + [
        f"add `{name}` to the device's `extensions`" for name in providers if name[0] == "V"
    ]


def needs_feature(device: Device, feature: str, what: str, member: str) -> Outcome:
    if device.feature(feature):
        return Holds(f"The device has `{feature}`.")
    fix = f"Turn `{feature}` on"
    if not any(map(device.has, FEATURES[feature])):
        fix += f" ({join(_ways_to_get(FEATURES[feature]), 'or')})"
    return Broken(f"{what} needs the `{feature}` feature, which is off.", f"{fix}.", member)


def available(device: Device, kind: Enumeration, names: Iterable[str], member: str) -> Outcome:
    """The implicit rule that each value belongs to the device's version or extensions."""
    if type(names) is frozenset and names <= kind.always_there:
        return HOLDS
    for name in sorted(names):
        providers = kind.providers(name)
        if not providers:
            return Broken(f"`{name}` is not a Vulkan {kind.noun}.", "Remove it.", member)
        if providers[0] != "1.0" and not any(map(device.has, providers)):
            return Broken(
                f"The {kind.noun} `{name}` does not exist on this Vulkan "
                f"{device.api_version} device.",
                f"To use it, {join(_ways_to_get(providers), 'or')}.",
                member,
            )
    return HOLDS


def not_empty(bits: frozenset[str], member: str, typical: str) -> Outcome:
    return HOLDS if bits else Broken(f"`{member}` is 0.", f"Name {typical}.", member)


def positive(number: int, member: str) -> Outcome:
    return Broken(f"`{member}` is 0.", "Make it at least 1.", member) if number == 0 else HOLDS


def has_usage(usage: frozenset[str], wanted: Iterable[str], what: str, member: str) -> Outcome:
    for bit in wanted:
        if bit in usage:
            return Holds(f"The `{bit}` usage allows {what}.")
    return Broken(
        f"The usage is {mask(usage)}, but {what} needs {either(wanted)}.",
        "Add it to `usage`.",
        member,
    )


def has_format_feature(image: Image, of: Format, wanted: Iterable[str], member: str) -> Outcome:
    features = image.device.format_features(of, image.tiling)
    for feature in wanted:
        if feature in features:
            return Holds(f"The device has `{feature}` for `{of}`.")
    return Broken(
        f"With `{image.tiling}` tiling the device lacks {either(wanted)} for `{of}`.",
        "Choose a format that has it, or drop that usage.",
        member,
    )


def even_side(image: Image, of: Format, axis: int, member: str) -> Outcome:
    if of.chroma not in (("420", "422"), ("420",))[axis]:
        return NOT_APPLICABLE
    side, name = image.extent[axis], ("width", "height")[axis]
    if side % 2 == 0:
        return HOLDS
    return Broken(
        f"`{of}` halves the chroma {name}, but the {name} is {side}.",
        f"Make it {side + 1}.",
        member,
    )


def two_plane_444(device: Device, of: Format) -> Outcome:
    if of.chroma != "444" or len(of.planes) != 2:
        return NOT_APPLICABLE
    if device.has("1.3"):
        return HOLDS
    return needs_feature(device, "ycbcr2plane444Formats", f"Before Vulkan 1.3, `{of}`", "format")


def format_available(device: Device, of: Format) -> Outcome:
    return available(device, FORMAT_NAMES, (known(of).name,), "format")


def is_portability_subset(device: Device) -> bool:
    return device.has("VK_KHR_portability_subset")


def aspects_suit_format(aspects: frozenset[str], of: Format) -> Outcome:
    if not aspects:
        return Broken("An `aspectMask` of 0 suits no format.", "Name an aspect.", "aspectMask")
    if not is_known(of):
        if any(known(aspects) <= possible for possible in (COLOR | PLANES, DEPTH_STENCIL)):
            raise Undecided(of.missing)  # type: ignore[attr-defined]
        return Broken(
            f"No format has all of {mask(aspects)}.",
            "Name colour, or depth and stencil, or planes.",
            "aspectMask",
        )
    allowed = of.aspects.union(of.planes)
    if foreign := known(aspects) - allowed:
        return Broken(
            f"`aspectMask` has {mask(foreign)}, which `{of}` does not have.",
            f"Use {either(allowed)}.",
            "aspectMask",
        )
    return HOLDS if allowed == COLOR else Holds(f"`{of}` has {mask(aspects)}.")


def _level_stock(selection: Selection) -> tuple[int, str, str]:
    return selection.image.mip_levels, "level", "the image"


def _layer_stock(selection: Selection) -> tuple[int, str, str]:
    if selection.takes_slices:
        return selection.layers_available, "slice", f"level {selection.range.base_level}"
    return selection.image.array_layers, "layer", "the image"


def _start_by(noun: str, latest: int) -> str:
    return f"start at {noun} {latest}" + " or lower" * (is_known(latest) and latest > 0)


def starts_inside(base: int, member: str, total: int, noun: str, owner: str) -> Outcome:
    if not is_known(total) and base == 0:
        return HOLDS
    if base < total:
        return Holds(f"`{member}` {base} is one of the {total} {noun}s.") if base else HOLDS
    return Broken(
        f"`{member}` is {base}, but {owner} has {count(total, noun)}.",
        _start_by(noun, total - 1).capitalize() + ".",
        member,
    )


def _ends_inside(
    base: int, length: int, members: tuple[str, str], stock: tuple[int, str, str], unit: int = 1
) -> Outcome:
    total, noun, owner = stock
    if length == REMAINING:
        return NOT_APPLICABLE
    if not is_known(total) and base == 0 and length == 1:
        return HOLDS
    end = base + length
    if length <= total and end <= total:
        if total == 1:
            return HOLDS
        return Holds(f"`{members[0]}` {base} + `{members[1]}` {length} fits in {total} {noun}s.")
    fixes = [_start_by(noun, total - length)] if length <= total else []
    if is_known(total - base) and (room := (total - base) // unit * unit) > 0:
        fixes.append(f"take {count(room, noun)}")
    fix = ", or ".join(fixes) or f"stay within {count(total, noun)}"
    total_taken = f"`{members[0]}` {base} + `{members[1]}` {length} = {end}"
    return Broken(
        f"{total_taken if is_known(end) else f'`{members[1]}` is {length}'}, "
        f"but {owner} has {count(total, noun)}.",
        f"{fix[0].upper()}{fix[1:]}.",
        members[1],
    )


def first_level_exists(selection: Selection) -> Outcome:
    return starts_inside(selection.range.base_level, "baseMipLevel", *_level_stock(selection))


def last_level_exists(selection: Selection) -> Outcome:
    given, members = selection.range, ("baseMipLevel", "levelCount")
    return _ends_inside(given.base_level, given.level_count, members, _level_stock(selection))


def first_layer_exists(selection: Selection) -> Outcome:
    return starts_inside(selection.range.base_layer, "baseArrayLayer", *_layer_stock(selection))


def last_layer_exists(selection: Selection) -> Outcome:
    given, members = selection.range, ("baseArrayLayer", "layerCount")
    unit = (
        6 if isinstance(selection, View) and is_known(selection.type) and selection.is_cube else 1
    )
    return _ends_inside(given.base_layer, given.layer_count, members, _layer_stock(selection), unit)


def _only(slices: bool, check: Callable[[Selection], Outcome]) -> Callable[[Selection], Outcome]:
    return lambda selection: check(selection) if selection.takes_slices == slices else None


def add_bounds(rules: RuleSet[Any], ids: list[str], operation: str, image: str = "") -> None:
    """Add the four bounds checks. `operation` is example text with ``%s`` for the range."""
    layers = (_only(False, first_layer_exists), _only(False, last_layer_exists))
    rows = (
        (first_level_exists, "first level", "baseMipLevel: <3 / 4>"),
        (last_level_exists, "last level", "baseMipLevel: 1, levelCount: <3 / 4>"),
        (layers[0], "first layer", "baseArrayLayer: <5 / 6>"),
        (layers[1], "last layer", "baseArrayLayer: 2, layerCount: <4 / 5>"),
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
            _only(True, check),
            f"Where layers stand for the slices of a 3D image, the {end} one exists at the "
            "chosen level. Each level has half the slices of the one before.\n\n"
            "image: {imageType: 3D, extent: 8x8x8, mipLevels: 2, flags: 2D_ARRAY_COMPATIBLE}\n"
            + operation
            % f"baseMipLevel: 1, levelCount: 1, {members}",
        )


def device_with(*extensions: str, feature: str = "") -> str:
    """The `device` line of a rule's example, in which `feature` makes the difference."""
    names = sorted({name for name in extensions if name.startswith("VK_")})
    members = [f"extensions: [{', '.join(names)}]"] if names else []
    members += [f"features: {{{feature}: <true / false>}}"] if feature else []
    return f"device: {{{', '.join(members)}}}\n" if members else ""


def extension_for(providers: list[str]) -> str:
    """The extension that an example on the default device needs, if any."""
    return "" if providers[0] in API_VERSIONS else providers[0]
