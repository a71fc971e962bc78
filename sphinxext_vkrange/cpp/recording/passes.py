"""The calls that create a render pass or a framebuffer."""

from contextlib import suppress

from ...operations.render_pass import members as of_pass
from ...operations.render_pass.operation import CREATIONS, FRAMEBUFFERS
from ...schema.members import Group, Members
from ...schema.values import UNKNOWN
from ...vulkan.structures import STRUCTURES
from ...vulkan.unknown import Unknown
from ..parts import CodeError, Locations
from ..values.model import Struct, Value, is_null
from . import arguments
from .export import Exporter, as_structure, chain_of
from .handles import Framebuffer, ImageHandle, RenderPassHandle, ViewHandle
from .trace import Trace

_REFERENCE_LISTS = (
    ("inputAttachments", "pInputAttachments", "inputAttachmentCount"),
    ("colorAttachments", "pColorAttachments", "colorAttachmentCount"),
    ("resolveAttachments", "pResolveAttachments", "colorAttachmentCount"),
)


class _NotKnown(Exception):
    """A list of the pass has an unknown length, so its indexes mean nothing."""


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


def take_numbers(exporter: Exporter, struct: Struct, group: Group, into: Members) -> None:
    with suppress(CodeError):
        declared = STRUCTURES[f"Vk{struct.type.kind}"]
        exporter.take_all(struct, declared, group, into, exporter.operation.key)


def take_views(exporter: Exporter, render_pass: RenderPassHandle, framebuffer: Framebuffer) -> None:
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
    take_numbers(exporter, info, of_pass.FRAMEBUFFER, made.members)
    made.locations = dict(exporter.record.locations)
    if not any(chain_of(store, info)):  # With none, it is not imageless.
        views = arguments.listed(store, info, "pAttachments", "attachmentCount") or ()
        made.views = [trace.object_of(ViewHandle, each) for each in views]
    render_pass = trace.object_of(RenderPassHandle, store.member(info, "renderPass"))
    if render_pass.members:
        take_views(exporter, render_pass, made)
        exporter.record.site = (store.offset,)
        trace.record(exporter.record)
    return made
