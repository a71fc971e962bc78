"""Text into tokens, each with its line."""

import re
from dataclasses import dataclass

from ..parts import CodeError, Location, Part

_TOKEN = re.compile(
    r"""(?P<space>(?:\s+|\\\n)+)
    |(?P<comment>//(?:\\\n|[^\n])*|/\*.*?(?:\*/|\Z))
    |(?P<directive>\#(?:\\\n|/\*.*?(?:\*/|\Z)|[^\n])*)
    |(?P<string>(?:u8|[uUL])?R"(?P<tag>\w{0,16})\(.*?(?:\)(?P=tag)"|\Z)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n]){1,8}')
    |(?P<elision>\.{3,}|[…⋯⋮]+|\[\.\.\.\]|<\.\.\.>)
    |(?P<word>[0-9](?:'?\w|\.(?!\.))*|\w+)
    |(?P<mark><<|.)""",
    re.VERBOSE | re.DOTALL,
)
_MAY_SPAN_LINES = frozenset({"space", "comment", "directive", "string"})


class TooComplex(CodeError):
    """The code is past what can be read quickly. That is no fault in what it says."""


@dataclass(slots=True)
class Token:
    kind: str
    text: str
    location: Location


def tokens_of(text: str, part: Part) -> list[Token]:
    found, location = [], Location(part, 1)
    for match in _TOKEN.finditer(text):
        kind, token = match.lastgroup or "", match[0]
        found.append(Token(kind, token, location))
        if kind in _MAY_SPAN_LINES and "\n" in token:
            location = Location(part, location.line + token.count("\n"))
    return found
