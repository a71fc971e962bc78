"""The stages that a dependency may name for a subpass."""

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ...vulkan.stages import ALL_COMMANDS, FRAMEBUFFER_SPACE, GRAPHICS
from ..sync.place_rules import only_has
from .rule_sets import with_second_form
from .structure import EXTERNAL, SubpassDependency

rule, rule_2 = with_second_form(RuleSet[SubpassDependency]("VkSubpassDependency"))


@rule("VUID-VkRenderPassCreateInfo-pDependencies-00837", "src", first_form_only=True)
@rule("VUID-VkRenderPassCreateInfo-pDependencies-00838", "dst", first_form_only=True)
@rule_2("VUID-VkRenderPassCreateInfo-pDependencies-03054", "src")
@rule_2("VUID-VkRenderPassCreateInfo-pDependencies-03055", "dst")
def subpass_has_the_stages(it: SubpassDependency, side: str) -> Outcome:
    """Unless `${side}Subpass` is `EXTERNAL`, `${side}StageMask` has only graphics stages or
    `ALL_COMMANDS`.

    image: {}
    renderPass:
      subpasses: [{}]
      dependencies: [{${side}Subpass: 0, ${side}StageMask: <FRAGMENT_SHADER / TRANSFER>}]
    """
    is_source = side == "src"
    if (it.src_subpass if is_source else it.dst_subpass) == EXTERNAL:
        return NOT_APPLICABLE
    return only_has(
        GRAPHICS | {ALL_COMMANDS},
        {f"{side}StageMask": it.masks.src_stages if is_source else it.masks.dst_stages},
        f"`{side}Subpass` is a subpass, which runs only graphics stages",
        "Name the stage in which the subpass uses the attachment.",
    )


def _waits_for_own_fragments(it: SubpassDependency) -> bool:
    is_to_itself = it.src_subpass == it.dst_subpass
    return is_to_itself and not it.masks.src_stages.isdisjoint(FRAMEBUFFER_SPACE)


@rule("srcSubpass-06809", first_form_only=True)
@rule_2("srcSubpass-06810")
def subpass_stays_in_the_framebuffer(it: SubpassDependency) -> Outcome:
    """A dependency of a subpass on itself that waits for a stage that works on fragments holds
    back only such stages.

    image: {}
    renderPass:
      subpasses: [{}]
      dependencies:
        - {srcSubpass: 0, srcStageMask: FRAGMENT_SHADER, dependencyFlags: BY_REGION,
           dstSubpass: 0, dstStageMask: <FRAGMENT_SHADER / VERTEX_SHADER>}
    """
    if not _waits_for_own_fragments(it):
        return NOT_APPLICABLE
    reason = "within a subpass only the stages that work on fragments can wait for one of them"
    fix = "Take it out of the mask, or use two subpasses."
    return only_has(FRAMEBUFFER_SPACE, {"dstStageMask": it.masks.dst_stages}, reason, fix)


@rule("srcSubpass-02243", first_form_only=True)
@rule_2("srcSubpass-02245")
def subpass_waits_by_region(it: SubpassDependency) -> Outcome:
    """A dependency of a subpass on itself, between stages that work on fragments, is `BY_REGION`.

    image: {}
    renderPass:
      subpasses: [{}]
      dependencies:
        - {srcSubpass: 0, srcStageMask: FRAGMENT_SHADER, dependencyFlags: <BY_REGION / 0>,
           dstSubpass: 0, dstStageMask: FRAGMENT_SHADER}
    """
    if not _waits_for_own_fragments(it) or it.masks.dst_stages.isdisjoint(FRAMEBUFFER_SPACE):
        return NOT_APPLICABLE
    if "BY_REGION" in it.flags:
        return HOLDS
    problem = "The subpass waits for all of its own fragments, not only for those at one place."
    return Broken(problem, "Add `BY_REGION` to `dependencyFlags`.", "dependencyFlags")
