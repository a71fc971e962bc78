"""The queue families that a barrier names."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from .structure import EXTERNAL, FAMILY_MEMBERS, FOREIGN, IGNORED, SECOND_FORM, Barrier

rule = RuleSet[Barrier]("VkImageMemoryBarrier")
rule_2 = rule.second_form(SECOND_FORM)


def _is_restricted(barrier: Barrier) -> bool:
    return barrier.image.is_concurrent and not barrier.image.device.feature("synchronization2")


def external_exists(barrier: Barrier, member: str) -> Outcome:
    """`$member` is `EXTERNAL` only with Vulkan 1.1 or `VK_KHR_external_memory`.

    device: {apiVersion: <1.1 / 1.0>, extensions: [VK_KHR_synchronization2]}
    image: {}
    barrier: {$member: EXTERNAL}
    """
    device = barrier.image.device
    if device.has("1.1") or device.has("VK_KHR_external_memory"):
        return HOLDS
    if barrier.families[member] != EXTERNAL:
        return HOLDS
    fix = "Set `apiVersion` to 1.1, or add `VK_KHR_external_memory`."
    return Broken(f"`{member}` is `EXTERNAL`, which Vulkan 1.0 lacks.", fix, member)


def foreign_exists(barrier: Barrier, member: str) -> Outcome:
    """`$member` is `FOREIGN` only with `VK_EXT_queue_family_foreign`.

    device: {extensions: [<VK_EXT_queue_family_foreign / >]}
    image: {}
    barrier: {$member: FOREIGN}
    """
    if barrier.families[member] != FOREIGN:
        return NOT_APPLICABLE
    if barrier.image.device.has("VK_EXT_queue_family_foreign"):
        return HOLDS
    fix = "Add `VK_EXT_queue_family_foreign` to the device's `extensions`."
    return Broken(f"`{member}` is `FOREIGN`, which this device lacks.", fix, member)


def is_ignored_or_external(barrier: Barrier, member: str) -> Outcome:
    """Without `synchronization2`, `$member` is `IGNORED` or `EXTERNAL` for a `CONCURRENT` image.

    device: {apiVersion: 1.2}
    image: {sharingMode: CONCURRENT, queueFamilyIndices: [0, 1]}
    barrier: {$member: <EXTERNAL / 0>}
    """
    if not _is_restricted(barrier):
        return NOT_APPLICABLE
    if barrier.families[member] in (IGNORED, EXTERNAL):
        return HOLDS
    problem = f"The image is `CONCURRENT`, but `{member}` is {barrier.families[member]}."
    return Broken(problem, "Use `IGNORED`.", member)


# The rows stand apart from their bodies so that the findings on one member stay together.
_SRC, _DST = FAMILY_MEMBERS
rule("VUID-VkImageMemoryBarrier-None-09097", _SRC)(external_exists)
rule("VUID-VkImageMemoryBarrier-srcQueueFamilyIndex-09099", _SRC)(foreign_exists)
rule("VUID-VkImageMemoryBarrier-None-09053", _SRC, first_form_only=True)(is_ignored_or_external)
rule("VUID-VkImageMemoryBarrier-None-09098", _DST)(external_exists)
rule("VUID-VkImageMemoryBarrier-dstQueueFamilyIndex-09100", _DST)(foreign_exists)
rule("VUID-VkImageMemoryBarrier-None-09054", _DST, first_form_only=True)(is_ignored_or_external)


@rule("VUID-VkImageMemoryBarrier-None-09052", first_form_only=True)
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


@rule("VUID-VkImageMemoryBarrier-image-09117", _SRC, other=_DST)
@rule("VUID-VkImageMemoryBarrier-image-09118", _DST, other=_SRC)
def transfer_names_a_family(barrier: Barrier, member: str) -> Outcome:
    """If the two families differ for an `EXCLUSIVE` image, `$member` is not `IGNORED`. Whether
    the device has a family with that number is not checked.

    image: {}
    barrier: {$member: <1 / IGNORED>, $other: 0}
    """
    if member not in barrier.given_families:  # An example may be about one end of a transfer.
        return NOT_APPLICABLE
    if not barrier.transfers_ownership or barrier.image.is_concurrent:
        return NOT_APPLICABLE
    if barrier.families[member] != IGNORED:
        return HOLDS
    problem = f"The two queue families differ, but `{member}` is `IGNORED`, which is no family."
    return Broken(problem, "Name both families, or use `IGNORED` for both.", member)
