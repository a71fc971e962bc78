"""What a rendering reads and writes, and the layouts that it needs."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...engine.current_layout import Attempt, is_in_layout
from ...engine.footprint import Footprint
from ...engine.rule import Outcome, explained
from ...engine.state import Access, Action
from ...engine.sync.effects import Effect, Ordering
from ...vulkan.image import Image
from ...vulkan.layouts import generic_layout
from ...vulkan.unknown import Undecided, if_known, is_known, or_unknown, unknown
from ..view.structure import View
from . import uses
from .layout_rules import allowed_layouts
from .rule_sets import (
    layout_rule_for,
    one_attachment,
    target_layout_rule_for,
)
from .structure import COLOR, DEPTH, STENCIL, Attachment, Rendering


@layout_rule_for[COLOR]("VUID-vkCmdBeginRendering-pRenderingInfo-09592")
@target_layout_rule_for[COLOR]("VUID-vkCmdBeginRendering-pRenderingInfo-09593")
@layout_rule_for[DEPTH]("VUID-vkCmdBeginRendering-pRenderingInfo-09588")
@target_layout_rule_for[DEPTH]("VUID-vkCmdBeginRendering-pRenderingInfo-09589")
@layout_rule_for[STENCIL]("VUID-vkCmdBeginRendering-pRenderingInfo-09590")
@target_layout_rule_for[STENCIL]("VUID-vkCmdBeginRendering-pRenderingInfo-09591")
@explained(example=one_attachment("imageLayout: $layout", "currentLayout: <$layout / UNDEFINED>"))
def layout_is_current(attempt: Attempt) -> Outcome:
    """$What is in the layout that it names. Unlike a render pass object, `rendering` moves nothing
    to another layout."""
    return is_in_layout(attempt)


def rendered_layers(it: Rendering) -> list[tuple[int, int]]:
    """Runs of a view's layers, each as the first and a count."""
    if not is_known(it.view_mask):  # Then the first layer and the count are unknown too.
        return [(it.view_mask, it.view_mask)]
    if it.view_mask == 0:
        return [(0, it.layer_count)]
    lowest_bit_first = f"{it.view_mask:b}"[::-1]
    return [(ones.start(), len(ones[0])) for ones in re.finditer("1+", lowest_bit_first)]


def _in_its_aspect(attachment: Attachment) -> View:
    """Depth and stencil attachments each use their own aspect, whatever `aspectMask` says."""
    view = attachment.view
    if attachment.role is COLOR:
        return view
    return replace(view, range=replace(view.range, aspects=frozenset({attachment.role.aspect})))


def _part_of(view: View, first: int, length: int) -> Footprint:
    base = view.range.base_layer + first
    return Footprint.of_range(
        replace(view, range=replace(view.range, base_layer=base, layer_count=length))
    )


def _possible_write(image: Image, missing: str) -> Access:
    anywhere = (unknown(missing), unknown(missing))
    return Access(Action.WRITE, Footprint.of(image, unknown(missing), anywhere, anywhere))


def _is_read_only(attachment: Attachment) -> bool:
    role, layout = attachment.role, attachment.layout
    if role is COLOR or not is_known(layout):
        return False
    return generic_layout(layout, role.aspect) == "READ_ONLY_OPTIMAL"


def of_attachment(attachment: Attachment, layers: list[tuple[int, int]]) -> Iterator[Access]:
    try:
        if not attachment.is_used:
            return
    except Undecided as undecided:
        for image in attachment.possible_images or (attachment.view.image,):
            yield _possible_write(image, undecided.missing)
        return
    for image in attachment.possible_images:
        yield _possible_write(image, f"{attachment.path}.image")
    view = _in_its_aspect(attachment)
    whole, in_view = Footprint.of_range(view), or_unknown(lambda: view.layer_count)
    if is_known(in_view) and (in_view == 1 or if_known(lambda: layers == [(0, in_view)])):
        footprints = [whole]
    else:
        footprints = [_part_of(view, *run) for run in layers]
    action = Action.READ if _is_read_only(attachment) else Action.WRITE
    if action is Action.WRITE and is_known(attachment.load_op) and attachment.load_op == "LOAD":
        yield from (Access(Action.READ, footprint) for footprint in footprints)
    discards = if_known(lambda: attachment.store_op == "DONT_CARE")
    rules = target_layout_rule_for if attachment.is_resolve_target else layout_rule_for
    yield Access(
        action,
        footprints[0],
        attachment.layout,
        f"{attachment.path}.imageLayout",
        rules[attachment.role],
        allowed_layouts(attachment.role, attachment.is_resolve_target),
        whole_view=whole,
        discards=discards,
    )
    yield from (Access(action, footprint, discards=discards) for footprint in footprints[1:])
    if action is Action.READ and discards:  # It throws the contents away even so.
        yield from (Access(Action.WRITE, footprint, discards=True) for footprint in footprints)


def effects_of(it: Rendering, attachment: Attachment) -> Iterator[Effect]:
    view, member = _in_its_aspect(attachment), f"{attachment.path}.loadOp"
    is_used = if_known(lambda: attachment.is_used)
    for image in attachment.possible_images or ([view.image] if is_used is None else []):
        yield Ordering((), Footprint.whole(image), is_transition=None)
    area, is_color = uses.area_of(it.offset, it.extent, attachment.size), attachment.role is COLOR
    for footprint in [_part_of(view, *run) for run in rendered_layers(it)] if is_used else ():
        if attachment.is_resolve_target:  # Depth is resolved in the stage of colour, too.
            yield uses.write(footprint, area, True, "resolve", attachment.path)
            continue
        yield from uses.load(footprint, area, is_color, attachment.load_op, member)
        if not _is_read_only(attachment):
            yield uses.write(footprint, area, is_color, "store", store_op=attachment.store_op)
