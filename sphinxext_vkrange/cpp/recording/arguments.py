"""A call's arguments by the names of Vulkan's parameters, in C and in vulkan.hpp."""

from ...vulkan.registry import LAYOUTS
from ...vulkan.structures import COMMANDS, Declaration
from ..values.arrays import elements
from ..values.datatypes import ANY
from ..values.initialisers import as_array, as_scalar
from ..values.model import Constant, Item, Slot, Struct, Value
from ..values.store import Store
from .export import as_structure

#: vulkan.hpp has defaults for these.
_OPTIONAL = ("pAllocator", "fence")


def _is_not_vulkans(parameter: Declaration, value: Value) -> bool:
    """An engine may have a method of the same name, which takes sizes where Vulkan has layouts."""
    is_layout = isinstance(value, Constant) and value.kind is LAYOUTS
    return parameter.type == "VkImageLayout" and isinstance(value, int) and not is_layout


def bind(store: Store, command: str, items: list[Item], is_method: bool) -> Struct | None:
    """`items` start after the first parameter. None if they are not this command's."""
    declared, arguments = COMMANDS[command][1:], store.new(ANY)
    takes_arrays = len(items) != len(declared)
    if takes_arrays:  # vulkan.hpp takes no counts, and returns its results.
        counts = {parameter.length for parameter in declared}
        declared = tuple(
            it for it in declared if it.name not in counts and (it.is_const or not it.is_pointer)
        )
        if len(items) > len(declared) or any(
            it.name not in _OPTIONAL for it in declared[len(items) :]
        ):
            return None
    for parameter, item in zip(declared, items, strict=False):
        value = item.value
        if is_method and _is_not_vulkans(parameter, value):
            return None
        if takes_arrays and parameter.length:
            value, count = as_array(store, item, parameter.type)
            arguments.slots[parameter.length] = Slot(count, item.location, is_const=True)
        elif not parameter.is_pointer:
            value = as_scalar(value)
        arguments.slots[parameter.name] = Slot(value, item.location, is_const=True)
    store.complete(arguments)
    return arguments


def listed(store: Store, struct: Struct, pointer: str, count: str) -> list[Value] | None:
    """The elements behind a pointer and its count. None if they are not known."""
    return elements(store, store.member(struct, pointer), store.member(struct, count))


def structures(
    store: Store, struct: Struct, pointer: str, count: str, c_type: str
) -> list[Struct] | None:
    found = listed(store, struct, pointer, count)
    return None if found is None else [as_structure(store, each, c_type) for each in found]


def handles(store: Store, struct: Struct, pointer: str, count: str) -> list[Value]:
    """An unknown value that vulkan.hpp takes as an array is most often one handle."""
    found = listed(store, struct, pointer, count)
    return [store.follow(store.member(struct, pointer))] if found is None else found
