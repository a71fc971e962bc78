"""The masks that a barrier may have inside a render pass or a rendering, or with the host."""

from ...engine.operation import Placement
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ...vulkan.stages import FRAMEBUFFER_SPACE, GRAPHICS, as_written
from ...vulkan.unknown import is_known, known
from ...words.wording import code
from ..placement import RENDER_PASS, RENDERING

_SECOND_FORM = {
    "vkCmdPipelineBarrier": "vkCmdPipelineBarrier2",
    "memoryBarrier": "memoryBarrier2",
}
#: For both kinds of barrier, for memory barriers alone, and for image barriers alone.
rule, memory_rule, image_rule = (RuleSet[Placement]("vkCmdPipelineBarrier") for _ in range(3))
rule_2, memory_rule_2 = rule.second_form(_SECOND_FORM), memory_rule.second_form(_SECOND_FORM)
image_rule_2 = RuleSet[Placement]("VkImageMemoryBarrier2")

_TILE_READS = [f"shaderTileImage{it}ReadAccess" for it in ("Color", "Depth", "Stencil")]
_OF_ATTACHMENTS = frozenset(
    f"{kind}_ATTACHMENT_{use}" for kind in ("COLOR", "DEPTH_STENCIL") for use in ("READ", "WRITE")
)
_MOVE_OUT = "Take it out of the mask, or record the barrier outside."


def only_has(
    allowed: frozenset[str], masks: dict[str, frozenset[str]], reason: str, fix: str = _MOVE_OUT
) -> Outcome:
    """A known mask may break the rule although another is unknown."""
    for member, bits in sorted(masks.items(), key=lambda item: not is_known(item[1])):
        if others := known(bits) - allowed:
            named = code(sorted(map(as_written, others)))
            return Broken(f"`{member}` has {named}, but {reason}.", fix, member)
    return HOLDS


def _is_in(it: Placement, *instances: str) -> bool:
    return is_known(it.inside) and it.inside in instances


def _stages(it: Placement) -> dict[str, frozenset[str]]:
    masks = it.subject.masks
    return {"srcStageMask": masks.src_stages, "dstStageMask": masks.dst_stages}


@rule("None-07892")
def stages_are_of_graphics(it: Placement) -> Outcome:
    """A barrier inside a render pass or a rendering names only graphics stages.

    image: {}
    memoryBarrier:
      inside: renderPass
      srcStageMask: <VERTEX_SHADER / TRANSFER>
      dstStageMask: FRAGMENT_SHADER
    """
    if not _is_in(it, RENDER_PASS, RENDERING):
        return NOT_APPLICABLE
    return only_has(GRAPHICS, _stages(it), "only graphics stages run inside a pass")


@rule("None-07890")
def barrier_stays_in_the_framebuffer(it: Placement) -> Outcome:
    """Inside a render pass or a rendering, a barrier that waits for a stage that works on
    fragments holds back only such stages.

    image: {}
    memoryBarrier:
      inside: renderPass
      srcStageMask: COLOR_ATTACHMENT_OUTPUT
      dstStageMask: <FRAGMENT_SHADER / VERTEX_SHADER>
    """
    masks = it.subject.masks
    if not _is_in(it, RENDER_PASS, RENDERING) or masks.src_stages.isdisjoint(FRAMEBUFFER_SPACE):
        return NOT_APPLICABLE
    reason = "inside a pass only the stages that work on fragments can wait for one of them"
    return only_has(FRAMEBUFFER_SPACE, {"dstStageMask": masks.dst_stages}, reason)


@rule("srcStageMask-09556")
def stages_work_on_fragments(it: Placement) -> Outcome:
    """A barrier inside a rendering names only the fragment shader, the fragment tests and
    `COLOR_ATTACHMENT_OUTPUT`.

    image: {}
    memoryBarrier:
      inside: rendering
      srcStageMask: <COLOR_ATTACHMENT_OUTPUT / VERTEX_SHADER>
      dstStageMask: FRAGMENT_SHADER
    """
    if not _is_in(it, RENDERING):
        return NOT_APPLICABLE
    reason = "a barrier inside a rendering may name only the stages that work on fragments"
    return only_has(FRAMEBUFFER_SPACE, _stages(it), reason)


@memory_rule("None-09553")
def rendering_allows_memory_barriers(it: Placement) -> Outcome:
    """A memory barrier inside a rendering needs `dynamicRenderingLocalRead`, or a feature that
    reads tile images.

    device: {features: {dynamicRenderingLocalRead: <true / false>}}
    image: {}
    memoryBarrier: {inside: rendering}
    """
    if not _is_in(it, RENDERING):
        return NOT_APPLICABLE
    if any(map(it.device.feature, ("dynamicRenderingLocalRead", *_TILE_READS))):
        return HOLDS
    problem = "A barrier inside a rendering needs `dynamicRenderingLocalRead`, which is off."
    return Broken(problem, "End the rendering first, or turn the feature on.", "inside")


@memory_rule("None-09586")
def accesses_are_of_attachments(it: Placement) -> Outcome:
    """Without `dynamicRenderingLocalRead`, a memory barrier inside a rendering names only the
    accesses of colour and depth/stencil attachments.

    device: {extensions: [VK_EXT_shader_tile_image], features: {dynamicRenderingLocalRead: false}}
    image: {}
    memoryBarrier:
      inside: rendering
      srcAccessMask: COLOR_ATTACHMENT_WRITE
      dstAccessMask: <COLOR_ATTACHMENT_READ / SHADER_READ>
    """
    if not _is_in(it, RENDERING) or it.device.feature("dynamicRenderingLocalRead"):
        return NOT_APPLICABLE
    masks = it.subject.masks
    accesses = {"srcAccessMask": masks.src_accesses, "dstAccessMask": masks.dst_accesses}
    reason = "inside a rendering that needs `dynamicRenderingLocalRead`, which is off"
    return only_has(_OF_ATTACHMENTS, accesses, reason)


@image_rule("srcStageMask-09633", key="barrier")
@image_rule_2("srcStageMask-03854", key="barrier2")
def host_takes_no_ownership(it: Placement) -> Outcome:
    """A barrier with the stage `HOST` transfers no ownership.

    image: {}
    $key: {srcStageMask: HOST, ownershipTransfer: <false / true>}
    """
    member = next((name for name, stages in _stages(it).items() if "HOST" in stages), None)
    if member is None:
        return NOT_APPLICABLE
    if not it.subject.transfers_ownership:
        return HOLDS
    problem = f"`{member}` has `HOST`, but the barrier names two queue families."
    return Broken(problem, "Use one barrier for the host and another for the transfer.", member)


@image_rule_2("srcStageMask-03855")
def host_wrote_in_its_layout(it: Placement) -> Outcome:
    """A transition that waits for `HOST` starts from `PREINITIALIZED`, `UNDEFINED` or `GENERAL`.

    image: {}
    barrier2:
      srcStageMask: HOST
      oldLayout: <GENERAL / TRANSFER_DST_OPTIMAL>
      newLayout: TRANSFER_SRC_OPTIMAL
    """
    barrier = it.subject
    if "HOST" not in barrier.masks.src_stages or barrier.ignores_layouts:
        return NOT_APPLICABLE
    if barrier.old_layout in ("PREINITIALIZED", "UNDEFINED", "GENERAL"):
        return HOLDS
    problem = f"`srcStageMask` has `HOST`, which cannot use an image in `{barrier.old_layout}`."
    return Broken(problem, "Wait for the stage that last used the image.", "srcStageMask")
