"""Code as a flat list of statements, each a row of tokens. It need not parse."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

from ..parsing.dialects import RESULT_CHECK
from ..parsing.tokens import ELISION, NOT_CODE, is_eliding_comment
from ..parts import Location, Part

LEFT_OUT = "..."
_TOKEN = re.compile(
    rf"(?P<other>{NOT_CODE.pattern})|(?P<elision>{ELISION})|\d[\w.']*|\w+|::|->|<<=?|>>=|"
    r"&&|\|\||\+\+|--|[-+*/%|&^<>=!]=|\S",
    re.DOTALL,
)
_BEFORE_A_BLOCK = (")", "else", "do", "try", "const", "override", "noexcept", "mutable", ":")
_DEFINES_A_SCOPE = ("class", "struct", "namespace", "extern", "union")
_CONTROL = ("if", "else", "for", "while", "switch", "do", "try", "catch", "case", "return", "throw")
_ASSIGNMENTS = ("=", "|=", "&=", "+=", "-=", "*=", "/=", ">>=", "<<=")
_LABELS = ("public", "private", "protected")
_ABOUT_IMAGES = re.compile(
    r"(?i:image(?!available|count|index|dimension)|barrier|subresource|blit|miplevel|arraylayer|"
    r"aspectmask|\blevelcount|\blayercount|"
    r"subpass|renderpass|(?<!blend)attachment(?!state))|FramebufferCreate|"
    r"(?<!dynamic)Rendering(Info|\b)|\bdependency\b"
)
#: Authors mark shaders as C++, and quote the structures of Vulkan's header.
_NOT_OF_A_PROGRAM = re.compile(
    r"^\s*(#version \d|layout\s*\(.*\)\s*(uniform|buffer|in|out)\b|typedef struct Vk\w+)", re.M
)


@dataclass(frozen=True, eq=False)
class Statement:
    """A head such as `if (a) {` is one too. A closing brace is none."""

    tokens: tuple[str, ...]
    part: Part
    #: Its offsets in the part's text, and its lines there.
    span: range
    lines: range

    @property
    def location(self) -> Location:
        return Location(self.part, self.lines[0])

    @property
    def text(self) -> str:
        return " ".join(self.part.text[self.span.start : self.span.stop].split())

    @cached_property
    def words(self) -> list[str]:
        return words_in(self.tokens)

    @property
    def token_lines(self) -> list[int]:
        text = self.part.text[self.span.start : self.span.stop]
        starts = (start for _token, start, _end in _tokens(replace(self.part, text=text)))
        return [self.lines[0] + text.count("\n", 0, start) for start in starts]

    @property
    def bears_on_images(self) -> bool:
        return _ABOUT_IMAGES.search(" ".join(self.words)) is not None

    @property
    def is_head(self) -> bool:
        return self.tokens[-1] == "{"

    @property
    def is_member(self) -> bool:
        """Such as `.mipLevels = 1`, out of an initialiser."""
        return self.tokens[0] == "."

    @property
    def is_control(self) -> bool:
        return self.tokens[0] in _CONTROL

    @cached_property
    def subject(self) -> tuple[str, ...]:
        """What it declares, assigns to or calls. Two versions of a statement have the same."""
        tokens = self.tokens
        if self.is_control:
            if self.is_head or tokens[:2] != ("if", "("):
                return tokens[:1]
            tokens = tokens[_closing(tokens, 1) + 1 :]
        if len(tokens) > 2 and RESULT_CHECK.fullmatch(tokens[0]):
            tokens = tokens[2:]
        ends = ("(", "{", ";", *_ASSIGNMENTS)
        start = tuple(takewhile(lambda token: token not in ends, tokens))
        is_declared = len(start) > 1 and start[-1].isidentifier() and start[-2] not in (".", "->")
        if self.is_head or (is_declared and start[-2] != "::"):
            return ("{" if self.is_head else "declares", *start[-1:])
        return start


def words_in(tokens: tuple[str, ...]) -> list[str]:
    return [token for token in tokens if token[0].isalnum() or token[0] == "_"]


def _closing(tokens: tuple[str, ...], opening: int) -> int:
    depth = 0
    for index in range(opening, len(tokens)):
        depth += (tokens[index] == "(") - (tokens[index] == ")")
        if not depth:
            return index
    return len(tokens)


def _tokens(part: Part) -> Iterator[tuple[str, int, int]]:
    for match in _TOKEN.finditer(part.text):
        token = match[0]
        if match["elision"] or (token[:2] in ("//", "/*") and is_eliding_comment(token)):
            if not part.is_whole_file or match["elision"]:
                yield LEFT_OUT, *match.span()
        elif not match["other"] or token[0] not in "/#\\":
            yield token, *match.span()


def _opens_a_block(before: list[str]) -> bool:
    is_scope = bool(before) and before[0] in _DEFINES_A_SCOPE and "=" not in before
    return not before or before[-1] in _BEFORE_A_BLOCK or is_scope


def _rows(part: Part) -> Iterator[tuple[list[str], range]]:
    row: list[str] = []
    first = last = depth = 0
    for token, start, end in _tokens(part):
        is_between = token == "}" or (token == LEFT_OUT and not row)
        if not depth and (is_between or (token == ":" and row and row[-1] in _LABELS)):
            if row and token == "}":
                yield row, range(first, last)
            row = []
            continue
        is_end = not depth and (token == ";" or (token == "{" and _opens_a_block(row)))
        first, last = first if row else start, end
        row.append(token)
        if is_end:
            yield row, range(first, last)
            row = []
        else:
            depth = max(0, depth + (token in ("(", "[", "{")) - (token in (")", "]", "}")))
    if row:
        yield row, range(first, last)


def members_of(statement: Statement) -> Iterator[Statement]:
    """Each `.name = value` in it, however deep, without its comma."""
    part, offset = statement.part, statement.span.start
    text = part.text[offset : statement.span.stop]
    tokens = list(_tokens(replace(part, text=text)))
    for first, (token, start, _end) in enumerate(tokens):
        if token == "." and (not first or tokens[first - 1][0] in ("{", ",", LEFT_OUT)):
            own, depth = [], 0
            for each in tokens[first:]:
                depth += (each[0] in ("(", "[", "{")) - (each[0] in (")", "]", "}"))
                if depth < 0 or (not depth and each[0] in (",", ";")):
                    break
                own.append(each)
            end = own[-1][2]
            top, bottom = (statement.lines[0] + text.count("\n", 0, at) for at in (start, end))
            span, lines = range(offset + start, offset + end), range(top, bottom + 1)
            yield Statement(tuple(each[0] for each in own), part, span, lines)


def shown_in(block: Part) -> list[Statement]:
    """The statements of a page's block. Members that it shows alone count as statements."""
    found: list[Statement] = []
    for statement in statements_of(block):
        done = 0
        for each in members_of(statement) if statement.tokens[0] in (".", ",") else [statement]:
            if each.span.start >= done:
                found.append(each)
                done = each.span.stop
    return found


def is_of_a_program(block: Part) -> bool:
    return not _NOT_OF_A_PROGRAM.search(block.text)


def statements_of(part: Part) -> list[Statement]:
    found, line, counted = [], 1, 0
    for row, span in _rows(part):
        line += part.text.count("\n", counted, span.start)
        counted = span.start
        if row not in (["{"], [";"]):
            lines = range(line, line + part.text.count("\n", span.start, span.stop) + 1)
            found.append(Statement(tuple(row), part, span, lines))
    return found
