"""The `rendering` operation."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import Fact, existing_level, phrase
from ...engine.operation import Check, CodeForm, LaterPart, Operation, Stage
from ...engine.state import Access
from ...engine.sync.effects import Effect, SubpassStart
from ...errors import NoSuchValue
from ...schema import values
from ...schema.given import Given
from ...vulkan.formats import Extent
from ...vulkan.image import Image, Mask
from ...vulkan.unknown import if_known, known
from ...words.nouns import counted
from ...words.translation import translatable, translate, translate_count
from ..view.operation import ViewOperation
from . import accesses, agreement_rules, area_rules, extension_rules, members, pictures
from .rule_sets import rule_for, target_rule_for
from .structure import Attachment, Rendering, difference

_VIEW = ViewOperation()


def _largest_area(it: Rendering) -> Extent:
    """The largest render area that fits every attachment and resolve target."""
    if not it.attachments:
        raise NoSuchValue("the rendering has no attachments.")
    used = [each for each in it.with_resolves if each.is_used]
    for attachment in used:
        existing_level(attachment.view.image, attachment.view.range.base_level)
    width, height = (min(known(each.size[axis]) for each in used) for axis in (0, 1))
    return width, height, 1


def _label(attachment: Attachment, it: Rendering) -> str:
    return f"`{attachment.name}`: " if len(it.with_resolves) > 1 else ""


def _view_checks(it: Rendering) -> Iterator[Check]:
    depth, stencil = it.depth, it.stencil
    is_shared = depth and stencil and if_known(lambda: not difference(depth.view, stencil.view))
    for attachment in it.with_resolves:
        if not (is_shared and attachment is stencil):
            for check in next(_VIEW.stages(attachment.view)).checks:
                yield Check(check.rules, check.subject, attachment.path, _label(attachment, it))


class RenderingOperation(Operation[Rendering]):
    key = "rendering"
    verb = "render"
    members = members.MEMBERS
    rule_sets = (
        area_rules.rule,
        agreement_rules.rule,
        extension_rules.rendering_rule,
        *rule_for.values(),
        *target_rule_for.values(),
    )
    facts = {"extent": Fact(_largest_area, values.extent)}  # noqa: RUF012 - it is never changed
    code_form = CodeForm(
        command="vkCmdBeginRendering",
        renamed={
            "pColorAttachments": "colorAttachments",
            "pDepthAttachment": "depthAttachment",
            "pStencilAttachment": "stencilAttachment",
            "resolveImageView": "resolve",
            "resolveImageLayout": "resolve.imageLayout",
        },
        absent_if_null={"VkRenderingAttachmentInfo": "imageView"},
    )

    def build(self, given: Given, images: Mapping[str, Image]) -> Rendering:
        return members.build(given, images)

    def stages(self, subject: Rendering) -> list[Stage]:
        checks = [
            Check(area_rules.rule, subject),
            Check(agreement_rules.rule, subject),
            Check(extension_rules.rendering_rule, subject),
        ]
        for it in subject.with_resolves:
            sets, label = target_rule_for if it.is_resolve_target else rule_for, _label(it, subject)
            checks += (Check(sets[role], it, it.path, label) for role in (None, it.role))
        return [
            Stage("view", list(_view_checks(subject)), translatable("Each attachment's view")),
            Stage(self.key, checks),
        ]

    def accesses(self, subject: Rendering) -> list[Access]:
        layers = accesses.rendered_layers(subject)
        return [each for it in subject.with_resolves for each in accesses.of_attachment(it, layers)]

    def effects(self, subject: Rendering) -> list[Effect]:
        own = (each for it in subject.with_resolves for each in accesses.effects_of(subject, it))
        return [SubpassStart(0), *own]

    def images(self, subject: Rendering) -> list[Image]:
        attached = (it.possible_images or (it.view.image,) for it in subject.with_resolves)
        return list(dict.fromkeys(image for images in attached for image in images))

    def phrases(self, subject: Rendering) -> Iterator[str]:
        (width, height), (x, y) = subject.extent, subject.offset
        yield translate("rendering")
        yield phrase(
            lambda: (
                f"{known(width)}×{known(height)}"
                + (translate(" at ({x}, {y})", x=x, y=y) if known(x) or known(y) else "")
            )
        )
        yield phrase(
            lambda: (
                counted(subject.view_mask.bit_count(), "view")
                if known(subject.view_mask)
                else counted(subject.layer_count, "layer")
            )
        )
        kinds = []
        if colors := len(subject.colors):
            kinds.append(
                translate_count("{count} colour attachment", "{count} colour attachments", colors)
            )
        if subject.depth:
            kinds.append(translate("depth"))
        if subject.stencil:
            kinds.append(translate("stencil"))
        yield " + ".join(kinds) or translate("no attachments")
        if if_known(lambda: any(it.resolve and it.resolve.is_used for it in subject.attachments)):
            yield translate("resolved")

    def pictures(self, subject: Rendering, summary: str) -> list[Picture]:
        return pictures.draw(subject)

    def masks(self, subject: Rendering) -> list[Mask]:
        return [mask for it in subject.with_resolves for mask in it.view.masks]

    def later_parts(self, subject: Rendering) -> list[LaterPart]:
        return [part for it in subject.with_resolves for part in _VIEW.later_parts(it.view)]
