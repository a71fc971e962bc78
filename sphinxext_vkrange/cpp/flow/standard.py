"""The functions of the standard library that do more than work out a number."""

from ...vulkan.unknown import Unknown
from ..values import arithmetic, memory
from ..values.arrays import is_array, length_of
from ..values.datatypes import ANY, AUTO, CALLOC, MALLOC, TUPLE, Type, array_of
from ..values.initialisers import assign, convert, may_construct
from ..values.model import Braces, Item, Pointer, Slot, Struct, Value
from . import algorithms, containers, objects, paths, unseen
from .run import Run

_LENGTHS = frozenset(
    {"size", "ssize", "ARRAY_SIZE", "ARRAYSIZE", "ARRAY_LEN", "COUNTOF", "countof", "_countof"}
)
_ENDINGS = frozenset(
    {"abort", "exit", "_Exit", "terminate", "unreachable", "__builtin_unreachable"}
)
TIE = Type("tie")


def _bytes(run: Run, name: str, items: list[Item]) -> Value:
    """`memset`, `memcpy` or `memmove`."""
    store = run.store
    target, source, count = (arithmetic.decayed(item.value) for item in items)
    follow = memory.set_bytes if name == "memset" else memory.copy_bytes
    if not follow(store, target, source, count):
        store.lose(source)
        for struct in list(run.collector.checked_structures_in(source)):
            run.collector.pass_to_unseen_code(struct)
        unseen.call(run, items[:1])
        memory.forget_from(store, target, count)
    return target


def _move(run: Run, item: Item) -> Value:
    store, value = run.store, item.value
    if isinstance(value, Struct):
        value.may_be_moved = True
    elif isinstance(value, Pointer) and item.place:
        kind = store.type_at(item.place)
        if kind.is_smart or not kind.target:
            store.write(item.place, Unknown(), store.location)
            return value
    return Pointer(item.place, is_reference=True) if item.place else value


def _exchange(run: Run, target: Item, value: Value) -> Value:
    """The result is the old value."""
    assert target.place is not None
    old = convert(run.store, target.value, ANY)
    assign(run.store, target.place, value, run.store.location)
    return old


def _of_iterator(name: str, values: list[Value]) -> Value | None:
    if name == "distance" and len(values) == 2:
        return arithmetic.binary("-", values[1], values[0])
    if name in ("next", "prev"):
        steps = values[1] if len(values) > 1 else 1
        return arithmetic.binary("+" if name == "next" else "-", values[0], steps)
    return None


def new_array(run: Run, element: Type) -> Pointer:
    """Of a length that we do not follow."""
    may_construct(run.store, element)
    return run.store.pointer_to(run.store.new(array_of(element)))


def _make(run: Run, name: str, template: str, given: Braces) -> Value | None:
    """The functions that give a new object."""
    store, first = run.store, given.items[0].value if given.items else Unknown()
    if name in ("make_unique", "make_shared") and template.endswith("]"):
        return new_array(run, run.type_named(template.partition("[")[0]))
    if name in ("make_unique", "make_shared") and template:
        return store.pointer_to(objects.construct(run, run.type_named(template), given))
    if name in ("make_pair", "make_tuple"):
        return convert(store, given, Type(TUPLE, TUPLE, parts=(AUTO,) * len(given.items)))
    if name == "to_array" and isinstance(first, Braces):
        return convert(store, first, array_of(run.type_named(template) if template else ANY))
    if name in ("malloc", "calloc"):
        return store.pointer_to(store.new(MALLOC if name == "malloc" else CALLOC))
    return _tie(run, given.items) if name == "tie" else None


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
    if name in ("move", "forward") and len(items) == 1:
        return _move(run, items[0])
    if name in ("as_const", "cref") and len(items) == 1:
        return Pointer(items[0].place, is_reference=True) if items[0].place else first
    if name in algorithms.NAMES:
        return algorithms.call(run, name, given)
    if name in _ENDINGS:
        paths.leave(run, None)
        return Unknown()
    if name == "free" and len(items) == 1:  # It keeps nothing, and nothing may read the memory.
        return Unknown()
    if name in ("memset", "memcpy", "memmove") and len(items) == 3:
        return _bytes(run, name, items)
    if name == "get" and template.isdecimal() and isinstance(first, Struct):
        is_listed = first.type.kind == TUPLE or is_array(first)
        return Pointer(first.at(int(template)), is_reference=True) if is_listed else None
    if name == "swap" and len(items) == 2 and items[0].place and items[1].place:
        if isinstance(first, Struct) and first.type.is_vector:  # Pointers go with the elements.
            store.write(items[0].place, items[1].value, store.location)
            store.write(items[1].place, first, store.location)
        else:
            assign(store, items[1].place, _exchange(run, items[0], items[1].value), store.location)
        return Unknown()
    if name == "advance" and len(items) == 2 and items[0].place and isinstance(first, Pointer):
        return _exchange(run, items[0], arithmetic.binary("+", first, items[1].value))
    if name == "ref" and len(items) == 1 and items[0].place and isinstance(first, int | float):
        # Whoever holds the result may assign through it, at any time.
        store.put(items[0].place, Slot(Unknown(), store.location, is_shared=True))
        return Unknown()
    if name == "exchange" and len(items) == 2 and items[0].place:
        return _exchange(run, items[0], items[1].value)
    if (made := _make(run, name, template, given)) is not None:
        return made
    if isinstance(first, Struct) and is_array(first) and len(items) == 1:
        return containers.iterator(run, first, name)
    is_iterator = isinstance(first, Pointer)
    return _of_iterator(name, [item.value for item in items]) if is_iterator else None
