"""The commands that begin, advance and end a render pass or a rendering, and what is inside one."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...operations import placement
from ...operations.render_pass import members as of_pass
from ...operations.render_pass.operation import INSTANCES
from ...readers.drafts import flattened
from ..values.model import Handle, Value, is_null
from .events import Event, Forget, Record, Restart
from .export import Exporter, as_structure
from .handles import CommandBuffer, Framebuffer, ImageHandle, RenderPassHandle
from .passes import take_numbers, take_views
from .trace import Trace

_ATTACHMENT_USAGES = ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT", "INPUT_ATTACHMENT")
#: What a buffer is in between passes. It is not null, which a join of paths would pass over.
_NO_INSTANCE = -1


@dataclass(eq=False)
class _Instance(Handle):
    #: How many events there were at its start.
    position: int = 0
    #: None for a rendering, and for a pass that we do not know.
    begun: Record | None = None
    is_rendering: bool = False
    subpass: int = 0


def _attachable(trace: Trace) -> Iterator[ImageHandle]:
    for image in trace.images:
        usage = (image.members or {}).get("usage")
        if not isinstance(usage, frozenset) or not usage.isdisjoint(_ATTACHMENT_USAGES):
            yield image


def _instance_in(trace: Trace, buffer: CommandBuffer) -> _Instance | None:
    found = trace.store.member(buffer.scope, "instance") if buffer.scope else None
    return found if isinstance(found, _Instance) else None


def _may_end_an_instance(event: Event) -> bool:
    if isinstance(event, Forget):
        return event.images is None and not event.keeps_layouts
    return isinstance(event, Restart)


def note_inside(trace: Trace, buffer: CommandBuffer, record: Record | None) -> None:
    """Tell a command that has just been recorded what it is surely inside."""
    if record is None or (instance := _instance_in(trace, buffer)) is None:
        return
    # Unseen code adds no event if the last one says the same, so that one counts too.
    since = trace.events[max(instance.position - 1, 0) :]
    trace.store.spend(len(since) // 4)
    if not any(map(_may_end_an_instance, since)):
        inside = placement.RENDERING if instance.is_rendering else placement.RENDER_PASS
        record.members = record.members | {"inside": inside}


def leave(trace: Trace, buffer: CommandBuffer) -> None:
    _enter(trace, buffer, _NO_INSTANCE)


def _enter(trace: Trace, buffer: CommandBuffer, instance: Value) -> None:
    if buffer.scope:
        trace.store.write(buffer.scope.at("instance"), instance, trace.store.location)


def _record_phase(
    trace: Trace, buffer: CommandBuffer, begun: Record | None, label: str, phase: int
) -> None:
    if begun is None or any(image.members is None for image in begun.images.values()):
        own = begun.images.values() if begun else ()
        trace.forget([it for it in _attachable(trace) if it not in own], buffer)
    if begun is None:
        trace.forget_order(buffer)
    else:
        members, location = begun.members | {of_pass.PHASE: phase}, trace.store.location
        record = Record(begun.operation, label, location, members, begun.locations, begun.images)
        record.site, record.buffer, record.is_move = (trace.store.offset,), buffer, True
        record.unread_structures = begun.unread_structures
        trace.record(record)
        if phase == 0:
            note_inside(trace, buffer, record)


def begin(trace: Trace, label: str, buffer: CommandBuffer, info: Value, is_version_2: bool) -> None:
    store, begun = trace.store, None
    info = as_structure(store, info, "VkRenderPassBeginInfo")
    render_pass = trace.object_of(RenderPassHandle, store.member(info, "renderPass"))
    if render_pass.members:
        framebuffer = trace.object_of(Framebuffer, store.member(info, "framebuffer"))
        exporter = Exporter(trace, INSTANCES[is_version_2], label, store.location)
        take_views(exporter, render_pass, framebuffer)
        begun = exporter.record
        begun.members = of_pass.UNKNOWN_INSTANCE | begun.members
        take_numbers(exporter, info, of_pass.INSTANCE, begun.members)
    _record_phase(trace, buffer, begun, label, 0)
    _enter(trace, buffer, _Instance(store.tick(), position=len(trace.events), begun=begun))


def _knows_its_images(rendering: Record) -> bool:
    names = (value for path, value in flattened("", rendering.members) if path.endswith(".image"))
    is_unsure = any(it.is_made_unseen or it.is_any_of_batch for it in rendering.images.values())
    return not is_unsure and all(isinstance(name, str) for name in names)


def draw_unseen(trace: Trace) -> None:
    for image in _attachable(trace):
        image.may_be_drawn_unseen = True


def before_rendering(trace: Trace, buffer: CommandBuffer, info: Value) -> None:
    flags = trace.store.member(as_structure(trace.store, info, "VkRenderingInfo"), "flags")
    if not is_null(flags):  # One that resumes another has no load of its own.
        trace.forget_order(buffer)


def begin_rendering(trace: Trace, buffer: CommandBuffer, record: Record | None) -> None:
    if record is None or record.error or not _knows_its_images(record):
        draw_unseen(trace)
    instance = _Instance(trace.store.tick(), position=len(trace.events), is_rendering=True)
    _enter(trace, buffer, instance)


def next_subpass(trace: Trace, label: str, buffer: CommandBuffer) -> None:
    instance = _instance_in(trace, buffer) or _Instance(position=len(trace.events))
    begun, subpass = instance.begun, instance.subpass + 1
    if begun and subpass >= len(begun.members["subpasses"]):
        begun = None
    _record_phase(trace, buffer, begun, label, subpass)
    following = _Instance(
        trace.store.tick(), position=instance.position, begun=begun, subpass=subpass
    )
    _enter(trace, buffer, following)


def end(trace: Trace, label: str, buffer: CommandBuffer, is_rendering: bool) -> None:
    instance = _instance_in(trace, buffer)
    # Unseen code that had the buffer did not end the pass, so it has changed no layout.
    for position in range(instance.position, len(trace.events)) if instance else ():
        if trace.events[position] == Forget(None, buffer):
            trace.events[position] = Forget([])
    if not is_rendering:
        begun = instance.begun if instance else None
        last = len(begun.members["subpasses"]) if begun else 0
        for phase in range(instance.subpass + 1, last) if instance and begun else ():
            _record_phase(trace, buffer, begun, label, phase)  # Unseen code went on to these.
        _record_phase(trace, buffer, begun, label, last)
    # If we saw no start, the buffer may be one that we know under another name.
    for each in [buffer] if instance else [buffer, *trace.made_unseen(CommandBuffer)]:
        leave(trace, each)
