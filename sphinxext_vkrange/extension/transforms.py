"""The passes over a whole page: one when it has been read, and one before it is written.

The imports inside functions load the rules, so they wait for a page that needs them.
"""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from . import positions, records
from .ignored_markup import MAY_HOLD_MARKUP, ignored_markup
from .nodes import coverage, example, fact


class FinishPage(SphinxTransform):
    # After translation, which parses roles again, and before substitutions copy them.
    default_priority = 100

    def apply(self, **_options: Any) -> None:
        kinds = (*MAY_HOLD_MARKUP, fact)
        for node in [node for node in self.document.findall() if isinstance(node, kinds)]:
            if isinstance(node, fact):
                from .annotation import resolved_fact

                node.replace_self(resolved_fact(self.env, node))
            elif ignored := ignored_markup(node):
                self._fail(node, *ignored)
        page = self.env.temp_data.get("vkrange_page")
        while page and page.last_checks:
            page.last_checks.pop(0)()
        if self.config.vkrange_scan_code_blocks:
            from .scan import scan_page

            scan_page(self.env, self.document)

    def _fail(self, node: nodes.Element, text: str, cause: str) -> None:
        at = positions.find(
            node.source or node.get("source"), node.line or node.get("line"), [text]
        )
        record = records.add(self.env, records.new("markup", *at))
        records.fail(record, "malformed", f"Not checked. {cause}")


def expand(app: Sphinx, document: nodes.document, _docname: str) -> None:
    """Replace the placeholders, once references are resolved."""
    if app.builder.name == "gettext":
        return  # It wants the captions as they were written.
    if found := [node for node in document.findall() if isinstance(node, example | coverage)]:
        from . import output

        output.expand(document, found, app)
