"""Values that are made by naming a type: constructors, compound literals and functional casts."""

import re

from ...vulkan.unknown import Unknown
from ..recording.collector import Collector
from ..values import arithmetic
from ..values.initialisers import as_scalar, convert
from ..values.model import Braces, Place, Pointer, Struct, Value
from ..values.reporting import report_at_scope_end
from ..values.vocabulary import CHAIN, STRUCTURES, type_named
from . import calls

_RAII = re.compile(r"(?:.*\W)?raii::(Image|ImageView)\W*")
_CHAIN = re.compile(r"(?:vk::)?StructureChain<(.*)>")


def _chain(collector: Collector, types: list[str], braces: Braces) -> Struct:
    """A `vk::StructureChain` holds its structures by type, each linked to the next."""
    store, chain = collector.store, collector.store.new(CHAIN)
    given = [item.value for item in braces.items]
    if not given and not braces.is_elided:
        given = [braces] * len(types)
    following: Value = 0
    for index, written in reversed(list(enumerate(types))):
        kind = type_named(written, uses_vk_namespace=True)[0] or written
        value = convert(
            store, given[index] if len(given) == len(types) else Unknown(), kind, is_hpp=True
        )
        link = report_at_scope_end(
            store, value if isinstance(value, Struct) else store.new(kind, is_hpp=True)
        )
        store.write(Place(link.slots, "pNext", link), following, braces.line)
        place = Place(chain.slots, kind, chain)
        store.write(place, link, braces.line)
        following = Pointer(place)
    return chain


def construct(collector: Collector, written_type: str, braces: Braces) -> Value | None:
    """None if the type is not one that we know."""
    if match := _RAII.fullmatch(written_type):
        if len(braces.items) == 2:
            return calls.command(collector, "", f"Create{match[1]}", braces.items[1:])
        return as_scalar(braces)
    if match := _CHAIN.fullmatch(written_type):
        return _chain(collector, match[1].split(","), braces)
    kind, is_hpp = type_named(written_type, collector.store.source.uses_vk_namespace)
    if kind and kind != CHAIN:
        if kind not in STRUCTURES:
            braces = braces._replace(items=list(map(calls.by_reference, braces.items)))
        return convert(collector.store, braces, kind, is_hpp)
    if arithmetic.is_number_type(written_type):
        return arithmetic.cast(as_scalar(braces), written_type)
    return None


def temporary(collector: Collector, written_type: str, braces: Braces) -> Value | None:
    """Like `construct`, for a value that no variable holds."""
    if written_type.endswith("]"):
        kind, is_hpp = type_named(written_type.partition("[")[0])
        value: Value | None = convert(collector.store, braces, f"{kind}[]", is_hpp)
    else:
        value = construct(collector, written_type, braces)
    return report_at_scope_end(collector.store, value) if isinstance(value, Struct) else value
