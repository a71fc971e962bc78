"""Passing over long code that cannot reach an image. All that it names becomes unknown."""

from collections.abc import Iterator, Sequence
from itertools import compress

from tree_sitter import Node

from ..parsing.definitions import Function
from ..parsing.relevance import Names
from ..values.datatypes import STRUCTURES
from ..values.model import Braces, Closure, Handle, Item, Place, Slots, Struct
from . import unseen
from .run import Run, referent

#: In bytes, with all that the function may call.
_LONG_CODE = 500
#: A function that nothing calls has few known values, so its helpers are worth less.
_VERY_LONG_CODE = 4_000
_MANY_PLATFORMS = 3


def _named_places(run: Run, named: set[str], this: Struct, scopes: list[Slots]) -> Iterator[Place]:
    run.store.spend((len(run.globals) + len(this.slots)) // 16)
    for owner in {this: None, run.undeclared: None}:
        yield from (owner.at(name) for name in owner.slots if name in named)
    for scope in (run.globals, *scopes):
        yield from (Place(scope, name) for name in scope if str(name).rpartition("::")[2] in named)


def _items_in(run: Run, place: Place, names: Names) -> Iterator[Item]:
    """Of a structure that is only there for some of its members, just those."""
    value = run.store.read(target := referent(place))
    if isinstance(value, Struct) and str(place.key).rpartition("::")[2] not in names.used_whole:
        own = value.type.definition
        known = {*value.slots, *STRUCTURES.get(value.type.kind, ()), *(own.fields if own else ())}
        for key in sorted(names.named.intersection(known)):
            yield from _items_in(run, value.at(key), names)
    elif not (place.key in place.slots and place.slots[place.key].is_const):
        yield Item(value, run.store.location, (), target)


def _named_items(run: Run, names: Names, this: Struct, scopes: list[Slots]) -> list[Item]:
    store, places = run.store, list(_named_places(run, names.named, this, scopes))
    items = [item for place in places for item in _items_in(run, place, names)]
    if "this" in names.named:
        items.append(Item(store.pointer_to(this), store.location))
    return items


def _reach_what_we_follow(run: Run, items: list[Item]) -> bool:
    """Code may copy a handle, or call a lambda, with no word that tells."""
    reached = run.store.reachable(Braces(items, False, run.store.location))
    return any(isinstance(each, Handle | Closure) for each in reached)


def passes_over_call(run: Run, function: Function, this: Struct, arguments: list[Item]) -> bool:
    """False if it has to be followed, and then nothing is changed."""
    names, head = run.relevance.names(function.node), function.head
    if names is None or names.size < _LONG_CODE or head.is_reference or head.is_pointer:
        return False
    is_very_long = run.is_alone and names.size > _VERY_LONG_CODE
    is_repeated = bool(run.trace.rounds and run.open_branches)
    is_dispensable = is_very_long and (is_repeated or not names.may_report)
    if (names.may_report or names.bears_on_images) and not is_dispensable:
        return False
    items = _named_items(run, names, this, [])
    if not is_dispensable and _reach_what_we_follow(run, [*items, *arguments]):
        return False
    run.unfollowed.add(function.node.start_byte)
    run.trace.may_have_waited |= names.bears_on_images
    run.has_missed_calls |= names.has_statics
    unseen.call(run, items)
    unseen.call(run, arguments, prototype=function)
    return True


def passes_over_any(
    run: Run, overloads: Sequence[Function], this: Struct, arguments: list[Item]
) -> bool:
    """For a call that may be of any of these, such as a logger's."""
    items = []
    for function in overloads:
        names = run.relevance.names(function.node) if function.body else None
        if names is None or names.may_report or names.bears_on_images:
            return False
        run.has_missed_calls |= names.has_statics
        items += _named_items(run, names, this, [])
    if _reach_what_we_follow(run, [*items, *arguments]):
        return False
    unseen.call(run, [*items, *arguments])
    return True


def is_unrelated(run: Run, node: Node) -> bool:
    names = run.relevance.names(node)
    return names is not None and not (names.may_report or names.bears_on_images)


def passes_over_loop(run: Run, node: Node) -> bool:
    names = run.relevance.names(node)
    if names is None or names.size < _LONG_CODE or names.may_report or names.bears_on_images:
        return False
    if not run.source.words(node).isdisjoint(("return", "goto")):
        return False
    items = _named_items(run, names, run.frame.this, run.frame.scopes)
    if _reach_what_we_follow(run, items):
        return False
    run.has_missed_calls |= names.has_statics
    unseen.call(run, items)
    return True


def without_other_platforms(run: Run, node: Node, arms: list[list[Node]]) -> list[list[Node]]:
    """Where each platform has a loop that draws the same frames, one stands for them all.

    That is done for one `#if` only, since the first arms of two may never be compiled together.
    """
    is_first = run.frame.function is not None and run.platform_choice in (None, node)
    if len(arms) < _MANY_PLATFORMS or not is_first:
        return arms
    words = ({word for each in arm for word in run.source.words(each)} for arm in arms)
    leading = list(compress(arms, map(run.relevance.only_leads_to_images, words)))
    if len(leading) < _MANY_PLATFORMS:
        return arms
    run.platform_choice = node
    return [arm for arm in arms if arm not in leading[1:]]
