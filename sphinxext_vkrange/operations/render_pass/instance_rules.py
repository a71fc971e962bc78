"""The start of a render pass: its area, its clear values, and its layouts against the usages."""

from typing import Any, NamedTuple

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Holds, Outcome, RuleSet, explained
from ...vulkan.formats import SIDES
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import known
from ...words.translation import translatable
from ...words.wording import code, either, join
from .. import shared
from ..view.structure import View
from .description_rules import is_loaded_with
from .rule_sets import (
    FEEDBACK_LOOP,
    ONE_ALONE,
    READS_BOTH,
    SHADER_READS,
    WRITES_BOTH,
    WRITES_COLOR,
    WRITES_DEPTH,
    WRITES_STENCIL,
    a_pass,
)
from .structure import RenderPass


class NamedLayout(NamedTuple):
    """A layout that the pass puts a view in, and the member that names it."""

    view: View
    layout: str
    member: str


rule = RuleSet[RenderPass]("VkRenderPassBeginInfo")
layout_rule = RuleSet[NamedLayout]("vkCmdBeginRenderPass", key="renderPass")
layout_rule_2 = RuleSet[NamedLayout]("vkCmdBeginRenderPass2", key="renderPass2")

_DEPTH = ("DEPTH_STENCIL_ATTACHMENT",)
_RENDERED, _READ = ("COLOR_ATTACHMENT", *_DEPTH), ("SAMPLED", "INPUT_ATTACHMENT")
_OF_BOTH = (WRITES_BOTH, READS_BOTH, WRITES_DEPTH, WRITES_STENCIL)


@rule("clearValueCount-00902")
@explained(example=a_pass("loadOp: CLEAR", "", "format: R8_UNORM", "clearValueCount: <1 / 0>"))
def has_clear_values(it: RenderPass) -> Outcome:
    """There is a clear value at the index of each attachment that is cleared."""
    for each in reversed(it.attachments):
        if each.index >= it.clear_value_count and any(
            is_loaded_with(each, member, "CLEAR") for member in ("loadOp", "stencilLoadOp")
        ):
            return Broken(
                f"Attachment {each.index} is cleared, "
                f"but `clearValueCount` is {it.clear_value_count}.",
                f"Make it {each.index + 1}: the values go by the attachments' indexes.",
                "clearValueCount",
            )
    return HOLDS


_AXIS = {"side": lambda row: SIDES[row.axis], "coordinate": lambda row: "xy"[row.axis]}


@rule("None-08996", 0)
@rule("None-08997", 1)
@explained(
    **_AXIS,
    example=lambda row: a_pass(more=f"renderArea: {{extent: {{{SIDES[row.axis]}: <8 / 0>}}}}")(row),
)
def area_is_not_empty(it: RenderPass, axis: int) -> Outcome:
    """The render area's $side is not 0."""
    return shared.positive(it.extent[axis], f"renderArea.extent.{SIDES[axis]}")


@rule("pNext-02850", 0)
@rule("pNext-02851", 1)
@explained(**_AXIS)
def area_is_not_negative(it: RenderPass, axis: int) -> Outcome:
    """The render area does not start at a negative $coordinate.

    image: {}
    renderPass: {subpasses: [{}], renderArea: {offset: {$coordinate: <0 / -1>}}}
    """
    return shared.area_is_not_negative(it.offset[axis], axis)


@rule("pNext-02852", 0)
@rule("pNext-02853", 1)
@explained(**_AXIS)
def area_fits_framebuffer(it: RenderPass, axis: int) -> Outcome:
    """The render area ends within the framebuffer's $side.

    image: {extent: 64x64}
    renderPass:
      attachments: [{}]
      subpasses: [{}]
      renderArea: {offset: {$coordinate: <32 / 33>}, extent: 32x32}
    """
    start, length, side = it.offset[axis], it.extent[axis], SIDES[axis]
    if (length if start == 0 else start + length) <= it.size[axis]:
        return Holds(
            translatable(
                "The render area is within the framebuffer's {side}.", side=translatable(side)
            )
        )
    return Broken(
        f"{shared.reach_of_area(start, length, axis)}, but the framebuffer's is {it.size[axis]}.",
        f"Keep the area within {it.size[0]}×{it.size[1]}.",
        "renderArea",
    )


