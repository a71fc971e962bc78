"""Khronos's ``validusage.json``: the spec's statements by their IDs.

A statement is HTML from a file that we do not control. Only its text and a few styles come out.
"""

import json
import re
from html.parser import HTMLParser
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import ExampleError
from ..schema.files import MIB, read_text
from ..words.wording import printable

_FILE_LIMIT = 128 * MIB
_VERSION = re.compile(r"[0-9]{1,4}(\.[0-9]{1,4}){1,2}")
_STYLES = ("code", "strong", "em", "sub", "sup")
_BLOCKS = ("p", "div", "br", "tr", "dt", "dd")
_LISTS = ("ul", "ol")
#: AsciiDoc attributes that some releases of the file leave unexpanded.
_ATTRIBUTES = {
    "{times}": "×",
    "{leq}": "≤",
    "{geq}": "≥",
    "{lceil}": "⌈",
    "{rceil}": "⌉",
    "{lfloor}": "⌊",
    "{rfloor}": "⌋",
    "{YCbCr}": "Y′CbCr",
}


class ValidUsage(NamedTuple):
    version: str
    #: The HTML of each statement, by its ID.
    statements: dict[str, str]


class StyledText(NamedTuple):
    text: str
    #: The name of the innermost tag of `_STYLES` around it, or "".
    style: str


class Paragraph(NamedTuple):
    #: How many lists are around it.
    depth: int
    spans: list[StyledText]


def _statements(pages: Any) -> dict[str, str]:
    found = {}
    for by_condition in pages.values():
        for statements in by_condition.values():
            for statement in statements:
                rule_id, html = statement["vuid"], statement["text"]
                if not (isinstance(rule_id, str) and isinstance(html, str)):
                    raise TypeError
                found[rule_id] = html
    return found


def load(path: Path) -> ValidUsage:
    text = read_text(path, _FILE_LIMIT)
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ExampleError(f"`{path.name}` is not valid JSON: {error}.") from None
    not_khronos = f"`{path.name}` is not Khronos's `validusage.json`"
    try:
        version = data["version info"]["api version"]
    except (KeyError, TypeError):
        version = None
    if not (isinstance(version, str) and _VERSION.fullmatch(version)):
        raise ExampleError(f"{not_khronos}: `version info` has no `api version` such as `1.4.300`.")
    try:
        statements = _statements(data["validation"])
    except (AttributeError, KeyError, TypeError):
        statements = {}
    if not statements:
        raise ExampleError(
            f"{not_khronos}: `validation` has to list statements, each with a `vuid` and a `text`."
        )
    return ValidUsage(version, statements)


class _StatementParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs = [Paragraph(0, [])]
        self._styles: list[str] = []
        self._depth = 0

    def _note_block(self, tag: str, deeper: int) -> None:
        if tag in _LISTS:
            self._depth = max(self._depth + deeper, 0)
        if tag in (*_LISTS, "li"):
            self.paragraphs.append(Paragraph(self._depth, []))
        elif tag in (*_BLOCKS, "td", "th"):
            self.handle_data(" ")

    def handle_starttag(self, tag: str, attrs: object) -> None:
        if tag in _STYLES:
            self._styles.append(tag)
        self._note_block(tag, 1)

    def handle_endtag(self, tag: str) -> None:
        if self._styles[-1:] == [tag]:
            self._styles.pop()
        self._note_block(tag, -1)

    def handle_data(self, data: str) -> None:
        text = printable(re.sub(r"\s+", " ", data)).replace("\u200b", "")
        for attribute, symbol in _ATTRIBUTES.items():
            text = text.replace(attribute, symbol)
        spans = self.paragraphs[-1].spans
        if not spans or spans[-1].text.endswith(" "):
            text = text.lstrip()
        if text:
            spans.append(StyledText(text, self._styles[-1] if self._styles else ""))


def paragraphs(html: str) -> list[Paragraph]:
    """A statement's words. Each item of a list is a paragraph."""
    parser = _StatementParser()
    parser.feed(html.replace("<![", "&lt;!["))  # The parser gives up on a marked section.
    parser.close()
    return [paragraph for paragraph in parser.paragraphs if paragraph.spans]
