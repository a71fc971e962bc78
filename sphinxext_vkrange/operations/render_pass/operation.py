"""The `renderPass` and `renderPass2` operations, and the parts of them that code has apart."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ...drawing.shapes import Picture
from ...engine.facts import phrase
from ...engine.operation import Check, Operation, Placement, Stage
from ...engine.rule import RuleSet
from ...engine.state import Access
from ...engine.sync.effects import Effect
from ...schema.given import Given
from ...vulkan.image import Image
from ...vulkan.unknown import is_known, known
from ...words.translation import translatable, translate, translate_count
from ..sync.checks import of_dependency
from ..view.operation import ViewOperation
from ..view.structure import ATTACHMENT
from . import (
    accesses,
    description_rules,
    effects,
    framebuffer_rules,
    instance_rules,
    mask_rules,
    members,
    pictures,
    reference_rules,
    subpass_rules,
)
from .instance_rules import NamedLayout
from .rule_sets import InPass
from .structure import RenderPass

_VIEW = ViewOperation()


def _views(it: RenderPass) -> Stage:
    checks = [
        Check(check.rules, check.subject, each.path, f"`attachments[{each.index}]`: ")
        for each in it.attachments
        for check in next(_VIEW.stages(each.view)).checks
    ]
    return Stage("view", checks, translatable("Each attachment's view"))


def _check(rules: RuleSet[Any], subject: object, path: str) -> Check:
    name = re.sub(r"\.(\d+)", r"[\1]", path)
    return Check(rules, subject, path, f"`{name}`: ")


def _creation(it: RenderPass) -> Stage:
    def checks(first: RuleSet[Any], second: RuleSet[Any], parts: Mapping[str, Any]) -> list[Check]:
        rules = second if it.is_version_2 else first
        return [_check(rules, InPass(it, part), path) for path, part in parts.items()]

    attachments = {each.path: each for each in it.attachments}
    subpasses = {f"subpasses.{each.index}": each for each in it.subpasses}
    references = {use.path: use for each in it.subpasses for use in each.references}
    dependencies = {f"dependencies.{index}": each for index, each in enumerate(it.dependencies)}
    return Stage(
        "render pass",
        [
            Check(subpass_rules.pass_rule_2 if it.is_version_2 else subpass_rules.pass_rule, it),
            *checks(description_rules.rule, description_rules.rule_2, attachments),
            *checks(subpass_rules.rule, subpass_rules.rule_2, subpasses),
            *checks(reference_rules.rule, reference_rules.rule_2, references),
            *checks(subpass_rules.dependency_rule, subpass_rules.dependency_rule_2, dependencies),
        ],
    )


def _of_masks(it: RenderPass) -> Iterator[Check]:
    own = mask_rules.rule_2 if it.is_version_2 else mask_rules.rule
    for index, each in enumerate(it.dependencies):
        for check in (*of_dependency(it.device, each.masks, it.is_version_2), Check(own, each)):
            yield _check(check.rules, check.subject, f"dependencies.{index}")


def _framebuffer(it: RenderPass) -> Stage:
    checks = [Check(framebuffer_rules.rule, it)]
    for each in it.attachments:
        checks.append(_check(framebuffer_rules.attachment_rule, InPass(it, each), each.path))
        of_uses = (framebuffer_rules.VIEW_RULES[use.purpose] for use in it.references_to(each))
        of = each.view.format if is_known(each.view.format) else each.format
        view = replace(each.view, used_as=ATTACHMENT, format=of)
        for rules in dict.fromkeys((framebuffer_rules.view_rule, *of_uses)):
            checks.append(_check(rules, view, each.path))
    return Stage("framebuffer", checks)


def _instance(it: RenderPass) -> Stage:
    checks = [Check(instance_rules.rule, it)]
    rules = instance_rules.layout_rule_2 if it.is_version_2 else instance_rules.layout_rule
    for each in it.attachments:
        named = [
            (each.path, "initialLayout", each.initial_layout),
            *((use.path, "layout", use.layout) for use in it.references_to(each)),
            (each.path, "finalLayout", each.final_layout),
        ]
        for path, member, layout in named:
            checks.append(_check(rules, NamedLayout(each.view, layout, member), path))
    return Stage("instance", checks, translatable("The start of the pass"))


class RenderPassOperation(Operation[RenderPass]):
    verb = "pass"
    may_present = True
    members = members.MEMBERS
    rule_sets = ()
    facts = {}  # noqa: RUF012 - it is never changed

    def __init__(self, key: str, *stages: Callable[[RenderPass], Stage]) -> None:
        self.key, self._stages = key, stages
        self.is_always_pictured = _creation in stages  # So code has one picture for a pass.

    def build(self, given: Given, images: Mapping[str, Image]) -> RenderPass:
        if self.key == "renderPass" and _creation in self._stages:
            members.refuse_second_form(given)
        return members.build(given, images, self.key == "renderPass2")

    def stages(self, subject: RenderPass) -> list[Stage]:
        if subject.phases.start:  # The command that began it has been checked.
            return [Stage("instance", [])]
        return [stage(subject) for stage in self._stages]

    def mask_checks(self, placed: Placement) -> list[Check]:
        return list(_of_masks(placed.subject)) if _creation in self._stages else []

    def accesses(self, subject: RenderPass) -> list[Access]:
        return list(accesses.of_pass(subject)) if _instance in self._stages else []

    def effects(self, subject: RenderPass) -> list[Effect]:
        return list(effects.of_pass(subject)) if _instance in self._stages else []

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
