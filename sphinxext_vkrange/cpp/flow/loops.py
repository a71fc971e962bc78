"""Loops: round by round while their conditions are known, and else as a whole."""

from collections.abc import Callable
from dataclasses import dataclass

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.declarators import declared
from ..parsing.source import child
from ..recording.events import Forget, Record
from ..recording.notes import Gap
from ..values import arithmetic
from ..values.arrays import element, is_array, length_of
from ..values.datatypes import ANY, array_of
from ..values.initialisers import convert, declare
from ..values.joining import merge
from ..values.model import Braces, Item, Place, Struct, Value
from . import declarations, frame_loops, paths, places, unrelated, unseen
from .run import Run, Target

_MOST_ROUNDS = 512
#: For a condition such as `true`, and for a loop that an undecided branch may have left.
_MOST_ENDLESS_ROUNDS, _MOST_UNSURE_ROUNDS = 64, 16
#: The work after which a loop that records nothing is not worth going on with.
_MOST_IDLE_WORK = 5_000
#: The same, for a loop of a large program that names nothing that has to do with images.
_MOST_UNRELATED_WORK = 500
_MOST_PASSES = 6
_INDEX = "(index)"


@dataclass
class _Loop:
    node: Node
    test: Callable[[], bool | None]
    body: Callable[[], None]
    step: Callable[[], object] = paths.nothing
    #: The variable that tells one round from another.
    counter: Place | None = None
    is_endless: bool = False
    tests_last: bool = False


def _name_of_round(run: Run, counter: Place | None) -> str:
    if counter is None or not isinstance(value := run.store.read(counter), int):
        return ""
    return f"element {int(value)}" if counter.key == _INDEX else f"`{counter.key}` = {int(value)}"


def _forget_rest_of_round(run: Run, loop: _Loop) -> None:
    """A later block goes on with the body, and may change all but what the loop's head counts."""
    store = run.store
    counter = None if loop.step is paths.nothing else loop.counter
    kept = counter.slots.get(counter.key) if counter else None
    for variables in (run.globals, run.undeclared.slots, *run.frame.scopes):
        run.collector.leave_scope(variables, is_unfinished=True)
        store.forget_known(variables, None, with_handles=False)
        for slot in list(variables.values()):
            if isinstance(slot.value, Struct) and slot.value.type.kind and not slot.is_const:
                store.forget(slot.value)
    if counter and kept:
        store.put(counter, kept)


def _round(run: Run, loop: _Loop) -> None:
    store, frame, continues = run.store, run.frame, paths.target(run)
    run.trace.rounds.append(_name_of_round(run, loop.counter))
    frame.continues.append(continues)
    loop.body()
    frame.continues.pop()
    run.trace.rounds.pop()
    paths.land(run, continues)
    if not run.has_left:
        if run.is_in_group and run.source.is_left_open(loop.node):
            _forget_rest_of_round(run, loop)
        loop.step()
    store.tidy(continues.mark)


def _pass(run: Run, loop: _Loop, is_first: bool) -> bool:
    """Run a round that may or may not happen. True if another could find less to be known."""
    store, trace = run.store, run.trace
    moved = Forget([])
    if not is_first:
        trace.events.append(moved)  # An earlier round may have moved what this one moves.
    mark, position = store.mark(), len(trace.events)
    run.open_branches += 1
    if is_first or loop.test() is not False:
        _round(run, loop)
    run.open_branches -= 1
    has_left, run.has_left = run.has_left, False
    changes = store.changes_since(mark)
    store.undo(mark)
    records = [each for each in trace.events[position:] if isinstance(each, Record)]
    if moved.images is not None:
        moved.images.extend(
            {it: None for each in records if each.is_move for it in each.images.values()}
        )
    if position == len(trace.events) and not is_first:
        trace.events.pop()
    trace.maybe(position)
    has_lost = not has_left and merge(store, [{}, changes], mark, is_widening=True)
    if has_lost and not is_first:
        for record in records:  # Its values were a mix of those of different rounds.
            record.is_silent, record.reports_faults = True, False
    return has_lost


def _as_a_whole(run: Run, loop: _Loop) -> None:
    """The next round as it is, and then one with all that any round changes unknown."""
    start = run.store.mark()
    for index in range(_MOST_PASSES):
        if not _pass(run, loop, is_first=index == 0):
            return
    for place, _slot in run.store.changes_since(start).values():
        run.store.forget_at(place)
    _pass(run, loop, is_first=False)


def _most_rounds(run: Run, loop: _Loop, breaks: Target) -> int:
    if run.store.budget.is_low:
        return 0
    if run.open_branches > breaks.open_branches:
        return 1 if loop.is_endless else _MOST_UNSURE_ROUNDS
    return _MOST_ENDLESS_ROUNDS if loop.is_endless else _MOST_ROUNDS


def _usual_frames(run: Run, loop: _Loop) -> None:
    """The loop is taken to go on for these, unless it surely ends."""
    run.is_usual_frame = True
    for index in range(frame_loops.USUAL_FRAMES):
        if run.has_left or (not (loop.tests_last and index == 0) and loop.test() is False):
            break
        _round(run, loop)
    run.is_usual_frame = False


