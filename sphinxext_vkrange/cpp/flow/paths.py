"""Paths that part at an undecided branch, leave early, and meet again."""

from collections.abc import Callable, Sequence

from ...vulkan.unknown import Unknown
from ..values.joining import join, merge
from ..values.model import Struct, Value
from ..values.store import Changes, Mark
from .run import Run, Target

Path = Callable[[], Value | None]


def _result(run: Run, results: Sequence[Value | None]) -> Value:
    values = [each for each in results if each is not None]
    return join(run.store, values) if values and len(values) == len(results) else Unknown()


def nothing() -> None:
    """The path of an `if` that has no `else`."""


def fork(run: Run, paths: Sequence[Path]) -> Value:
    """Run each of the paths from the same state, and go on from what they agree on."""
    if len(paths) == 1:
        return _result(run, [paths[0]()])
    store, trace, open_branches = run.store, run.trace, run.open_branches
    changes: list[Changes] = []
    results, recorded, start = [], [], store.mark()
    for path in paths:
        mark, position = store.mark(), len(trace.events)
        run.open_branches += 1
        result = path()
        run.open_branches -= 1
        if not run.has_left:
            changes.append(store.changes_since(mark))
            results.append(result)
        if position < len(trace.events):
            recorded.append((trace.maybe(position), run.has_left))
        run.has_left = False
        store.undo(mark)
    # If every other path throws, the one that goes on is certain.
    if (
        len(changes) == len(recorded) == 1
        and not recorded[0][1]
        and run.open_branches == open_branches
    ):
        recorded[0][0].since = len(trace.events)
    run.has_left = not changes
    if any(changes):
        merge(store, changes, start)
    return _result(run, results)


def target(run: Run) -> Target:
    return Target(run.store.mark(), run.open_branches, depth=len(run.frame.scopes))


def _snapshot(run: Run, mark: Mark) -> Changes:
    """The other paths go on changing the structures that this one has made, so those are copied."""
    changes = run.store.changes_since(mark)
    run.store.spend(len(changes))  # They are kept, and merged with those of every other exit.
    for key, (place, slot) in changes.items():
        if isinstance(slot.value, Struct) and slot.value.slots.born > mark.clock:
            changes[key] = place, slot._replace(value=run.store.copy(slot.value))
    return changes


def leave(run: Run, to: Target | None, result: Value | None = None) -> None:
    """End the path. With no target it ends the program, as a `throw` does."""
    run.has_left = True
    if to is None:
        return
    result = Unknown() if result is None else result
    if run.open_branches == to.open_branches:
        to.result = result
        return
    if not to.exits:
        to.first_exit = len(run.trace.events)
    to.exits.append((_snapshot(run, to.mark), result))
    run.open_branches += 1


def land(run: Run, at: Target) -> Value:
    """Go on from all the paths that have come to a target, and from the one in hand."""
    if at.result is not None:
        run.has_left = False
        return at.result
    if not at.exits:
        return Unknown()
    store = run.store
    changes = [each for each, _result in at.exits]
    results: list[Value | None] = [result for _changes, result in at.exits]
    if not run.has_left:
        changes.append(store.changes_since(at.mark))
        results.append(None)
    store.undo(at.mark)
    merge(store, changes, at.mark)
    run.trace.maybe(at.first_exit)
    run.open_branches -= len(at.exits)
    run.has_left = False
    return _result(run, results)
