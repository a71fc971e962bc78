"""The layouts that an attachment may name."""

from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, explained
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import known
from ...words.wording import code
from .. import shared
from . import attachment_rules  # noqa: F401 - its rules come before these
from .rule_sets import noun_of, one_attachment, rule, rule_for, target_rule, target_rule_for
from .structure import COLOR, DEPTH, STENCIL, Attachment, Role

_FOR_OTHER_USES = (
    "UNDEFINED",
    "SHADER_READ_ONLY_OPTIMAL",
    "TRANSFER_SRC_OPTIMAL",
    "TRANSFER_DST_OPTIMAL",
    "PREINITIALIZED",
    "ZERO_INITIALIZED",
)
_SHADING_RATE = ("FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL",)
_COLOR = ("COLOR_ATTACHMENT_OPTIMAL",)
_DEPTH = ("DEPTH_ATTACHMENT_OPTIMAL", "DEPTH_READ_ONLY_OPTIMAL")
_STENCIL = ("STENCIL_ATTACHMENT_OPTIMAL", "STENCIL_READ_ONLY_OPTIMAL")
_BOTH = ("DEPTH_STENCIL_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_READ_ONLY_OPTIMAL")
_WRITES_DEPTH = ("DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL",)
_WRITES_STENCIL = ("DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL",)
_WRITES_ONE = _WRITES_DEPTH + _WRITES_STENCIL
_READS_ONE = ("DEPTH_READ_ONLY_OPTIMAL", "STENCIL_READ_ONLY_OPTIMAL")
_NOT_FOR_TARGETS = (*_FOR_OTHER_USES, "DEPTH_STENCIL_READ_ONLY_OPTIMAL")
_DENSITY_MAP = ("FRAGMENT_DENSITY_MAP_OPTIMAL",)


def _example(row: Any) -> str:
    return one_attachment(f"imageLayout: <$layout / {row.layouts[0]}>")(row)


def _is_in_none_of(layouts: tuple[str, ...], it: Attachment, role: Role | None) -> Outcome:
    if known(it.layout) not in layouts:
        return HOLDS
    what = noun_of(role, it.is_resolve_target)
    problem = f"`imageLayout` is `{it.layout}`, which {what} cannot be in."
    return Broken(problem, f"Move it to `{it.role.layout}`, and name that.", "imageLayout")


@rule("VUID-VkRenderingAttachmentInfo-imageView-06135", *_FOR_OTHER_USES)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06136", *_NOT_FOR_TARGETS)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06137", *_READS_ONE)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06142", "READ_ONLY_OPTIMAL")
# The spec bars this layout twice: also under its older name, `SHADING_RATE_OPTIMAL_NV`.
@rule("VUID-VkRenderingAttachmentInfo-imageView-06138", *_SHADING_RATE)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06139", *_SHADING_RATE)
@rule("VUID-VkRenderingAttachmentInfo-imageView-06143", *_SHADING_RATE)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06144", *_SHADING_RATE)
@rule("VUID-VkRenderingAttachmentInfo-imageView-06140", *_DENSITY_MAP)
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06141", *_DENSITY_MAP)
@rule("VUID-VkRenderingAttachmentInfo-imageView-06145", "PRESENT_SRC")
@target_rule("VUID-VkRenderingAttachmentInfo-imageView-06146", "PRESENT_SRC")
@explained(layouts=lambda row: code(row.layouts, "or"), example=_example)
def layout_suits_any_role(it: Attachment, *layouts: str) -> Outcome:
    """$What is not in $layouts."""
    # These apply even to a target that nothing is resolved into.
    return _is_in_none_of(layouts, it, None)


@rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06090", *_BOTH)
@target_rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06091", *_BOTH)
@rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06096", *_WRITES_ONE)
@target_rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06097", *_WRITES_ONE)
@rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06100", *_DEPTH, *_STENCIL)
@target_rule_for[COLOR]("VUID-VkRenderingInfo-colorAttachmentCount-06101", *_DEPTH, *_STENCIL)
@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06092", *_COLOR)
@target_rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06093", *_COLOR)
@rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-07732", *_STENCIL)
@target_rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-07733", *_STENCIL)
@target_rule_for[DEPTH]("VUID-VkRenderingInfo-pDepthAttachment-06098", *_WRITES_STENCIL)
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06094", *_COLOR)
@target_rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06095", *_COLOR)
@rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-07734", *_DEPTH)
@target_rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-07735", *_DEPTH)
@target_rule_for[STENCIL]("VUID-VkRenderingInfo-pStencilAttachment-06099", *_WRITES_DEPTH)
@explained(layouts=lambda row: code(row.layouts, "or"), example=_example)
def layout_suits_role(it: Attachment, *layouts: str) -> Outcome:
    """$What is not in $layouts."""
    return _is_in_none_of(layouts, it, it.role) if it.is_used else NOT_APPLICABLE


@rule("VUID-VkRenderingAttachmentInfo-imageLayout-parameter")
@target_rule("VUID-VkRenderingAttachmentInfo-resolveImageLayout-parameter")
@explained(attachment=one_attachment("imageLayout: RENDERING_LOCAL_READ"))
def layout_exists(it: Attachment) -> Outcome:
    """The layout of $what belongs to the device's version or extensions.

    device: {apiVersion: <1.4 / 1.3>}
    $attachment
    """
    return shared.available(it.view.image.device, LAYOUTS, (known(it.layout),), "imageLayout")


def allowed_layouts(role: Role, is_resolve_target: bool) -> tuple[str, ...]:
    """All that no row above bars, the usual ones first."""
    sets = target_rule_for if is_resolve_target else rule_for
    barring = (layout_suits_any_role, layout_suits_role)
    rows = [row for row in sets[None].rules + sets[role].rules if row.body in barring]
    barred = {layout for row in rows for layout in row.values}
    layouts = dict.fromkeys((role.layout, "GENERAL", *LAYOUTS.values))
    return tuple(layout for layout in layouts if layout not in barred)
