"""What a call is: a cast, a constructor, a function in sight, one of Vulkan's, or unseen code."""

import re
from collections.abc import Sequence

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Class, Function
from ..parsing.source import child
from ..recording import commands
from ..recording.handles import CommandBuffer
from ..values import arithmetic, library
from ..values.arrays import is_array
from ..values.initialisers import as_scalar
from ..values.model import Braces, Closure, Handle, Item, Pointer, Struct, Value, identity_of
from . import containers, functions, objects, places, standard, unseen
from .run import Run

_CAST = re.compile(r"(?:static|reinterpret|const|dynamic)_cast<(.*)>")
#: Setters that are worth following even on an object whose declaration is not in sight.
_IMAGE_SETTERS = ("setSubresourceRange", "setViewType", "setImageType")
#: Macros that only look at the result of a call.
_CHECKS = re.compile(r"\w*(CHECK|ASSERT|VERIFY)\w*|vk_?[cC]heck\w*|chk")


def _is_virtual(run: Run, own: Class, name: str) -> bool:
    functions_of = run.definitions.functions.get
    return any(
        "virtual" in function.head.qualifiers
        for each in run.definitions.lineage(own)
        for function in functions_of(f"{each.name}::{name}", ())
    )


def _follow(
    run: Run, overloads: Sequence[Function], this: Struct, given: Braces, template: str = ""
) -> Value:
    function = None if given.is_elided else functions.choose(run, overloads, given.items)
    own = this.type.definition
    is_virtual = own is not None and _is_virtual(run, own, overloads[0].name)
    may_be_overridden = is_virtual and this.identity not in run.constructed
    if function and not may_be_overridden and functions.can_follow(run, function):
        constants = [arithmetic.literal(each) for each in template.split(",")]
        return functions.invoke(run, function, this, given.items, constants=constants)
    if this is not run.frame.this and this is not run.ambient:
        run.store.forget_known(this.slots, this, with_handles=True)
    return unseen.call(run, given.items, is_own=True, prototype=function, is_declared=True)


def _methods(run: Run, own: Class, name: str) -> list[Function]:
    for each in run.definitions.lineage(own):
        if overloads := run.definitions.functions.get(f"{each.name}::{name}"):
            return overloads
    return []


def _call_closure(run: Run, closure: Closure, given: Braces) -> Value:
    function = closure.function
    if not given.is_elided and functions.can_follow(run, function):
        return functions.invoke(run, function, closure.this, given.items, closure.captured)
    return unseen.call(run, [Item(closure, given.line), *given.items], is_own=True)


def _vulkan_function(run: Run, name: str, given: Braces) -> Value | None:
    if not name.startswith(("vk", "vma")) or not (command := commands.command_named(name, False)):
        return None
    first = given.items[0].value if given.items else Unknown()
    rest = given._replace(items=given.items[1:])
    return commands.run(run.collector, command, name, first, rest, is_method=False)


def _in_sight(run: Run, name: str, template: str, given: Braces) -> Value | None:
    definitions, this = run.definitions, run.frame.this
    own = this.type.definition
    if not (overloads := definitions.find(definitions.functions, name, run.frame.prefix)):
        return None
    if own and "::" not in name and _is_virtual(run, own, name):
        overloads = _methods(run, own, name)
    owner = definitions.classes.get(overloads[0].prefix[:-2])
    is_of_this = own is not None and owner in definitions.lineage(own)
    return _follow(run, overloads, this if is_of_this else run.ambient, given, template)


