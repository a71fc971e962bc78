"""A framebuffer against its render pass, its views and the device."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import SIDES
from ...vulkan.unknown import is_known, known
from ...words.translation import translatable
from ...words.wording import count
from .. import shared
from ..view import use_rules
from ..view.structure import View
from .rule_sets import NOUNS, InPass, a_pass, used_for
from .structure import Description, Purpose, RenderPass

_PAGE = "VkFramebufferCreateInfo"
rule = RuleSet[RenderPass](_PAGE)
attachment_rule = RuleSet[InPass[Description]](_PAGE)

#: These are also the rules of a `view` that is used as an attachment.
view_rule, color_view_rule, depth_view_rule = (RuleSet[View](_PAGE) for _ in range(3))
view_rule("pAttachments-00883")(use_rules.attachment_has_one_level)
view_rule("pAttachments-00884")(use_rules.attachment_has_no_swizzle)
view_rule("pAttachments-00891")(use_rules.slice_attachment_is_color)
view_rule("flags-04113")(use_rules.attachment_is_not_3d)
color_view_rule("pAttachments-00877", "COLOR_ATTACHMENT", "colour")(use_rules.attachment_has_usage)
depth_view_rule("pAttachments-02633", "DEPTH_STENCIL_ATTACHMENT", "depth/stencil")(
    use_rules.attachment_has_usage
)
VIEW_RULES = {
    Purpose.INPUT: view_rule,
    Purpose.COLOR: color_view_rule,
    Purpose.RESOLVE: color_view_rule,
    Purpose.DEPTH_STENCIL: depth_view_rule,
}

_DRAWN = used_for(Purpose.COLOR)


def _measure(it: RenderPass, member: str) -> int:
    return it.layers if member == "layers" else it.size[SIDES.index(member)]


@rule("attachmentCount-00876")
@explained(example=a_pass(more="framebuffer: {attachmentCount: <1 / 2>}"))
def has_a_view_for_each_attachment(it: RenderPass) -> Outcome:
    """A framebuffer has as many views as its render pass has attachments."""
    if it.view_count == len(it.attachments):
        return HOLDS
    return Broken(
        f"The framebuffer has {count(it.view_count, 'view')}, "
        f"but its render pass has {count(len(it.attachments), 'attachment')}.",
        "Give it one view for each attachment, in their order.",
        "framebuffer.attachmentCount",
    )


@rule("width-00885", "width")
@rule("height-00887", "height")
@rule("layers-00889", "layers")
@explained(example=a_pass(more="framebuffer: {$member: <1 / 0>}"))
def is_not_empty(it: RenderPass, member: str) -> Outcome:
    """A framebuffer's `$member` is not 0."""
    return shared.positive(_measure(it, member), f"framebuffer.{member}")


@rule("width-00886", "width", "maxFramebufferWidth")
@rule("height-00888", "height", "maxFramebufferHeight")
@rule("layers-00890", "layers", "maxFramebufferLayers")
@explained(rest=a_pass(more="framebuffer: {$member: <4096 / 4097>}"))
def is_in_limit(it: RenderPass, member: str, limit: str) -> Outcome:
    """A framebuffer's `$member` is at most the device's `$limit`.

    device: {properties: {$limit: 4096}}
    $rest
    """
    measure = known(_measure(it, member))
    if measure <= 1 or measure <= (most := it.device.limit(limit, measure)):
        return HOLDS
    problem = f"The framebuffer's `{member}` is {measure}, but `{limit}` is {most}."
    return Broken(problem, "Render in parts.", f"framebuffer.{member}")


@rule("renderPass-02531")
def multiview_has_one_layer(it: RenderPass) -> Outcome:
    """The framebuffer of a pass with a `viewMask` has one layer.

    image: {}
    renderPass2: {subpasses: [{viewMask: 3}], framebuffer: {layers: <1 / 2>}}
    """
    if not any(each.view_mask for each in it.subpasses):
        return NOT_APPLICABLE
    if it.layers == 1:
        return HOLDS
    problem = f"The pass has a `viewMask`, but the framebuffer's `layers` is {it.layers}."
    return Broken(problem, "Make it 1: the mask picks the layers.", "framebuffer.layers")


