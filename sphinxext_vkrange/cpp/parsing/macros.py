"""What each macro may be defined as, and the code that its uses stand for."""

import re
from enum import Enum, auto
from typing import NamedTuple

from ..parts import NOWHERE, Location
from .dialects import is_decoration
from .tokens import (
    ELISION,
    WORD,
    Line,
    Token,
    TooComplex,
    split,
    text_of,
    undecided_directives,
    unpaired,
)

_MOST_NESTED = 32
_PARAMETERS = re.compile(r"\(([\w\s,.]*)\)(.*)")
_ELISION = re.compile(ELISION)
#: These stand in for `##` and `#` in a body.
_PASTE, _QUOTE = "\1", "\2"
_OPERATORS = re.compile(f"({_PASTE}|{_QUOTE}\\w*)")
_OPTIONAL = re.compile(r"\b__VA_OPT__ *\(((?:[^()]|\([^()]*\))*)\)")
_CALL = re.compile(r"[\w:.>-]+ *\([^;]*\)")
#: The start of a body, up to a point that is surely reached, and before anything else has happened.
_OPENING = re.compile(r"(?>\(void\)|(?!sizeof|decltype|while|for)\w+|[ {(=:!])*+")
_HAS_EFFECT = re.compile(r"\+\+|--|[^=!<>]=[^=]|\w *\(")


class Macro(NamedTuple):
    #: None if it is not function-like.
    parameters: tuple[str, ...] | None
    is_variadic: bool
    body: str


class NoBody(Enum):
    UNDEFINED = auto()
    #: By the compiler, by its flags, or in a header that is not in sight.
    DEFINED_UNSEEN = auto()


#: All that a name may be at some point, after conditionals that were not decided.
Meanings = tuple[Macro | NoBody, ...]
NOT_KNOWN: Meanings = tuple(NoBody)
_Arguments = list[list[Token]]


def macro_from(rest: str) -> Macro:
    """`rest` is what follows the name in a `#define`."""
    parameters, is_variadic = None, False
    if match := _PARAMETERS.fullmatch(rest):
        listed, rest, is_variadic = match[1], match[2], "..." in match[1]
        parameters = tuple(WORD.findall(re.sub(r"(^|,) *\.\.\.", " __VA_ARGS__", listed)))
    body = re.sub(" ?## ?", _PASTE, " ".join(rest.split()))
    return Macro(parameters, is_variadic, re.sub("# ?", _QUOTE, body))


def _next(pending: list[Token]) -> str:
    return next((token.text for token in reversed(pending) if not token.text.isspace()), "")


def _take_arguments(pending: list[Token]) -> _Arguments | None:
    """None if they are not closed, or if some are left out."""
    found: _Arguments = [[]]
    depth = 0
    for index in reversed(range(len(pending))):
        token = pending[index]
        if token.text == ")" and (depth := depth - 1) == 0:
            del pending[index:]
            return found
        if depth == 1 and token.text == ",":
            found.append([])
        elif _ELISION.search(token.text):
            break
        elif depth:
            found[-1].append(token)
        depth += token.text == "("
    return None


def _listed(arguments: _Arguments) -> list[Token]:
    comma = Token(",", NOWHERE)
    return [token for each in arguments for token in (*each, comma)][:-1]


def _as_written(name: Token, arguments: _Arguments | None, suffix: str = "") -> list[Token]:
    kept = Token(name.text + suffix, name.location, name.origins | {name.text})
    if arguments is None:
        return [kept]
    return [kept, Token("(", NOWHERE), *_listed(arguments), Token(")", NOWHERE)]


def _by_name(macro: Macro, given: _Arguments | None) -> dict[str, list[Token]] | None:
    if not macro.parameters or given is None:
        return None if macro.parameters is not None and given is None else {}
    if macro.is_variadic and len(given) >= (named := len(macro.parameters) - 1):
        given = [*given[:named], _listed(given[named:])]
    fits = len(given) == len(macro.parameters)
    return dict(zip(macro.parameters, given, strict=True)) if fits else None


def _paste(left: list[Token], right: list[Token], is_rest: bool) -> None:
    """An empty token stands for an empty argument."""
    while left and left[-1].text.isspace():
        left.pop()
    while right and right[0].text.isspace():
        right = right[1:]
    if left and left[-1].text == ",":
        if is_rest and not text_of(right):
            left.pop()
    elif left and right and WORD.fullmatch(left[-1].text + right[0].text):
        left[-1] = left[-1]._replace(text=left[-1].text + right[0].text)
        right = right[1:]
    left += right