def _function(run: Run, written: str, given: Braces) -> Value:
    if match := _CAST.fullmatch(written):
        return places.cast(run, as_scalar(given), match[1])
    written = written.strip("()")
    name, _, template = written.removesuffix(">").partition("<")
    if place := run.variable(name):
        held = run.store.follow(run.store.read(place))
        if isinstance(held, Closure):
            return _call_closure(run, held, given)
    bare = name.rpartition("::")[2]
    if (result := _vulkan_function(run, bare, given)) is not None:
        return result
    kind = run.type_named(written)
    is_type = kind.has_members or kind.kind or kind.target or arithmetic.is_number_type(kind.name)
    if is_type and not (kind.is_hpp and bare[:1].islower() and not kind.element):
        return objects.construct(run, kind, given)
    if (result := _in_sight(run, name, template, given)) is not None:
        return result
    if (result := library.compute(bare, [item.value for item in given.items])) is not None:
        return arithmetic.cast(result, template) if template else result
    if (result := standard.call(run, bare, template, given)) is not None:
        return result
    if _CHECKS.fullmatch(bare) and given.items and given.items[0].place is None:
        return Unknown()
    is_own = not unseen.is_of_library(name) and (place is not None or not run.has_main)
    return unseen.call(
        run, [*given.items, Item(0, given.line)] if given.is_elided else given.items, is_own
    )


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
        given = given._replace(items=[Item(0, given.line)])
    label = "getImageSubresourceLayout" if name == "getSubresourceLayout" else name
    if label != name:
        given = given._replace(items=[Item(receiver, given.line), *given.items])
    return commands.run(run.collector, command, label, receiver, given, is_method=True)


def _of_struct(run: Run, receiver: Struct, name: str, given: Braces) -> Value | None:
    bare, _, template = name.removesuffix(">").partition("<")
    if receiver is run.ambient:
        return _function(run, name, given)
    if own := receiver.type.definition:
        if overloads := _methods(run, own, bare):
            return _follow(run, overloads, receiver, given, template)
        held = receiver.slots.get(bare)
        if held and isinstance(held.value, Closure):
            return _call_closure(run, held.value, given)
        if receiver is run.frame.this:
            return unseen.call(run, given.items, is_own=True)
    if is_array(receiver):
        return containers.array_method(run, receiver, name, given)
    return containers.structure_method(run, receiver, name, given)


def _method(run: Run, item: Item, receiver: Value, name: str, given: Braces) -> Value:
    if isinstance(item.value, Pointer) and name == "get" and not given.items:
        return item.value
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
    if (result := _vulkan_function(run, name, given)) is not None:  # From a dispatch table.
        return result
    is_plain = not isinstance(receiver, Struct) or not receiver.type.has_members
    if is_plain and (result := _vulkan_method(run, receiver, name, given)) is not None:
        return result
    if isinstance(receiver, Handle) and name in ("reset", "clear") and item.place:
        run.store.forget_at(item.place)
        return Unknown()
    if name in ("push_back", "emplace_back", "insert"):  # The container takes a copy.
        for struct in list(run.collector.checked_structures_in(given)):
            run.collector.use(struct)
        run.store.lose(given)
        given = given._replace(items=[it for it in given.items if isinstance(it.value, Closure)])
    own = (
        item if isinstance(receiver, Handle | Unknown) else Item(run.store.pointer_to(receiver), 0)
    )
    if is_array(receiver):
        run.store.lose(receiver)
        run.store.forget(receiver)
    elif not isinstance(receiver, Handle):  # The object may have been given images before.
        run.trace.forget([image for image in run.trace.images if image.is_lost])
    return unseen.call(run, [Item(own.value, own.line), *given.items])


def call(run: Run, node: Node) -> Value:
    """The result is a reference where the function returns one."""
    store, callee = run.store, child(node, "function")
    if callee.type != "field_expression":
        is_lambda = callee.type in ("lambda_expression", "call_expression", "subscript_expression")
        held = run.value(callee) if is_lambda else None
        given = run.braces(child(node, "arguments"))
        store.offset, store.line = node.end_byte, run.source.line(node)
        if run.has_left:
            return Unknown()
        if isinstance(held, Closure):
            return _call_closure(run, held, given)
        return _function(run, run.source.text(callee), given)
    field = child(callee, "field")
    name, item = (
        run.source.text(field).removeprefix("template"),
        run.item(child(callee, "argument")),
    )
    receiver = store.follow(item.value)
    if isinstance(receiver, Unknown):
        is_arrow = any(part.type == "->" for part in callee.children)
        receiver = places.object_at(run, item, is_arrow, name in _IMAGE_SETTERS) or receiver
    given = run.braces(child(node, "arguments"))
    store.offset, store.line = node.end_byte, run.source.line(field)
    return Unknown() if run.has_left else _method(run, item, receiver, name, given)
