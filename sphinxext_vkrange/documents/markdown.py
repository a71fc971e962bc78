"""Finding the C and C++ blocks of a page in Markdown, MyST or MDX."""

import re
from itertools import takewhile
from textwrap import dedent

from markdown_it.token import Token

from ..errors import ExampleError
from .blocks import ELISION, LANGUAGES, SKIP, Block, Note, PageBlocks, include_not_read
from .markdown_rules import DEEPEST, PARSER

_DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
#: The start of "cpp", "c++ title=a.cpp", "cpp,linenos" or "cpp{2-4}".
_LANGUAGE = re.compile(r"[^\s,:{}\[]*")
#: In attributes such as "{#id .cpp}" or "{: .language-cpp}".
_CLASS = re.compile(r"(?<![^\s{:])\.(?:language-)?([\w+-]+)")
_SKIP_COMMENT = re.compile(rf"(?:<!--|\{{/\*|\{{%-?\s*comment\s*-?%\}})\s*{SKIP}\b")
#: As mdBook, MkDocs, Jekyll and Hugo write it. A bare `--8<--` starts or ends a list of files.
_INCLUDE = re.compile(
    r"\{\{\s*#\w*include\s+([^\s}]+)|^\s*-+8<-+\s+(\S+)|\{!\s*([\w./-]+\.\w+)[^!]*!\}"
    r"|(?:\{%-?|\{\{[<%])\s*(?:include|readfile)[\w-]*\s+([^\s%>]+)"
)
_LIST_OF_INCLUDES = re.compile(r"\s*-+8<-+\s*")
#: The code of such a fence is in another file.
_FILE_IN_INFO = re.compile(r"\b(?:file|include)=(\S+)")
_RAW_TAG = re.compile(r"\{%-?\s*(?:end)?raw\s*-?%\}")

_CODE_DIRECTIVES = ("code-block", "code", "sourcecode", "code-cell")
_ONLY_FOR_SPHINX = ("vkrange", "vkrange-code", "vkrange-program", "literalinclude", "eval-rst")
#: Any other directive is taken to have Markdown in it.
_LITERAL_DIRECTIVES = ("raw", "math", "parsed-literal")


def _options(lines: list[str]) -> list[str]:
    """The lines of a directive's content that are its options, in either of MyST's forms."""
    if lines[0].startswith("---"):
        inside = list(takewhile(lambda line: not line.startswith("---"), lines[1:]))
        return lines[: len(inside) + 2]
    return list(takewhile(lambda line: re.match(r"\s*:[\w-]+:(\s|$)", line), lines))


def _classes_around(token: Token, before: Token | None, after: list[Token]) -> list[str]:
    """Those of the attributes right above a block, and of kramdown's right below it."""
    above = before.content.rpartition("\n")[2].strip() if before and before.type == "inline" else ""
    classes = _CLASS.findall(above) if above[:1] + above[-1:] == "{}" else []
    if before and before.content.startswith("{:") and before.meta.get("is_taken"):
        classes = []
    for below in after:
        is_next = below.map and token.map and below.map[0] == token.map[1]
        if is_next and below.type == "inline" and below.content.startswith("{:"):
            below.meta["is_taken"] = True
            classes += _CLASS.findall(below.content.partition("\n")[0])
    return classes


def _is_skip_comment(token: Token | None) -> bool:
    if token is None or token.type not in ("html_block", "comment", "inline"):
        return False
    text = token.content.rpartition("\n")[2] if token.type == "inline" else token.content
    return bool(_SKIP_COMMENT.match(text.strip()))


class _MarkdownFinder:
    def __init__(self, is_mdx: bool) -> None:
        self.found = PageBlocks()
        #: In MDX, indenting never makes code.
        self.is_mdx = is_mdx
        #: As the `highlight` directive sets it.
        self.default_language = ""

    def read(self, text: str, first_line: int, depth: int, is_skipped: bool) -> None:
        if depth > DEEPEST:
            raise ExampleError(f"Directives are nested more than {DEEPEST} deep.", first_line)
        tokens = [it for it in PARSER.parse(text) if not it.type.startswith("paragraph_")]
        is_wrapped = False
        for index, token in enumerate(tokens):
            if token.type in ("fence", "colon_fence", "highlight", "code_block") and token.map:
                before, line = tokens[index - 1] if index else None, first_line + token.map[0]
                classes = _classes_around(token, before, tokens[index + 1 : index + 2])
                is_marked = SKIP in token.info or SKIP in classes or _is_skip_comment(before)
                if token.type != "code_block":
                    self._fence(token, line, depth, is_skipped or is_marked, classes)
                elif is_wrapped or self.is_mdx:
                    self.read(dedent(token.content), line, depth + 1, is_skipped or is_marked)
                else:
                    self._add(classes, Block(token.content, line), is_skipped or is_marked)
            if token.type not in ("comment", "html_block"):
                is_wrapped = token.type == "wrapper"

    def _add(self, names: list[str], block: Block, is_skipped: bool, info: str = "") -> None:
        """One of the names may be its language."""
        language = next((name for name in names if name.lower() in LANGUAGES), "")
        if language and not is_skipped:
            if (file := _FILE_IN_INFO.search(info)) and not block.text.strip():
                self._note_include(block.first_line - 1, file[1])
            block = self._without_includes(block)
        self.found.add(language, block, is_skipped)

    def _note_include(self, line: int, name: str) -> None:
        self.found.notes.append(include_not_read(line, name.strip("\"'")))

    def _without_includes(self, block: Block) -> Block:
        lines, is_in_list = _RAW_TAG.sub("", block.text).split("\n"), False
        for index, line in enumerate(lines):
            include = _INCLUDE.search(line)
            if _LIST_OF_INCLUDES.fullmatch(line):
                is_in_list, lines[index] = not is_in_list, ELISION
            elif include or (is_in_list and line.strip()):
                name = include[include.lastindex or 0] if include else line.strip()
                self._note_include(block.first_line + index, name)
                lines[index] = ELISION
        return block._replace(text="\n".join(lines))

    def _fence(
        self, token: Token, line: int, depth: int, is_skipped: bool, classes: list[str]
    ) -> None:
        info = token.info.strip()
        if (directive := _DIRECTIVE.fullmatch(info)) and directive[1] not in LANGUAGES:
            lines = token.content.split("\n")
            options = _options(lines)
            body = Block("\n".join(lines[len(options) :]), line + 1 + len(options))
            is_skipped = is_skipped or any(SKIP in option for option in options)
            name, argument = directive[1].lower(), directive[2]
            if name in _CODE_DIRECTIVES:
                self._add([argument or self.default_language], body, is_skipped)
            elif name == "highlight":
                self.default_language = argument
            elif name in _ONLY_FOR_SPHINX:
                message = f"`{{{name}}}` is not read. `sphinx-build -b vkrange` reads it."
                self.found.notes.append(Note(line, message))
            elif name not in _LITERAL_DIRECTIVES:
                self.read(body.text, body.first_line, depth + 1, is_skipped)
        elif token.type == "colon_fence":
            self.read(dedent(token.content), line + 1, depth + 1, is_skipped)
        else:
            language = _LANGUAGE.findall(info.removeprefix("{"))[0].removeprefix(".")
            names = [language, *_CLASS.findall(info)] if info[:1] == "{" else [language]
            names = names if info else [*classes, self.default_language]
            self._add(names, Block(token.content, line + 1), is_skipped, info)


def find_blocks(text: str, is_mdx: bool = False) -> PageBlocks:
    finder = _MarkdownFinder(is_mdx)
    finder.read(text, 1, depth=0, is_skipped=False)
    return finder.found