def _usage_example(row: Any) -> str:
    layout, usage = row.layouts[0], ", ".join(each[0] for each in row.needs)
    if layout == FEEDBACK_LOOP:  # Its two rules each need the other's usages.
        usage = "COLOR_ATTACHMENT, SAMPLED, ATTACHMENT_FEEDBACK_LOOP"
    of = "D16_UNORM" if "DEPTH" in layout else "R8_UNORM"
    return (
        shared.device_with(shared.extension_for(LAYOUTS.providers(layout)))
        + f"image: {{format: {of}, usage: [STORAGE<, {usage} / >]}}\n{row.key}:\n"
        + f"  attachments: [{{initialLayout: GENERAL, finalLayout: {layout}}}]\n  subpasses: [{{}}]"
    )


@layout_rule("initialLayout-00895", (WRITES_COLOR,), ("COLOR_ATTACHMENT",))
@layout_rule_2("initialLayout-03094", (WRITES_COLOR,), ("COLOR_ATTACHMENT",))
@layout_rule("initialLayout-01758", _OF_BOTH, _DEPTH)
@layout_rule_2("initialLayout-03096", _OF_BOTH, _DEPTH)
@layout_rule("initialLayout-02842", ONE_ALONE, _DEPTH)
@layout_rule_2("initialLayout-02844", ONE_ALONE, _DEPTH)
@layout_rule("initialLayout-00897", (SHADER_READS,), _READ)
@layout_rule_2("initialLayout-03097", (SHADER_READS,), _READ)
@layout_rule("initialLayout-00898", ("TRANSFER_SRC_OPTIMAL",), ("TRANSFER_SRC",))
@layout_rule_2("initialLayout-03098", ("TRANSFER_SRC_OPTIMAL",), ("TRANSFER_SRC",))
@layout_rule("initialLayout-00899", ("TRANSFER_DST_OPTIMAL",), ("TRANSFER_DST",))
@layout_rule_2("initialLayout-03099", ("TRANSFER_DST_OPTIMAL",), ("TRANSFER_DST",))
@layout_rule("initialLayout-07000", (FEEDBACK_LOOP,), _RENDERED, _READ)
@layout_rule_2("initialLayout-07002", (FEEDBACK_LOOP,), _RENDERED, _READ)
@layout_rule("initialLayout-07001", (FEEDBACK_LOOP,), ("ATTACHMENT_FEEDBACK_LOOP",))
@layout_rule_2("initialLayout-07003", (FEEDBACK_LOOP,), ("ATTACHMENT_FEEDBACK_LOOP",))
@explained(
    named=lambda row: code(row.layouts, "or"),
    usages=lambda row: join([either(each) for each in row.needs], "and also"),
    example=_usage_example,
)
def layout_suits_usage(
    it: NamedLayout, layouts: tuple[str, ...], *needs: tuple[str, ...]
) -> Outcome:
    """An attachment that a render pass has in $named has the usage $usages."""
    if known(it.layout) not in layouts:
        return NOT_APPLICABLE
    for wanted in needs:
        outcome = shared.has_usage(
            it.view.usage,
            wanted,
            translatable("the layout `{layout}`", layout=it.layout),
            it.member,
        )
        if isinstance(outcome, Broken):
            break
    return outcome


@layout_rule("initialLayout-09537")
@layout_rule_2("initialLayout-09538")
def local_read_has_its_usages(it: NamedLayout) -> Outcome:
    """The local read layout is for a storage image, or an input attachment that is rendered to.

    image: {usage: [COLOR_ATTACHMENT, <INPUT_ATTACHMENT / SAMPLED>]}
    $key:
      attachments: [{initialLayout: GENERAL, finalLayout: RENDERING_LOCAL_READ}]
      subpasses: [{}]
    """
    if known(it.layout) != "RENDERING_LOCAL_READ":
        return NOT_APPLICABLE
    return shared.allows_local_read(it.view.usage, it.member)
