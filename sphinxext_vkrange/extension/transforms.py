"""The passes over a whole page: two when it has been read, and one before it is written.

The imports inside functions load the rules, so they wait for a page that needs them.
"""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from ..words import translation
from . import catalogue
from .nodes import coverage, example, fact
from .reading import unchecked


class CheckPage(SphinxTransform):
    # Before translation and other transforms change what the parser made of the source.
    default_priority = 5

    def apply(self, **_options: Any) -> None:
        unchecked.check_page(self.env, self.document)


class FinishPage(SphinxTransform):
    # After translation, which parses roles again, and before substitutions copy them.
    default_priority = 100

    def apply(self, **_options: Any) -> None:
        page, with_program = self.env.temp_data.get("vkrange_page"), set[nodes.Node]()
        if page and page.awaiting:
            from .reading.program import check_programs

            with_program = check_programs(self.env, self.document)
        for node in list(self.document.findall(fact)):
            from .reading.annotation import resolved_fact

            node.replace_self(resolved_fact(self.env, node))
        while page and page.last_checks:
            page.last_checks.pop(0)()
        if self.config.vkrange_scan_code_blocks:
            from .reading.scan import scan_page

            scan_page(self.env, self.document, with_program)


def expand(app: Sphinx, document: nodes.document, _docname: str) -> None:
    """Replace the placeholders, once references are resolved."""
    if app.builder.name == "gettext":
        return  # It wants the captions as they were written.
    if found := [node for node in document.findall() if isinstance(node, example | coverage)]:
        from .writing import output

        with translation.using(catalogue.of(app.config)):
            output.expand(document, found, app)
