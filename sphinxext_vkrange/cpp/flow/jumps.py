"""The ways out of a block: `return`, `break`, `continue`, `goto` and `throw`."""

import re
from functools import partial

from tree_sitter import Node

from ...vulkan.unknown import Unknown
from ..parsing.declarators import all_declared
from ..parsing.definitions import ENTRY_POINTS
from ..parsing.source import child
from ..recording.events import Restart
from ..recording.notes import Gap
from ..values.datatypes import ANY
from ..values.initialisers import convert, declare
from ..values.model import Braces, Handle, Pointer, Struct, Value
from ..values.store import Mark
from . import lifetimes, objects, paths, unseen
from .run import Run, Target

#: A handler with one of these words ends the program, or leaves that to another.
_GIVING_UP = frozenset({"EXIT_FAILURE", "throw", "exit", "abort", "terminate"})


def _leave(run: Run, to: Target | None, result: Value | None = None) -> None:
    if to:
        lifetimes.end_scopes(run, to.depth, but=result)
    paths.leave(run, to, result)


def return_(run: Run, node: Node) -> None:
    frame, result, local = run.frame, None, None
    if node.named_children:
        item, function = run.item(node.named_children[0]), frame.function
        result = item.value
        is_local = item.place and any(item.place.slots is it for it in frame.scopes)
        own = result.type.definition if isinstance(result, Struct) else None
        is_as_it_is = frame.result_type.name == "auto" or frame.result_type.definition is own
        if function and function.head.is_reference and item.place:
            result = Pointer(item.place, is_reference=True)
        elif isinstance(result, Braces):
            result = objects.construct(run, frame.result_type, result)
        elif isinstance(result, Struct) and own and is_local and is_as_it_is:
            local, result = result, run.store.copy(result)  # It is built where the caller wants it.
            lifetimes.begin(run, result)
        else:
            result = convert(run.store, result, frame.result_type)
    if not run.has_left:
        lifetimes.end_scopes(run, frame.returns.depth if frame.returns else 0, but=local)
        paths.leave(run, frame.returns, result)


def break_(run: Run, node: Node) -> None:
    """In a snippet, its loop may not be shown."""
    targets = run.frame.breaks if node.type == "break_statement" else run.frame.continues
    _leave(run, targets[-1] if targets else run.frame.returns)


def goto(run: Run, node: Node) -> None:
    frame, name = run.frame, run.source.text(child(node, "label"))
    if name in frame.labels:  # One that has been passed has made unknown all that may differ.
        _leave(run, frame.labels[name])
        return
    run.trace.note(Gap.GOTO)
    if frame.function and frame.function.body:
        unseen.unmodelled(run, frame.function.body)
    paths.leave(run, frame.returns, Unknown())


def labels_of(run: Run, node: Node) -> list[str]:
    found = []
    while node.type == "labeled_statement":
        found.append(run.source.text(child(node, "label")))
        node = node.named_children[-1]
    return found


def arrive(run: Run, name: str, label: Node, block: Node) -> None:
    """Go on from all the paths that have jumped forward to a label."""
    store, target = run.store, run.frame.labels.get(name)
    run.frame.labels[name] = None
    if target:
        paths.land(run, target)
    for slot in list(run.frame.scopes[-1].values()) if target and target.exits else ():
        # Only the last path's changes to a structure that is younger than the jump are known.
        if target and isinstance(slot.value, Struct) and slot.value.slots.born > target.mark.clock:
            run.collector.leave(slot.value, is_unfinished=True)
            store.forget(slot.value)
    jump = re.compile(rf"\bgoto\s+{re.escape(name)}\b")
    later = (it for it in block.named_children if it.start_byte >= label.start_byte)
    if any(jump.search(run.source.whole_text(it)) for it in later):
        run.has_left = False
        unseen.unmodelled(run, block)


def throw(run: Run, node: Node) -> None:
    for depth, frame in enumerate(reversed(run.frames)):
        if frame.catches:
            if (target := frame.catches[-1]) is None:
                break
            for part in node.named_children:
                run.value(part)
            lifetimes.end_scopes(run, 0 if depth else target.depth)
            for outer in reversed(run.frames[-depth - 1 : -1]):
                with run.inside(outer):
                    lifetimes.end_scopes(run, target.depth if outer is frame else 0)
            paths.leave(run, target)
            return
    events = run.trace.events
    run.last_throw = run.store.location
    if run.open_branches == 0 and events and not isinstance(events[-1], Restart):
        run.trace.note(Gap.THROW)
    paths.leave(run, None)


def _has_arrived(run: Run) -> bool:
    frame = run.frame
    targets = (frame.returns, *frame.breaks, *frame.continues, *frame.labels.values())
    return any(it and it.result is not None for it in targets)


def _catch(run: Run, handler: Node) -> None:
    with run.scope():
        for parameter in child(handler, "parameters").named_children:
            for each in all_declared(run.source, parameter):
                declare(run.store, run.new_variable(each.name), ANY, Unknown(), is_const=False)
        run.execute(child(handler, "body"))


def _catch_unseen(run: Run, handler: Node, start: Mark) -> None:
    """Unseen code may throw after any part of the body, so this starts from unknown layouts."""
    for place, slot in run.store.changes_since(start).values():
        if not isinstance(slot.value, Handle):
            run.store.forget_at(place)
    with run.trace.at_any_time():
        _catch(run, handler)


def _leave_by_handler(run: Run, handlers: list[Node]) -> None:
    for each in handlers:
        unseen.unmodelled(run, each)
    paths.leave(run, run.frame.returns, Unknown())


def try_(run: Run, node: Node) -> None:
    handlers = [part for part in node.named_children if part.type == "catch_clause"]
    function, body = run.frame.function, child(node, "body")
    giving_up = (
        _GIVING_UP | {"what"} if not function or function.name in ENTRY_POINTS else _GIVING_UP
    )
    recovers = [each for each in handlers if not run.source.words(each) & giving_up]
    if recovers and function and "return" in run.source.words(body):
        # It may be that no path comes to the end of the body, where the handlers are looked at.
        paths.fork(run, [partial(_leave_by_handler, run, recovers), paths.nothing])
    thrown, after = paths.target(run), paths.target(run)
    run.frame.catches.append(thrown if recovers else None)
    run.execute(body)
    run.frame.catches.pop()
    if thrown.exits or thrown.result is not None:
        if not run.has_left:
            paths.leave(run, after)
        paths.land(run, thrown)
        options: list[paths.Path] = [partial(_catch, run, each) for each in handlers]
        if any(frame.catches for frame in run.frames):  # It may be for an outer handler.
            options.append(partial(throw, run, body.children[0]))
        paths.fork(run, options)
        paths.land(run, after)
        return
    is_open = run.open_branches > after.open_branches
    if run.has_left and (is_open or _has_arrived(run) or not handlers):
        return
    has_thrown, run.has_left = run.has_left, False
    options = [partial(_catch_unseen, run, each, after.mark) for each in handlers]
    paths.fork(run, options if has_thrown else [*options, paths.nothing])
