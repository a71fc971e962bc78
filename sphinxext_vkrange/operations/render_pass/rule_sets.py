"""What the rules of a render pass run on, and the examples that they share."""

from collections.abc import Callable
from string import Template
from typing import Any, Generic, NamedTuple, TypeVar

from ...engine.rule import RuleSet, Subject
from ...vulkan.unknown import known
from ...words.translation import translatable
from .structure import Description, Purpose, Reference, RenderPass

Part = TypeVar("Part")

_PAGES = (
    "renderPass",
    "VkAttachmentDescription",
    "VkAttachmentReference",
    "VkSubpassDescription",
    "VkSubpassDependency",
    "VkRenderPassCreateInfo",
    "vkCmdBeginRenderPass",
)
NOUNS = {
    Purpose.INPUT: translatable("an input attachment"),
    Purpose.COLOR: translatable("a colour attachment"),
    Purpose.RESOLVE: translatable("a resolve attachment"),
    Purpose.DEPTH_STENCIL: translatable("a depth/stencil attachment"),
}

DEPTH_ALONE = ("DEPTH_ATTACHMENT_OPTIMAL", "DEPTH_READ_ONLY_OPTIMAL")
STENCIL_ALONE = ("STENCIL_ATTACHMENT_OPTIMAL", "STENCIL_READ_ONLY_OPTIMAL")
ONE_ALONE = DEPTH_ALONE + STENCIL_ALONE
WRITES_BOTH, READS_BOTH = "DEPTH_STENCIL_ATTACHMENT_OPTIMAL", "DEPTH_STENCIL_READ_ONLY_OPTIMAL"
WRITES_DEPTH = "DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL"
WRITES_STENCIL = "DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL"
WRITES_COLOR, SHADER_READS = "COLOR_ATTACHMENT_OPTIMAL", "SHADER_READ_ONLY_OPTIMAL"
FEEDBACK_LOOP = "ATTACHMENT_FEEDBACK_LOOP_OPTIMAL"


class InPass(NamedTuple, Generic[Part]):
    """An attachment, a subpass, a reference or a dependency, with the pass that has it."""

    render_pass: RenderPass
    part: Part


def with_second_form(rules: RuleSet[Subject]) -> tuple[RuleSet[Subject], RuleSet[Subject]]:
    return rules, rules.second_form({page: f"{page}2" for page in _PAGES})


def described(reference: Reference) -> Description | None:
    """None if it is `UNUSED`, or past the last attachment."""
    known(reference.attachment)
    return reference.description


def a_pass(
    attachment: str = "", subpass: str = "", image: str = "", more: str = ""
) -> Callable[[Any], str]:
    """An example with one attachment and one subpass. The members may have words of the row."""
    if not image and Purpose.DEPTH_STENCIL.value in subpass:
        image = "format: D16_UNORM"
    lines = (
        f"image: {{{image}}}",
        "renderPass:",
        f"  attachments: [{{{attachment}}}]",
        f"  subpasses: [{{{subpass}}}]",
        more and f"  {more}",
    )
    return lambda row: Template("\n".join(filter(None, lines))).substitute(vars(row))


def used_for(purpose: Purpose, members: str = "") -> str:
    """A subpass's members, for an example that has attachment 0 for this purpose."""
    reference = "{" + ", ".join(filter(None, ("attachment: 0", members))) + "}"
    if purpose is Purpose.DEPTH_STENCIL:
        return f"{purpose.value}: {reference}"
    source = "colorAttachments: [{attachment: unknown}], " if purpose is Purpose.RESOLVE else ""
    return f"{source}{purpose.value}: [{reference}]"
