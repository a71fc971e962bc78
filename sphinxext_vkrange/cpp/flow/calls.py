"""What a call is: a cast, a constructor, a function in sight, one of Vulkan's, or unseen code."""

import re
from collections.abc import Sequence

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ...words.wording import shorten
from ..parsing.definitions import Class, Function
from ..parsing.source import child
from ..recording import bootstrap, commands
from ..recording.handles import CommandBuffer, ImageHandle
from ..recording.notes import Gap
from ..values import arithmetic, library
from ..values.initialisers import as_scalar
from ..values.model import Braces, Closure, Item, Struct, Value
from . import functions, objects, places, standard, unrelated, unseen
from .run import Run

_CAST = re.compile(r"(?:static|reinterpret|const|dynamic)_cast<(.*)>")
#: Macros that only look at the result of a call.
_CHECKS = re.compile(r"\w*(CHECK|ASSERT|VERIFY)\w*|vk_?[cC]heck\w*|chk")


def _is_virtual(run: Run, own: Class, name: str) -> bool:
    functions_of = run.definitions.functions.get
    return any(
        "virtual" in function.head.qualifiers
        for each in run.definitions.lineage(own)
        for function in functions_of(f"{each.name}::{name}", ())
    )


def _has_handle(run: Run, given: Braces) -> bool:
    """Whether a call gets an image or a command buffer that we follow."""
    values = list(run.store.reachable(given))
    return any(isinstance(it, ImageHandle) or run.trace.find(CommandBuffer, it) for it in values)


def note_unseen(run: Run, name: str, given: Braces) -> None:
    """It may be a misspelt name, and then the author should hear of it."""
    if _has_handle(run, given):
        run.trace.note(Gap.UNDEFINED, shorten(name))


def follow(
    run: Run, overloads: Sequence[Function], this: Struct, given: Braces, template: str = ""
) -> Value:
    function = None if given.is_elided else functions.choose(run, overloads, given.items)
    own = this.type.definition
    is_virtual = own is not None and _is_virtual(run, own, overloads[0].name)
    may_be_overridden = is_virtual and this.identity not in run.constructed
    if function and not may_be_overridden and functions.can_follow(run, function):
        if unrelated.passes_over_call(run, function, this, given.items):
            return Unknown()
        constants = [arithmetic.literal(each) for each in template.split(",")]
        return functions.invoke(run, function, this, given.items, constants=constants)
    if function is None and any(each.body for each in overloads) and _has_handle(run, given):
        run.trace.note(Gap.AMBIGUOUS, overloads[0].name)
    if this is not run.frame.this and this is not run.undeclared:
        run.store.forget_known(this.slots, this, with_handles=True)
    return unseen.call(run, given.items, is_own=True, prototype=function, is_declared=True)


def methods_named(run: Run, own: Class, name: str) -> list[Function]:
    for each in run.definitions.lineage(own):
        if overloads := run.definitions.functions.get(f"{each.name}::{name}"):
            return overloads
    return []


def call_closure(run: Run, closure: Closure, given: Braces) -> Value:
    function = closure.function
    if not given.is_elided and functions.can_follow(run, function):
        return functions.invoke(run, function, closure.this, given.items, closure.captured)
    return unseen.call(run, [Item(closure, given.location), *given.items], is_own=True)


def vulkan_function(run: Run, name: str, given: Braces) -> Value | None:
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
        overloads = methods_named(run, own, name)
    owner = definitions.classes.get(overloads[0].prefix[:-2])
    is_of_this = own is not None and owner in definitions.lineage(own)
    return follow(run, overloads, this if is_of_this else run.undeclared, given, template)


def by_name(run: Run, written: str, given: Braces) -> Value:
    if match := _CAST.fullmatch(written):
        return places.cast(run, as_scalar(given), match[1])
    written = written.strip("()")
    name, _, template = written.removesuffix(">").partition("<")
    if place := run.variable(name):
        held = run.store.follow(run.store.read(place))
        if isinstance(held, Closure):
            return call_closure(run, held, given)
    bare = name.rpartition("::")[2]
    if (result := vulkan_function(run, bare, given)) is not None:
        return result
    kind = run.type_named(written)
    is_type = (
        kind.has_members
        or kind.kind
        or kind.target
        or kind.parts
        or arithmetic.is_number_type(kind.name)
    )
    is_type = is_type or bare == bootstrap.BUILDER_NAME
    if is_type and not (kind.is_hpp and bare[:1].islower() and not kind.element):
        return objects.construct(run, kind, given)
    if (result := _in_sight(run, name, template, given)) is not None:
        return result
    takes = run.type_named(template).name if template else ""
    if (result := library.compute(bare, [item.value for item in given.items], takes)) is not None:
        return result
    if (result := library.limit(written)) is not None:
        return result
    if (result := standard.call(run, bare, template, given)) is not None:
        return result
    if _CHECKS.fullmatch(bare) and given.items and given.items[0].place is None:
        return Unknown()
    is_of_library = unseen.is_of_library(name)
    is_own = not is_of_library and (place is not None or not run.has_main)
    if not is_of_library:
        note_unseen(run, name, given)
    elided = [Item(Unknown(), given.location)] if given.is_elided else []
    return unseen.call(run, [*given.items, *elided], is_own)


def call(run: Run, node: Node) -> Value:
    """The result is a reference where the function returns one."""
    callee = child(node, "function")
    may_be_lambda = callee.type in ("lambda_expression", "call_expression", "subscript_expression")
    may_be_lambda |= run.source.text(callee).startswith("(*")
    held = run.value(callee) if may_be_lambda else None
    given = run.braces(child(node, "arguments"))
    run.store.offset, run.store.location = node.end_byte, run.source.location(node)
    if run.has_left:
        return Unknown()
    if isinstance(held, Closure):
        return call_closure(run, held, given)
    return by_name(run, run.source.text(callee), given)
