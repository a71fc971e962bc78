"""The one door for code that we cannot see or do not model: it may change all it can reach."""

import re
from collections.abc import Hashable, Iterable, Sequence
from functools import partial

from tree_sitter import Node

from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import Unknown
from ..parsing.definitions import Function
from ..recording.descriptors import parts_of
from ..recording.events import Record
from ..recording.handles import CommandBuffer, DescriptorSet, ImageHandle, Signaller, ViewHandle
from ..values.arrays import forget_elements, is_array
from ..values.datatypes import STRUCTURES
from ..values.model import (
    Braces,
    Closure,
    Constant,
    Handle,
    Item,
    Place,
    Pointer,
    Slots,
    Struct,
    Unset,
    Value,
)
from . import functions, paths
from .run import Run

#: These libraries know nothing of a program's own variables.
_LIBRARY = re.compile(
    r"(std|glm|ImGui|tinyobj|tinygltf|fmt|spdlog|vk)::|glfw|SDL_|stbi?_|ktx|LOG|"
    r"(mem(cpy|move|cmp)|[cm]alloc|free|f(open|close|read|write|flush)|s?n?printf|puts|rand)$|"
    r"str[nl]?(cpy|cat|cmp|casecmp|len|dup|r?chr|str|c?spn|pbrk|tok|error|ftime)(_[sr])?$|"
    r"strto(u?ll?|l?d|f)$|string(_view|stream)?$"
)
_MOVES_IMAGES = re.compile(
    r"(vkCmd)?([pP]ipelineBarrier|[wW]aitEvents|([bB]egin|[eE]nd)RenderPass)"
)
_MOST_KEPT = 16


def is_of_library(name: str) -> bool:
    return _LIBRARY.match(name) is not None


def needs_object(run: Run, closure: Closure) -> bool:
    """Whether it is a pointer to a method."""
    function = closure.function
    owner = run.definitions.class_around(function.prefix) if function.name else None
    return owner is not None and "static" not in function.head.qualifiers


def call_back(run: Run, closure: Closure) -> None:
    """It may run now or later, or never. What it assigns to may change at any time."""
    store, function = run.store, closure.function
    is_running = any(frame.function is function for frame in run.frames)
    if is_running or not functions.can_follow(run, function):
        return
    items = functions.unknown_arguments(run, function)
    mark, position = store.mark(), len(run.trace.events)
    invoke = partial(functions.invoke, run, function, closure.this, items, closure.captured)
    with run.trace.at_any_time():
        paths.fork(run, [invoke, paths.nothing])
    moves = (it for it in run.trace.events[position:] if isinstance(it, Record) and it.is_move)
    _keep(run, None, [Item(image, store.location) for it in moves for image in it.images.values()])
    for place, slot in store.changes_since(mark).values():
        if not isinstance(slot.value, Handle | Struct) and place.slots is not store.heap:
            store.put(place, slot._replace(is_shared=True))


def _forget_variable(run: Run, place: Place, keeps_handles: bool) -> None:
    """C++ hides references, so a variable that is passed by name may be replaced."""
    slot = place.slots.get(place.key)
    value = slot.value if slot else Unknown()
    if isinstance(value, Unset):
        run.store.write(place, Unknown(key=value.key), run.store.location)
    elif isinstance(value, Handle):
        if not keeps_handles and not isinstance(value, CommandBuffer):
            run.store.forget_at(place)
    elif slot is None:
        if place.owner and isinstance(run.store.read(place), int):  # A member that was left zero.
            run.store.forget_at(place)
    elif type(value) is not Unknown and not isinstance(value, Pointer | Closure):
        run.store.forget_at(place)


def _forget_behind(run: Run, value: Value) -> None:
    """What a value points to, however far."""
    store = run.store
    for each in list(store.reachable(value)):
        if isinstance(each, Pointer):
            owner = each.place.owner
            if owner and is_array(owner):
                forget_elements(store, owner)
            elif not _is_const(each.place) and not isinstance(
                store.read(each.place), CommandBuffer
            ):
                store.forget_at(each.place)
        elif isinstance(each, Unknown) and each.key in store.heap:
            store.forget(store.heap[each.key].value)


def _is_const(place: Place | None) -> bool:
    slot = place.slots.get(place.key) if place else None
    return slot is not None and slot.is_const


def hand_over(run: Run, reached: list[Value]) -> bool:
    """Forget the layouts that the code may change. True if it has got a command buffer."""
    trace, images, buffers = run.trace, [], []
    for each in reached:
        if isinstance(each, int | float):
            continue
        if isinstance(each, Unknown):
            trace.given_away.add(each.key)
        if buffer := trace.find(CommandBuffer, each):
            buffers.append(buffer)
        elif image := trace.find(ImageHandle, each):
            images.append(image)
        elif isinstance(each, ViewHandle) and each.image:
            images.append(each.image)
        elif descriptors := trace.find(DescriptorSet, each):
            run.store.forget(parts_of(descriptors))
    for image in images:
        image.is_lost = True
    trace.forget(images)
    trace.may_have_waited |= bool(buffers) or any(isinstance(it, Signaller) for it in reached)
    for buffer in buffers:
        trace.forget(None, buffer)
        run.store.forget(parts_of(buffer))
    return bool(buffers)


