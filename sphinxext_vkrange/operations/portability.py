"""The guaranteed way out of a format that a device lacks."""

from collections.abc import Collection, Sequence

from ..vulkan import guarantees
from ..vulkan.device import Device
from ..vulkan.formats import FORMATS, Format
from ..vulkan.image import Image
from ..vulkan.unknown import is_known

#: Groups of format features. A format needs at least one feature of each group.
Needs = Sequence[Collection[str]]


def _distance(of: Format, other: Format) -> tuple[int, ...]:
    """What a reader minds most comes first: lost components, another kind of number, lost bits."""
    own, others = dict(of.components), dict(other.components)
    return (
        len(own.keys() - others.keys()),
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
    alike = (each for each in FORMATS.values() if each.is_depth_stencil == of.is_depth_stencil)
    fitting = [
        each
        for each in alike
        if not each.chroma and all(_will_do(each, needs, image, it) for it in (least, device))
    ]
    if not fitting:
        return ""
    nearest = min(fitting, key=lambda each: _distance(of, each))
    words = f"`{of}` is not guaranteed, and `{nearest}` is."
    for pair in guarantees.depth_pairs():
        if of.name in pair and any("DEPTH_STENCIL_ATTACHMENT" in one for one in needs):
            words += f" Or ask the device: it can attach `{pair[0]}` or `{pair[1]}`."
    return words
