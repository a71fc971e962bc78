"""The passes over a whole page: one when it has been read, and one before it is written."""

import difflib
import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from . import records
from .nodes import coverage, example, fact

_DIRECTIVES = ("vkrange", "vkrange-code", "vkrange-rule", "vkrange-coverage")
_NAME = r"vkrange(?:-code|-rule|-coverage)?"
_ONE_COLON = re.compile(rf"{_NAME}:(?!:)(?= *\n| *$| +(?:VUID|VKRANGE|[0-9]))")
_AS_PROSE = re.compile(rf"^(?::::+ ?\{{{_NAME}\}}|\.\.{_NAME}::)", re.MULTILINE)
_INSIDE = re.compile(rf"\.\. {_NAME}::|\{{{_NAME}\}}")
_UNKNOWN = re.compile(r"""Unknown (?:directive type|interpreted text role):? ["']([\w-]+)["']""")


def _lost_markup(node: nodes.Node) -> tuple[str, str] | None:
    """The text of markup that was meant for us but never ran, and why it did not."""
    if isinstance(node, nodes.paragraph) and (match := _AS_PROSE.search(node.rawsource)):
        cause = "Turn on MyST's `colon_fence`." if match[0][0] == ":" else "Put a space after `..`."
        return match[0], f"This is prose, not a directive. {cause}"
    if isinstance(node, nodes.comment) and (match := _ONE_COLON.match(node.astext())):
        return match[0], "This is a comment, not a directive. It needs two colons."
    if isinstance(node, nodes.literal_block) and node.get("language") in _DIRECTIVES:
        return node["language"], "This is a code block, not a directive. Put the name in braces."
    if isinstance(node, nodes.system_message) and node["level"] > 1:
        text, unknown = node.astext(), _UNKNOWN.search(node.astext())
        if unknown and (close := difflib.get_close_matches(unknown[1], _DIRECTIVES, 1, 0.8)):
            return unknown[1], f"`{unknown[1]}` is unknown. Did you mean `{close[0]}`?"
        if match := _INSIDE.search(text):
            return match[0], "This is inside markup that has an error."
    return None


class FinishPage(SphinxTransform):
    # After translation, which parses roles again, and before substitutions copy them.
    default_priority = 100

    def apply(self, **_options: Any) -> None:
        kinds = (nodes.paragraph, nodes.comment, nodes.literal_block, nodes.system_message, fact)
        for node in [node for node in self.document.findall() if isinstance(node, kinds)]:
            if isinstance(node, fact):
                from .annotation import resolved_fact

                node.replace_self(resolved_fact(self.env, node))
            elif lost := _lost_markup(node):
                self._fail(node, *lost)
        if self.config.vkrange_scan_code_blocks:
            from .scan import scan_page

            scan_page(self.env, self.document)

    def _fail(self, node: nodes.Element, text: str, cause: str) -> None:
        from .positions import find

        at = find(node.source or node.get("source"), node.line or node.get("line"), [text])
        record = records.add(self.env, records.new("markup", *at))
        records.fail(record, "malformed", f"Not checked. {cause}")


def expand(app: Sphinx, document: nodes.document, _docname: str) -> None:
    """Replace the placeholders, once references are resolved."""
    if app.builder.name == "gettext":
        return  # It wants the captions as they were written.
    if found := [node for node in document.findall() if isinstance(node, example | coverage)]:
        from . import output

        output.expand(document, found, app.builder)
