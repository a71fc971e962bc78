"""Finding the C and C++ blocks of a page in Markdown or MyST."""

import re
from itertools import takewhile

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

from ..errors import ExampleError
from .blocks import SKIP, Block, Note, PageBlocks

_DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
#: The start of "cpp", "c++ title=a.cpp", "cpp,linenos", "cpp{2-4}" or "{.cpp}".
_LANGUAGE = re.compile(r"(?:\{\s*\.)?([^\s,:{}]*)")
_SKIPS_NEXT_BLOCK = re.compile(rf"<!--\s*{SKIP}\b.*-->|\{{.*\.{SKIP}\b.*\}}")

_CODE_DIRECTIVES = ("code-block", "code", "sourcecode", "code-cell")
_ONLY_FOR_SPHINX = ("vkrange", "vkrange-code", "literalinclude", "eval-rst")
#: Any other directive is taken to have Markdown in it.
_LITERAL_DIRECTIVES = ("raw", "math", "parsed-literal")
_DEEPEST = 50
_PARSER = MarkdownIt("commonmark", {"maxNesting": 2 * _DEEPEST}).disable("inline")
_PARSER.use(front_matter_plugin).use(colon_fence_plugin).use(admon_plugin)


def _options(lines: list[str]) -> list[str]:
    """The lines of a directive's content that are its options, in either of MyST's forms."""
    if lines[0].startswith("---"):
        inside = list(takewhile(lambda line: not line.startswith("---"), lines[1:]))
        return lines[: len(inside) + 2]
    return list(takewhile(lambda line: re.match(r"\s*:[\w-]+:(\s|$)", line), lines))


def _is_marked(before: list[Token]) -> bool:
    """Whether the comment or the attributes right before a fence say to skip it."""
    last = next((token for token in reversed(before) if token.type != "paragraph_close"), None)
    if last is None or last.type not in ("html_block", "inline"):
        return False
    return bool(_SKIPS_NEXT_BLOCK.fullmatch(last.content.strip().rpartition("\n")[2].strip()))


class _MarkdownFinder:
    def __init__(self) -> None:
        self.found = PageBlocks()
        #: As the `highlight` directive sets it.
        self.default_language = ""

    def read(self, text: str, first_line: int, depth: int, is_skipped: bool) -> None:
        if depth > _DEEPEST:
            raise ExampleError(f"Directives are nested more than {_DEEPEST} deep.", first_line)
        tokens = _PARSER.parse(text)
        for index, token in enumerate(tokens):
            if token.type in ("fence", "colon_fence") and token.map:
                is_marked = SKIP in token.info or _is_marked(tokens[max(index - 2, 0) : index])
                self._fence(token, first_line + token.map[0], depth, is_skipped or is_marked)

    def _fence(self, token: Token, line: int, depth: int, is_skipped: bool) -> None:
        info = token.info.strip()
        if directive := _DIRECTIVE.fullmatch(info):
            lines = token.content.split("\n")
            options = _options(lines)
            body = Block("\n".join(lines[len(options) :]), line + 1 + len(options))
            is_skipped = is_skipped or any(SKIP in option for option in options)
            name, argument = directive[1].lower(), directive[2]
            if name in _CODE_DIRECTIVES:
                self.found.add(argument or self.default_language, body, is_skipped)
            elif name == "highlight":
                self.default_language = argument
            elif name in _ONLY_FOR_SPHINX:
                message = f"`{{{name}}}` is not read. `sphinx-build -b vkrange` reads it."
                self.found.notes.append(Note(line, message))
            elif name not in _LITERAL_DIRECTIVES:
                self.read(body.text, body.first_line, depth + 1, is_skipped)
        elif token.type == "colon_fence":
            self.read(token.content, line + 1, depth + 1, is_skipped)
        elif language := _LANGUAGE.match(info):
            block = Block(token.content, line + 1)
            self.found.add(language[1] or self.default_language, block, is_skipped)


def find_blocks(text: str) -> PageBlocks:
    finder = _MarkdownFinder()
    finder.read(text, 1, depth=0, is_skipped=False)
    return finder.found
