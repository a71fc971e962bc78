"""Operators that the program defines for its own types."""

from ...vulkan.unknown import Unknown
from ..parsing.definitions import Function
from ..values import arithmetic
from ..values.model import Braces, Constant, Handle, Item, Pointer, Struct, Value
from . import calls, unseen
from .run import Run


def is_defined(run: Run, symbol: str) -> bool:
    return f"operator{symbol}" in run.definitions.by_short_name


def _takes(run: Run, function: Function, items: list[Item]) -> bool | None:
    """Whether a free operator is for these operands. None if their types do not tell."""
    answers: list[bool | None] = []
    for parameter, item in zip(function.parameters, items, strict=True):
        kind, value = run.store.types.of(parameter, function.prefix), item.value
        own = run.store.type_at(item.place) if item.place else None
        if arithmetic.is_number_type(kind.name):
            continue
        if isinstance(value, Struct):
            actual = value.type.definition
            is_derived = actual is not None and kind.definition in run.definitions.lineage(actual)
            is_same = (
                is_derived or kind.name == value.type.name or kind.kind == value.type.kind != ""
            )
            answers.append(is_same or (False if kind.has_members else None))
        elif own and own.name == kind.name:
            answers.append(True)
        elif isinstance(value, Constant):
            answers.append(kind.name == value.kind.name)
        else:
            is_other = kind.has_members or (own is not None and own.name not in ("", "auto"))
            answers.append(False if is_other else None)
    return True if True in answers else None if None in answers else False


def call(run: Run, symbol: str, items: list[Item]) -> Value | None:
    """None if the operator is the built-in one."""
    name, first = f"operator{symbol}", items[0].value
    given = Braces(items, False, run.store.location, is_call=True)
    if not is_defined(run, symbol):
        return None
    if isinstance(first, Struct) and (own := first.type.definition):
        methods = run.definitions.methods(own, name)
        if symbol == "()" or any(len(it.parameters) == len(items) - 1 for it in methods):
            rest = given._replace(items=items[1:])
            return calls.follow(run, methods, first, rest) if methods else None
    free = [
        each
        for each in run.definitions.by_short_name[name]
        if len(each.parameters) == len(items) and not run.definitions.class_around(each.prefix)
    ]
    run.store.spend(len(free))
    answers = {each: _takes(run, each, items) for each in free}
    if sure := [each for each in free if answers[each]]:
        return calls.follow(run, [it for it in sure if it.body] or sure, run.undeclared, given)
    if None not in answers.values():
        return None
    if symbol in ("++", "--") or any(isinstance(item.value, Struct) for item in items):
        unseen.call(run, items)
    return Unknown()


def of_unseen_type(run: Run, operand: Item) -> None:
    """As in ``recorder << image``, where nothing says what `recorder` is."""
    is_lent = isinstance(operand.value, Pointer | Handle)
    unseen.use_kept(run, None, [operand] if is_lent else [])
    if is_lent:
        unseen.call(run, [operand])
