"""Markup that was meant for us but never ran. Sphinx would build it without a word."""

import difflib
import re
from itertools import takewhile

from docutils import nodes
from docutils.utils import Reporter

from .positions import lines_from

MAY_HOLD_MARKUP = (
    nodes.comment,
    nodes.container,
    nodes.literal_block,
    nodes.paragraph,
    nodes.raw,
    nodes.system_message,
    nodes.term,
)

_DIRECTIVES = ("vkrange", "vkrange-code", "vkrange-rule", "vkrange-coverage")
_NAME = r"vkrange(?:-code|-rule|-coverage)?"
_COMMENT = re.compile(rf"{_NAME}(?=:? *\n|:? *$|::|: +(?:image|VUID|VKRANGE|[0-9]))")
_PROSE = re.compile(rf"^ *(:::+ ?\{{{_NAME}\}}|\.\. ?{_NAME}:)", re.MULTILINE)
_OPENER = re.compile(rf"\.\. ?{_NAME}::|[`:]\{{{_NAME}\}}")
_FENCE = re.compile(r"(```+|:::+)\{")
_UNKNOWN = re.compile(r"""Unknown (?:directive type|interpreted text role):? ["']([\w-]+)["']""")
_IN_AN_ERROR = "This is inside markup that has an error."


def _in_message(node: nodes.system_message) -> tuple[str, str] | None:
    text = node.astext()
    unknown = _UNKNOWN.search(text)
    if unknown and (close := difflib.get_close_matches(unknown[1], _DIRECTIVES, n=1, cutoff=0.8)):
        return unknown[1], f"`{unknown[1]}` is unknown. Did you mean `{close[0]}`?"
    if unknown or node["level"] >= Reporter.ERROR_LEVEL:
        # MyST does not quote the content that it drops.
        first, *rest = lines_from(node.get("source"), node.get("line")) or [""]
        if fence := _FENCE.match(first):
            text += " ".join(takewhile(lambda line: line != fence[1], rest))
    return (match[0], _IN_AN_ERROR) if (match := _OPENER.search(text)) else None


def ignored_markup(node: nodes.Element) -> tuple[str, str] | None:
    """The text of the markup, and why it did not run."""
    if isinstance(node, nodes.system_message):
        return _in_message(node) if node["level"] >= Reporter.WARNING_LEVEL else None
    if isinstance(node, nodes.paragraph | nodes.term) and (match := _PROSE.search(node.rawsource)):
        if match[1].startswith(":"):
            return match[1], "This is prose, not a directive. Turn on MyST's `colon_fence`."
        advice = "Write `.. vkrange::` after a blank line or, in MyST, a fence with `{vkrange}`."
        return match[1], f"This is prose, not a directive. {advice}"
    if isinstance(node, nodes.comment) and (match := _COMMENT.match(node.astext())):
        return match[0], "This is a comment, not a directive. It needs two colons and a space."
    if (
        isinstance(node, nodes.raw)
        and node.astext().startswith("<")
        and "<!--" not in node.astext()
    ):
        match = _OPENER.search(node.astext())
        return (match[0], "This is inside HTML. Put a blank line before it.") if match else None
    names = node["classes"] if node.get("is_div") else [node.get("language")]
    if name := next((name for name in names if name in _DIRECTIVES), None):
        return name, "This is a plain fence, not a directive. Put the name in braces."
    return None
