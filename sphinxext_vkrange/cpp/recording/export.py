"""A structure or a call in code into the members that it would have in YAML."""

from collections.abc import Iterator
from typing import Any

from ...engine.operation import Operation
from ...engine.sync.effects import MASK_MEMBERS
from ...operations.registry import IMAGE, IN_CODE
from ...readers.drafts import ONLY_IMAGE
from ...schema import values
from ...schema.members import Group, Listed, Members, Nested
from ...schema.values import UNKNOWN
from ...vulkan.formats import FORMATS, UNDEFINED
from ...vulkan.structures import COMMANDS, STRUCTURES, Declaration
from ...vulkan.unknown import Unknown
from ..parts import Location
from ..values.arrays import elements, is_array
from ..values.datatypes import vulkan_type
from ..values.initialisers import convert
from ..values.model import MemberKey, Struct, Tag, Value, is_null
from ..values.store import Store
from .choices import Choice, leaves
from .events import Record
from .handles import BufferHandle, ImageHandle, ViewHandle
from .notes import Gap
from .trace import Trace
from .typed import typed

#: The structures that are checked, by their names without `Vk`, each with its operation.
CHECKED_STRUCTURES = {
    operation.code_form.structure.removeprefix("Vk"): operation
    for operation in IN_CODE
    if operation.code_form.structure
}
#: Structures that we do not read, by the start of their names, with the member that they replace.
_REPLACING = {
    "ExternalFormat": "format",
    "ImageCreateFlags2": "flags",
    "ImageStencilUsage2": "stencilUsage",
    "ImageUsageFlags2": "usage",
    "ImageViewUsage2": "usage",
}
#: These stand for whichever colour format a surface has.
_SURFACE_FORMATS = tuple(
    FORMATS[name] for name in ("B8G8R8A8_SRGB", "R5G6B5_UNORM_PACK16", "R16G16B16A16_SFLOAT")
)


def surface_format(value: Unknown) -> Choice:
    return Choice(value.key, _SURFACE_FORMATS, is_sample=True)


def type_of(struct: Struct) -> str:
    """Where the declaration is not in sight, `sType` or the members tell the type."""
    if struct.type.name:
        return struct.type.kind
    members = struct.slots
    if "sType" in members:
        return tag.type if isinstance(tag := members["sType"].value, Tag) else ""
    if "imageType" in members and not members.keys().isdisjoint(("mipLevels", "arrayLayers")):
        return "ImageCreateInfo"
    return "ImageViewCreateInfo" if "viewType" in members and "subresourceRange" in members else ""


def as_structure(store: Store, value: Value, c_type: str) -> Struct:
    """An argument or a member whose type its declaration tells."""
    kind, value = c_type.removeprefix("Vk"), store.follow(value)
    if isinstance(value, Unknown) and value.key in store.heap:
        value = store.heap[value.key].value
    if isinstance(value, Struct) and is_array(value):  # It stands for its first element.
        value = store.member(value, 0)
    if isinstance(value, Struct):
        if not value.type.name:
            value.type = vulkan_type(kind)
        return value if value.type.kind == kind else store.new(vulkan_type(kind))
    made = convert(store, value, vulkan_type(kind, is_hpp=True))
    store.complete(made)
    return made if isinstance(made, Struct) else store.new(vulkan_type(kind))


def chain_of(store: Store, struct: Struct) -> Iterator[Struct | None]:
    """The structures behind `pNext`, and then None if there may be more."""
    for _ in range(16):
        link = store.follow(store.member(struct, "pNext"))
        if is_null(link):
            return
        if not isinstance(link, Struct) or not type_of(link):
            break
        yield link
        struct = link
    yield None


def unknown_members(group: Group) -> Members:
    return group.read("unknown", {}, {}, "")


def says_something(members: Members) -> bool:
    """Whether any member is known. A truth value only marks that a part is there."""
    named = {
        name: value
        for name, value in members.items()
        if not name.endswith(("image", "Image", *MASK_MEMBERS))
    }
    return any(not isinstance(value, Unknown | bool) for value in leaves(named))


