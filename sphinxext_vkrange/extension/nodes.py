"""Our nodes. Only Sphinx's HTML writer ever meets one, so any other builder works."""

from typing import Any

from docutils import nodes

FIGURE_TYPE = "vkrange"


class example(nodes.General, nodes.Element):
    """A caption and a source block, each optional, with the results under "sheets"."""

    @property
    def anchors(self) -> list[str]:
        """Its ids, and the one that coverage tables link to, which need not be among them."""
        return list(dict.fromkeys([*self["ids"], self["anchor"]]))


class coverage(nodes.General, nodes.Element):
    """Stands for the table of the rules under "rules"."""


class fact(nodes.Inline, nodes.TextElement):
    """Waits until the page's examples have all been read."""


class finished_html(nodes.General, nodes.Element):
    """Markup under "html". Unlike a raw node's text, that stays out of the search index."""


def write_html(translator: Any, node: finished_html) -> None:
    translator.body.append(node["html"])
    raise nodes.SkipNode


def title_of(node: nodes.Node) -> Any:
    """The text of a `:ref:` to an example, or None, which keeps Sphinx from giving it an id."""
    assert isinstance(node, example)
    return next((part.astext() for part in node.findall(nodes.caption)), node["name"] or None)
