"""VkImageStencilUsageCreateInfo, and how it has to agree with its image."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.image import Image
from ...vulkan.registry import USAGES
from ...words.wording import mask
from .. import shared

rule = RuleSet[Image]()

_ALLOWED_IF_TRANSIENT = frozenset(
    {"TRANSIENT_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT", "INPUT_ATTACHMENT"}
)


_ATTACHED, _TRANSIENT = "DEPTH_STENCIL_ATTACHMENT", "TRANSIENT_ATTACHMENT"
#: The `usage` and the `stencilUsage` in the example of each row below.
_IN_EXAMPLE = {
    (_ATTACHED, True): (_ATTACHED, f"<{_ATTACHED} / SAMPLED>"),
    (_ATTACHED, False): ("SAMPLED", f"<SAMPLED / {_ATTACHED}>"),
    (_TRANSIENT, True): (f"{_ATTACHED} | {_TRANSIENT}", f"{_ATTACHED}<| {_TRANSIENT} / >"),
    (_TRANSIENT, False): (_ATTACHED, f"{_ATTACHED}< / | {_TRANSIENT}>"),
}


@rule("VUID-VkImageCreateInfo-format-02795", _ATTACHED, True)
@rule("VUID-VkImageCreateInfo-format-02796", _ATTACHED, False)
@rule("VUID-VkImageCreateInfo-format-02797", _TRANSIENT, True)
@rule("VUID-VkImageCreateInfo-format-02798", _TRANSIENT, False)
@explained(
    verb=lambda row: "has" if row.in_usage else "lacks",
    usage=lambda row: _IN_EXAMPLE[row.bit, row.in_usage][0],
    stencil=lambda row: _IN_EXAMPLE[row.bit, row.in_usage][1],
)
def usages_agree(image: Image, bit: str, in_usage: bool) -> Outcome:
    """If a depth/stencil image's `usage` $verb `$bit`, its `stencilUsage` $verb it too.

    image:
      format: D24_UNORM_S8_UINT
      usage: $usage
      stencilUsage: $stencil
    """
    own = image.separate_stencil_usage
    if own is None or not image.format.is_depth_stencil or (bit in image.usage) != in_usage:
        return NOT_APPLICABLE
    if (bit in own) == in_usage:
        return HOLDS
    problem = f"`usage` is {mask(image.usage)} and `stencilUsage` is {mask(own)}."
    return Broken(problem, f"Put `{bit}` in both or in neither.", "stencilUsage")


@rule("VUID-VkImageCreateInfo-format-02538")
def multisampled_stencil_storage(image: Image) -> Outcome:
    """Multisampled stencil storage needs `shaderStorageImageMultisample`.

    device: {features: {shaderStorageImageMultisample: <true / false>}}
    image: {format: D24_UNORM_S8_UINT, samples: 4, usage: SAMPLED, stencilUsage: STORAGE}
    """
    own = image.separate_stencil_usage
    if own is None or image.samples == 1 or "STORAGE" not in own:
        return NOT_APPLICABLE
    if not image.format.is_depth_stencil:
        return NOT_APPLICABLE
    what = f"`STORAGE` stencil with {image.samples} samples"
    return shared.needs_feature(image.device, "shaderStorageImageMultisample", what, "stencilUsage")


@rule("VUID-VkImageStencilUsageCreateInfo-stencilUsage-02539")
def transient_stencil_is_only_an_attachment(image: Image) -> Outcome:
    """Transient stencil is a depth/stencil or input attachment and nothing else.

    image:
      format: D24_UNORM_S8_UINT
      stencilUsage: [TRANSIENT_ATTACHMENT, <INPUT_ATTACHMENT / SAMPLED>]
    """
    own = image.separate_stencil_usage
    if own is None or "TRANSIENT_ATTACHMENT" not in own:
        return NOT_APPLICABLE
    if extra := own - _ALLOWED_IF_TRANSIENT:
        problem = f"`stencilUsage` is `TRANSIENT_ATTACHMENT` but also {mask(extra)}."
        return Broken(problem, "Drop one or the other.", "stencilUsage")
    return HOLDS


@rule("VUID-VkImageStencilUsageCreateInfo-stencilUsage-requiredbitmask")
def has_some_stencil_usage(image: Image) -> Outcome:
    """A separate stencil usage is not empty.

    image: {format: D24_UNORM_S8_UINT, stencilUsage: <SAMPLED / 0>}
    """
    if (own := image.separate_stencil_usage) is None:
        return NOT_APPLICABLE
    return shared.not_empty(own, "stencilUsage", "a usage, or leave the member out")


@rule("VUID-VkImageStencilUsageCreateInfo-stencilUsage-parameter")
def stencil_usages_exist(image: Image) -> Outcome:
    """The device's version or extensions have each stencil usage.

    device: {apiVersion: <1.4 / 1.3>}
    image: {format: D24_UNORM_S8_UINT, stencilUsage: HOST_TRANSFER}
    """
    if (own := image.separate_stencil_usage) is None:
        return NOT_APPLICABLE
    return shared.available(image.device, USAGES, own, "stencilUsage")