class Exporter:
    """Walks Vulkan's declarations, and takes the members that an operation has."""

    def __init__(
        self, trace: Trace, operation: Operation[Any], label: str, location: Location
    ) -> None:
        self.trace, self.store = trace, trace.store
        self.operation = operation
        self.record = Record(operation, label, location, locations={operation.key: location})
        #: The structures that were read as parts of this one.
        self.parts: list[Struct] = []
        #: The members that name an image outright, and not through a view.
        self._image_members: list[str] = []

    def take_all(
        self,
        struct: Struct,
        declared: tuple[Declaration, ...],
        group: Group,
        into: Members,
        path: str,
    ) -> None:
        for member in declared:
            self._take(struct, member, group, into, path)

    def _take(
        self, struct: Struct, member: Declaration, group: Group, into: Members, path: str
    ) -> None:
        key = self.operation.code_form.renamed.get(member.name, member.name)
        if "." in key:
            outer, key = key.split(".")
            if outer not in into:
                return
            into, path = into[outer], f"{path}.{outer}"
        wanted = group.members.get(key)
        if wanted is None and member.type not in ("VkImage", "VkImageView"):
            return
        name = group.prefix + key
        location = self.record.locations[f"{path}.{name}"] = struct.location_of(member.name)
        value = self.store.member(struct, member.name)
        if member.type == "VkImage":
            self._image_members.append(name)
            into[name] = self._name_of(self.trace.object_of(ImageHandle, value))
        elif member.type == "VkImageView":
            self._take_view(value, into, path, key if wanted else "")
        elif member.type == "VkBuffer":
            self._take_buffer(value, into, path)
        elif member.length and is_null(value) and not isinstance(wanted, Listed):
            into[name] = ()
        elif member.length:
            listed = elements(self.store, value, self.store.member(struct, member.length))
            into[name] = self._list(listed, member, wanted, f"{path}.{name}", location)
        elif isinstance(wanted, Nested):
            if part := self._item(value, member, wanted.group, f"{path}.{name}"):
                into[name] = part
        elif isinstance(wanted, Group):
            self._take_group(value, member, wanted, into, path)
            if wanted.prefix:
                into[name] = True
        elif wanted is values.boolean:  # Whether a handle is there.
            into[name] = not is_null(value)
        else:
            into[name] = self.typed(value, member, location)

    def typed(self, value: Value, member: Declaration, location: Location) -> Any:
        is_of_surface = isinstance(value, Unknown) and value.key in self.trace.surface_formats
        if isinstance(value, Unknown) and is_of_surface and member.type == "VkFormat":
            return surface_format(value)
        return typed(value, member, location)

    def _take_group(
        self, value: Value, member: Declaration, group: Group, into: Members, path: str
    ) -> None:
        if member.array_size:
            listed = elements(self.store, value, member.array_size)
            for index, each in enumerate(listed or [Unknown()] * member.array_size):
                inner = group.members[str(index)]
                assert isinstance(inner, Group)
                self._take_group(each, member._replace(array_size=0), inner, into, path)
            return
        self.parts.append(part := as_structure(self.store, value, member.type))
        self.take_all(part, STRUCTURES[member.type], group, into, path)

    def _item(self, value: Value, member: Declaration, group: Group, path: str) -> Members:
        """Empty for an attachment that is not there."""
        if is_null(value):
            return {}
        part, members = as_structure(self.store, value, member.type), Members()
        handle = self.operation.code_form.absent_if_null.get(member.type)
        if handle and is_null(self.store.member(part, handle)):
            return {}
        self.record.locations[path] = part.location
        if any(chain_of(self.store, part)):  # An extension changes what it means.
            return unknown_members(group)
        self._take_group(part, member, group, members, path)
        return members

    def _list(
        self,
        listed: list[Value] | None,
        member: Declaration,
        wanted: object,
        path: str,
        location: Location,
    ) -> Any:
        if isinstance(wanted, Listed):
            if listed is None:
                return wanted.unknown_items()
            items: list[Members] = []
            for value in listed:
                item = self._item(value, member, wanted.item, f"{path}.{len(items)}")
                items += [item] if item else []
            return tuple(items)
        typed_items = tuple(typed(value, member, location) for value in listed or ())
        is_known = not any(isinstance(item, Unknown | Choice) for item in typed_items)
        return typed_items if listed is not None and is_known else UNKNOWN

    def _name_of(self, image: ImageHandle) -> str:
        images = self.record.images
        name = next((name for name in images if images[name] is image), None)
        if name is None:
            name = image.name if image.name and image.name not in images else f"image{len(images)}"
            images[name] = image
            self.record.unread_structures += image.unread_structures
        return name

    def _take_view(self, value: Value, into: Members, path: str, nested: str) -> None:
        if nested:
            if is_null(value):
                return
            into, path = into.setdefault(nested, {}), f"{path}.{nested}"
        self.take_view(self.trace.object_of(ViewHandle, value), into, path)

    def take_view(self, view: ViewHandle, into: Members, path: str) -> None:
        if view.members is None or view.image is None:
            into |= unknown_members(CHECKED_STRUCTURES["ImageViewCreateInfo"].members)
            del into["usedAs"], into["stage"]
            into["image"] = UNKNOWN
            return
        into |= view.members | {"image": self._name_of(view.image)}
        for name, location in view.locations.items():
            if member := name.partition(".")[2]:
                self.record.locations[f"{path}.{member}"] = location

    def _take_buffer(self, value: Value, into: Members, path: str) -> None:
        buffer = self.trace.object_of(BufferHandle, value)
        into |= {f"buffer.{name}": each for name, each in (buffer.members or {}).items()}
        self.record.locations |= {
            f"{path}.buffer.{name}": at for name, at in buffer.locations.items()
        }

    def _take_chain(self, struct: Struct) -> None:
        operation, record = self.operation, self.record
        form, members, may_be_external = operation.code_form, record.members, False
        for link in chain_of(self.store, struct):
            if link is None:
                for name in form.chained.values():
                    members.setdefault(form.renamed.get(name, name), UNKNOWN)
                may_be_external = True
            elif (c_type := f"Vk{type_of(link)}") in form.chained:
                (member,) = (it for it in STRUCTURES[c_type] if it.name == form.chained[c_type])
                self._take(link, member, operation.members, members, operation.key)
            else:
                record.unread_structures += (c_type,)
                for start, name in _REPLACING.items():
                    if c_type.startswith(f"Vk{start}"):
                        members[name] = UNKNOWN
        is_of_unread_image = operation is not IMAGE and record.unread_structures
        if members.get("format") is UNDEFINED and (may_be_external or is_of_unread_image):
            members["format"] = UNKNOWN  # It may have an external format.

    def _take_differences(self, struct: Struct) -> None:
        for name, pair in self.operation.code_form.differences.items():
            one, other = (self.store.member(struct, member) for member in pair)
            if isinstance(one, int) and isinstance(other, int):
                self.record.members[name] = one != other
            elif isinstance(one, Unknown) and isinstance(other, Unknown) and one.key == other.key:
                self.record.members[name] = False
            else:
                self.record.members[name] = UNKNOWN

    def _finish(self) -> bool:
        """With one image, a record is an example that has `image`. True if anything is known."""
        record = self.record
        if len(record.images) == 1 and self._image_members:
            record.images = {ONLY_IMAGE: next(iter(record.images.values()))}
            for name in self._image_members:
                record.members.pop(name, None)
        return says_something(record.members)

    def _take_as_item(self, struct: Struct) -> bool:
        operation, members, item = self.operation, self.record.members, Members()
        form = operation.code_form
        listed, path = operation.members.members[form.item_of], f"{operation.key}.{form.item_of}.0"
        assert isinstance(listed, Listed)
        self.record.locations[path] = struct.location
        self.take_all(struct, STRUCTURES[form.structure], listed.item, item, path)
        members[form.item_of] = (item,)
        for name in form.images:
            image = self.trace.object_of(ImageHandle, Unknown(key=MemberKey(None, name)))
            members[name] = self._name_of(image)
        self._image_members += form.images
        return self._finish()

    def take_structure(self, struct: Struct) -> bool:
        operation, members = self.operation, self.record.members
        if operation.code_form.item_of:
            return self._take_as_item(struct)
        declared = STRUCTURES[operation.code_form.structure]
        self.take_all(struct, declared, operation.members, members, operation.key)
        if not self._finish():
            return False
        if declared[0].name == "sType":
            self._take_chain(struct)
        self._take_differences(struct)
        return True

    def take_call(self, arguments: Struct) -> bool:
        operation = self.operation
        declared = COMMANDS[operation.code_form.command][1:]
        if len(declared) == 1:
            given = self.store.member(arguments, declared[0].name)
            self.parts.append(arguments := as_structure(self.store, given, declared[0].type))
            declared = STRUCTURES[declared[0].type]
            if link := next(chain_of(self.store, arguments), None):
                self.trace.note(Gap.EXTENSION, self.record.label, f"Vk{type_of(link)}")
                return False
        self.take_all(arguments, declared, operation.members, self.record.members, operation.key)
        return self._finish()
