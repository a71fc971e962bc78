"""Placeholders in the doctree. All are replaced before a writer sees them, so any builder works."""

from typing import Any

from docutils import nodes

FIGURE_TYPE = "vkrange"


class example(nodes.General, nodes.Element):
    """A caption and a source block, each optional, with the results under "sheets"."""


class coverage(nodes.General, nodes.Element):
    """Stands for the table of the rules under "rules"."""


class fact(nodes.Inline, nodes.TextElement):
    """Waits until the page's examples have all been read."""


def title_of(node: nodes.Node) -> Any:
    """The text of a `:ref:` to an example, or None, which keeps Sphinx from giving it an id."""
    assert isinstance(node, example)
    return next((part.astext() for part in node.findall(nodes.caption)), node["name"] or None)
