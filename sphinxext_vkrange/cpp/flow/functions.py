"""Calling a function, a method or a lambda that is in sight."""

from collections.abc import Callable, Sequence

from ...vulkan.unknown import Unknown
from ..parsing.declarators import Declared
from ..parsing.definitions import CONVERSION, Function, is_conditional, passing_of
from ..parts import NOWHERE
from ..recording.events import Call
from ..recording.notes import Gap
from ..values import arithmetic, numbers
from ..values.datatypes import STRUCTURES, Type
from ..values.initialisers import convert, declare
from ..values.model import (
    Braces,
    Constant,
    Item,
    MemberKey,
    Place,
    Pointer,
    Slot,
    Slots,
    Struct,
    Value,
    point_into,
)
from . import paths
from .run import Frame, Run

#: How the names of Vulkan's commonest handles end. No number but 0 is one.
_HANDLES = ("Pool", "Buffer", "Image", "View", "Queue", "Fence", "Semaphore", "Device", "Sampler")
_MOST_DEPTH = 48
#: Statements and expressions inside each other, through all calls. Python's stack holds these.
_MOST_NESTING = 150


def _fits(run: Run, function: Function, parameter: Declared, item: Item) -> bool:
    """False only if the argument surely is not for this parameter."""
    kind, value = run.store.types.of(parameter, function.prefix), item.value
    if kind.is_optional:
        return True
    own = value.type if isinstance(value, Struct) else None
    if own is None and item.place and not isinstance(value, Pointer):
        own = run.store.type_at(item.place)
    if isinstance(value, Constant) and kind.kind:
        wanted = kind.kind.replace("Flags", "FlagBits").removesuffix("KHR").removesuffix("2")
        return wanted == value.kind.name.removeprefix("Vk").removesuffix("2")
    if isinstance(value, Pointer):
        pointee = run.store.type_at(value.place).kind
        if pointee and kind.target and kind.target.kind:
            return pointee == kind.target.kind
        return kind.target is not None or kind.element is not None or not _is_no_pointer(kind)
    if own and own.kind and kind.kind:
        return own.kind.replace("Flags", "FlagBits") == kind.kind.replace("Flags", "FlagBits")
    if own and own.definition:
        if kind.definition:
            is_made = run.definitions.methods(kind.definition, kind.definition.short_name)
            return bool(is_made) or kind.definition in run.definitions.lineage(own.definition)
        if run.definitions.methods(own.definition, CONVERSION):
            return True
    if own and own.has_members:
        is_array = own.element is not None
        return not arithmetic.is_number_type(kind.name) and (
            kind.target is not None
            or not kind.has_members
            or is_array == (kind.element is not None)
        )
    if isinstance(value, int) and not isinstance(value, Constant):
        is_handle = kind.kind.endswith(_HANDLES)
        return kind.kind not in STRUCTURES and kind.element is None and not (is_handle and value)
    return not (
        isinstance(value, Braces) and len(value.items) > 1 and arithmetic.is_number_type(kind.name)
    )


def _is_no_pointer(kind: Type) -> bool:
    return kind.has_members or arithmetic.is_number_type(kind.name)


def _is_exact(run: Run, function: Function, parameter: Declared, item: Item) -> bool:
    """Whether the argument surely has the parameter's own type."""
    kind, value = run.store.types.of(parameter, function.prefix), item.value
    if isinstance(value, Struct):
        return kind.definition is not None and kind.definition is value.type.definition
    own = run.store.type_at(item.place).name if item.place else ""
    return own == kind.name and own not in ("", "*", "auto")


def _is_same_sort(run: Run, function: Function, parameter: Declared, item: Item) -> bool:
    """Whether both are whole numbers, or both are not."""
    name = run.store.types.of(parameter, function.prefix).name
    is_real = name in ("float", "double")
    return not isinstance(item.value, int | float) or is_real == isinstance(item.value, float)


def _signature(function: Function) -> tuple[object, ...]:
    return tuple((it.type, it.is_pointer, it.is_reference) for it in function.parameters)


def _fitting(run: Run, overloads: Sequence[Function], items: list[Item]) -> list[Function]:
    def passing(test: Callable[[Run, Function, Declared, Item], bool]) -> list[Function]:
        return [
            each
            for each in found
            if all(test(run, each, *pair) for pair in zip(each.parameters, items, strict=False))
        ]

    found = [
        each
        for each in overloads
        if sum(it.value is None for it in each.parameters) <= len(items)
        and (each.is_variadic or len(items) <= len(each.parameters))
    ]
    if len(found) > 1:
        found = passing(_fits)
    if len(found) > 1:
        found = [it for it in found if len(items) <= len(it.parameters)] or found
        found = passing(_is_exact) or found
        names = (
            run.store.types.of(it, each.prefix).name for each in found for it in each.parameters
        )
        if all(map(arithmetic.is_number_type, names)):
            found = passing(_is_same_sort) or found
    return found


def is_of_template(function: Function | None) -> bool:
    outer = function.node.parent if function else None
    while outer and outer.type != "template_declaration":
        outer = outer.parent
    return outer is not None


def _by_reference_kind(found: list[Function], items: list[Item]) -> list[Function]:
    """They differ in `const` and `&&` alone. What has a name and is not moved fits no `&&`."""
    stays = [
        it.place is not None and isinstance(it.value, Struct) and not it.value.may_be_moved
        for it in items
    ]
    return [
        each
        for each in found
        if not any(
            is_kept and "&&" in parameter.qualifiers
            for is_kept, parameter in zip(stays, each.parameters, strict=False)
        )
    ]