def _loses_layouts(run: Run, loop: _Loop, position: int) -> bool:
    """Whether a program counts its way through barriers, as it does for a chain of levels."""
    if loop.counter is None or not run.store.policy.is_whole_program or run.is_alone:
        return False
    return any(isinstance(each, Record) and each.is_move for each in run.trace.events[position:])


def _run(run: Run, loop: _Loop) -> None:
    store, trace, breaks = run.store, run.trace, paths.target(run)
    spent, position, rounds = store.budget.spent, len(trace.events), 0
    most_idle_work = (
        _MOST_UNRELATED_WORK if unrelated.is_unrelated(run, loop.node) else _MOST_IDLE_WORK
    )
    run.frame.breaks.append(breaks)
    if draws_frames := frame_loops.draws_frames(run, loop.node, loop.counter is not None):
        run.frame_loop, rounds = loop.node, frame_loops.USUAL_FRAMES
        _usual_frames(run, loop)
    while not run.has_left:
        answer = True if loop.tests_last and rounds == 0 else loop.test()
        if answer is False:
            break
        is_idle = position == len(trace.events) and store.budget.spent - spent > most_idle_work
        if answer is None or is_idle or rounds >= _most_rounds(run, loop, breaks):
            is_cut_short = answer and run.open_branches == breaks.open_branches
            _as_a_whole(run, loop)
            if is_cut_short and (loop.is_endless or position < len(trace.events)):
                store.location = run.source.location(loop.node)
                trace.note(Gap.LOOP)
            elif answer is None and not draws_frames and _loses_layouts(run, loop, position):
                store.location = run.source.location(loop.node)
                trace.note(Gap.UNKNOWN_ROUNDS)
            break
        _round(run, loop)
        rounds += 1
    if draws_frames:
        run.frame_loop = None
    if rounds == 0:
        run.skip()
    run.frame.breaks.pop()
    paths.land(run, breaks)


def condition_holds(run: Run, condition: Node) -> bool | None:
    """A condition may declare a variable, or have a statement before it."""
    if initialiser := condition.child_by_field_name("initializer"):
        run.execute(initialiser)
    test = (
        condition.child_by_field_name("value")
        if condition.type == "condition_clause"
        else condition
    )
    if test is not None and test.type == "declaration":
        each = declared(run.source, test, child(test, "declarator"))
        declarations.declare_one(run, each, run.item(child(test, "value")))
        return arithmetic.truth(run.store.read(run.new_variable(each.name)))
    return run.truth(run.value(test)) if test and not condition.has_error else None


def _counter(run: Run, update: Node | None) -> Place | None:
    while update is not None and update.type != "identifier":
        update = update.named_children[0] if update.named_children else None
    return run.variable(run.source.text(update)) if update else None


def plain_loop(run: Run, node: Node) -> None:
    """`for`, `while` or `do`."""
    if unrelated.passes_over_loop(run, node):
        return
    start, condition, update = map(node.child_by_field_name, ("initializer", "condition", "update"))
    body = child(node, "body")
    is_elided = (
        run.source.elides(node.start_byte + 1, body.start_byte - 1) and node.type != "do_statement"
    )

    def test() -> bool | None:
        answer = condition_holds(run, condition) if condition else True
        return None if is_elided else answer

    with run.scope():
        if start:
            run.execute(start)
        loop = _Loop(node, test, lambda: run.execute(body), tests_last=node.type == "do_statement")
        if update:
            loop.step = lambda: run.value(update)
        loop.counter = _counter(run, update or condition)
        loop.is_endless = not condition or run.source.text(condition).strip("()") in ("true", "1")
        _run(run, loop)


def _elements(run: Run, listed: Item) -> Struct:
    value: Value | None = listed.value
    if isinstance(value, Braces):
        value = convert(run.store, value, array_of(ANY))
    elif isinstance(value, Unknown):
        value = places.object_at(run, listed, False, True, array_of(ANY))
    if isinstance(value, Struct) and is_array(value):
        return value
    unseen.call(run, [listed])  # The body may change each element.
    return run.store.new(array_of(ANY))


def range_loop(run: Run, node: Node) -> None:
    if unrelated.passes_over_loop(run, node):
        return
    store, each = run.store, declared(run.source, node, child(node, "declarator"))
    with run.scope():
        if start := node.child_by_field_name("initializer"):
            run.execute(start)
        array, index = _elements(run, run.item(child(node, "right"))), run.new_variable(_INDEX)
        declare(store, index, ANY, 0, is_const=False)

        def test() -> bool | None:
            return arithmetic.truth(
                arithmetic.binary("<", store.read(index), length_of(store, array))
            )

        def body() -> None:
            place = element(store, array, store.read(index))
            with run.scope(is_unfinished=True):
                declarations.declare_one(run, each, store.item_at(place))
                run.execute(child(node, "body"))

        def step() -> None:
            store.write(index, arithmetic.binary("+", store.read(index), 1), store.location)

        _run(run, _Loop(node, test, body, step, index))
