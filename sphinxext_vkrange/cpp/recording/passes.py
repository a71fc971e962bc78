"""Render passes and framebuffers, and the commands that begin, advance and end a pass."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...operations import placement
from ...operations.render_pass import members as of_pass
from ...operations.render_pass.operation import CREATIONS, FRAMEBUFFERS, INSTANCES
from ...readers.drafts import flattened
from ...schema.members import Group, Members
from ...schema.values import UNKNOWN
from ...vulkan.structures import STRUCTURES
from ...vulkan.unknown import Unknown
from ..parts import CodeError, Locations
from ..values.model import Handle, Struct, Value, is_null
from . import arguments
from .events import Event, Forget, Record, Restart
from .export import Exporter, as_structure, chain_of
from .handles import CommandBuffer, Framebuffer, ImageHandle, RenderPassHandle, ViewHandle
from .trace import Trace

_ATTACHMENT_USAGES = ("COLOR_ATTACHMENT", "DEPTH_STENCIL_ATTACHMENT", "INPUT_ATTACHMENT")
_REFERENCE_LISTS = (
    ("inputAttachments", "pInputAttachments", "inputAttachmentCount"),
    ("colorAttachments", "pColorAttachments", "colorAttachmentCount"),
    ("resolveAttachments", "pResolveAttachments", "colorAttachmentCount"),
)
#: What a buffer is in between passes. It is not null, which a join of paths would pass over.
_NO_INSTANCE = -1


class _NotKnown(Exception):
    """A list of the pass has an unknown length, so its indexes mean nothing."""


@dataclass(eq=False)
class _Instance(Handle):
    #: How many events there were at its start.
    position: int = 0
    #: None for a rendering, and for a pass that we do not know.
    begun: Record | None = None
    is_rendering: bool = False
    subpass: int = 0


class _PassReader:
    """A `VkRenderPassCreateInfo` as the members that it would have in YAML."""

    def __init__(self, exporter: Exporter, version: str) -> None:
        self._exporter, self._store, self._version = exporter, exporter.store, version

    def _listed(self, owner: Struct, pointer: str, count: str, c_type: str) -> list[Struct]:
        found = arguments.structures(self._store, owner, pointer, count, c_type + self._version)
        if found is None:
            raise _NotKnown
        return found

    def _members(self, struct: Struct, group: Group, path: str) -> Members:
        members = Members()
        self._exporter.record.locations[path] = struct.location
        self._exporter.take_all(struct, STRUCTURES[f"Vk{struct.type.kind}"], group, members, path)
        if self._version and any(chain_of(self._store, struct)):
            # An extension may give stencil a layout of its own, or replace the masks.
            replaced = ("layout", "Layout", "StageMask", "AccessMask")
            members |= {name: UNKNOWN for name in members if name.endswith(replaced)}
        return members

    def _each(self, structs: list[Struct], group: Group, path: str) -> tuple[Members, ...]:
        return tuple(self._members(it, group, f"{path}.{at}") for at, it in enumerate(structs))

    def _subpass(self, subpass: Struct, path: str) -> Members:
        store, members, locations = self._store, Members(), self._exporter.record.locations
        locations[path] = subpass.location
        for name, pointer, count in _REFERENCE_LISTS:
            if name != "resolveAttachments" or not is_null(store.member(subpass, pointer)):
                listed = self._listed(subpass, pointer, count, "VkAttachmentReference")
                members[name] = self._each(listed, of_pass.REFERENCE, f"{path}.{name}")
        if not is_null(depth := store.member(subpass, "pDepthStencilAttachment")):
            name = "depthStencilAttachment"
            reference = as_structure(store, depth, "VkAttachmentReference" + self._version)
            members[name] = self._members(reference, of_pass.REFERENCE, f"{path}.{name}")
        kept = arguments.listed(store, subpass, "pPreserveAttachments", "preserveAttachmentCount")
        is_known = kept is not None and all(isinstance(each, int) for each in kept)
        members["preserveAttachments"] = tuple(kept or ()) if is_known else UNKNOWN
        locations[f"{path}.preserveAttachments"] = subpass.location_of("pPreserveAttachments")
        if self._version:
            mask = store.member(subpass, "viewMask")
            members["viewMask"] = (
                int(mask)
                if isinstance(mask, int) and not any(chain_of(store, subpass))
                else UNKNOWN
            )
        return members

    def _dependencies(self, info: Struct, path: str) -> tuple[Members, ...]:
        with suppress(_NotKnown):
            listed = self._listed(info, "pDependencies", "dependencyCount", "VkSubpassDependency")
            return self._each(listed, of_pass.DEPENDENCY, f"{path}.dependencies")
        return ({"dependencyFlags": UNKNOWN},)

    def read(self, info: Struct, path: str) -> Members:
        described = self._listed(info, "pAttachments", "attachmentCount", "VkAttachmentDescription")
        attachments = self._each(described, of_pass.DESCRIPTION, f"{path}.attachments")
        listed = self._listed(info, "pSubpasses", "subpassCount", "VkSubpassDescription")
        subpasses = [self._subpass(it, f"{path}.subpasses.{at}") for at, it in enumerate(listed)]
        if any(chain_of(self._store, info)):  # It may be multiview.
            subpasses = [each | {"viewMask": UNKNOWN} for each in subpasses]
        return {
            "attachments": tuple(each | {"image": UNKNOWN} for each in attachments),
            "subpasses": tuple(subpasses),
            "dependencies": self._dependencies(info, path),
        }


def _under(key: str, locations: Locations) -> Locations:
    """The two forms of the operation have different keys."""
    return {key + name.removeprefix(name.partition(".")[0]): at for name, at in locations.items()}


def create_pass(trace: Trace, info: Struct, is_version_2: bool) -> Value:
    made, operation = trace.make(RenderPassHandle), CREATIONS[is_version_2]
    exporter = Exporter(trace, operation, info.name or "render pass", info.location)
    record = exporter.record
    record.site = (trace.store.offset,)
    try:
        record.members = _PassReader(exporter, "2" if is_version_2 else "").read(
            info, operation.key
        )
        made.members, made.locations = record.members, record.locations
    except CodeError as error:
        record.error = error
    except _NotKnown:
        return made
    trace.record(record)
    return made


def _numbers(exporter: Exporter, struct: Struct, group: Group, into: Members) -> None:
    with suppress(CodeError):
        declared = STRUCTURES[f"Vk{struct.type.kind}"]
        exporter.take_all(struct, declared, group, into, exporter.operation.key)


def _with_views(
    exporter: Exporter, render_pass: RenderPassHandle, framebuffer: Framebuffer
) -> None:
    """Give the exporter's record the members of a pass and a framebuffer."""
    record, key, members = exporter.record, exporter.operation.key, render_pass.members or {}
    record.locations |= _under(key, render_pass.locations | framebuffer.locations)
    record.locations[key] = record.location
    attachments = []
    for index, described in enumerate(members["attachments"]):
        view, own = next(iter(framebuffer.views[index:]), None), Members()
        if view is None or view.image is None:
            unseen = exporter.trace.object_of(ImageHandle, Unknown(key=(view, index)))
            view = ViewHandle(image=unseen, members=of_pass.UNKNOWN_VIEW)
        elsewhere = dict(record.locations)
        exporter.take_view(view, own, f"{key}.attachments.{index}")
        record.locations |= elsewhere  # The pass's `format` has the name of the view's.
        if "format" in own:
            own["viewFormat"] = own.pop("format")
        attachments.append(described | own)
    record.members = members | (framebuffer.members or {}) | {"attachments": tuple(attachments)}


