"""How Sphinx's HTML writer writes our nodes."""

from typing import Any

from docutils import nodes

from ..nodes import example_in_html, finished_html


def visit_example(translator: Any, node: example_in_html) -> None:
    from .output_html import markup_of  # It loads the rules, which few projects need.
    from .step_links import StepLinks

    links = StepLinks(node["anchor"], node["listing"])
    markup = markup_of(node, translator.builder, links)
    if not markup and not node.children:
        node["classes"] = []  # It has no frame, and only its anchors stay.
    translator.visit_container(node)
    translator.context.append((markup, links, len(translator.body)))


def depart_example(translator: Any, node: example_in_html) -> None:
    markup, links, start = translator.context.pop()
    translator.body.append(markup)
    if links.pairs:  # Sphinx has written any C++ by now.
        translator.body[start:] = [links.with_targets("".join(translator.body[start:]))]
    translator.depart_container(node)


def visit_finished_html(translator: Any, node: finished_html) -> None:
    translator.body.append(node["html"])
    raise nodes.SkipNode
