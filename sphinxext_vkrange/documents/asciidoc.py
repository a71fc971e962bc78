"""Finding the C and C++ blocks of a page in AsciiDoc."""

import re
from dataclasses import dataclass

from .blocks import ELISION, LANGUAGES, SKIP, Block, PageBlocks, include_not_read

#: Such as ":source-language: c++", or ":source-language!:", which unsets it.
_PAGE_ATTRIBUTE = re.compile(r":(!?)(\w[\w-]*)(!?):(?:\s+(.*))?")
_REFERENCE = re.compile(r"\{([\w-]+)\}")
#: Such as "[source,cpp]", also at the start of a table's cell.
_BLOCK_ATTRIBUTES = re.compile(r"(?:(?:[^\s|]*|\|.*)\|\s*)?\[(.*)\]")
_ONE_ATTRIBUTE = re.compile(r"""((?:"[^"]*"|[^,])*),""")
_TITLE = re.compile(r"\.\.?[^\s.].*")
#: The blocks that have no AsciiDoc in them: listings, literals, comments and passthroughs.
_DELIMITER = re.compile(r"-{4,}|\.{4,}|/{4,}|\+{4,}")
_FENCE = re.compile(r"```(?!`)\s*([^\s,`]*)[^`]*")
_CONDITION = re.compile(r"(ifdef|ifndef|ifeval|endif)::\S*?\[(.*)\]")
_INCLUDE = re.compile(r"include::(.+?)\[.*\]")
_CALLOUTS = re.compile(r"(?<=[\s;,/{}])(?:<(?:\d+|\.)> ?){1,9}$")
_VERBATIM_STYLES = ("source", "listing", "literal", "comment", "pass")
_LONGEST_VALUE = 1000


@dataclass
class _AboveBlock:
    """What the lines above a block say about it."""

    style: str = ""
    language: str = ""
    has_references: bool = False
    is_skipped: bool = False

    def read(self, attributes: str) -> None:
        self.is_skipped = self.is_skipped or SKIP in attributes
        if attributes.startswith("["):  # An anchor.
            return
        for position, attribute in enumerate(_ONE_ATTRIBUTE.findall(attributes + ",")):
            name, equals, value = (part.strip(" \"'") for part in attribute.partition("="))
            if not equals and position == 0:
                self.style = re.split(r"[#.%]", name)[0] or self.style
            elif not equals and position == 1:
                self.language = name
            elif name == "language":
                self.language = value
            elif name == "subs":
                self.has_references = bool(re.search(r"(?<!-)attributes", value))


class _AsciiDocFinder:
    def __init__(self, text: str) -> None:
        self.lines = [line.rstrip() for line in text.split("\n")]
        self.found = PageBlocks()
        self.page_attributes = {"cpp": "C++", "cxx": "C++", "pp": "++", "plus": "+"}
        self.above = _AboveBlock()

    def read(self) -> None:
        index = 0
        while index < len(self.lines):
            if self._read_above_block(self.lines[index]):
                index += 1
            else:
                index = self._read_block(index)

    def _resolved(self, text: str) -> str:
        return _REFERENCE.sub(lambda match: self.page_attributes.get(match[1], match[0]), text)

    def _read_above_block(self, line: str) -> bool:
        """Take in a line if it is one that may stand between a block's attributes and the block."""
        if match := _PAGE_ATTRIBUTE.fullmatch(line):
            if match[1] or match[3]:
                self.page_attributes.pop(match[2], None)
            else:
                self.page_attributes[match[2]] = self._resolved(match[4] or "")[:_LONGEST_VALUE]
        elif match := _BLOCK_ATTRIBUTES.fullmatch(line):
            self.above.read(self._resolved(match[1]))
        elif line.startswith("//") and not _DELIMITER.fullmatch(line):
            if line[2:].strip().startswith(SKIP):
                self.above.is_skipped = True
        else:
            return not line or bool(_TITLE.fullmatch(line) or _CONDITION.fullmatch(line))
        return True

    def _next(self, start: int, *ends: str) -> int:
        """The index of the line that ends a block. The page's end does too."""
        indexes = range(start, len(self.lines))
        return next((index for index in indexes if self.lines[index] in ends), len(self.lines))

    def _is_underlined_title(self, index: int) -> bool:
        title, below = self.lines[index], "".join(self.lines[index + 1 : index + 2])
        starts_block = index == 0 or self.lines[index - 1][-1:] in ("", "]")
        is_underline = set(below) in ({"-"}, {"+"}) and abs(len(below) - len(title)) < 2
        return starts_block and is_underline and title[0].isalnum()

    def _read_block(self, index: int) -> int:
        """Read a block, or one line of prose, and give the index of the line after it."""
        line, above = self.lines[index], self.above
        self.above = _AboveBlock()
        is_source = above.style == "source"
        start = index + 1
        if fence := _FENCE.fullmatch(line):
            is_source = True
            above.language = self._resolved(fence[1]) or above.language
            end = self._next(start, "```")
        elif _DELIMITER.fullmatch(line):
            is_listing, is_literal = line[0] == "-", line[0] == "."
            if not (is_listing or is_literal):
                is_source = False
            elif is_listing and not above.style:
                is_source = True  # If it has a language, or if the page has one.
            end = self._next(start, line)
        elif above.style not in _VERBATIM_STYLES:
            return index + 2 if self._is_underlined_title(index) else index + 1
        elif line == "--":
            end = self._next(start, line)
        else:  # A paragraph.
            start, end = index, self._next(start, "", "+", "--", "====", "****", "|===")
        language = above.language or self.page_attributes.get("source-language", "")
        if is_source and language.lower() in LANGUAGES:
            code = "\n".join(self._code(at, above) for at in range(start, end))
            self.found.add(language, Block(code, start + 1), above.is_skipped)
        return end + 1

    def _code(self, index: int, above: _AboveBlock) -> str:
        """A line of a block, with C++ in the place of AsciiDoc's own markup."""
        line = self.lines[index]
        if include := _INCLUDE.fullmatch(line):
            if not above.is_skipped:
                self.found.notes.append(include_not_read(index + 1, include[1]))
            return ELISION
        if condition := _CONDITION.fullmatch(line):
            if condition[1] == "endif":
                return "#endif"
            is_one_line = condition[1] != "ifeval" and condition[2]
            return ELISION if is_one_line else f"#if CONDITION_OF_LINE_{index + 1}"
        return _CALLOUTS.sub("", self._resolved(line) if above.has_references else line)


def find_blocks(text: str) -> PageBlocks:
    finder = _AsciiDocFinder(text)
    finder.read()
    return finder.found
