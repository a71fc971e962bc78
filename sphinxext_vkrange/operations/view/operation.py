"""The `view` operation."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.footprint import Footprint
from ...engine.operation import Check, CodeForm, LaterPart, Operation, Stage, image_of
from ...engine.state import Access, Action
from ...engine.sync.effects import Effect, Ordering, Use
from ...schema.given import Given
from ...vulkan.formats import DEPTH_STENCIL
from ...vulkan.image import Image, Mask, ceil_div
from ...vulkan.stages import ACCESS_STAGES, stages_in
from ...vulkan.unknown import if_known, is_known
from ...words.translation import translatable, translate
from ...words.wording import run
from ..range import rules as range_rules
from . import (
    extension_rules,
    facts,
    format_rules,
    layout_rules,
    pictures,
    structure,
    type_rules,
    usage_rules,
)
from .structure import ATTACHMENT, DESCRIPTOR_USAGE, View
from .use_rules import rule as use_rules

_SHADER_STAGES = frozenset(ACCESS_STAGES["SHADER_SAMPLED_READ"])
_ACCESSES = {
    "SAMPLED_IMAGE": frozenset({"SHADER_SAMPLED_READ"}),
    "COMBINED_IMAGE_SAMPLER": frozenset({"SHADER_SAMPLED_READ"}),
    "STORAGE_IMAGE": frozenset({"SHADER_STORAGE_READ", "SHADER_STORAGE_WRITE"}),
    "INPUT_ATTACHMENT": frozenset({"INPUT_ATTACHMENT_READ"}),
}
_CREATION_RULES = (
    type_rules.rule,
    format_rules.rule,
    extension_rules.rule,
    usage_rules.rule,
    range_rules.rule,
)


def _check_direction(view: View, given: Given) -> None:
    if not (direction := if_known(lambda: view.direction)):
        return
    if if_known(lambda: view.is_cube) is False:
        message = f"`direction` needs a `CUBE` or `CUBE_ARRAY` view, but this is `{view.type}`."
        raise given.fault("direction", message)
    layers = 6 if if_known(lambda: view.type == "CUBE") else if_known(lambda: view.layer_count)
    # An incomplete cube is left to the rule that it breaks.
    if layers is not None and direction.cube >= (cubes := max(ceil_div(layers, 6), 1)):
        message = f"`direction` is in cube {direction.cube}, but the view has only"
        raise given.fault("direction", f"{message} {run('cube', 0, cubes)}.")


class ViewOperation(Operation[View]):
    key = "view"
    verb = "view"
    members = structure.MEMBERS
    rule_sets = (*_CREATION_RULES, use_rules, layout_rules.rule)
    facts = facts.FACTS
    code_form = CodeForm(
        "VkImageViewCreateInfo",
        renamed={"conversion": "ycbcrConversion"},
        chained={
            "VkImageViewUsageCreateInfo": "usage",
            "VkSamplerYcbcrConversionInfo": "conversion",
        },
    )

    def build(self, given: Given, images: Mapping[str, Image]) -> View:
        if "viewType" not in given:
            raise given.fault("viewType", "A view needs a `viewType`, such as `2D` or `CUBE`.")
        view = structure.build(given, image_of(given, images))
        has_layout = is_known(view.layout) and view.layout is not None
        if has_layout and is_known(view.used_as) and view.used_as not in DESCRIPTOR_USAGE:
            message = (
                "`imageLayout` is a descriptor's, so it needs a `usedAs` such as `SAMPLED_IMAGE`."
            )
            raise given.fault("imageLayout", message)
        _check_direction(view, given)
        return view

    def stages(self, subject: View) -> Iterator[Stage]:
        yield Stage("view", [Check(rules, subject) for rules in _CREATION_RULES])
        if subject.used_as is not None:
            yield Stage(
                "use",
                [Check(use_rules, subject), Check(layout_rules.rule, subject)],
                translatable("The view's use"),
            )

    def accesses(self, subject: View) -> list[Access]:
        if (used_as := if_known(lambda: subject.used_as)) is None:
            return []
        is_rendered_to = used_as == ATTACHMENT and not if_known(
            lambda: subject.is_rate_or_density_map
        )
        action = Action.WRITE if is_rendered_to or used_as == "STORAGE_IMAGE" else Action.READ
        footprint, rules = Footprint.of_range(subject), layout_rules.current_layout_rule
        allowed = layout_rules.ALLOWED_LAYOUTS.get(used_as, ())
        return [Access(action, footprint, subject.layout, "imageLayout", rules, allowed)]

    def effects(self, subject: View) -> list[Effect]:
        footprint, used_as = Footprint.of_range(subject), if_known(lambda: subject.used_as)
        if used_as == ATTACHMENT:  # Only `rendering` and `renderPass` tell how it is used.
            return [Ordering((), footprint, is_transition=None)]
        if used_as is None:
            return []
        stages = if_known(lambda: subject.stages) or _SHADER_STAGES
        return [Use(footprint, stages_in(stages), _ACCESSES[used_as], "shader", "imageLayout")]

    def images(self, subject: View) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: View) -> Iterator[str]:
        return facts.phrases(subject)

    def caveat(self, subject: View) -> str:
        if if_known(
            lambda: subject.used_as == ATTACHMENT and subject.format.aspects == DEPTH_STENCIL
        ):
            return translate(
                "A depth/stencil attachment ignores `aspectMask`: both aspects are used."
            )
        return ""

    def pictures(self, subject: View, summary: str) -> list[Picture]:
        return pictures.draw(subject, summary)

    def masks(self, subject: View) -> list[Mask]:
        return subject.masks

    def later_parts(self, subject: View) -> list[LaterPart]:
        conversion = "VK_KHR_sampler_ycbcr_conversion"
        return [
            LaterPart("view.usage", subject.own_usage, "1.1", "VK_KHR_maintenance2"),
            LaterPart("ycbcrConversion", subject.has_conversion, "1.1", conversion),
        ]
