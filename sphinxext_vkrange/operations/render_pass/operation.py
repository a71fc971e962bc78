"""The `renderPass` and `renderPass2` operations, and the parts of them that code has apart."""

from collections.abc import Callable, Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import phrase
from ...engine.operation import Check, Operation, Stage
from ...engine.state import Access
from ...schema.given import Given
from ...vulkan.image import Image
from ...vulkan.unknown import known
from ...words.translation import translate, translate_count
from ..view.operation import ViewOperation
from . import accesses, members, pictures
from .structure import RenderPass

_VIEW = ViewOperation()


def _views(it: RenderPass) -> Stage:
    checks = [
        Check(check.rules, check.subject, each.path, f"`attachments[{each.index}]`: ")
        for each in it.attachments
        for check in next(_VIEW.stages(each.view)).checks
    ]
    return Stage("view", checks, "Each attachment's view")


def _creation(it: RenderPass) -> Stage:
    return Stage("render pass", [])


def _framebuffer(it: RenderPass) -> Stage:
    return Stage("framebuffer", [])


def _instance(it: RenderPass) -> Stage:
    return Stage("instance", [], "The start of the pass")


class RenderPassOperation(Operation[RenderPass]):
    verb = "pass"
    members = members.MEMBERS
    rule_sets = ()
    facts = {}  # noqa: RUF012 - it is never changed

    def __init__(self, key: str, *stages: Callable[[RenderPass], Stage]) -> None:
        self.key, self._stages = key, stages
        self.is_always_pictured = _creation in stages  # So code has one picture for a pass.

    def build(self, given: Given, images: Mapping[str, Image]) -> RenderPass:
        return members.build(given, images, self.key == "renderPass2")

    def stages(self, subject: RenderPass) -> list[Stage]:
        if subject.phases.start:  # The command that began it has been checked.
            return [Stage("instance", [])]
        return [stage(subject) for stage in self._stages]

    def accesses(self, subject: RenderPass) -> list[Access]:
        return list(accesses.of_pass(subject)) if _instance in self._stages else []

    def images(self, subject: RenderPass) -> list[Image]:
        attached = (it.possible_images or (it.view.image,) for it in subject.attachments)
        return list(dict.fromkeys(image for images in attached for image in images))

    def phrases(self, subject: RenderPass) -> Iterator[str]:
        attachments, subpasses = len(subject.attachments), len(subject.subpasses)
        is_framebuffer = self._stages == (_framebuffer,)
        yield translate("framebuffer") if is_framebuffer else translate("render pass")
        yield phrase(lambda: "×".join(str(known(side)) for side in subject.size))
        yield translate_count("{count} attachment", "{count} attachments", attachments)
        yield translate_count("{count} subpass", "{count} subpasses", subpasses)

    def pictures(self, subject: RenderPass, summary: str) -> list[Picture]:
        return pictures.draw(subject, summary) if self.is_always_pictured else []

    def verb_of(self, subject: RenderPass) -> str:
        if len(subject.phases) > 1:
            return self.verb
        phase = subject.phases.start
        return "end" if phase == len(subject.subpasses) else "next" if phase else "begin"


_KEYS = ("renderPass", "renderPass2")
RENDER_PASSES = [
    RenderPassOperation(key, _views, _creation, _framebuffer, _instance) for key in _KEYS
]
#: Code has each part checked where it is made. Each list has the first form, and then the second.
CREATIONS = [RenderPassOperation(key, _creation) for key in _KEYS]
FRAMEBUFFERS = [RenderPassOperation(key, _framebuffer) for key in _KEYS]
INSTANCES = [RenderPassOperation(key, _instance) for key in _KEYS]
