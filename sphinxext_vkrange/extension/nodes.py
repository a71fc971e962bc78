"""Our nodes. Only Sphinx's HTML writer ever meets one, so any other builder works."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from docutils import nodes
from sphinx import addnodes

if TYPE_CHECKING:  # Every project loads this module, and few of them need the rules.
    from ..documents.excerpt import Listing
    from ..pages.card import Card

FIGURE_TYPE = "vkrange"


class case_label(nodes.Element, addnodes.translatable):
    """Offers a label to `gettext` builds. Unlike a caption it has no markup, in any language."""

    def preserve_original_messages(self) -> None:
        """Nothing to do: the node is made with its text under "original"."""

    def apply_translated_message(self, original_message: str, translated_message: str) -> None:
        self["text"] = translated_message

    def extract_original_messages(self) -> list[str]:
        return [self["original"]]


@dataclass(eq=False)
class Contents:
    """What an example shows. Copies of its node share this, so a group's last check reaches all."""

    listing: "Listing"
    language: str
    cards: "list[Card]"

    def as_code_block(self, text: str) -> nodes.literal_block:
        options = {"language": self.language, "force": True, "classes": ["vkrange-source"]}
        block = nodes.literal_block(text, text, **options)
        if self.listing.is_numbered:  # Otherwise the `highlight` directive's threshold decides.
            block["linenos"] = True
        if self.listing.emphasized:
            block["highlight_args"] = {"hl_lines": list(self.listing.emphasized)}
        return block


class example(nodes.General, nodes.Element):
    """Its only children are its caption and the labels of its cases, if it has any."""

    @property
    def contents(self) -> Contents:
        contents: Contents = self["contents"]
        return contents

    @property
    def translated_cards(self) -> "list[Card]":
        labels = {it["original"]: it["text"] for it in self.children if isinstance(it, case_label)}
        cards = self.contents.cards
        return [card.with_case_labels(labels) for card in cards] if labels else cards

    @property
    def anchors(self) -> list[str]:
        """Its ids, and the one that coverage tables link to, which need not be among them."""
        return list(dict.fromkeys([*self["ids"], self["anchor"]]))


class example_in_html(nodes.container):
    """Its children are the caption and any C++. Its "yaml" and its "cards" follow them.

    Those become markup as the page is written. So none is kept, and `-j` shares out the work.
    """


class coverage(nodes.General, nodes.Element):
    """Stands for the table of the rules under "rules"."""


class fact(nodes.Inline, nodes.TextElement):
    """Waits until the page's examples have all been read."""


class finished_html(nodes.General, nodes.Element):
    """Markup under "html". Unlike a raw node's text, that stays out of the search index."""


def title_of(node: nodes.Node) -> Any:
    """The text of a `:ref:` to an example, or None, which keeps Sphinx from giving it an id."""
    assert isinstance(node, example)
    return next((part.astext() for part in node.findall(nodes.caption)), node["name"] or None)
