"""The queue families that a barrier names."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome
from .structure import EXTERNAL, FOREIGN, IGNORED, Barrier
from .versions import BarrierRules

rule = BarrierRules()
_first_version_rule = rule.by_key["barrier"]

_CONCURRENT_EXAMPLE = (
    "device: {apiVersion: 1.2}\nimage: {sharingMode: CONCURRENT, queueFamilyIndices: [0, 1]}\n"
)


def _is_restricted(barrier: Barrier) -> bool:
    return barrier.image.is_concurrent and not barrier.image.device.feature("synchronization2")


def _add_family(member: str, external: str, foreign: str, concurrent: str) -> None:
    def external_exists(barrier: Barrier) -> Outcome:
        device = barrier.image.device
        if device.has("1.1") or device.has("VK_KHR_external_memory"):
            return HOLDS
        if barrier.families[member] != EXTERNAL:
            return HOLDS
        fix = "Set `apiVersion` to 1.1, or add `VK_KHR_external_memory`."
        return Broken(f"`{member}` is `EXTERNAL`, which Vulkan 1.0 lacks.", fix, member)

    def foreign_exists(barrier: Barrier) -> Outcome:
        if barrier.families[member] != FOREIGN:
            return NOT_APPLICABLE
        if barrier.image.device.has("VK_EXT_queue_family_foreign"):
            return HOLDS
        fix = "Add `VK_EXT_queue_family_foreign` to the device's `extensions`."
        return Broken(f"`{member}` is `FOREIGN`, which this device lacks.", fix, member)

    def is_ignored_or_external(barrier: Barrier) -> Outcome:
        if not _is_restricted(barrier):
            return NOT_APPLICABLE
        if barrier.families[member] in (IGNORED, EXTERNAL):
            return HOLDS
        problem = f"The image is `CONCURRENT`, but `{member}` is {barrier.families[member]}."
        return Broken(problem, "Use `IGNORED`.", member)

    rule.add(
        external,
        external_exists,
        f"`{member}` is `EXTERNAL` only with Vulkan 1.1 or `VK_KHR_external_memory`.\n\n"
        "device: {apiVersion: <1.1 / 1.0>, extensions: [VK_KHR_synchronization2]}\n"
        f"image: {{}}\nbarrier: {{{member}: EXTERNAL}}",
    )
    rule.add(
        foreign,
        foreign_exists,
        f"`{member}` is `FOREIGN` only with `VK_EXT_queue_family_foreign`.\n\n"
        "device: {extensions: [<VK_EXT_queue_family_foreign / >]}\n"
        f"image: {{}}\nbarrier: {{{member}: FOREIGN}}",
    )
    _first_version_rule.add(
        f"VUID-VkImageMemoryBarrier-{concurrent}",
        is_ignored_or_external,
        f"Without `synchronization2`, `{member}` is `IGNORED` or `EXTERNAL` for a `CONCURRENT` "
        f"image.\n\n{_CONCURRENT_EXAMPLE}barrier: {{{member}: <EXTERNAL / 0>}}",
    )


_add_family("srcQueueFamilyIndex", "None-09097", "srcQueueFamilyIndex-09099", "None-09053")
_add_family("dstQueueFamilyIndex", "None-09098", "dstQueueFamilyIndex-09100", "None-09054")


@_first_version_rule("VUID-VkImageMemoryBarrier-None-09052")
def one_family_is_ignored(barrier: Barrier) -> Outcome:
    """Without `synchronization2`, one of the two families is `IGNORED` for a `CONCURRENT` image.

    device: {apiVersion: 1.2}
    image: {sharingMode: CONCURRENT, queueFamilyIndices: [0, 1]}
    barrier: {srcQueueFamilyIndex: EXTERNAL, dstQueueFamilyIndex: <IGNORED / EXTERNAL>}
    """
    if not _is_restricted(barrier):
        return NOT_APPLICABLE
    if IGNORED in barrier.families.values():
        return HOLDS
    problem = "The image is `CONCURRENT`, but neither queue family is `IGNORED`."
    return Broken(problem, "Use `IGNORED` for both.", "srcQueueFamilyIndex")
