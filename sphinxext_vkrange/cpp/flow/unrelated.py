"""Passing over long code that cannot reach an image. All that it names becomes unknown."""

from collections.abc import Iterator

from ..parsing.definitions import Function
from ..values.model import Braces, Closure, Handle, Item, Place, Struct
from . import unseen
from .run import Run, referent

#: In bytes, with all that the function may call.
_LONG_CODE = 500
#: A function that nothing calls has few known values, so its helpers are worth less.
_VERY_LONG_CODE = 4_000


def _named_places(run: Run, named: set[str], this: Struct) -> Iterator[Place]:
    run.store.spend((len(run.globals) + len(this.slots)) // 16)
    for owner in {this: None, run.undeclared: None}:
        yield from (owner.at(name) for name in owner.slots if name in named)
    for name in run.globals:
        if str(name).rpartition("::")[2] in named:
            yield Place(run.globals, name)


def passes_over(run: Run, function: Function, this: Struct, arguments: list[Item]) -> bool:
    """False if the function has to be followed, and then nothing is changed."""
    store, head = run.store, function.head
    if head.is_reference or head.is_pointer:
        return False
    names = run.relevance.names(function)
    if names is None or names.size < _LONG_CODE:
        return False
    may_report = run.relevance.may_report(function)
    is_repeated = bool(run.trace.rounds and run.open_branches)
    is_dispensable = (
        run.is_alone and names.size > _VERY_LONG_CODE and (is_repeated or not may_report)
    )
    if (may_report or names.bears_on_images) and not is_dispensable:
        return False
    places = [it for it in _named_places(run, names.named, this) if not it.slots[it.key].is_const]
    items = [Item(store.read(it), store.location, (), it) for it in map(referent, places)]
    if "this" in names.named:
        items.append(Item(store.pointer_to(this), store.location))
    reached = store.reachable(Braces([*items, *arguments], False, store.location))
    if not is_dispensable and any(isinstance(each, Handle | Closure) for each in reached):
        return False  # It may copy the one or call the other.
    run.unfollowed.add(function.node.start_byte)
    unseen.call(run, items)
    unseen.call(run, arguments, prototype=function)
    return True
