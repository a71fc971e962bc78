"""Rule bodies that serve several IDs."""

from collections.abc import Collection, Iterable

from ..engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome
from ..vulkan.device import Device
from ..vulkan.formats import COLOR, DEPTH_STENCIL, PLANES, SIDES, Format
from ..vulkan.image import Image
from ..vulkan.registry import API_VERSIONS, FEATURES, FORMAT_NAMES, Enumeration
from ..vulkan.unknown import Undecided, is_known, known
from ..words.translation import translatable
from ..words.wording import either, join, mask
from .portability import way_out


def _ways_to_get(providers: Iterable[str]) -> list[str]:
    versions = sorted(name for name in providers if name in API_VERSIONS)[:1]
    return [f"set `apiVersion` to {version}" for version in versions] + [
        f"add `{name}` to the device's `extensions`" for name in providers if name.startswith("VK_")
    ]


def needs_feature(device: Device, feature: str, what: str, member: str) -> Outcome:
    if device.feature(feature):
        return Holds(translatable("The device has `{feature}`.", feature=feature))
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
            return Holds(translatable("The `{bit}` usage allows {what}.", bit=bit, what=what))
    return Broken(
        f"The usage is {mask(usage)}, but {what} needs {either(wanted)}.",
        "Add it to `usage`.",
        member,
    )


def allows_local_read(usage: frozenset[str], member: str) -> Outcome:
    rendered = ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT")
    if "STORAGE" in usage or ("INPUT_ATTACHMENT" in usage and not usage.isdisjoint(rendered)):
        return Holds(translatable("The usage allows the layout `RENDERING_LOCAL_READ`."))
    problem = f"The usage {mask(usage)} does not allow the layout `RENDERING_LOCAL_READ`."
    return Broken(problem, f"Add `STORAGE`, or `INPUT_ATTACHMENT` with {either(rendered)}.", member)


def reach_of_area(start: int, length: int, axis: int) -> str:
    coordinate, side = "xy"[axis], SIDES[axis]
    if is_known(start) and start == 0:
        return f"The render area's {side} is {length}"
    return f"The render area's {coordinate} {start} + {side} {length} = {start + length}"


def area_is_not_negative(start: int, axis: int) -> Outcome:
    if start >= 0:
        return HOLDS
    coordinate = "xy"[axis]
    problem = f"The render area starts at {coordinate} {start}."
    return Broken(problem, "Start at 0 or more.", f"renderArea.offset.{coordinate}")


def views_are_in_limit(device: Device, view_mask: int) -> Outcome:
    if view_mask == 0:
        return NOT_APPLICABLE
    views = known(view_mask).bit_length()
    if views <= (most := device.limit("maxMultiviewViewCount", views)):
        return HOLDS
    problem = f"`viewMask` has bit {views - 1}, but `maxMultiviewViewCount` is {most}."
    return Broken(problem, f"Use bits below {most}.", "viewMask")


def has_format_feature(image: Image, of: Format, wanted: Collection[str], member: str) -> Outcome:
    support = image.device.support(of, image.tiling)
    if feature := support.first_of(wanted):
        return Holds(translatable("The device has `{feature}` for `{of}`.", feature=feature, of=of))
    lacks = "no device has to have" if image.device.is_minimum else "the device lacks"
    return Broken(
        f"With `{image.tiling}` tiling {lacks} {either(wanted)} for `{of}`.",
        way_out(image, of, [wanted]) or "Choose a format that has it, or drop that usage.",
        member,
    )


def even_side(image: Image, of: Format, axis: int, member: str) -> Outcome:
    halved_in = ("420", "422") if axis == 0 else ("420",)
    if of.chroma not in halved_in:
        return NOT_APPLICABLE
    side, name = image.extent[axis], SIDES[axis]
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


def has_maintenance1(device: Device) -> bool:
    return device.has("1.1") or device.has("VK_KHR_maintenance1")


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
    if extra := known(aspects) - allowed:
        return Broken(
            f"`aspectMask` has {mask(extra)}, which `{of}` does not have.",
            f"Use {either(allowed)}.",
            "aspectMask",
        )
    return (
        HOLDS
        if allowed == COLOR
        else Holds(translatable("`{of}` has {aspects}.", of=of, aspects=mask(aspects)))
    )


def device_with(*extensions: str, feature: str = "") -> str:
    """The `device` line of a rule's example, in which `feature` makes the difference."""
    names = sorted({name for name in extensions if name.startswith("VK_")})
    members = [f"extensions: [{', '.join(names)}]"] if names else []
    if feature:
        members.append(f"features: {{{feature}: <true / false>}}")
    return f"device: {{{', '.join(members)}}}\n" if members else ""


def extension_for(providers: list[str]) -> str:
    """The extension that an example on the default device needs, if any."""
    return "" if providers[0] in API_VERSIONS else providers[0]
