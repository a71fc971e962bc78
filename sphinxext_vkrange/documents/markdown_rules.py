"""A Markdown parser that also knows the blocks of MkDocs, MDX, Jekyll, kramdown and Hugo."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from mdit_py_plugins.admon import admon_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin

DEEPEST = 50

#: A tab's title, a tag of a template, or HTML that may have Markdown in it.
_WRAPPER = re.compile(
    r"""===[!+]{0,2}\s+["']|\{%|\{\{[<%]|///+ """
    r"|</?(?!(?:pre|script|style|textarea)\b)[a-z][\w.-]*(?:[\s/>]|$)",
    re.IGNORECASE,
)
_HIGHLIGHT = re.compile(r"""(?:\{%-?|\{\{[<%])\s*highlight\s+"?([^\s"%>]+)(.*)\}""")
_END_OF_HIGHLIGHT = re.compile(r"(?:\{%-?|\{\{[<%])\s*(?:end|/\s*)highlight\b")
#: The start and the end of a comment that CommonMark does not know.
_COMMENTS = (
    (re.compile(r"\{/\*"), re.compile(r"\*/\}")),
    (re.compile(r"\{%-?\s*comment\b"), re.compile(r"\{%-?\s*endcomment\b")),
)


def _text_of(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]].rstrip()


def _line_with(pattern: re.Pattern[str], state: StateBlock, start: int, end: int) -> int:
    """Or else the last line."""
    return next((at for at in range(start, end) if pattern.search(_text_of(state, at))), end - 1)


def _dialect_block(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """Gives a `highlight`, a `comment` or a `wrapper`. The last is one line."""
    text = _text_of(state, start)
    comment_end = next((ends for starts, ends in _COMMENTS if starts.match(text)), None)
    if state.is_code_block(start) or not (comment_end or _WRAPPER.match(text)):
        return False
    if silent:
        return True
    kind, last = "wrapper", start
    if comment_end:
        kind, last = "comment", _line_with(comment_end, state, start, end)
    elif _HIGHLIGHT.fullmatch(text):
        kind, last = "highlight", _line_with(_END_OF_HIGHLIGHT, state, start, end)
    token = state.push(kind, "", 0)
    token.map, token.content = [start, last + 1], state.getLines(start, last + 1, 0, False)
    if highlight := _HIGHLIGHT.fullmatch(text):
        token.info = " ".join(highlight.groups())
        code = state.getLines(start + 1, last + 1, state.blkIndent, False)
        token.content = _END_OF_HIGHLIGHT.split(code)[0]
    state.line = last + 1
    return True


PARSER = MarkdownIt("commonmark", {"maxNesting": 2 * DEEPEST}).disable("inline")
PARSER.use(front_matter_plugin).use(colon_fence_plugin).use(admon_plugin).use(deflist_plugin)
PARSER.use(footnote_plugin, inline=False, move_to_end=False)
PARSER.block.ruler.before(
    "html_block", "dialect", _dialect_block, {"alt": ["paragraph", "reference", "blockquote"]}
)
