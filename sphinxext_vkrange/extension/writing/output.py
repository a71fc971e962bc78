"""An example into what suits the builder. This comes after the cache, which builders share."""

from itertools import chain

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder

from ...drawing import text
from ...drawing.shapes import Picture
from ...schema.yaml_text import without_pasted
from .. import settings
from ..nodes import FIGURE_TYPE, coverage, example
from . import coverage as coverage_table
from . import doctree, output_html, output_latex


def _as_text(pictures: list[Picture]) -> nodes.Node:
    drawn = "\n\n".join(map(text.render, pictures))
    return nodes.literal_block(drawn, drawn, language="none")


def _caption(node: example, builder: Builder) -> list[nodes.paragraph]:
    parts = [part for child in node.children if isinstance(child, nodes.caption) for part in child]
    if not parts and not node["is_shown"]:
        return []
    numbers = builder.env.toc_fignumbers.get(node["docname"], {}).get(FIGURE_TYPE, {})
    if builder.config.numfig and node["ids"] and (number := numbers.get(node["ids"][0])):
        label = builder.config.numfig_format[FIGURE_TYPE] % ".".join(map(str, number))
        # A `:numref:` needs the number to be seen, and a number alone would say nothing.
        title = parts or [nodes.literal("", node["name"])]
        parts = [nodes.strong("", label), nodes.Text(" "), *title]
    return [nodes.paragraph("", "", *parts, classes=["vkrange-caption"])] if parts else []


def _as_standard_nodes(
    node: example, caption: list[nodes.paragraph], builder: Builder
) -> nodes.Element:
    # These writers give a container no anchors. A label before the example has made its own.
    labelled = getattr(node, "expect_referenced_by_id", {})
    target = nodes.target(ids=[name for name in node.anchors if name not in labelled])
    # LaTeX drops a target that stands right before a code block or a table.
    result = nodes.container("", target, nodes.inline(), classes=node["classes"])
    is_latex, spec_url = builder.format == "latex", settings.spec_url(builder.env)
    embed = output_latex.embed if is_latex else _as_text
    every = (list(doctree.of_card(it, spec_url, embed, is_latex)) for it in node.translated_cards)
    cards = [card for card in every if card]
    if source := node.contents.listing.text:
        result += caption
        # We accept pasted spaces and minus signs in an example, and pdflatex does not.
        result += node.contents.as_code_block(without_pasted(source).replace("−", "-"))
    elif caption:
        cards[:1] = [[*caption, *chain(*cards[:1])]]
    result.extend(output_latex.framed(cards, node) if is_latex else chain(*cards))
    return result


def _spell_out_numbers(document: nodes.document, examples: list[example]) -> None:
    """LaTeX would look up a `:numref:` in counters of its own, and it has none for examples."""
    targets = {f"%{node['docname']}#{name}" for node in examples for name in node["ids"]}
    targets.update(name for node in examples for name in node["ids"])
    for link in list(document.findall(addnodes.number_reference)):
        if link.get("refuri", link.get("refid")) in targets:
            link.replace_self(nodes.reference("", link.astext(), **link.attributes))


def _is_in_a_table(node: nodes.Node) -> bool:
    while node.parent is not None and not isinstance(node, nodes.table):
        node = node.parent
    return isinstance(node, nodes.table)


def expand(document: nodes.document, found: list[example | coverage], app: Sphinx) -> None:
    builder = app.builder
    if builder.format == "latex":
        _spell_out_numbers(document, [node for node in found if isinstance(node, example)])
    is_html = isinstance(builder, StandaloneHTMLBuilder)
    expanded = output_html.expanded if is_html else _as_standard_nodes
    for node in found:
        if isinstance(node, example):
            result = expanded(node, _caption(node, builder), builder)
        else:
            result = coverage_table.tables(node, app, settings.spec_url(builder.env))
            result["ids"] = node["ids"]
        if not is_html and _is_in_a_table(node):
            doctree.flatten_tables(result)
        node.parent.replace(node, result)