def create_framebuffer(trace: Trace, info: Struct) -> Value:
    store, made = trace.store, trace.make(Framebuffer)
    exporter = Exporter(trace, FRAMEBUFFERS[0], info.name or "framebuffer", info.location)
    made.members = of_pass.UNKNOWN_FRAMEBUFFER.copy()
    _numbers(exporter, info, of_pass.FRAMEBUFFER, made.members)
    made.locations = dict(exporter.record.locations)
    if not any(chain_of(store, info)):  # With none, it is not imageless.
        views = arguments.listed(store, info, "pAttachments", "attachmentCount") or ()
        made.views = [trace.object_of(ViewHandle, each) for each in views]
    render_pass = trace.object_of(RenderPassHandle, store.member(info, "renderPass"))
    if render_pass.members:
        _with_views(exporter, render_pass, made)
        exporter.record.site = (store.offset,)
        trace.record(exporter.record)
    return made


def _attachable(trace: Trace) -> Iterator[ImageHandle]:
    for image in trace.images:
        usage = (image.members or {}).get("usage")
        if not isinstance(usage, frozenset) or not usage.isdisjoint(_ATTACHMENT_USAGES):
            yield image


def _instance_in(trace: Trace, buffer: CommandBuffer) -> _Instance | None:
    found = trace.store.member(buffer.scope, "instance") if buffer.scope else None
    return found if isinstance(found, _Instance) else None


def _may_end_an_instance(event: Event) -> bool:
    return isinstance(event, Restart) or (isinstance(event, Forget) and event.images is None)


def note_place(trace: Trace, buffer: CommandBuffer, record: Record | None) -> None:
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
            note_place(trace, buffer, record)


def begin(trace: Trace, label: str, buffer: CommandBuffer, info: Value, is_version_2: bool) -> None:
    store, begun = trace.store, None
    info = as_structure(store, info, "VkRenderPassBeginInfo")
    render_pass = trace.object_of(RenderPassHandle, store.member(info, "renderPass"))
    if render_pass.members:
        framebuffer = trace.object_of(Framebuffer, store.member(info, "framebuffer"))
        exporter = Exporter(trace, INSTANCES[is_version_2], label, store.location)
        _with_views(exporter, render_pass, framebuffer)
        begun = exporter.record
        begun.members = of_pass.UNKNOWN_INSTANCE | begun.members
        _numbers(exporter, info, of_pass.INSTANCE, begun.members)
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
