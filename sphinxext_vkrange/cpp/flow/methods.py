"""What the call of a method is: one in sight, a container's, vulkan.hpp's, or unseen code."""

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.source import child
from ..recording import bootstrap, commands
from ..recording.handles import CommandBuffer
from ..values.arrays import is_array
from ..values.model import Braces, Closure, Handle, Item, Pointer, Struct, Value, identity_of
from . import calls, containers, places, unseen
from .run import Run

_ADDING = ("push_back", "emplace_back", "insert")
#: Setters that are worth following even on an object whose declaration is not in sight.
_IMAGE_SETTERS = ("setSubresourceRange", "setViewType", "setImageType")


def _vulkan_method(run: Run, receiver: Value, name: str, given: Braces) -> Value | None:
    if not (command := commands.command_named(name, True)):
        return None
    # An engine's `model.draw(cmd)` is given the command buffer, and is not one.
    is_of_buffer = command.startswith(("vkCmd", "vkBegin", "vkEnd"))
    takes_buffer = any(run.trace.find(CommandBuffer, item.value) for item in given.items)
    if is_of_buffer and takes_buffer and command != "vkCmdExecuteCommands":
        return None
    is_buffer = run.trace.find(CommandBuffer, receiver) is not None
    if name in ("begin", "end") and not given.items and not is_buffer:
        return Unknown()  # It is an iterator.
    if name == "begin" and not given.items:
        given = given._replace(items=[Item(0, given.location)])
    label = "getImageSubresourceLayout" if name == "getSubresourceLayout" else name
    if label != name:
        given = given._replace(items=[Item(receiver, given.location), *given.items])
    return commands.run(run.collector, command, label, receiver, given, is_method=True)


def _of_struct(run: Run, receiver: Struct, name: str, given: Braces) -> Value | None:
    bare, _, template = name.removesuffix(">").partition("<")
    if receiver is run.undeclared:
        return calls.by_name(run, name, given)
    if (result := bootstrap.method(run.collector, receiver, name, given)) is not None:
        return result
    if own := receiver.type.definition:
        if overloads := calls.methods_named(run, own, bare):
            return calls.follow(run, overloads, receiver, given, template)
        held = receiver.slots.get(bare)
        if held and isinstance(held.value, Closure):
            return calls.call_closure(run, held.value, given)
        if receiver is run.frame.this:
            return unseen.call(run, given.items, is_own=True)
    if is_array(receiver):
        return containers.array_method(run, receiver, name, given)
    return containers.structure_method(run, receiver, name, given)


def _unseen(run: Run, item: Item, receiver: Value, name: str, given: Braces) -> Value:
    if name in _ADDING:  # The container takes a copy.
        for struct in list(run.collector.checked_structures_in(given)):
            run.collector.use(struct)
        run.store.lose(given)
        given = given._replace(items=[it for it in given.items if isinstance(it.value, Closure)])
    own = (
        item
        if isinstance(receiver, Handle | Unknown)
        else Item(run.store.pointer_to(receiver), item.location)
    )
    if is_array(receiver):
        run.store.lose(receiver)
        run.store.forget(receiver)
    elif not isinstance(receiver, Handle):  # The object may have been given images before.
        run.trace.forget([image for image in run.trace.images if image.is_lost])
    return unseen.call(run, [Item(own.value, own.location), *given.items])


def _method(run: Run, item: Item, receiver: Value, name: str, given: Braces) -> Value:
    if (
        isinstance(receiver, Struct)
        and (result := _of_struct(run, receiver, name, given)) is not None
    ):
        return result
    if not given.items and name in containers.UNWRAPPERS:
        return Pointer(item.place, is_reference=True) if item.place else receiver
    if name in containers.QUERIES:
        return Unknown()
    if isinstance(receiver, Unknown | Struct) and not given.items and name in ("size", "empty"):
        return Unknown(key=(identity_of(receiver), name))
    if (result := calls.vulkan_function(run, name, given)) is not None:  # From a dispatch table.
        return result
    is_plain = not isinstance(receiver, Struct) or not receiver.type.has_members
    if is_plain and (result := _vulkan_method(run, receiver, name, given)) is not None:
        return result
    if isinstance(receiver, Handle) and name in ("reset", "clear") and item.place:
        run.store.forget_at(item.place)
        return Unknown()
    if is_plain and name not in _ADDING:
        calls.note_unseen(run, name, given)
    return _unseen(run, item, receiver, name, given)


def call(run: Run, node: Node) -> Value:
    """The result is a reference where the method returns one."""
    store, callee = run.store, child(node, "function")
    field, item = child(callee, "field"), run.item(child(callee, "argument"))
    name = run.source.text(field).removeprefix("template")
    is_arrow = any(part.type == "->" for part in callee.children)
    if is_arrow and isinstance(item.value, Struct) and is_array(item.value):  # Or an optional.
        item = item.with_value(store.pointer_to(item.value))
    receiver = store.follow(item.value)
    if isinstance(receiver, Unknown):
        receiver = places.object_at(run, item, is_arrow, name in _IMAGE_SETTERS) or receiver
    given = run.braces(child(node, "arguments"))
    store.offset, store.location = node.end_byte, run.source.location(field)
    if run.has_left:
        return Unknown()
    result = None if is_arrow else containers.smart_pointer_method(run, item, name, given)
    return _method(run, item, receiver, name, given) if result is None else result