def candidates(run: Run, overloads: Sequence[Function], items: list[Item]) -> list[Function]:
    """Those of which any one may run. There are none if the arguments do not tell."""
    run.store.spend(len(overloads))
    found = _fitting(run, overloads, items)
    if len(found) > 1:  # A file's `static` function hides those of other files.
        here = run.store.location.part
        own = [it for it in found if run.source.location(it.node).part is here]
        shared = [it for it in found if "static" not in it.head.qualifiers or it in own]
        is_one = len(set(map(_signature, shared))) == 1
        found = own if own and is_one and run.frame.function else shared or found
    if len(found) < 2:
        return [it for it in found if len(items) <= len(it.parameters)]
    if len(set(map(_signature, found))) > 1:
        return []
    if len({passing_of(it) for it in found}) > 1:
        return _by_reference_kind(found, items)
    if any(
        it.is_const != found[0].is_const or is_conditional(it.node) or is_of_template(it)
        for it in found
    ):
        return found
    # A later block may define a function anew, and then the latest so far is meant.
    return [each for each in found if each.node.start_byte <= run.start][-1:] or found[:1]


def choose(run: Run, overloads: Sequence[Function], items: list[Item]) -> Function | None:
    """None if the arguments do not tell which one is meant."""
    found = candidates(run, overloads, items)
    return found[0] if len(found) == 1 else None


def can_follow(run: Run, function: Function) -> bool:
    """If not, the function is read once more by itself, with unknown parameters."""
    if function.body is None:
        return False
    is_endless = any(
        it.function is function and it.open_branches < run.open_branches for it in run.frames
    )
    is_deep = len(run.frames) > _MOST_DEPTH or run.nesting > _MOST_NESTING
    if is_endless or is_deep or run.store.budget.is_low:
        run.unfollowed.add(function.node.start_byte)
        run.trace.note(Gap.LOW_BUDGET if run.store.budget.is_low else Gap.RECURSION)
        return False
    return True


def reference_to(run: Run, item: Item, kind: Type) -> Pointer:
    """An argument that is no variable, or has another type, is put in a temporary."""
    value = item.value
    own = value.type if isinstance(value, Struct) else None
    becomes_array = own is not None and own.element is None and kind.element is not None
    number = numbers.type_of(kind.name)
    is_converted = (
        (kind.is_optional and not (own and own.is_optional))
        or (number is not None and numbers.type_name(value) not in ("", number.name))
        or (own and own.definition and kind.kind)
        or (kind.definition and isinstance(value, int))
    )
    if item.place and not is_converted and not (becomes_array and own and own.name):
        return Pointer(point_into(item.place), is_reference=True)
    place = Place(Slots(run.store.tick()), 0)
    is_kept = own is not None and not becomes_array and not is_converted
    declare(run.store, place, kind, value if is_kept else convert(run.store, value, kind), False)
    return Pointer(place, is_reference=True)


def _bind(run: Run, parameter: Declared, item: Item) -> None:
    store, kind = run.store, run.store.types.of(parameter, run.frame.prefix)
    value = item.value
    if parameter.is_reference:
        value = reference_to(run, item, kind)
    elif kind.is_c_array and isinstance(value, Struct):
        value = store.pointer_to(value)
    else:
        value = convert(store, value, kind)
    if isinstance(value, Struct):
        run.temporaries.pop(value.identity, None)  # The parameter ends with the call.
    is_const = parameter.is_const and not parameter.is_pointer and not parameter.is_reference
    declare(store, run.new_variable(parameter.name), kind, value, is_const)


def unknown_arguments(run: Run, function: Function) -> list[Item]:
    """What they refer to is in the heap, since it outlives the call."""
    items = []
    for parameter in function.parameters:
        kind = run.store.types.of(parameter, function.prefix)
        value = Unknown(key=MemberKey(function.node.start_byte, parameter.name))
        place = Place(run.store.heap, (value.key, "&")) if parameter.is_reference else None
        if place:
            place.slots[place.key] = Slot(value, is_const=parameter.is_const, type=kind)
        items.append(Item(value, run.source.location(parameter.core), (), place))
    return items


def invoke(
    run: Run,
    function: Function,
    this: Struct,
    items: list[Item],
    captured: Slots | None = None,
    constants: Sequence[Value] = (),
    start: Callable[[], None] | None = None,
) -> Value:
    """`start` runs once the parameters are there. The result may be a reference."""
    store, trace, returns = run.store, run.trace, paths.target(run)
    store.spend(10)
    run.followed.add(function.node.start_byte)
    result_type = store.types.of(function.head, function.prefix)
    outer = [captured] if captured else []
    returns.depth = len(outer)
    frame = Frame(
        function,
        function.prefix,
        this,
        outer,
        returns,
        result_type,
        open_branches=run.open_branches,
    )
    is_call = run.start != function.node.start_byte or len(run.frames) > 1
    if is_call:
        trace.calls.append(Call(function.name, store.location))
    with run.inside(frame), run.scope(is_unfinished=True):
        for index, constant in enumerate(function.constants):
            given = constants[index] if len(constants) == len(function.constants) else Unknown()
            _bind(run, constant._replace(qualifiers=frozenset({"const"})), Item(given, NOWHERE))
        for index, parameter in enumerate(function.parameters):
            if index < len(items):
                _bind(run, parameter, items[index])
            elif parameter.value:
                _bind(run, parameter, run.item(parameter.value))
            else:
                _bind(run, parameter, Item(Unknown(), NOWHERE))
        if start:
            start()
        if function.body:
            run.execute(function.body)
    result = paths.land(run, returns)
    if is_call:
        trace.calls.pop()
    store.tidy(returns.mark)
    return result
