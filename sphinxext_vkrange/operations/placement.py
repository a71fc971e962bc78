"""Whether a command may be recorded where it stands, and on this device."""

from typing import Any

from ..engine.operation import Placement
from ..engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, RuleSet
from ..schema import values
from ..vulkan.unknown import is_known

RENDERING, RENDER_PASS = "rendering", "renderPass"
_NOUNS = {RENDERING: "a rendering", RENDER_PASS: "a render pass"}


def _read_inside(value: object) -> str:
    written = values.text(value, "`rendering`, `renderPass` or `nothing`")
    if written not in (names := (*_NOUNS, "nothing")):
        raise values.not_among(written, "place for a command", names)
    return written


#: The member that says what a command is recorded in.
INSIDE: dict[str, Any] = {"inside": _read_inside}

_ONE = "image: {}"
_TWO = "images: {a: {}, b: {}}"
_ENDS = "srcImage: a, dstImage: b, "
_TRANSFERS = {
    "copyBufferToImage": (_ONE, ""),
    "copyImageToBuffer": (_ONE, ""),
    "copyImage": (_TWO, _ENDS),
    "blitImage": (_TWO, _ENDS),
    "resolveImage": ("images: {a: {samples: 4}, b: {}}", _ENDS),
}


def _rules(key: str, command: str, images: str = _ONE, members: str = "") -> RuleSet[Placement]:
    return RuleSet(f"vkCmd{command}", key=key, images=images, members=members)


_OUTSIDE_ONLY = {
    **{
        key + form: _rules(key + form, key[0].upper() + key[1:] + form, *example)
        for key, example in _TRANSFERS.items()
        for form in ("", "2")
    },
    "clearColor": _rules("clearColor", "ClearColorImage"),
    "clearDepthStencil": _rules(
        "clearDepthStencil", "ClearDepthStencilImage", "image: {format: D16_UNORM}"
    ),
    RENDERING: _rules(RENDERING, "BeginRendering"),
    **{
        RENDER_PASS + form: _rules(
            RENDER_PASS + form, f"BeginRenderPass{form}", members="subpasses: [{}], "
        )
        for form in ("", "2")
    },
}
_barrier_rule = _rules("barrier", "PipelineBarrier")
_barrier_rule_2 = _barrier_rule.second_form(
    {"vkCmdPipelineBarrier": "vkCmdPipelineBarrier2", "barrier": "barrier2"}
)
#: By the operation's key.
PLACEMENT_RULES = {**_OUTSIDE_ONLY, "barrier": _barrier_rule, "barrier2": _barrier_rule_2}


def _instance(it: Placement) -> str:
    """In words. Empty if the command is not known to be in one."""
    return _NOUNS.get(it.inside, "") if is_known(it.inside) else ""


def stands_outside(it: Placement) -> Outcome:
    """`$key` is recorded outside any render pass or rendering.

    $images
    $key: {${members}inside: <nothing / rendering>}
    """
    if instance := _instance(it):
        problem = f"This command is recorded inside {instance}, where it is not allowed."
        return Broken(problem, "End that first, or move the command before its start.", "inside")
    return HOLDS if is_known(it.inside) and it.inside else NOT_APPLICABLE


def second_form_exists(it: Placement) -> Outcome:
    """The `2` forms of copies, blits and resolves need Vulkan 1.3 or `VK_KHR_copy_commands2`.
    A device that is neither `minimum` nor a profile only gets a note.

    device: {minimum: true, apiVersion: <1.3 / 1.2>}
    image: {}
    copyBufferToImage2: {}
    """
    if not (it.device.is_minimum or it.device.profile):
        return NOT_APPLICABLE
    if it.device.has("1.3") or it.device.has("VK_KHR_copy_commands2"):
        return HOLDS
    fix = "Set `apiVersion` to 1.3, add `VK_KHR_copy_commands2`, or use the first form."
    return Broken("This device lacks the `2` form of the command.", fix, "image")


for _rule in _OUTSIDE_ONLY.values():
    _rule("renderpass")(stands_outside)
for _key in _TRANSFERS:
    _OUTSIDE_ONLY[f"{_key}2"]("VKRANGE-needs-copy-commands2")(second_form_exists)


@_barrier_rule("oldLayout-01181")
def layout_stays(it: Placement) -> Outcome:
    """A barrier inside a render pass or a rendering changes no layout.

    image: {}
    barrier: {inside: rendering, oldLayout: <GENERAL / UNDEFINED>, newLayout: GENERAL}
    """
    if not (instance := _instance(it)):
        return NOT_APPLICABLE
    if it.subject.old_layout == it.subject.new_layout:
        return HOLDS
    problem = f"The barrier changes a layout inside {instance}."
    return Broken(problem, "End that first, or move the barrier before its start.", "newLayout")


@_barrier_rule("srcQueueFamilyIndex-01182")
def owner_stays(it: Placement) -> Outcome:
    """A barrier inside a render pass or a rendering transfers no ownership.

    image: {}
    barrier: {inside: rendering, ownershipTransfer: <false / true>}
    """
    if not (instance := _instance(it)):
        return NOT_APPLICABLE
    if not it.subject.transfers_ownership:
        return HOLDS
    problem = f"The barrier names two queue families inside {instance}."
    return Broken(problem, "Move it outside, or use `IGNORED` for both.", "srcQueueFamilyIndex")


@_barrier_rule("None-09554")
def rendering_allows_barriers(it: Placement) -> Outcome:
    """An image barrier inside a rendering needs `dynamicRenderingLocalRead`.

    device: {features: {dynamicRenderingLocalRead: <true / false>}}
    image: {}
    barrier: {inside: rendering}
    """
    if not _instance(it) or it.inside != RENDERING:
        return NOT_APPLICABLE
    if it.device.feature("dynamicRenderingLocalRead"):
        return HOLDS
    problem = "An image barrier inside a rendering needs `dynamicRenderingLocalRead`, which is off."
    return Broken(problem, "End the rendering first, or turn the feature on.", "inside")
