"""Values that are made by naming a type: constructors, compound literals and functional casts."""

import re

from . import arithmetic, calls
from .collector import Reporter
from .initialisers import as_scalar, convert, keep
from .model import Braces, Place, Pointer, Struct, Value, fresh
from .vocabulary import CHAIN, STRUCTURES, type_named

_RAII = re.compile(r"(?:.*\W)?raii::(Image|ImageView)\W*")
_CHAIN = re.compile(r"(?:vk::)?StructureChain<(.*)>")


def _chain(reporter: Reporter, types: list[str], braces: Braces) -> Struct:
    """A `vk::StructureChain` holds its structures by type, each linked to the next."""
    memory, chain = reporter.memory, reporter.memory.new(CHAIN)
    given = [item.value for item in braces.items]
    if not given and not braces.is_elided:
        given = [braces] * len(types)
    following: Value = 0
    for index, written in reversed(list(enumerate(types))):
        kind = type_named(written, uses_vk_namespace=True)[0] or written
        value = convert(memory, given[index] if len(given) == len(types) else fresh(), kind, True)
        link = keep(memory, value if isinstance(value, Struct) else memory.new(kind, True))
        memory.write(Place(link.slots, "pNext", link), following, braces.line)
        memory.write(place := Place(chain.slots, kind, chain), link, braces.line)
        following = Pointer(place)
    return chain


def construct(reporter: Reporter, written_type: str, braces: Braces) -> Value | None:
    """None if the type is not one that we know."""
    if match := _RAII.fullmatch(written_type):
        if len(braces.items) == 2:
            return calls.command(reporter, "", f"Create{match[1]}", braces.items[1:])
        return as_scalar(braces)
    if match := _CHAIN.fullmatch(written_type):
        return _chain(reporter, match[1].split(","), braces)
    kind, is_hpp = type_named(written_type, reporter.memory.source.uses_vk_namespace)
    if kind and kind != CHAIN:
        if kind not in STRUCTURES:
            braces = braces._replace(items=list(map(calls.by_reference, braces.items)))
        return convert(reporter.memory, braces, kind, is_hpp)
    if arithmetic.is_number_type(written_type):
        return arithmetic.cast(as_scalar(braces), written_type)
    return None


def temporary(reporter: Reporter, written_type: str, braces: Braces) -> Value | None:
    """Like `construct`, for a value that no variable holds."""
    if written_type.endswith("]"):
        kind, is_hpp = type_named(written_type.partition("[")[0])
        value: Value | None = convert(reporter.memory, braces, f"{kind}[]", is_hpp)
    else:
        value = construct(reporter, written_type, braces)
    return keep(reporter.memory, value) if isinstance(value, Struct) else value
