"""The guaranteed way out of a format that a device lacks."""

from collections.abc import Collection, Sequence

from ..vulkan import guarantees
from ..vulkan.device import Device
from ..vulkan.formats import FORMATS, Format
from ..vulkan.image import Image
from ..vulkan.unknown import is_known

#: Groups of format features. A format needs at least one feature of each group.
Needs = Sequence[Collection[str]]


def _is_float(of: Format) -> bool:
    return not of.numeric.isdisjoint(("SFLOAT", "UFLOAT"))


def _serves_for(of: Format, other: Format) -> bool:
    """A shader reads integers in another way, and an aspect that is lost cannot be made up for."""
    if of.is_depth_stencil or other.is_depth_stencil:
        return of.aspects <= other.aspects
    return not other.chroma and bool(of.is_integer) == bool(other.is_integer)


def _distance(of: Format, other: Format) -> tuple[int, ...]:
    """What a reader minds most comes first: lost components, another kind of number, lost bits."""
    own, others = dict(of.components), dict(other.components)
    return (
        len(own.keys() - others.keys()),
        _is_float(of) and not _is_float(other),
        len(of.numeric - other.numeric),
        sum(max((own[name] or 8) - others.get(name, 0), 0) for name in own),
        len(other.numeric - of.numeric),
        other.block_bytes,
        "PACK" in other.name,
        other.name[0] != of.name[0],
    )


def _will_do(of: Format, needs: Needs, image: Image, device: Device) -> bool:
    if is_known(image.type) and image.type not in guarantees.image_types(of):
        return False
    features = device.support(of, "OPTIMAL").features
    return bool(features) and all(not features.isdisjoint(one) for one in needs)


def way_out(image: Image, of: Format, needs: Needs) -> str:
    """A sentence that names what every device has instead, or "" if there is nothing."""
    device = image.device
    least = Device(device.api_version if is_known(device.api_version) else "1.0", is_minimum=True)
    if _will_do(of, needs, image, least):
        if not _will_do(of, needs, image, device):
            return f"The spec guarantees it for `{of}`, but an inline member takes it away."
        return f"`{of}` is guaranteed with `OPTIMAL` tiling: use that."
    fitting = [
        each
        for each in FORMATS.values()
        if _serves_for(of, each) and all(_will_do(each, needs, image, it) for it in (least, device))
    ]
    nearest = min(fitting, key=lambda each: _distance(of, each), default=None)
    words = f"`{of}` is not guaranteed, and `{nearest}` is." if nearest else ""
    if of.is_depth_stencil and any("DEPTH_STENCIL_ATTACHMENT" in one for one in needs):
        for one, other in guarantees.depth_pairs():
            if of.name in (one, other) or ("STENCIL" in of.aspects & FORMATS[one].aspects):
                start = f"{words} Or ask" if words else f"`{of}` is not guaranteed. Ask"
                return f"{start} the device: it can attach `{one}` or `{other}`."
    return words
