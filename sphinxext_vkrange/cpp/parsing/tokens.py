"""Text into lines of code without comments, and a line into tokens where a macro needs that."""

import re
from functools import partial
from typing import NamedTuple

from ..parts import CodeError, Location, Part

#: What is left of a comment which says that code is left out, and of one like `/* | ... */`.
GAP, GAP_IN_FLAGS = "\3", "\4"
ELISION = r"\.{3,}|[…⋯⋮]+|\[\.\.\.\]|<\.\.\.>"
WORD = re.compile(r"\w+")

# A group before `*+` or `?+` is always `(?>…)`: Python before 3.11.5 mismatches any other there.
_COMMENT = r"//(?>[^\n\\]+|\\\n?)*+|/\*.*?(?:\*/|\Z)"
_STRING = r""""(?>[^"\\\n]+|\\.)*+"?|'(?<![0-9a-fA-F]')(?:\\.|[^'\\\n]){1,8}'"""
_RAW_STRING = r'R"(?P<tag>\w{0,16})\(.*?(?:\)(?P=tag)"|\Z)'
_DIRECTIVE = rf"#(?>\\\n|{_COMMENT}|{_STRING}|[^\n])*+"
NOT_CODE = re.compile(rf"{_COMMENT}|{_STRING}|{_RAW_STRING}|{_DIRECTIVE}|\\\n", re.DOTALL)
_ELIDING_COMMENT = re.compile(
    r"^\W{0,8}(\. ?\.|…)|(\.\.\.|…)\W{0,8}$|\b(etc|omitted|snip|the rest|as (before|above))\b"
    r"|\b(other|remaining|rest of( the)?) (members|fields|struct)"
)
_TOKEN = re.compile(r"[0-9][\w.']*|\w+|[(),;]|\s+|[^\w\s(),;]+")
_NO_BRACKETS = bytes(byte for byte in range(128) if byte not in b"()[]{}")
MOST_BRACKETS = 64


class TooComplex(CodeError):
    """The code is past what can be read quickly. That is no fault in what it says."""


class Line(NamedTuple):
    text: str
    location: Location


class Token(NamedTuple):
    """A word, a parenthesis, a comma, a semicolon, or a run of spaces or of other marks."""

    text: str
    location: Location
    #: The macros that it came out of, which it does not call again.
    origins: frozenset[str] = frozenset()


def _blank(match: re.Match[str]) -> str:
    return " " if match[0][0] in "/\\" else '""'


def is_eliding_comment(comment: str) -> bool:
    words = comment[:300].strip("/* \n").lower()
    return _ELIDING_COMMENT.search(words) is not None


def _stand_in(may_elide: bool, match: re.Match[str]) -> str:
    """What is left of a comment, a string or a directive. It has as many lines."""
    text = match[0]
    if text[0] == "#":
        left = "#" + NOT_CODE.sub(_blank, text[1:].replace("#", GAP)).replace(GAP, "#")
    elif text[0] == "/" and may_elide:
        is_in_flags = text[:300].lstrip("/* \n").startswith("|")
        left = (GAP_IN_FLAGS if is_in_flags else GAP) if is_eliding_comment(text) else " "
    else:
        left = _blank(match)
    return left + "\n" * text.count("\n")


def code_in(text: str, part: Part) -> str:
    """Without comments, with empty strings, and with each directive on one line."""
    return NOT_CODE.sub(partial(_stand_in, not part.is_whole_file), text).expandtabs(1)


def lines_of(code: str, part: Part) -> list[Line]:
    """A directive is a line of its own, and blank lines are left out."""
    found = []
    for number, line in enumerate(code.split("\n"), 1):
        if line := line.strip():
            location = Location(part, number)
            if "#" in line and (start := line.find("#")):
                found.append(Line(line[:start].rstrip(), location))
                line = line[start:]
            found.append(Line(line, location))
    return found


def split(text: str) -> list[str]:
    return _TOKEN.findall(text)


def text_of(tokens: list[Token]) -> str:
    return "".join([token.text for token in tokens]).strip()


def undecided_directives(arms: int) -> list[str]:
    """What starts each arm of a conditional whose conditions are unknown."""
    return ["#if X", *["#elif X"] * (arms - 2), "#else"]


def unpaired(text: str) -> str:
    """The brackets that have no partner in the text."""
    brackets = text.encode("ascii", "ignore").translate(None, _NO_BRACKETS).decode()
    for _ in range(MOST_BRACKETS):
        fewer = brackets.replace("()", "").replace("[]", "").replace("{}", "")
        if fewer == brackets:
            break
        brackets = fewer
    return brackets
