"""The functions of the standard library that do more than work out a number."""

from ...vulkan.unknown import Unknown
from ..values import arithmetic
from ..values.arrays import is_array, length_of
from ..values.datatypes import ANY, TUPLE, Type, array_of
from ..values.initialisers import assign, convert
from ..values.model import Braces, Item, Pointer, Struct, Value, is_null
from . import objects, paths
from .run import Run

_LENGTHS = frozenset(
    {"size", "ssize", "ARRAY_SIZE", "ARRAYSIZE", "ARRAY_LEN", "COUNTOF", "countof", "_countof"}
)
_ENDINGS = frozenset(
    {"abort", "exit", "_Exit", "terminate", "unreachable", "__builtin_unreachable"}
)
TIE = Type("tie")


def _zero(run: Run, target: Value) -> bool:
    """Follow a `memset` to 0. True if it leaves a structure of a known type."""
    store = run.store
    if not isinstance(target, Pointer) or not isinstance(struct := store.follow(target), Struct):
        return False
    if not struct.type.kind:
        return False
    assign(
        store, target.place, Braces([], False, store.location, offset=struct.origin), store.location
    )
    return True


def _tie(run: Run, items: list[Item]) -> Struct:
    tied = run.store.new(TIE)
    for index, item in enumerate(items):
        if item.place:
            run.store.write(tied.at(index), Pointer(item.place, is_reference=True), item.location)
    return tied


def call(run: Run, name: str, template: str, given: Braces) -> Value | None:
    """None if it is not one that we follow. `template` is what stands between `<` and `>`."""
    store, items = run.store, given.items
    first = items[0].value if items else Unknown()
    if name in _LENGTHS and len(items) == 1:
        return arithmetic.cast(length_of(store, first), "size_t") if is_array(first) else Unknown()
    if name in ("move", "forward", "as_const", "cref") and len(items) == 1:
        return Pointer(items[0].place, is_reference=True) if items[0].place else first
    if name in ("data", "begin") and is_array(first):
        return store.pointer_to(first)
    if name in _ENDINGS:
        paths.leave(run, None)
        return Unknown()
    if name == "memset" and len(items) == 3 and is_null(items[1].value) and _zero(run, first):
        return Unknown()
    if name in ("make_unique", "make_shared") and template:
        return store.pointer_to(objects.construct(run, run.type_named(template), given))
    if name in ("make_pair", "make_tuple"):
        return convert(store, given, Type(TUPLE, TUPLE))
    if name == "to_array" and isinstance(first, Braces):
        return convert(store, first, array_of(run.type_named(template) if template else ANY))
    if name == "tie":
        return _tie(run, items)
    if name == "get" and template.isdecimal() and isinstance(first, Struct):
        return Pointer(first.at(int(template)), is_reference=True)
    if name == "swap" and len(items) == 2 and items[0].place and items[1].place:
        assign(store, items[0].place, items[1].value, store.location)
        assign(store, items[1].place, first, store.location)
        return Unknown()
    return None
