"""The functions of `<algorithm>` and `<numeric>`, on ranges whose ends are known."""

from ...vulkan.unknown import Unknown
from ..values import arithmetic, numbers
from ..values.arithmetic import decayed
from ..values.arrays import between, is_array, length_of
from ..values.initialisers import assign, is_mutable
from ..values.model import Braces, Closure, Place, Pointer, Struct, Value
from ..values.sizes import is_plain
from . import functions
from .run import Run

#: For each search: the answer that ends it, and its result if it is ended.
_SEARCHES = {
    "find": (True, None),
    "find_if": (True, None),
    "any_of": (True, True),
    "all_of": (False, False),
    "none_of": (True, False),
}
_ORDERS = ("sort", "stable_sort", "min_element", "max_element")
NAMES = frozenset(
    {*_SEARCHES, *_ORDERS, "accumulate", "copy", "count", "count_if", "fill", "for_each"}
    | {"iota", "reverse", "transform"}
)


def _apply(run: Run, closure: Closure, place: Place) -> Value:
    if run.has_left:
        return Unknown()
    store = run.store
    given = [store.item_at(place)]
    result = functions.invoke(run, closure.function, closure.this, given, closure.captured)
    return store.result_as_item(result).value


def _matches(run: Run, name: str, wanted: Value, place: Place) -> bool | None:
    if name in ("find", "count"):
        return arithmetic.truth(arithmetic.binary("==", run.store.read(place), wanted))
    return arithmetic.truth(_apply(run, wanted, place)) if isinstance(wanted, Closure) else None


def _search(run: Run, name: str, first: Pointer, places: list[Place], by: Value) -> Value | None:
    ending, result = _SEARCHES[name]
    for index, place in enumerate(places):
        if (answer := _matches(run, name, by, place)) is None:
            return None
        if answer is ending:
            return arithmetic.binary("+", first, index) if result is None else numbers.BOOL(result)
    return (
        arithmetic.binary("+", first, len(places)) if result is None else numbers.BOOL(not result)
    )


def _write(run: Run, first: Pointer, values: list[Value]) -> Value:
    """The result is the iterator past the last that was written."""
    for index, value in enumerate(values):
        if isinstance(target := arithmetic.binary("+", first, index), Pointer):
            assign(run.store, target.place, value, run.store.location)
    return arithmetic.binary("+", first, len(values))


def _ordered(run: Run, name: str, first: Pointer, values: list[Value]) -> Value | None:
    known = [value for value in values if isinstance(value, numbers.Integer)]
    if not known or len(known) < len(values):
        return None
    if name.endswith("sort"):
        return _write(run, first, [*sorted(known)])
    return arithmetic.binary("+", first, known.index((min if name[:3] == "min" else max)(known)))


def _with_one(
    run: Run, name: str, first: Pointer, places: list[Place], last: Value
) -> Value | None:
    """Those that take one argument after the range."""
    store = run.store
    if name in _SEARCHES:
        return _search(run, name, first, places, last)
    if name in ("count", "count_if"):
        answers = [_matches(run, name, last, place) for place in places]
        return Unknown() if None in answers else numbers.INT64(answers.count(True))
    if name == "for_each" and isinstance(last, Closure):
        for place in places:
            _apply(run, last, place)
        return last
    if name == "fill":
        return _write(run, first, [last] * len(places))
    if name == "iota" and isinstance(last, numbers.Integer) and last.bits >= 32:
        return _write(run, first, [arithmetic.binary("+", last, it) for it in range(len(places))])
    if name == "copy" and isinstance(last, Pointer) and isinstance(last.place.key, int):
        return _write(run, last, [store.read(place) for place in places])
    if name == "accumulate" and (total_type := numbers.type_name(last)):
        for place in places:
            if isinstance(value := store.read(place), Struct):
                return None
            last = arithmetic.cast(arithmetic.binary("+", last, value), total_type)
        return last
    return None


def call(run: Run, name: str, given: Braces) -> Value | None:
    """None if it is not one that we follow."""
    store, values = run.store, [decayed(item.value) for item in given.items]
    if values and isinstance(whole := values[0], Struct) and is_array(whole):  # As in `ranges`.
        start, length = store.pointer_to(whole), length_of(store, whole)
        values[:1] = [
            start,
            arithmetic.binary("+", start, length) if isinstance(length, int) else 0,
        ]
    if len(values) < 2 or (places := between(values[0], values[1])) is None:
        return None
    first, _end, *rest = values
    assert isinstance(first, Pointer)
    only_looks = name in (*_SEARCHES, "for_each", "count_if")
    if not only_looks and not is_plain(store, store.type_at(first.place)):
        return None
    for called in (it for it in rest if isinstance(it, Closure)):
        # The algorithm works on a copy of a lambda.
        if is_mutable(called) or not functions.can_follow(run, called.function):
            return None
    store.spend(len(places))
    if name == "transform" and len(rest) == 2:
        target, function = rest
        if isinstance(target, Pointer) and target.place.owner and isinstance(function, Closure):
            for index, place in enumerate(places):
                if isinstance(each := arithmetic.binary("+", target, index), Pointer):
                    _write(run, each, [_apply(run, function, place)])
            return arithmetic.binary("+", target, len(places))
    if rest:
        return _with_one(run, name, first, places, rest[0]) if len(rest) == 1 else None
    held = [store.read(place) for place in places]
    if name == "reverse":
        copies = [store.copy(it) if isinstance(it, Struct) else it for it in reversed(held)]
        return _write(run, first, copies)
    return _ordered(run, name, first, held) if name in _ORDERS else None
