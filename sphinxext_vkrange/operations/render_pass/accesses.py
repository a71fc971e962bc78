"""What a render pass does to each attachment: its layouts, its load and its store."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.footprint import Footprint
from ...engine.rule import Outcome, RuleSet
from ...engine.state import Access, Action
from ...vulkan.formats import DEPTH_STENCIL
from ...vulkan.layouts import generic_layout
from ...vulkan.unknown import if_known, is_known, unknown
from .structure import Description, Purpose, Reference, RenderPass

rule = RuleSet[Attempt]("vkCmdBeginRenderPass")
rule_2 = RuleSet[Attempt]("vkCmdBeginRenderPass2")


@rule("initialLayout-00900", key="renderPass")
@rule_2("initialLayout-03100", key="renderPass2")
def initial_layout_is_current(attempt: Attempt) -> Outcome:
    """When a render pass begins, each attachment is in its `initialLayout`, unless that is
    `UNDEFINED`.

    image: {currentLayout: <GENERAL / TRANSFER_DST_OPTIMAL>}
    $key:
      attachments: [{initialLayout: GENERAL, finalLayout: GENERAL}]
      subpasses: [{colorAttachments: [{attachment: 0, layout: GENERAL}]}]
    """
    return is_in_layout(attempt)


class Operations(NamedTuple):
    """The load and the store of some aspects of an attachment."""

    footprint: Footprint
    aspect: str
    load: str
    store: str


def whole_view(it: RenderPass, attachment: Description) -> Footprint:
    """A framebuffer has both depth and stencil, whatever the view's `aspectMask` says."""
    view = attachment.view
    if if_known(lambda: view.range.aspects.isdisjoint(DEPTH_STENCIL)):
        return Footprint.of_range(view)
    aspects = view.image.format.aspects
    if not is_known(aspects):  # What the pass has it for tells what it has.
        purposes = {each.purpose for each in it.references_to(attachment)}
        if Purpose.DEPTH_STENCIL in purposes or is_known(view.range.aspects):
            aspects = DEPTH_STENCIL
        elif not purposes.isdisjoint((Purpose.COLOR, Purpose.RESOLVE)):
            aspects = frozenset({"COLOR"})
    return Footprint.of_range(replace(view, range=replace(view.range, aspects=aspects)))


def operations_of(it: RenderPass, attachment: Description) -> Iterator[Operations]:
    whole, view = whole_view(it, attachment), attachment.view
    if not if_known(lambda: it.layers == view.layer_count or view.layer_count == 1):
        has_views = if_known(lambda: any(each.view_mask for each in it.subpasses)) is not False
        count = unknown("viewMask") if has_views else it.layers
        drawn = Footprint.of_range(replace(view, range=replace(view.range, layer_count=count)))
        whole = whole._replace(layers=drawn.layers)
    if others := tuple(aspect for aspect in whole.aspects if aspect != "STENCIL"):
        main = "DEPTH" if others == ("DEPTH",) else "COLOR"
        yield Operations(
            whole._replace(aspects=others), main, attachment.load_op, attachment.store_op
        )
    if "STENCIL" in whole.aspects and is_known(view.image.format):
        stencil = whole._replace(aspects=("STENCIL",))
        yield Operations(
            stencil, "STENCIL", attachment.stencil_load_op, attachment.stencil_store_op
        )


def layouts_of(it: RenderPass, attachment: Description) -> list[str]:
    """Its layout before the pass, in each subpass, and after the pass."""
    layouts = [attachment.initial_layout]
    for subpass in it.subpasses:
        own = [each.layout for each in subpass.references if each.description is attachment]
        may_be_used = not all(is_known(each.attachment) for each in subpass.references)
        layouts.append(own[0] if own else unknown("attachment") if may_be_used else layouts[-1])
    return [*layouts, attachment.final_layout]


def is_written(reference: Reference, aspect: str) -> bool:
    if reference.purpose is not Purpose.DEPTH_STENCIL or not is_known(reference.layout):
        return reference.purpose is not Purpose.INPUT
    return generic_layout(reference.layout, aspect) != "READ_ONLY_OPTIMAL"


def _transition(it: RenderPass, attachment: Description, phase: int) -> Iterator[Access]:
    old, new = layouts_of(it, attachment)[phase : phase + 2]
    access = Access(Action.TRANSITION, whole_view(it, attachment), old, new_layout=new)
    if phase == 0 and not if_known(lambda: old == new == "UNDEFINED"):
        member = f"{attachment.path}.initialLayout"
        yield access._replace(member=member, rules=rule_2 if it.is_version_2 else rule)
    elif not if_known(lambda: old == new):
        yield access


def _uses(it: RenderPass, attachment: Description, phase: int) -> Iterator[Access]:
    references = list(it.references_to(attachment))
    if not (own := [each for each in references if each.subpass == phase]):
        return
    is_first, is_last = phase == references[0].subpass, phase == references[-1].subpass
    for footprint, aspect, load, store in operations_of(it, attachment):
        is_cleared = is_first and if_known(lambda: load == "CLEAR") is not False  # noqa: B023
        is_loaded = is_first and is_known(load) and load == "LOAD"
        is_input = any(each.purpose is Purpose.INPUT for each in own)
        if is_loaded or (is_input and not is_cleared):
            yield Access(Action.READ, footprint)
        discards = (store == "DONT_CARE" if is_known(store) else None) if is_last else False
        if is_cleared or discards or any(is_written(each, aspect) for each in own):
            yield Access(Action.WRITE, footprint, discards=discards)


def of_pass(it: RenderPass) -> Iterator[Access]:
    for phase in it.phases:
        for attachment in it.attachments:
            for image in attachment.possible_images:
                yield Access(Action.FORGET, Footprint.whole(image))
            yield from _transition(it, attachment, phase)
        for attachment in it.attachments:
            yield from _uses(it, attachment, phase)
            if not it.are_references_known and phase == 0:
                yield Access(Action.WRITE, whole_view(it, attachment), discards=None)