def _runs_once_at_first(meaning: Macro | NoBody) -> bool:
    """Whether a macro starts by evaluating its first argument, and never does so again."""
    if not isinstance(meaning, Macro):
        return True
    if not meaning.parameters:
        return False
    before, *after = re.split(rf"(?<!{_QUOTE})\b{meaning.parameters[0]}\b", meaning.body)
    return len(after) == 1 and _OPENING.fullmatch(before) is not None


class Macros:
    def __init__(self, budget: int) -> None:
        self._meanings: dict[str, Meanings] = {}
        #: The words that the code has used while they were no macros.
        self._ordinary: set[str] = set()
        #: How many characters they may still expand to.
        self._budget = budget

    def __getitem__(self, name: str) -> Meanings:
        return self._meanings.get(name, NOT_KNOWN)

    def __setitem__(self, name: str, meanings: Meanings) -> None:
        self._meanings[name] = meanings

    def exchange(self, meanings: dict[str, Meanings]) -> dict[str, Meanings]:
        """Set these, and return what the names meant before."""
        before = {name: self._meanings.get(name, NOT_KNOWN) for name in meanings}
        self._meanings |= meanings
        return before

    def _may_have_body(self, name: str) -> bool:
        return name in self._meanings and any(isinstance(it, Macro) for it in self._meanings[name])

    def spend(self, cost: int, location: Location, depth: int = 0) -> None:
        self._budget -= cost
        if self._budget < 0 or depth > _MOST_NESTED:
            raise TooComplex("The macros expand too far to follow.", location)

    def _replaced(
        self, name: Token, macro: Macro | NoBody, arguments: _Arguments | None, depth: int
    ) -> list[Token]:
        if not isinstance(macro, Macro) or (given := _by_name(macro, arguments)) is None:
            return _as_written(name, arguments)
        location, origins, body = name.location, name.origins | {name.text}, macro.body
        rest = macro.parameters[-1] if macro.is_variadic and macro.parameters else ""
        if rest:
            body = _OPTIONAL.sub(r"\1" if text_of(given[rest]) else "", body)
        texts = [
            text
            for piece in _OPERATORS.split(f" {body} ")
            for text in (['""'] if piece.startswith(_QUOTE) else split(piece))
        ]
        result: list[Token] = []
        for before, text, after in zip(["", *texts], texts, [*texts[1:], ""], strict=False):
            if text == _PASTE:
                continue
            if text not in given:
                tokens = [Token(text, location, origins)]
            elif _PASTE in (before, after):
                tokens = given[text] if text_of(given[text]) else [Token("", location)]
            else:
                tokens = self._expand(given[text], "(", depth + 1)
            self.spend(sum([len(each.text) + 1 for each in tokens]), location, len(origins))
            if before == _PASTE:
                _paste(result, tokens, text == rest)
            else:
                result += tokens
        return result if macro.parameters is not None else result + _as_written(name, arguments)[1:]

    def _expansions(
        self, name: Token, given: _Arguments | None, before: str, depth: int
    ) -> list[list[Token]]:
        """Those that differ."""
        found = (self._replaced(name, each, given, depth) for each in self[name.text])
        expanded = (self._expand(each, before, depth + 1) for each in found)
        return list({text_of(each): each for each in expanded}.values())

    def _as_statement(
        self, name: Token, given: _Arguments | None, before: str, is_ended: bool, depth: int
    ) -> list[Token] | None:
        """A conditional with an arm for each meaning, if the use of the macro is a statement."""

        def code(text: str) -> Token:
            return Token(text, name.location)

        if not is_ended and not before.endswith((";", "{", "}", ")", ":", "else")):
            return None
        start, end = ([code("{")], "}") if before.endswith((")", "else")) else ([], ";")
        call = given[0] if given and all(map(_runs_once_at_first, self[name.text])) else []
        if given and _CALL.fullmatch(text_of(call)):
            # So the call in `VK_CHECK(vkCreateImage(…))` surely runs, and runs once.
            start = [code("{ auto _result = "), *self._expand(call, "(", depth + 1), code(";")]
            given, end = [[code("_result")], *given[1:]], "}"
        arms, written = self._expansions(name, given, before, depth), _as_written(name, given)
        texts = [text for arm in arms if (text := text_of(arm)) != text_of(written)]
        if any(";" in text and not text.startswith("(") for text in texts):
            is_statement = is_ended or all(text[-1:] in ";}" for text in texts)
        else:
            is_statement = is_ended and before.endswith((";", "{", "}", "else"))
        if not is_statement or len(arms) == 1 or any(map(unpaired, texts)):
            return None
        for mark, arm in zip(undecided_directives(len(arms)), arms, strict=True):
            start += [code(f"\n{mark}\n"), *arm, code(";")]
        return [*start, code(f"\n#endif\n{end}")]

    def _as_value(self, name: Token, given: _Arguments | None, depth: int) -> list[Token]:
        """Any other use of a macro that has several meanings."""
        arms, written = self._expansions(name, given, "(", depth), _as_written(name, given)
        texts = [text for arm in arms if (text := text_of(arm)) != text_of(written)]
        if len(arms) == 1:
            return arms[0]
        if texts and all(map(is_decoration, texts)):
            return [Token(" ", NOWHERE)]
        are_values = len(texts) == len(arms) and all(texts) and not any(map(unpaired, texts))
        if are_values and any(map(_HAS_EFFECT.search, texts)):
            result = [Token("(", name.location)]
            for arm in arms[:-1]:
                result += [Token("_ ? (", name.location), *arm, Token(") : ", NOWHERE)]
            return [*result, Token("(", NOWHERE), *arms[-1], Token("))", NOWHERE)]
        # The name is unknown as a value, unless a variable or a function in sight has it too.
        is_taken = name.text in self._ordinary and NoBody.UNDEFINED in self[name.text]
        return self._expand(_as_written(name, given, "_" if is_taken else ""), "(", depth + 1)

    def _expand(self, tokens: list[Token], before: str, depth: int) -> list[Token]:
        pending, done = tokens[::-1], list[Token]()
        while pending:
            token = pending.pop()
            if not self._may_have_body(token.text) or token.text in token.origins:
                done.append(token)
                continue
            self.spend(8, token.location, depth)
            meanings, arguments = self[token.text], None
            if any(isinstance(it, Macro) and it.parameters is not None for it in meanings):
                if _next(pending) != "(":
                    done.append(token)
                    continue
                if (arguments := _take_arguments(pending)) is None:
                    self.spend(len(pending), token.location)  # The search may have been long.
            if len(meanings) == 1:
                pending += reversed(self._replaced(token, meanings[0], arguments, depth))
                continue
            is_ended = _next(pending) == ";"
            statement = self._as_statement(token, arguments, _next(done) or before, is_ended, depth)
            done += statement or self._as_value(token, arguments, depth)
            while statement and is_ended and pending.pop().text != ";":
                pass
        return done

    def expanded_text(self, line: Line) -> str:
        tokens = [Token(text, line.location) for text in split(line.text)]
        return text_of(self._expand(tokens, "(", 0))

    def expanded(self, lines: list[Line], before: str) -> list[Line]:
        """`before` is the code before them. Only lines that use a macro are split into tokens."""
        words = set(WORD.findall(" ".join([line.text for line in lines])))
        used = set(filter(self._may_have_body, self._meanings.keys() & words))
        self._ordinary |= words - used
        if not used:
            return lines
        pending, done = lines[::-1], list[Line]()
        while pending:
            if used.isdisjoint(WORD.findall(pending[-1].text)):
                done.append(pending.pop())
                continue
            tokens, depth = list[Token](), 0
            while pending and (not tokens or depth > 0 or pending[-1].text[0] in "(;"):
                text, location = pending.pop()
                tokens += [Token(each, location) for each in split(f"{text} ")]
                depth = max(depth + text.count("(") - text.count(")"), 0)
            done += _as_lines(self._expand(tokens, done[-1].text if done else before, 0))
        return done


def _as_lines(tokens: list[Token]) -> list[Line]:
    """An argument keeps its own line, and a body has that of the macro's use."""
    lines: list[tuple[list[Token], Location]] = []
    for token in tokens:
        is_placed = token.location is not NOWHERE and token.text.strip()
        if is_placed and (not lines or token.location != lines[-1][1]):
            lines.append(([], token.location))
        if lines:
            lines[-1][0].append(token)
    return [Line(text_of(each), location) for each, location in lines]
