"""What the call of a method is: one in sight, a container's, vulkan.hpp's, or unseen code."""

import re

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Class
from ..parsing.source import child
from ..recording import bootstrap, commands
from ..recording.handles import CommandBuffer
from ..values.arrays import is_array
from ..values.datatypes import ANY
from ..values.model import Braces, Closure, Handle, Item, Pointer, Struct, Value, identity_of
from . import calls, containers, places, unseen
from .run import Run

_CAST = re.compile(r"\(?\w+_cast<(?:const)?([\w:]+)[*&]>\([^()]*\)\)?$|\(\(([\w:]+)[*&]\)[^()]*\)$")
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
    bare = name.partition("<")[0]
    if receiver is run.undeclared:
        return calls.by_name(run, name, given)
    if (result := bootstrap.method(run.collector, receiver, name, given)) is not None:
        return result
    own = receiver.type.definition
    if bare in receiver.slots or (own and run.definitions.field_of(own, bare)):
        callee = Item(run.store.member(receiver, bare), given.location)
        if (
            not bare.startswith("vk")
            and (result := calls.call_value(run, callee, given)) is not None
        ):
            return result
    unseen.overrides(run, receiver)
    if own and receiver is run.frame.this:
        run.trace.may_have_waited |= calls.MAY_WAIT.search(name) is not None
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
    if not isinstance(receiver, Handle):
        unseen.use_kept(run, unseen.key_of(item.place) if item.place else None, given.items)
    if isinstance(receiver, Unknown):
        unseen.members_named(run, [name])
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


def _seen_as(run: Run, node: Node, item: Item) -> Class | None:
    """The class that the code takes an object for, which may be a base of its own."""
    written = run.source.text(node)
    if node.type == "this":
        return run.own_class()
    if cast := _CAST.match(written):
        return run.type_named(cast[1] or cast[2]).definition
    declared = (scope[written].type for scope in reversed(run.frame.scopes) if written in scope)
    kind = next(declared, None) or (run.store.type_at(item.place) if item.place else ANY)
    return (kind.target or kind).definition


def _of_object(run: Run, callee: Node, item: Item, receiver: Struct, given: Braces) -> Value | None:
    written = run.source.text(child(callee, "field")).removeprefix("template")
    name, _, template = written.removesuffix(">").partition("<")
    scope, _, name = name.rpartition("::")
    if scope and (base := run.type_named(scope).definition):
        overloads = run.definitions.methods(base, name)
        return calls.follow(run, overloads, receiver, given, template, True) if overloads else None
    seen_as = _seen_as(run, child(callee, "argument"), item)
    return calls.call_method(run, receiver, seen_as, name, template, given)


def call(run: Run, node: Node) -> Value:
    """The result is a reference where the method returns one."""
    store, callee = run.store, child(node, "function")
    field, item = child(callee, "field"), run.item(child(callee, "argument"))
    name = run.source.text(field).removeprefix("template")
    is_arrow = any(part.type == "->" for part in callee.children)
    if is_arrow and isinstance(item.value, Struct) and is_array(item.value):  # Or an optional.
        item = item.with_value(store.pointer_to(item.value))
    item = places.through_arrow(run, callee, item)
    receiver = store.follow(item.value)
    if isinstance(receiver, Unknown):
        receiver = places.object_at(run, item, is_arrow, name in _IMAGE_SETTERS) or receiver
    given = run.braces(child(node, "arguments"))
    store.offset, store.location = node.end_byte, run.source.location(field)
    if run.has_left:
        return Unknown()
    result = None if is_arrow else containers.smart_pointer_method(run, item, name, given)
    if result is None and isinstance(receiver, Struct) and receiver.type.definition:
        result = _of_object(run, callee, item, receiver, given)
    return _method(run, item, receiver, name, given) if result is None else result
