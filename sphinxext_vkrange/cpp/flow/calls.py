"""What a call is: a cast, a constructor, a function in sight, one of Vulkan's, or unseen code."""

import re
from collections.abc import Sequence
from functools import partial

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ...words.wording import shorten
from ..parsing.definitions import Class, Function
from ..parsing.dialects import RESULT_CHECK
from ..parsing.source import child
from ..recording import bootstrap, commands
from ..recording.handles import CommandBuffer, ImageHandle
from ..recording.notes import Gap
from ..values import arithmetic, library
from ..values.initialisers import as_scalar
from ..values.model import Braces, Closure, Item, Struct, Value
from . import functions, objects, paths, places, standard, unrelated, unseen
from .run import Frame, Run

_CAST = re.compile(r"(?:static|reinterpret|const|dynamic)_cast<(.*)>")
_NAMES = ("identifier", "qualified_identifier", "template_function", "primitive_type")
_IN_PARENTHESES = re.compile(r"\([\w:<>]+\)")
_USUAL = ("int", "uint32_t")
MAY_WAIT = re.compile("wait|idle|flush|submit|sync|finish|vulkan", re.IGNORECASE)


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


def _is_missed(run: Run, overloads: Sequence[Function], given: Braces) -> bool:
    """Whether a call that is not followed would have had something to check."""
    defined = [each for each in overloads if each.body]
    is_about_images = any(run.relevance.touches_images(each.node) for each in defined)
    return bool(defined) and (is_about_images or _has_handle(run, given))


def note_unseen(run: Run, name: str, given: Braces) -> None:
    """It may be a misspelt name, and then the author should hear of it."""
    run.undefined_calls.setdefault(shorten(name), run.store.location)
    if _has_handle(run, given):
        run.trace.note(Gap.UNDEFINED, shorten(name))


def follow(
    run: Run,
    overloads: Sequence[Function],
    this: Struct,
    given: Braces,
    template: str = "",
    is_qualified: bool = False,
) -> Value:
    """With `is_qualified` the call names its class, so no override takes its place."""
    found = [] if given.is_elided else functions.candidates(run, overloads, given.items)
    if any(arithmetic.is_number_type(it) and it not in _USUAL for it in template.split(",")):
        found = []  # We do not know which of its values would have that type.
    own = this.type.definition
    is_virtual = own is not None and not is_qualified and _is_virtual(run, own, overloads[0].name)
    may_be_overridden = is_virtual and not this.has_exact_class
    if found and not may_be_overridden and all(functions.can_follow(run, it) for it in found):
        if len(found) == 1 and unrelated.passes_over_call(run, found[0], this, given.items):
            return Unknown()
        constants = [arithmetic.literal(each) for each in template.split(",")]
        invoke = partial(functions.invoke, run, this=this, items=given.items, constants=constants)
        return paths.fork(run, [partial(invoke, each) for each in found])
    if not found and _is_missed(run, overloads, given):
        run.trace.note(Gap.AMBIGUOUS, overloads[0].name)
    if not found and unrelated.passes_over_any(run, overloads, this, given.items):
        return Unknown()
    unseen.skipped(run, [each.node for each in found or overloads if each.body])
    is_in_sight = any(each.body for each in overloads)
    if this is not run.undeclared and (this is not run.frame.this or is_in_sight):
        run.store.forget_known(this.slots, this, with_handles=this is not run.frame.this)
    if not is_in_sight:
        unseen.use_kept(run, None, given.items)
        if run.frame.function:
            unseen.forget_globals(run, with_handles=False)
    prototype = found[0] if len(found) == 1 else None
    if this is not run.frame.this and run.store.policy.is_whole_program:
        with run.inside(Frame(run.frame.function, "", this, [])):  # It does not get the caller.
            return unseen.call(run, given.items, True, prototype, is_declared=True)
    return unseen.call(run, given.items, is_own=True, prototype=prototype, is_declared=True)


def call_method(
    run: Run, this: Struct, seen_as: Class | None, name: str, template: str, given: Braces
) -> Value | None:
    """`seen_as` is the class that the caller takes the object for. None for no such method."""
    definitions, own = run.definitions, this.type.definition
    if own is None or not (overloads := definitions.methods(own, name)):
        return None
    if seen_as and seen_as is not own and seen_as in definitions.lineage(own):
        visible = definitions.methods(seen_as, name) or overloads
        named = functions.choose(run, visible, given.items) if visible is not overloads else None
        if named and _is_virtual(run, seen_as, name):
            # The defaults are those that the caller sees.
            defaults = [it.value for it in named.parameters[len(given.items) :] if it.value]
            with run.inside(Frame(None, named.prefix, this, [])):
                given = given._replace(items=[*given.items, *map(run.item, defaults)])
            is_overridden = any(len(it.parameters) == len(named.parameters) for it in overloads)
            visible = overloads if is_overridden else visible
        overloads = visible if named or not _is_virtual(run, seen_as, name) else overloads
    return follow(run, overloads, this, given, template)


