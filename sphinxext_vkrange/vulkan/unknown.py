"""Values that an example does not give.

An `Unknown` stands in for a member of any type. Arithmetic on it gives another `Unknown`. A
yes-or-no question about it raises `Undecided`, unless the rule engine has assumed an answer:
it tries both, and so finds the rules that come out the same whatever the value is.

Compare members with ``==`` and ``in``, never with ``is``, which an `Unknown` cannot intercept.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping
from contextvars import ContextVar
from types import MappingProxyType
from typing import Any, NoReturn, TypeVar

T = TypeVar("T")

_answers: ContextVar[Mapping[Hashable, bool]] = ContextVar("answers", default=MappingProxyType({}))


class Undecided(Exception):
    """Raised with the name of the missing value and, if yes or no would do, the question."""

    @property
    def missing(self) -> str:
        return str(self.args[0])

    @property
    def question(self) -> Hashable | None:
        return self.args[1] if len(self.args) > 1 else None


def _key(value: object) -> Hashable:
    if isinstance(value, Unknown):
        return value.key
    return frozenset(value) if isinstance(value, set) else value


def _derived(operator: str) -> Callable[..., "Unknown"]:
    def method(self: "Unknown", other: object = None) -> "Unknown":
        return Unknown(self.missing, self.never, (operator, self.key, _key(other)))

    return method


def _asked(operator: str) -> Callable[["Unknown", object], bool]:
    def method(self: "Unknown", other: object) -> bool:
        if _key(other) == self.key:
            return operator in ("<=", ">=")
        return self.ask(operator, _key(other))

    return method


class Unknown:
    def __init__(
        self, missing: str = "", never: frozenset[str] = frozenset(), key: Any = None
    ) -> None:
        self.missing = missing
        #: Values that it cannot have, because the device lacks them.
        self.never = never
        self.key: Hashable = object() if key is None else key

    def ask(self, *about: Hashable) -> bool:
        question = (self.key, *about)
        answer = _answers.get().get(question)
        if answer is None:
            raise Undecided(self.missing, question)
        return answer

    def __bool__(self) -> bool:
        return self.ask()

    def __eq__(self, other: object) -> bool:
        other = _key(other)
        return other == self.key or (other not in self.never and self.ask("==", other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __contains__(self, item: object) -> bool:
        item = _key(item)
        return item not in self.never and self.ask("has", item)

    def isdisjoint(self, bits: Iterable[str]) -> bool:
        possible = frozenset(bits) - self.never
        if len(possible) == 1:
            return min(possible) not in self
        return not (possible and self.ask("has any", possible))

    def __getattr__(self, attribute: str) -> "Unknown":
        if attribute.startswith("__"):
            raise AttributeError(attribute)
        return Unknown(self.missing, key=(self.key, attribute))

    def __reduce__(self) -> tuple[Any, ...]:
        """For a page's cache. A key may lead to all of a program's run, which cannot be pickled."""
        return Unknown, (self.missing, self.never, ("pickled", hash(self.key)))

    def __str__(self) -> str:
        return "unknown"

    def __format__(self, _spec: str) -> str:
        return "unknown"

    def _refuse(self, *_arguments: object) -> NoReturn:
        raise Undecided(self.missing)

    __hash__ = __iter__ = __len__ = __index__ = __call__ = __getitem__ = _refuse
    __lt__, __le__, __gt__, __ge__ = map(_asked, ("<", "<=", ">", ">="))
    __add__, __sub__, __mul__, __floordiv__, __mod__, __rshift__, __and__ = map(_derived, "+-*/%>&")
    __radd__, __rmul__, __rand__, __neg__ = __add__, __mul__, __and__, _derived("negated")
    __rsub__, __rfloordiv__, __rmod__, __rrshift__ = map(_derived, ("r-", "r/", "r%", "r>"))


def unknown(missing: str = "", never: frozenset[str] = frozenset(), key: Hashable = None) -> Any:
    """An `Unknown` that the type checker accepts as any member. Equal keys mean equal values."""
    return Unknown(missing, never, key)


def is_known(value: object) -> bool:
    return type(value) is not Unknown


def known(value: T) -> T:
    """The value itself, for a caller that cannot go on with an `Unknown`."""
    if isinstance(value, Unknown):
        raise Undecided(value.missing)
    return value


def is_present(optional: object) -> bool:
    """Whether an optional member is there. An unknown one may or may not be."""
    return optional.ask("present") if isinstance(optional, Unknown) else optional is not None


def if_known(compute: Callable[[], T]) -> T | None:
    """The result, or None if it depends on an unknown value."""
    try:
        return known(compute())
    except Undecided:
        return None


def or_unknown(compute: Callable[[], T]) -> T:
    """The result, or an `Unknown` in its place, so that values beside it stay known."""
    try:
        return compute()
    except Undecided as undecided:
        value: T = unknown(undecided.missing)
        return value


def assuming(answers: Mapping[Hashable, bool], run: Callable[[Any], T], argument: object) -> T:
    token = _answers.set(answers)
    try:
        return run(argument)
    finally:
        _answers.reset(token)
