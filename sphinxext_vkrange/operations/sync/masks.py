"""The four masks of a barrier, as members."""

from ...engine.sync.effects import MASK_MEMBERS, Masks
from ...schema import values
from ...schema.given import Given
from ...vulkan.registry import ACCESSES, STAGES

read_stages, read_accesses = values.flags(STAGES, 64), values.flags(ACCESSES, 64)
MASKS = {name: read_stages if "Stage" in name else read_accesses for name in MASK_MEMBERS}
#: Members that only code sets: the barrier is in one call with the one before it, and the call has
#: stages but no barrier for the memory of images.
IN_SAME_CALL, WITHOUT_BARRIER = "inSameCall", "withoutBarrier"
#: Only code sets this too: the wait is that of a `VkSubmitInfo2`, which has other rules.
OF_SUBMIT_2 = "ofSubmit2"


def masks_of(given: Given) -> Masks:
    return Masks(*map(given.get, MASK_MEMBERS))
