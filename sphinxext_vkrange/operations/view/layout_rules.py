"""The layout that a view's descriptor names."""

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet, explained
from ...vulkan.formats import DEPTH_STENCIL
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import is_present, known
from ...words.wording import mask
from .. import shared
from .structure import View

rule = RuleSet[View]("VkWriteDescriptorSet")
current_layout_rule = RuleSet[Attempt]()

_ANY_USE = ("GENERAL", "SHARED_PRESENT", "TENSOR_ALIASING")
_READING = (
    "SHADER_READ_ONLY_OPTIMAL",
    *_ANY_USE,
    "READ_ONLY_OPTIMAL",
    "DEPTH_STENCIL_READ_ONLY_OPTIMAL",
    "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL",
    "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL",
    "DEPTH_READ_ONLY_OPTIMAL",
    "STENCIL_READ_ONLY_OPTIMAL",
    "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL",
)
ALLOWED_LAYOUTS = {
    "SAMPLED_IMAGE": _READING,
    "COMBINED_IMAGE_SAMPLER": _READING,
    "INPUT_ATTACHMENT": (*_READING, "RENDERING_LOCAL_READ"),
    "STORAGE_IMAGE": (*_ANY_USE, "RENDERING_LOCAL_READ"),
}
_OF_DEPTH_OR_STENCIL = tuple(
    name for name in LAYOUTS.values if "DEPTH" in name or "STENCIL" in name
)


@rule("descriptorType-04149", "SAMPLED_IMAGE")
@rule("descriptorType-04150", "COMBINED_IMAGE_SAMPLER")
@rule("descriptorType-04151", "INPUT_ATTACHMENT")
@rule("descriptorType-04152", "STORAGE_IMAGE")
@explained(usual=lambda row: ALLOWED_LAYOUTS[row.used_as][0])
def layout_allows_use(view: View, used_as: str) -> Outcome:
    """A `$used_as` descriptor names a layout that allows that use, such as `$usual`.

    image: {}
    view:
      viewType: 2D
      usedAs: $used_as
      imageLayout: <$usual / TRANSFER_DST_OPTIMAL>
    """
    if not is_present(view.layout) or view.used_as != used_as:
        return NOT_APPLICABLE
    allowed = ALLOWED_LAYOUTS[used_as]
    if view.layout in allowed:
        return shared.available(view.image.device, LAYOUTS, (known(view.layout),), "imageLayout")
    problem = f"A shader cannot use an image in `{view.layout}` as `{used_as}`."
    return Broken(problem, f"Move it to `{allowed[0]}`, and name that.", "imageLayout")


@rule("VUID-VkDescriptorImageInfo-imageLayout-09425")
def depth_is_not_in_a_color_layout(view: View) -> Outcome:
    """A descriptor of depth or stencil does not name `COLOR_ATTACHMENT_OPTIMAL`.

    image: {format: D16_UNORM}
    view: {viewType: 2D, usedAs: SAMPLED_IMAGE, imageLayout: <GENERAL / COLOR_ATTACHMENT_OPTIMAL>}
    """
    if not is_present(view.layout) or view.range.aspects.isdisjoint(DEPTH_STENCIL):
        return NOT_APPLICABLE
    if view.layout != "COLOR_ATTACHMENT_OPTIMAL":
        return HOLDS
    problem = f"`{view.layout}` is for colour, but the view takes {mask(view.range.aspects)}."
    return Broken(problem, "Name `DEPTH_STENCIL_READ_ONLY_OPTIMAL`.", "imageLayout")


@rule("VUID-VkDescriptorImageInfo-imageLayout-09426")
def color_is_not_in_a_depth_layout(view: View) -> Outcome:
    """A descriptor of colour names no layout that is for depth or stencil.

    image: {}
    view: {viewType: 2D, usedAs: SAMPLED_IMAGE, imageLayout: <GENERAL / DEPTH_READ_ONLY_OPTIMAL>}
    """
    if not is_present(view.layout) or "COLOR" not in view.range.aspects:
        return NOT_APPLICABLE
    if view.layout not in _OF_DEPTH_OR_STENCIL:
        return HOLDS
    problem = f"`{view.layout}` is for depth or stencil, but the view takes `COLOR`."
    return Broken(problem, "Name `SHADER_READ_ONLY_OPTIMAL`.", "imageLayout")


@current_layout_rule("VUID-vkCmdDraw-None-09600")
def layout_is_current(attempt: Attempt) -> Outcome:
    """When a shader uses a view, all its subresources are in the layout that the descriptor names.
    A dispatch has the same rule.

    image: {currentLayout: <SHADER_READ_ONLY_OPTIMAL / TRANSFER_DST_OPTIMAL>}
    view: {viewType: 2D, usedAs: SAMPLED_IMAGE, imageLayout: SHADER_READ_ONLY_OPTIMAL}
    """
    return is_in_layout(attempt)
