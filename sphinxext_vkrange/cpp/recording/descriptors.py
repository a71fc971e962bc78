"""Descriptor writes, the sets that are bound, and the draws that use them."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from typing import NamedTuple

from ...readers.drafts import ONLY_IMAGE
from ...schema.members import Members
from ...vulkan.registry import DESCRIPTOR_TYPES, SHADER_STAGES
from ...vulkan.stages import stages_in
from ...vulkan.structures import STRUCTURES
from ...vulkan.unknown import Unknown
from ..parts import CodeError, Location, Locations
from ..values.model import HIDDEN, Struct, Value, identity_of, is_null
from ..values.vocabulary import COMPUTE, GRAPHICS
from . import arguments
from .events import Record
from .export import CHECKED_STRUCTURES, unknown_members
from .handles import CommandBuffer, Descriptor, DescriptorSet, Holder, SetLayout, ViewHandle
from .trace import Trace
from .typed import typed

_VIEW = CHECKED_STRUCTURES["ImageViewCreateInfo"]
_OF_IMAGES = ("SAMPLED_IMAGE", "COMBINED_IMAGE_SAMPLER", "STORAGE_IMAGE", "INPUT_ATTACHMENT")
_STAGES_AT = {
    COMPUTE: frozenset({"COMPUTE_SHADER"}),
    GRAPHICS: stages_in(frozenset({"PRE_RASTERIZATION_SHADERS", "FRAGMENT_SHADER"})),
}
_LAYOUT = STRUCTURES["VkDescriptorImageInfo"][-1]


class _SetIndex(NamedTuple):
    """The key under which a command buffer has a bound set."""

    bind_point: int
    number: int


def set_layout(trace: Trace, info: Struct) -> Value:
    store, made = trace.store, trace.make(SetLayout)
    names = ("pBindings", "bindingCount", "VkDescriptorSetLayoutBinding")
    for each in arguments.structures(store, info, *names) or ():
        binding, flags = store.member(each, "binding"), store.member(each, "stageFlags")
        if isinstance(binding, int) and isinstance(flags, int):
            stages = (f"{name}_SHADER" for name in SHADER_STAGES.bits(flags & 0xFF))
            made.stages[int(binding)] = frozenset(stages)
    return made


def parts_of(holder: Holder) -> Struct:
    assert holder.parts is not None
    return holder.parts


def _record(descriptor: Descriptor, label: str, location: Location, locations: Locations) -> Record:
    view = descriptor.view
    images = {ONLY_IMAGE: view.image} if view and view.image else {}
    record = Record(_VIEW, label, location, descriptor.members or {}, locations, images)
    record.unread_structures = view.image.unread_structures if view and view.image else ()
    return record


def _descriptor(trace: Trace, info: Struct, used_as: str, label: str, origin: int) -> Value:
    """What is wrong whatever the layout is, such as a lacking usage, is recorded here."""
    store = trace.store
    if is_null(handle := store.member(info, "imageView")):
        return Unknown()
    view, location = trace.object_of(ViewHandle, handle), info.location_of("imageLayout")
    descriptor = Descriptor(store.tick(), view=view)
    members: Members = view.members or unknown_members(_VIEW.members)
    descriptor.locations = view.locations | {"view": store.location, "view.imageLayout": location}
    record = _record(descriptor, label, store.location, descriptor.locations)
    try:
        layout = typed(store.member(info, "imageLayout"), _LAYOUT, location)
    except CodeError as error:
        record.error, layout = error, Unknown()
    record.members = descriptor.members = members | {"usedAs": used_as, "imageLayout": layout}
    record.site = (store.offset, origin)
    if view.members or record.error or not isinstance(layout, Unknown):
        trace.record(record)
    return descriptor


def _is_same(one: Value, other: Value) -> bool:
    if not isinstance(one, Descriptor) or not isinstance(other, Descriptor):
        return False
    layouts = [(each.members or {}).get("imageLayout") for each in (one, other)]
    return (
        one.view is other.view
        and all(isinstance(it, str) for it in layouts)
        and len(set(layouts)) == 1
    )


def _possibly_same_sets(trace: Trace, own: DescriptorSet) -> Iterator[Holder]:
    if own.is_made_unseen:
        yield from trace.made_unseen(DescriptorSet)
    for other in own.batch.made.values() if own.batch else ():
        if isinstance(other, Holder) and (own.is_any_of_batch or other.is_any_of_batch):
            yield other


def _put(trace: Trace, into: DescriptorSet, key: Hashable, descriptor: Value) -> None:
    store = trace.store
    for other in _possibly_same_sets(trace, into):
        parts = parts_of(other)
        store.spend()
        if key in parts.slots and not _is_same(parts.slots[key].value, descriptor):
            store.forget_at(parts.at(key))
    store.write(parts_of(into).at(key), descriptor, store.location)


def write(trace: Trace, label: str, writes: list[Struct], pushed: DescriptorSet | None) -> None:
    store = trace.store
    for each in writes:
        into = pushed or trace.object_of(DescriptorSet, store.member(each, "dstSet"))
        kind, used_as = store.member(each, "descriptorType"), ""
        with suppress(KeyError):
            used_as = DESCRIPTOR_TYPES.by_value[kind] if isinstance(kind, int) else ""
        if used_as and used_as not in _OF_IMAGES:
            continue
        infos = arguments.structures(
            store, each, "pImageInfo", "descriptorCount", "VkDescriptorImageInfo"
        )
        binding, first = store.member(each, "dstBinding"), store.member(each, "dstArrayElement")
        found = [
            _descriptor(trace, it, used_as, label, each.origin) for it in infos or () if used_as
        ]
        if not (found and isinstance(binding, int) and isinstance(first, int)):
            store.forget(parts_of(into))
        # A shader need not use every element of an array, so only a single descriptor counts.
        elif len(found) == 1 and first == 0:
            if isinstance(found[0], Descriptor) and into.layout:
                found[0].stages = into.layout.stages.get(binding)
            _put(trace, into, f"{binding}", found[0])
        else:
            _put(trace, into, f"{binding}", Unknown())


def bind_sets(
    trace: Trace, buffer: CommandBuffer, point: Value, first: Value, sets: list[Value]
) -> None:
    store, bound = trace.store, parts_of(buffer)
    if not (isinstance(point, int) and isinstance(first, int)):
        store.forget(bound)
        return
    for index, each in enumerate(sets, first):
        store.write(
            bound.at(_SetIndex(point, index)), trace.object_of(DescriptorSet, each), store.location
        )


def bind_pipeline(trace: Trace, buffer: CommandBuffer, point: Value, pipeline: Value) -> None:
    """The sets that an earlier pipeline has used may mean nothing to this one."""
    store, bound = trace.store, parts_of(buffer)
    for key, slot in list(bound.slots.items()):
        if key not in HIDDEN and slot.stamp < bound.used_at:
            store.forget_at(bound.at(key))
    if isinstance(point, int):
        store.write(
            bound.at(("pipeline", point)), Unknown(key=identity_of(pipeline)), store.location
        )


def _is_written(parts: Struct) -> bool:
    return any(key not in HIDDEN for key in parts.slots)


def _descriptors_in(trace: Trace, bound: DescriptorSet) -> Iterator[Descriptor]:
    """A set that was picked by an unknown index has what all that it may be have."""
    candidates = [parts_of(bound)]
    if bound.batch and (bound.is_any_of_batch or not _is_written(candidates[0])):
        others = (parts_of(it) for it in _possibly_same_sets(trace, bound))
        candidates = list(filter(_is_written, others)) or candidates
    for key, slot in candidates[0].slots.items():
        trace.store.spend(len(candidates))
        found = slot.value
        if isinstance(found, Descriptor) and found.born > trace.store.last_elision:
            in_others = (trace.store.member(each, key) for each in candidates[1:])
            if all(_is_same(found, other) for other in in_others):
                yield found


def draw(trace: Trace, label: str, buffer: CommandBuffer, point: int) -> None:
    store, bound = trace.store, parts_of(buffer)
    bound.used_at = store.tick()
    for key in [it for it in bound.slots if isinstance(it, _SetIndex) and it.bind_point == point]:
        if not isinstance(each := store.member(bound, key), DescriptorSet):
            continue
        for descriptor in _descriptors_in(trace, each):
            if descriptor.view and descriptor.view.image:
                locations = descriptor.locations | {"view.imageLayout": store.location}
                record = _record(descriptor, label, store.location, locations)
                record.site, record.buffer, record.descriptor = (store.offset,), buffer, descriptor
                stages = _STAGES_AT[point] & (descriptor.stages or _STAGES_AT[point])
                record.members = record.members | {"stage": stages}
                record.pipeline = identity_of(store.member(bound, ("pipeline", point)))
                trace.record(record)