def call_value(run: Run, callee: Item, given: Braces) -> Value | None:
    """A lambda, a pointer to a function, or an object with `operator()`. None for all else."""
    held = run.store.follow(callee.value)
    if isinstance(held, Closure):
        return call_closure(run, held, given)
    if isinstance(held, Struct):
        return call_method(run, held, None, "operator()", "", given)
    unseen.unknown_function(run)
    return None


def call_closure(run: Run, closure: Closure, given: Braces) -> Value:
    function = closure.function
    is_whole = not given.is_elided and not unseen.needs_object(run, closure)
    if is_whole and functions.can_follow(run, function):
        return functions.invoke(run, function, closure.this, given.items, closure.captured)
    return unseen.call(run, [Item(closure, given.location), *given.items], is_own=True)


def vulkan_function(run: Run, name: str, given: Braces) -> Value | None:
    if not name.startswith(("vk", "vma")) or not (command := commands.command_named(name, False)):
        return None
    given = given._replace(items=[objects.unwrapped(run, item) for item in given.items])
    first = given.items[0].value if given.items else Unknown()
    rest = given._replace(items=given.items[1:])
    return commands.run(run.collector, command, name, first, rest, is_method=False)


def _in_sight(run: Run, name: str, template: str, given: Braces) -> Value | None:
    definitions, this, prefix = run.definitions, run.frame.this, run.frame.prefix
    own, seen_as = this.type.definition, run.own_class()
    if seen_as and "::" not in name and definitions.methods(seen_as, name):
        return call_method(run, this, seen_as, name, template, given)
    found = (
        definitions.find(definitions.functions, each, prefix)
        for each in (name, *definitions.spellings(name, prefix))
    )
    overloads = next(filter(None, found), None) or _by_argument(run, name, given)
    if not (overloads := overloads or _of_context_class(run, name)):
        return None
    owner = definitions.class_around(overloads[0].prefix)
    is_of_this = own is not None and owner in definitions.lineage(own)
    return follow(run, overloads, this if is_of_this else run.undeclared, given, template, True)


def _of_context_class(run: Run, name: str) -> list[Function] | None:
    """A block may be from inside a method, if only one class of its context has the name."""
    if not run.contexts or run.frame.prefix:
        return None
    methods = [
        each
        for each in run.definitions.by_short_name.get(name, ())
        if run.definitions.class_around(each.prefix)
        and run.source.location(each.node).part in run.contexts
    ]
    owners = {each.prefix for each in methods}
    return run.definitions.functions.get(owners.pop() + name) if len(owners) == 1 else None


def _by_argument(run: Run, name: str, given: Braces) -> list[Function] | None:
    """A function is also looked for beside the class of each argument."""
    for item in given.items:
        value = run.store.follow(item.value)
        if isinstance(value, Struct) and (own := value.type.definition):
            namespace = own.name.removesuffix(own.short_name)
            if overloads := run.definitions.functions.get(namespace + name):
                return overloads
    return None


def by_name(run: Run, written: str, given: Braces) -> Value:
    if match := _CAST.fullmatch(written):
        return places.cast(run, as_scalar(given), match[1], written.startswith("dynamic"))
    written = written.strip("()")
    name, _, template = written.removesuffix(">").partition("<")
    bare, place = name.rpartition("::")[2], run.variable(name)
    if place and not name.startswith("vk"):
        callee = run.store.item_at(place, given.location)
        if (result := call_value(run, callee, given)) is not None:
            return result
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
    if RESULT_CHECK.fullmatch(bare) and given.items and given.items[0].place is None:
        return Unknown()
    if name == "glfwSetWindowUserPointer" and run.store.policy.is_whole_program:
        return unseen.keep_for_callbacks(run, given.items, "glfwGetWindowUserPointer")
    is_of_library = unseen.is_of_library(name)
    is_own = not is_of_library and (place is not None or not run.has_main)
    if not is_of_library:
        note_unseen(run, name, given)
        run.trace.may_have_waited |= MAY_WAIT.search(name) is not None
        if not name.startswith(("vk", "vma")):
            unseen.use_kept(run, unseen.key_of(place) if place else None, given.items)
            if "::" not in name:
                unseen.overrides(run, run.frame.this)
    elided = [Item(Unknown(), given.location)] if given.is_elided else []
    return unseen.call(run, [*given.items, *elided], is_own)


def call(run: Run, node: Node) -> Value:
    """The result is a reference where the function returns one."""
    callee = child(node, "function")
    if callee.next_sibling and callee.next_sibling.is_error:  # As in `a.operator+=(1)`.
        unseen.unmodelled(run, callee)
    is_named = callee.type in _NAMES or _IN_PARENTHESES.fullmatch(run.source.text(callee))
    held = None if is_named else run.item(callee)
    given = run.braces(child(node, "arguments"))
    run.store.offset, run.store.location = node.end_byte, run.source.location(node)
    if run.has_left:
        return Unknown()
    if held and (result := call_value(run, held, given)) is not None:
        return result
    if held and callee.type != "call_expression":
        unseen.unmodelled(run, callee)
    return by_name(run, run.source.text(callee), given)