@attachment_rule("pAttachments-00880")
@explained(example=a_pass("format: <R8_UNORM / R8_SRGB>", image="format: R8_UNORM"))
def view_has_the_format(it: InPass[Description]) -> Outcome:
    """Each view of a framebuffer has the `format` that the render pass describes."""
    if (own := it.part.view.format) == it.part.format:
        return HOLDS
    problem = f"The pass describes `{it.part.format}`, but the framebuffer's view is `{own}`."
    return Broken(problem, "Give both the same format, or attach another view.", "format")


@attachment_rule("pAttachments-00881")
@explained(example=a_pass("samples: <4 / 1>", image="samples: 4"))
def view_has_the_samples(it: InPass[Description]) -> Outcome:
    """Each image of a framebuffer has the `samples` that the render pass describes."""
    if (own := it.part.view.image.samples) == it.part.samples:
        return HOLDS
    problem = f"The pass describes {count(it.part.samples, 'sample')}, but the image has {own}."
    return Broken(problem, "Give both the same `samples`, or attach another view.", "samples")


def _is_used(it: InPass[Description], *purposes: Purpose) -> bool:
    uses = (use for subpass in it.render_pass.subpasses for use in subpass.references)
    return any(use.purpose in purposes and use.attachment == it.part.index for use in uses)


@attachment_rule("pAttachments-00879")
@explained(example=a_pass("", used_for(Purpose.INPUT), "usage: <INPUT_ATTACHMENT / SAMPLED>"))
def input_has_usage(it: InPass[Description]) -> Outcome:
    """An input attachment has the usage `INPUT_ATTACHMENT`."""
    if not _is_used(it, Purpose.INPUT):
        return NOT_APPLICABLE
    usage = it.part.view.usage
    return shared.has_usage(usage, ("INPUT_ATTACHMENT",), NOUNS[Purpose.INPUT], "image")


@attachment_rule("flags-04533", "width")
@attachment_rule("flags-04534", "height")
@explained(
    example=a_pass(
        "baseMipLevel: 1", _DRAWN, "extent: 64x64, mipLevels: 2", "framebuffer: {$side: <32 / 64>}"
    )
)
def view_is_large_enough(it: InPass[Description], side: str) -> Outcome:
    """Each view that a subpass uses has at least the framebuffer's $side, at its level."""
    if not _is_used(it, *Purpose):
        return NOT_APPLICABLE
    room, needed = it.part.size[SIDES.index(side)], _measure(it.render_pass, side)
    if room >= needed:
        return Holds(
            translatable("The view has the framebuffer's {side}.", side=translatable(side))
        )
    level = it.part.view.range.base_level
    at = f" at level {level}" if is_known(level) and level > 0 else ""
    problem = f"The framebuffer's {side} is {needed}, but the view's is {room}{at}."
    return Broken(problem, f"Make the framebuffer's {room}, or attach a larger view.", "image")


def _has_layers(it: InPass[Description], needed: int, demand: str) -> Outcome:
    if not _is_used(it, *Purpose):
        return NOT_APPLICABLE
    # A view that could be created has a layer, whatever else is unknown.
    if needed <= 1 or needed <= (layers := it.part.view.layer_count):
        return HOLDS
    problem = f"{demand}, but the view has {count(layers, 'layer')}."
    return Broken(problem, "Render fewer layers, or attach a view that has more.", "layerCount")


@attachment_rule("flags-04535")
@explained(example=a_pass("", _DRAWN, "arrayLayers: 2", "framebuffer: {layers: <2 / 3>}"))
def view_has_the_layers(it: InPass[Description]) -> Outcome:
    """Each view that a subpass uses has at least the framebuffer's `layers`."""
    layers = it.render_pass.layers
    return _has_layers(it, layers, f"The framebuffer's `layers` is {layers}")


@attachment_rule("renderPass-04536")
def view_has_the_views(it: InPass[Description]) -> Outcome:
    """Each view that a subpass uses has a layer for the highest bit of any `viewMask`.

    image: {arrayLayers: 2}
    renderPass2:
      attachments: [{}]
      subpasses: [{colorAttachments: [{attachment: 0}], viewMask: <3 / 4>}]
    """
    masks = (known(each.view_mask) for each in it.render_pass.subpasses)
    if not (needed := max(masks, default=0).bit_length()):
        return NOT_APPLICABLE
    demand = f"A `viewMask` has bit {needed - 1}, which needs {count(needed, 'layer')}"
    return _has_layers(it, needed, demand)
