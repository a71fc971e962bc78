"""A lost semicolon or brace that would hide a member of a structure that we check."""

import re
from collections.abc import Iterator

from ..parts import CodeError
from .source import Source

_TYPE = (
    rb"(?:Vk|vk::)(?:Image\w*(?:Info|Barrier|Range|Subresource|Layers|Blit|Copy|Resolve)"
    rb"|BufferImageCopy|Rendering(?:Attachment)?Info)2?(?:KHR)?"
)
_DECLARED = re.compile(rb"\b" + _TYPE + rb"[\s&*]+(\w+)|\b(\w+)\s*=\s*" + _TYPE + rb"\b")
_START = re.compile(
    rb"(?:^|(?<=[;{}]))[ \t]*(?P<statement>(?:(?:const|static|constexpr|struct) +)*"
    rb"(?:" + _TYPE + rb" +\w+[\w\[\] ]*[={]|(?P<name>\w+)(?:\.|->|\[)[\w.\[\]]*\s*\|?=(?!=)))",
    re.MULTILINE,
)
_MARK = re.compile(rb"[(){};#]|\]\s*[({]|(?<=[\w)\]}])[ \t]*\n(?=\s*[A-Za-z_}])")
_LONGEST_STATEMENT = 8000


def _lost_after(source: Source, data: bytes, start: int) -> tuple[int, str] | None:
    """Where the statement at `start` lacks something, and what."""
    depth, opened = 0, start
    for mark in _MARK.finditer(data, start, start + _LONGEST_STATEMENT):
        first, at = mark[0][:1], mark.start()
        if first in b"#]" or source.has_gap(start, at):  # A conditional, a lambda or an elision.
            return None
        if first in b"({":
            depth, opened = depth + 1, at if depth == 0 else opened
        elif first in b")}" and depth:
            depth -= 1
        elif first == b")":  # It is a parameter with a default.
            return None
        elif first == b";":
            return (opened, "A bracket that opens here is not closed") if depth else None
        elif depth == 0:
            end = data.find(b";", at)
            is_lost = source.has_fault(start, end)
            return (at - 1, "A `;` is missing here") if is_lost else None
    return None


def _lost_before(source: Source, data: bytes, start: int) -> tuple[int, str] | None:
    before = data[max(start - 400, 0) : start].rstrip()
    end, line = max(start - 400, 0) + len(before), before.rpartition(b"\n")[2].strip()
    is_statement = re.fullmatch(rb"(?!(if|for|while|else|case)\b|#).*[=(].*[\w)\]]", line)
    is_closed = line.count(b"(") == line.count(b")")
    if (
        is_statement
        and is_closed
        and source.has_fault(end - len(line), start)
        and not source.has_gap(end, start)
    ):
        return end - 1, "A `;` is missing here"
    return None


def typos(source: Source) -> Iterator[CodeError]:
    if not source.faults:
        return
    data = source.data
    names = {name for pair in _DECLARED.findall(data) for name in pair}
    for match in _START.finditer(data):
        start = match.start("statement")
        if match["name"] is None or match["name"] in names:
            for find in (_lost_before, _lost_after):
                if lost := find(source, data, start):
                    offset, what = lost
                    message = f"{what}, which hides members of a structure from the check."
                    yield CodeError(message, source.location_at(offset))
