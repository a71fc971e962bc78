"""VkImageCreateInfo: the queue families that share an image."""

from collections import Counter

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ...vulkan.image import Image
from ...vulkan.unknown import Undecided, known
from ...words.wording import count

rule = RuleSet[Image]()


@rule("VUID-VkImageCreateInfo-sharingMode-00941")
def families_are_listed(image: Image) -> Outcome:
    """A `CONCURRENT` image lists as many queue families as it counts.

    image: {sharingMode: CONCURRENT, queueFamilyIndexCount: <2 / 3>, queueFamilyIndices: [0, 1]}
    """
    if not image.is_concurrent:
        return NOT_APPLICABLE
    listed = len(image.queue_families)
    if image.queue_family_count <= listed:
        return HOLDS
    problem = (
        f"`queueFamilyIndexCount` is {image.queue_family_count}, "
        f"but the list of families has {count(listed, 'item')}."
    )
    return Broken(problem, "List each family that uses the image.", "queueFamilyIndexCount")


def _has_families(image: Image, least: int) -> Outcome:
    if image.queue_family_count >= least:
        return HOLDS
    problem = (
        f"`sharingMode` is `CONCURRENT`, but `queueFamilyIndexCount` is {image.queue_family_count}."
    )
    return Broken(problem, f"List {least} or more families, or use `EXCLUSIVE`.", "sharingMode")


@rule("VUID-VkImageCreateInfo-sharingMode-00942")
def two_families_share(image: Image) -> Outcome:
    """Without `maintenance11`, a `CONCURRENT` image has two queue families or more.

    image: {sharingMode: CONCURRENT, queueFamilyIndices: [0<, 1 / >]}
    """
    if not image.is_concurrent or image.device.feature("maintenance11"):
        return NOT_APPLICABLE
    return _has_families(image, 2)


@rule("VUID-VkImageCreateInfo-maintenance11-13354")
def one_family_is_enough(image: Image) -> Outcome:
    """With `maintenance11`, a `CONCURRENT` image has one queue family or more.

    device: {extensions: [VK_KHR_maintenance11]}
    image: {sharingMode: CONCURRENT, queueFamilyIndices: [<0 / >]}
    """
    if not image.is_concurrent or not image.device.feature("maintenance11"):
        return NOT_APPLICABLE
    return _has_families(image, 1)


@rule("VUID-VkImageCreateInfo-sharingMode-01420")
def families_differ_and_exist(image: Image) -> Outcome:
    """The queue families of a `CONCURRENT` image differ, and the device has each. Only family 0 is
    known to exist.

    device: {extensions: [VK_KHR_maintenance11]}
    image: {sharingMode: CONCURRENT, queueFamilyIndices: [0< / , 0>]}
    """
    if not image.is_concurrent:
        return NOT_APPLICABLE
    families = known(image.queue_families)[: known(image.queue_family_count)]
    for family, times in Counter(families).items():
        if times > 1:
            problem = f"Queue family {family} is listed {times} times."
            fix = "List each family once. With only one, use `EXCLUSIVE`."
            return Broken(problem, fix, "queueFamilyIndices")
    if any(families):
        raise Undecided("pQueueFamilyPropertyCount")
    return HOLDS
