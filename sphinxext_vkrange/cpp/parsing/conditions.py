"""The value of an `#if` whose macros have been expanded. None stands for one that is unknown."""

import operator
import re
from collections.abc import Callable

_TOKEN = re.compile(r"[\w']+|&&|\|\||<<|>>|[<>=!]=|\S")
_NUMBER = re.compile(r"(0x[0-9a-f]{1,16}|0b[01]{1,64}|0[0-7]{0,22}|[1-9][0-9]{0,19})[ul]*")
_UNSIGNED = re.compile(r"\b[0-9]\w*[uU]")
_MOST_TOKENS = 400
_SPELT_OUT = {"and": "&&", "or": "||", "not": "!", "true": "1", "false": "0"}
_BY_PRECEDENCE = ("?", "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {mark: rank for rank, marks in enumerate(_BY_PRECEDENCE) for mark in marks.split()}
_UNARY: dict[str, Callable[[int], int]] = {
    "!": operator.not_,
    "~": operator.invert,
    "-": operator.neg,
    "+": operator.pos,
}
_BINARY: dict[str, Callable[[int, int], int]] = {
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
}


def _binary(mark: str, left: int | None, right: int | None) -> int | None:
    if mark in ("&&", "||"):
        decisive = mark == "||"
        if any(side is not None and bool(side) == decisive for side in (left, right)):
            return decisive
        return None if left is None or right is None else not decisive
    if left is None or right is None:
        return None
    if mark in ("/", "%") and (left < 0 or right <= 0):
        return None
    if mark in ("<<", ">>") and not 0 <= right < 64:
        return None
    return _BINARY[mark](left, right)


class _Evaluator:
    def __init__(self, text: str) -> None:
        #: The next one is the last.
        self.tokens = [_SPELT_OUT.get(token, token) for token in reversed(_TOKEN.findall(text))]
        self._least = 0 if _UNSIGNED.search(text) else -(2**63)

    def _fitted(self, value: int | None) -> int | None:
        """What would wrap around is unknown."""
        return value if value is not None and self._least <= value < 2**63 else None

    def _value_before(self, end: str) -> int | None:
        value = self.value()
        if self.tokens.pop() != end:
            raise ValueError(end)
        return value

    def _operand(self) -> int | None:
        token = self.tokens.pop()
        if token == "(":
            return self._value_before(")")
        if token in _UNARY:
            value = self._operand()
            return None if value is None else _UNARY[token](value)
        if number := _NUMBER.fullmatch(token.lower().replace("'", "")):
            return int(number[1], 8 if re.match("0[0-7]", token) else 0)
        if not token.isidentifier():
            raise ValueError(token)
        depth = 0
        while depth or self.tokens[-1:] == ["("]:  # Such as `__has_include(<optional>)`.
            depth += {"(": 1, ")": -1}.get(self.tokens.pop(), 0)
        return None

    def value(self, least_rank: int = 0) -> int | None:
        left = self._fitted(self._operand())
        while self.tokens and _PRECEDENCE.get(self.tokens[-1], -1) >= least_rank:
            if (mark := self.tokens.pop()) == "?":
                chosen, otherwise = self._value_before(":"), self.value()
                return None if left is None else chosen if left else otherwise
            left = self._fitted(_binary(mark, left, self.value(_PRECEDENCE[mark] + 1)))
        return left


def truth_of(text: str) -> bool | None:
    condition = _Evaluator(text)
    try:
        value = condition.value() if len(condition.tokens) <= _MOST_TOKENS else None
    except (IndexError, ValueError, RecursionError):
        return None
    return None if value is None or condition.tokens else bool(value)