def _is_read_only(prototype: Function | None, index: int, item: Item) -> bool:
    if prototype and index < len(prototype.parameters):
        parameter = prototype.parameters[index]
        is_copied = not (parameter.is_reference or parameter.is_pointer or parameter.sizes)
        return parameter.is_const or (is_copied and not isinstance(item.value, Pointer))
    return _is_const(item.value.place if isinstance(item.value, Pointer) else item.place)


def _forget_through_const(run: Run, value: Value) -> None:
    """An object's `const` does not extend to what its fields point to."""
    target = run.store.follow(value)
    if isinstance(target, Struct) and (own := target.type.definition):
        for name, slot in list(target.slots.items()):
            field = run.definitions.field_of(own, name)
            if field and not field.is_const and isinstance(slot.value, Pointer):
                _forget_behind(run, slot.value)


def _forget_arguments(run: Run, items: list[Item], prototype: Function | None) -> None:
    store, collector = run.store, run.collector
    given = Braces(items, False, store.location)
    reached = list(store.reachable(given))
    targets = [store.follow(item.value) for item in items]
    objects = [it for it in targets if isinstance(it, Struct) and it.type.definition]
    for each in reached:
        if isinstance(each, Closure):
            is_bound = objects and needs_object(run, each)  # As in `std::bind(&A::f, this)`.
            call_back(run, Closure(each.function, each.captured, objects[0]) if is_bound else each)
    for struct in objects:
        own = struct.type.definition
        for operator in run.definitions.methods(own, "operator()") if own else ():
            call_back(run, Closure(operator, Slots(), struct))
    has_buffer = hand_over(run, reached)
    # A helper that records or moves uses its image. It does not replace it.
    keeps_handles = has_buffer or any(
        isinstance(item.value, Constant) and item.value.kind is LAYOUTS for item in items
    )
    for index, item in enumerate(items):
        value = item.value
        if isinstance(value, int | float) and item.place is None:
            continue
        is_read_only = _is_read_only(prototype, index, item)
        for struct in list(collector.checked_structures_in(value)):
            if is_read_only:
                collector.use(struct)
            else:
                is_real = store.policy.checks_what_is_lent or not isinstance(value, Pointer)
                collector.pass_to_unseen_code(struct, is_real)
        if is_read_only:
            _forget_through_const(run, value)
        if is_read_only or (isinstance(value, Closure) and not store.budget.is_low):
            continue  # We have seen what a callback does to the variables that it captures.
        if isinstance(value, Braces):
            _forget_arguments(run, value.items, None)
        elif isinstance(target := store.follow(value), Struct) and target is run.frame.this:
            store.forget_known(target.slots, target, with_handles=False)
        else:
            _forget_behind(run, value)
            if item.place:
                _forget_variable(run, item.place, keeps_handles)


def forget_globals(run: Run, with_handles: bool) -> None:
    """In a whole program, another file can name only those that are `extern` or of a class."""
    names = None
    if run.store.policy.is_whole_program:
        shared = run.source.extern_words
        names = {it for it in map(str, run.globals) if "::" in it or it in shared}
    run.store.forget_known(run.globals, None, with_handles, names)


