"""The layouts that an attachment may name."""

from collections import defaultdict
from functools import cache

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import known
from ...words.wording import code
from .. import shared
from .attachment_rules import ATTACHMENT_INFO, INFO, RULES_FOR, noun_of
from .rule_examples import example
from .structure import COLOR, DEPTH, STENCIL, Attachment, Role

#: With the keys of `RULES_FOR`.
_BARRED: dict[tuple[Role | None, bool], set[str]] = defaultdict(set)


@cache
def allowed_layouts(role: Role, is_resolve_target: bool) -> tuple[str, ...]:
    """All that no rule bars, the usual ones first."""
    barred = _BARRED[None, is_resolve_target] | _BARRED[role, is_resolve_target]
    layouts = dict.fromkeys((role.layout, "GENERAL", *LAYOUTS.values))
    return tuple(layout for layout in layouts if layout not in barred)


def _bar(
    role: Role | None, rule_id: str, layouts: tuple[str, ...], *, is_resolve_target: bool
) -> None:
    what, in_example = noun_of(role, is_resolve_target), role or COLOR

    def check(it: Attachment) -> Outcome:
        # The rules for any role hold even for a target that nothing is resolved into.
        if role and not it.is_used:
            return NOT_APPLICABLE
        if known(it.layout) not in layouts:
            return HOLDS
        problem = f"`imageLayout` is `{it.layout}`, which {what} cannot be in."
        return Broken(problem, f"Move it to `{it.role.layout}`, and name that.", "imageLayout")

    _BARRED[role, is_resolve_target].update(layouts)
    RULES_FOR[role, is_resolve_target].add(
        (INFO if role else ATTACHMENT_INFO) + rule_id,
        check,
        f"{what.capitalize()} is not in {code(layouts, 'or')}.\n\n"
        + example(
            in_example, f"imageLayout: <{in_example.layout} / {layouts[0]}>", "", is_resolve_target
        ),
    )


def _bar_both(
    role: Role | None, of_attachment: str, of_resolve_target: str, layouts: tuple[str, ...]
) -> None:
    _bar(role, of_attachment, layouts, is_resolve_target=False)
    _bar(role, of_resolve_target, layouts, is_resolve_target=True)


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

_bar(None, "imageView-06135", _FOR_OTHER_USES, is_resolve_target=False)
_bar(
    None,
    "imageView-06136",
    (*_FOR_OTHER_USES, "DEPTH_STENCIL_READ_ONLY_OPTIMAL"),
    is_resolve_target=True,
)
_bar(
    None,
    "imageView-06137",
    ("DEPTH_READ_ONLY_OPTIMAL", "STENCIL_READ_ONLY_OPTIMAL"),
    is_resolve_target=True,
)
_bar(None, "imageView-06142", ("READ_ONLY_OPTIMAL",), is_resolve_target=True)
# The spec bars this layout twice: also under its older name, `SHADING_RATE_OPTIMAL_NV`.
_bar_both(None, "imageView-06138", "imageView-06139", _SHADING_RATE)
_bar_both(None, "imageView-06143", "imageView-06144", _SHADING_RATE)
_bar_both(None, "imageView-06140", "imageView-06141", ("FRAGMENT_DENSITY_MAP_OPTIMAL",))
_bar_both(None, "imageView-06145", "imageView-06146", ("PRESENT_SRC",))
_bar_both(COLOR, "colorAttachmentCount-06090", "colorAttachmentCount-06091", _BOTH)
_bar_both(
    COLOR,
    "colorAttachmentCount-06096",
    "colorAttachmentCount-06097",
    _WRITES_DEPTH + _WRITES_STENCIL,
)
_bar_both(COLOR, "colorAttachmentCount-06100", "colorAttachmentCount-06101", _DEPTH + _STENCIL)
_bar_both(DEPTH, "pDepthAttachment-06092", "pDepthAttachment-06093", _COLOR)
_bar_both(DEPTH, "pDepthAttachment-07732", "pDepthAttachment-07733", _STENCIL)
_bar(DEPTH, "pDepthAttachment-06098", _WRITES_STENCIL, is_resolve_target=True)
_bar_both(STENCIL, "pStencilAttachment-06094", "pStencilAttachment-06095", _COLOR)
_bar_both(STENCIL, "pStencilAttachment-07734", "pStencilAttachment-07735", _DEPTH)
_bar(STENCIL, "pStencilAttachment-06099", _WRITES_DEPTH, is_resolve_target=True)


def _layout_exists(it: Attachment) -> Outcome:
    return shared.available(it.view.image.device, LAYOUTS, (known(it.layout),), "imageLayout")


for _is_target, _member in ((False, "imageLayout"), (True, "resolveImageLayout")):
    RULES_FOR[None, _is_target].add(
        f"{ATTACHMENT_INFO}{_member}-parameter",
        _layout_exists,
        f"The layout of {noun_of(None, _is_target)} belongs to the device's version or extensions."
        "\n\ndevice: {apiVersion: <1.4 / 1.3>}\n"
        + example(COLOR, "imageLayout: RENDERING_LOCAL_READ", "", _is_target),
    )
