"""Destructors. One that only frees things is not worth running."""

import re
from functools import partial

from ..parsing.definitions import Class, Function
from ..values.model import Closure, Place, Pointer, Slots, Struct, Value
from . import functions, paths, unseen
from .run import Run

_CALLED = re.compile(r"\b(?!if\b|for\b)(\w+)\s*\(")
_FREES = re.compile(r"[dD]estroy|[fF]ree|[cC]lean|[wW]ait")
_NULLED = re.compile(r"(?<![\w.>*])(\w+)\s*=\s*(?:VK_NULL_HANDLE|nullptr|NULL)")
_ASSIGNS = re.compile(r"[^=!<>]=(?!=)|\+\+|--|<<=|>>=|\bdelete\b")


def _does_more_than_free(run: Run, own: Class, destructor: Function) -> bool:
    if destructor.body is None:
        return destructor.node.type != "function_definition"  # That is `= default`.
    text = run.source.whole_text(destructor.body)
    text = _NULLED.sub(lambda match: "" if match[1] in own.fields else match[0], text)
    return _ASSIGNS.search(text) is not None or any(
        name in run.definitions.by_short_name or not _FREES.search(name)
        for name in _CALLED.findall(text)
    )


def _destructors(run: Run, own: Class) -> list[Function]:
    return [
        each
        for base in run.definitions.lineage(own)
        for each in run.definitions.functions.get(f"{base.name}::~{base.short_name}", ())
        if _does_more_than_free(run, base, each)
    ]


def begin(run: Run, made: Struct) -> None:
    """An object is a temporary until something takes it."""
    if made.type.definition and _destructors(run, made.type.definition):
        run.temporaries[made.identity] = made


def adopt(run: Run, value: Value) -> None:
    """A variable, a field or `new` now answers for the end of this object."""
    if isinstance(value, Struct):
        run.temporaries.pop(value.identity, None)


def _may_end(run: Run, struct: Struct) -> None:
    """We do not know when this object ends, so its destructor is like a callback."""
    for each in _destructors(run, struct.type.definition) if struct.type.definition else ():
        if each.body:
            unseen.call_back(run, Closure(each, Slots(), run.store.copy(struct)))
        else:
            unseen.hand_over(run, list(run.store.reachable(struct)))


def end_temporaries(run: Run) -> None:
    """At the end of a statement each has ended, or has gone into some container."""
    since = run.frame.returns.mark.clock if run.frame.returns else run.store.clock
    for key, struct in list(run.temporaries.items()):
        if struct.slots.born > since and key in run.temporaries:
            del run.temporaries[key]
            run.in_containers.add(key)
            _may_end(run, struct)


def end(run: Run, value: Value) -> None:
    """Run the destructors of an object, of its bases and of its fields."""
    if isinstance(value, Pointer) and not value.is_reference and run.in_containers:
        target = run.store.follow(value)
        if isinstance(target, Struct) and target.identity in run.in_containers:
            _may_end(run, target)
    if not isinstance(value, Struct) or value.type.kind:
        return
    if value.identity in run.in_containers:
        _may_end(run, value)
        return
    for each in _destructors(run, value.type.definition) if value.type.definition else ():
        if not functions.can_follow(run, each):
            unseen.hand_over(run, list(run.store.reachable(value)))
            unseen.use_kept(run, None)
            unseen.skipped(run, [each.node] if each.body else [])
            continue
        options: list[paths.Path] = [partial(functions.invoke, run, each, value, [])]
        is_one = len(run.definitions.functions[each.prefix + each.name]) == 1
        kind, value.type = value.type, run.type_named("::" + each.prefix.removesuffix("::"))
        paths.fork(run, options if is_one else [*options, paths.nothing])
        value.type, run.has_left = kind, False
    run.store.spend(len(value.slots) // 8)
    for slot in reversed(list(value.slots.values())):
        end(run, slot.value)


def end_scopes(run: Run, depth: int, but: Value | None = None) -> None:
    """The path leaves all but the first `depth` scopes. `but` is an object that is returned."""
    for scope in reversed(run.frame.scopes[depth:]):
        for name, slot in reversed(list(scope.items())):
            if (key := unseen.key_of(Place(scope, name))) in run.kept:
                unseen.use_kept(run, key)
            if isinstance(slot.value, Struct | Pointer) and slot.value is not but:
                end(run, slot.value)