def _forget_shared(run: Run, is_for_effect: bool) -> None:
    """The program's own functions can also reach its globals and the members of `this`."""
    store, this, is_in_function = run.store, run.frame.this, run.frame.function is not None
    with_handles = is_for_effect and is_in_function
    names = None
    if store.policy.is_whole_program:
        names = set(map(str, run.undeclared.slots)) - (
            run.declared_in_arms - run.source.extern_words
        )
    store.forget_known(run.undeclared.slots, run.undeclared, with_handles, names)
    if is_for_effect:
        forget_globals(run, with_handles)
        if this is not run.undeclared:
            store.forget_known(this.slots, this, with_handles)
    store.spend(len(run.trace.images) // 4)
    # At the top level of a snippet, variables are the locals of a function that is not shown.
    is_shared = (is_in_function or is_for_effect) and not store.policy.is_whole_program
    older = this.slots.born
    run.trace.forget(
        [
            image
            for image in run.trace.images
            if image.is_made_unseen
            or image.is_lost
            or (is_shared and image.named_in is not None and image.named_in <= older)
        ]
    )


def call(
    run: Run,
    items: list[Item],
    is_own: bool = False,
    prototype: Function | None = None,
    is_declared: bool = False,
) -> Value:
    """`is_own` says that it may be the program's own function, and `is_declared` that it is."""
    _forget_arguments(run, items, prototype)
    if is_own:
        run.has_missed_calls = True
        run.trace.may_have_waited |= is_declared or not run.store.policy.is_whole_program
        is_statement = run.store.offset == run.statement_end
        _forget_shared(run, is_for_effect=is_statement and (is_declared or not items))
    return Unknown()


def _names_used(run: Run, nodes: tuple[Node, ...]) -> set[str]:
    """The words of some code, and of all the functions that it may call."""
    key = tuple(node.id for node in nodes), len(run.definitions.bodies)
    if key not in run.names_used:
        words = {word for node in nodes for word in run.source.words(node)}
        run.names_used[key], callees = run.relevance.words_reached(words)
        run.store.spend(callees)
    return run.names_used[key]


def keep_for_callbacks(run: Run, items: list[Item], getter: str) -> Value:
    """A library only keeps the pointer. What changes its object is the code that gets it back."""
    target = run.store.follow(items[-1].value) if items else None
    if not isinstance(target, Struct) or target.type.definition is None:
        return call(run, items)
    getting = [
        it.node for it in run.definitions.bodies.values() if getter in run.source.words(it.node)
    ]
    names = _names_used(run, tuple(getting))
    run.store.forget_known(target.slots, target, with_handles=False, only=names)
    return Unknown()


def skipped(run: Run, nodes: Iterable[Node]) -> None:
    """Functions in sight may run here without being followed."""
    store = run.store
    run.has_missed_calls = run.trace.may_have_waited = True
    if store.budget.is_low:
        store.forget_known(run.globals, None, with_handles=False)
        return
    names = _names_used(run, tuple(nodes))
    store.spend((len(names) + len(run.globals)) // 16)
    for key, slot in list(run.globals.items()):
        if slot.is_const or isinstance(slot.value, Handle):
            continue
        if not isinstance(key, str) or key.rpartition("::")[2] in names:
            if isinstance(slot.value, Struct) and slot.value.type.kind not in STRUCTURES:
                store.forget_known(slot.value.slots, slot.value, with_handles=False)
            elif type(slot.value) is not Unknown:
                store.forget_at(Place(run.globals, key))
    if any(map(_MOVES_IMAGES.match, names)):
        run.trace.forget(None)


def unmodelled(run: Run, node: Node) -> Value:
    """Any construct that is not on the reader's list. It may change whatever it names."""
    store, words = run.store, sorted(run.source.words(node))
    store.spend(len(words))
    places = filter(None, map(run.variable, words))
    items = [store.item_at(place) for place in places]
    if "this" in words:
        items.append(Item(run.frame.this, store.location))
    for word in words:
        if word in run.undeclared.slots:
            store.forget_at(run.undeclared.at(word))
    _forget_arguments(run, items, None)
    for item in items:
        if item.place and isinstance(item.value, Pointer):
            store.forget_at(item.place)
    if any(word in run.definitions.by_short_name or _MOVES_IMAGES.match(word) for word in words):
        skipped(run, [node])
        store.forget_known(run.frame.this.slots, run.frame.this, with_handles=False)
    return Unknown()


def unknown_function(run: Run) -> None:
    """A call through an unknown pointer may be one of any function that we have lost track of."""
    lost = list(run.store.lost_closures.values())
    for closure in lost[-_MOST_KEPT:]:
        call_back(run, closure)
    if len(lost) > _MOST_KEPT:
        skipped(run, [closure.function.node for closure in lost[:-_MOST_KEPT]])


def key_of(place: Place) -> Hashable:
    return place.slots.born, place.key


def _keep(run: Run, owner: Hashable, items: list[Item]) -> None:
    if items:
        run.kept[owner] = [*run.kept.get(owner, ()), *items][-_MOST_KEPT:]


def use_kept(run: Run, owner: Hashable, given: Sequence[Item] = ()) -> None:
    """Unseen code may keep the images and the addresses that it gets, and use them later.

    Any of it may have an image. Only the object `owner` has what it got by reference.
    """
    store = run.store
    for item in [*run.kept.get(None, ()), *(run.kept.get(owner, ()) if owner else ())]:
        place = item.value.place if isinstance(item.value, Pointer) else item.place
        value = store.read(place) if place else item.value
        if image := run.trace.find(ImageHandle, value):
            run.trace.forget([image])
        elif place and isinstance(value, int):
            store.forget_at(place)
    _keep(run, None, [it for it in given if isinstance(it.value, ImageHandle)])
    _keep(run, owner, [it for it in given if isinstance(it.value, Pointer)])
    if owner:
        _keep(run, owner, [it for it in given if it.place and isinstance(it.value, int)])


def overrides(run: Run, struct: Struct) -> None:
    """A method of a base that is out of sight may call any that the object overrides."""
    own, definitions = struct.type.definition, run.definitions
    lineage = definitions.lineage(own) if own else []
    if all(base in definitions.classes for each in lineage for base in each.bases):
        return
    prefixes = {f"{each.name}::" for each in lineage}
    virtual = (it for it in definitions.bodies.values() if "virtual" in it.head.qualifiers)
    skipped(run, [it.node for it in virtual if it.prefix in prefixes])
    run.store.forget_known(struct.slots, struct, with_handles=False)


def members_named(run: Run, names: Iterable[str]) -> None:
    """Methods or constructors with these names may run on an object that we do not have."""
    found = (it for name in names for it in run.definitions.by_short_name.get(name, ()))
    if nodes := [it.node for it in found if run.definitions.class_around(it.prefix)]:
        skipped(run, nodes)
