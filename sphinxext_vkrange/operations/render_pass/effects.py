"""A pass for the tracker of hazards: its dependencies, transitions, loads and stores."""

from collections.abc import Iterator

from ...engine.footprint import Footprint
from ...engine.sync.effects import (
    ALL_STAGES,
    BEFORE_THE_PASS,
    NO_BITS,
    WIDEST,
    Dependency,
    DependencyKind,
    Effect,
    Masks,
    Ordering,
    SubpassStart,
    Use,
)
from ...vulkan.unknown import if_known, is_known
from ..rendering import uses
from .accesses import is_written, layouts_of, operations_of, whole_view
from .structure import EXTERNAL, Description, Purpose, RenderPass

_IMPLIED = DependencyKind.IMPLIED
_WRITES = frozenset({"COLOR_ATTACHMENT_WRITE", "DEPTH_STENCIL_ATTACHMENT_WRITE"})
_READS = frozenset(
    {"COLOR_ATTACHMENT_READ", "DEPTH_STENCIL_ATTACHMENT_READ", "INPUT_ATTACHMENT_READ"}
)
#: What the spec supplies where a subpass has no dependency on what is outside the pass.
_IMPLICIT_START = Dependency(Masks(NO_BITS, NO_BITS, ALL_STAGES, _READS | _WRITES), kind=_IMPLIED)
_IMPLICIT_END = Dependency(Masks(ALL_STAGES, _WRITES, NO_BITS, NO_BITS), kind=_IMPLIED)
_ANY = Dependency(WIDEST, is_sure=False, kind=_IMPLIED)
_TESTS_AND_SHADER = frozenset({"EARLY_FRAGMENT_TESTS", "FRAGMENT_SHADER", "LATE_FRAGMENT_TESTS"})
#: What it supplies between two subpasses that have an attachment in read-only layouts.
_BETWEEN_READS = Dependency(
    Masks(_TESTS_AND_SHADER, NO_BITS, _TESTS_AND_SHADER, _READS), kind=_IMPLIED
)
_INPUT = frozenset({"FRAGMENT_SHADER"}), frozenset({"INPUT_ATTACHMENT_READ"})


def _dependencies_into(it: RenderPass, subpass: int) -> list[Dependency]:
    found = []
    for each in it.dependencies:
        if not (is_known(each.src_subpass) and is_known(each.dst_subpass)):
            found.append(_ANY)
        elif each.dst_subpass == subpass != each.src_subpass:
            source = BEFORE_THE_PASS if each.src_subpass == EXTERNAL else each.src_subpass
            dependency = Dependency.of(each.masks, False, DependencyKind.SUBPASS)
            found.append(dependency._replace(subpass=source))
    return found


def _halves(
    it: RenderPass, attachment: Description, phase: int, source: int
) -> Iterator[Dependency]:
    """A transition also follows all that waits for the subpass that it leaves, and comes before
    all that holds back the one that it enters."""
    users = {each.subpass for each in it.references_to(attachment)}
    is_end = phase == len(it.subpasses)
    for subpass in users if source == BEFORE_THE_PASS else (*range(len(it.subpasses)), EXTERNAL):
        for each in _dependencies_into(it, subpass):
            if each.subpass == source:
                masks = each.masks._replace(dst_stages=NO_BITS, dst_accesses=NO_BITS)
                yield each._replace(masks=masks, kind=_IMPLIED)
    for each in _dependencies_into(it, EXTERNAL if is_end else phase):
        if not is_end or each.subpass in users:
            masks = each.masks._replace(src_stages=NO_BITS, src_accesses=NO_BITS)
            yield each._replace(masks=masks, kind=_IMPLIED)


def _is_only_read(it: RenderPass, attachment: Description, subpasses: tuple[int, int]) -> bool:
    own = (each for each in it.references_to(attachment) if each.subpass in subpasses)
    return not any(is_written(each, "DEPTH") or is_written(each, "STENCIL") for each in own)


def _transition(
    it: RenderPass, attachment: Description, phase: int, around: list[Dependency]
) -> Iterator[Ordering]:
    old, new = layouts_of(it, attachment)[phase : phase + 2]
    earlier = [each.subpass for each in it.references_to(attachment) if each.subpass < phase]
    is_end = phase == len(it.subpasses)
    source = earlier[-1] if earlier else BEFORE_THE_PASS
    own = [each for each in around if each.subpass in (None, source)]
    # With a subpass between its two uses, a chain of dependencies orders the transition.
    is_far = bool(earlier) and not is_end and source < phase - 1
    is_unused = is_end and not earlier
    # An extension, which also leaves the view masks unknown, may use what seems unused.
    is_plain = all(is_known(each.view_mask) for each in it.subpasses)
    is_sure = it.are_references_known and (is_plain or not is_unused)
    if is_unused:
        own = [_IMPLICIT_START]
    elif is_far or not own:
        own = around if earlier and not is_end else [_IMPLICIT_END if is_end else _IMPLICIT_START]
    if len(it.subpasses) > 1:
        own = [*own, *_halves(it, attachment, phase, source)]
    if earlier and not is_end and _is_only_read(it, attachment, (source, phase)):
        own.append(_BETWEEN_READS)
    if (is_moved := if_known(lambda: old != new)) is not False:
        member = f"{attachment.path}.{'finalLayout' if is_end else 'initialLayout'}"
        is_moved = is_moved if is_sure else None
        yield Ordering(
            tuple(own), whole_view(it, attachment), is_moved, member, is_simultaneous=True
        )


def _uses(it: RenderPass, attachment: Description, subpass: int, is_end: bool) -> Iterator[Use]:
    """Those at the start of a subpass, or at its end."""
    references = list(it.references_to(attachment))
    if not (own := [each for each in references if each.subpass == subpass]):
        return
    area = uses.area_of(it.offset, it.extent, attachment.size)
    is_first, is_last = subpass == references[0].subpass, subpass == references[-1].subpass
    is_depth = any(each.purpose is Purpose.DEPTH_STENCIL for each in references)
    for footprint, aspect, load, store in operations_of(it, attachment):
        is_color = aspect == "COLOR" and not is_depth
        is_drawn_to = any(is_written(each, aspect) for each in own)
        if is_end and is_drawn_to:
            yield uses.write(
                footprint, area, is_color, "store" if is_last else "draw", store_op=store
            )
        elif not is_end and is_first:
            yield from uses.load(footprint, area, is_color, load, f"{attachment.path}.loadOp")
        # In code it is a draw that reads an input attachment.
        elif not is_end and len(it.phases) > 1 and not is_drawn_to:
            inputs = (each for each in own if each.purpose is Purpose.INPUT)
            yield from (Use(footprint, *_INPUT, "shader", each.path, area) for each in inputs)


def of_pass(it: RenderPass) -> Iterator[Effect]:
    for phase in it.phases:
        for image in (image for each in it.attachments for image in each.possible_images):
            yield Ordering((), Footprint.whole(image), is_transition=None)
        for attachment in it.attachments:
            yield from _uses(it, attachment, phase - 1, is_end=True)
        yield SubpassStart(phase)
        around = _dependencies_into(it, EXTERNAL if phase == len(it.subpasses) else phase)
        yield Ordering(tuple(around))
        for attachment in it.attachments:
            yield from _transition(it, attachment, phase, around)
        for attachment in it.attachments:
            yield from _uses(it, attachment, phase, is_end=False)
