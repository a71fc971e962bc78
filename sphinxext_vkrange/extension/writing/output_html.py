"""An example for Sphinx's HTML builders. Finished markup costs far less than the nodes for it."""

import hashlib
from functools import partial
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.builders import Builder
from sphinx.locale import _ as in_sphinx_catalogue
from sphinx.util.osutil import relative_uri

from ...drawing import svg
from ...drawing.shapes import Picture
from ...pages import html
from ...words import translation
from .. import catalogue, settings
from ..nodes import example, example_in_html, finished_html
from .highlighting import yaml_as_html
from .step_links import StepLinks


def _as_file(builder: Builder, docname: str, picture: Picture) -> str:
    """EPUB wants inline SVG declared in a manifest that we cannot reach. A file needs nothing."""
    data = svg.standalone([picture]).encode()
    name = f"_images/vkrange-{hashlib.sha256(data).hexdigest()[:16]}.svg"
    path = Path(builder.outdir, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    address = relative_uri(builder.get_target_uri(docname), name)
    return f'<img src="{address}" alt="{escape(picture.description)}"/>'


def _yaml_source(text: str) -> str:
    """The markup that Sphinx would write, without its new formatter for each block."""
    markup = f'<div class="highlight"><pre>{yaml_as_html(text)}</pre></div>'
    return f'<div class="vkrange-source highlight-yaml notranslate">{markup}</div>'


def _permalink(node: example, builder: Builder) -> nodes.Node:
    title, icon = in_sphinx_catalogue("Link to this code"), builder.config.html_permalinks_icon
    attributes = f'class="headerlink" href="#{node["anchor"]}" title="{escape(str(title))}"'
    return finished_html(html=f"<a {attributes}>{icon}</a>")


def markup_of(node: example_in_html, builder: Builder, links: StepLinks) -> str:
    is_epub = builder.name.startswith("epub")
    embed = partial(_as_file, builder, node["docname"]) if is_epub else links.embed
    parts = [_yaml_source(node["yaml"])] if node["yaml"] else []
    with translation.using(catalogue.of(builder.config)):
        for card in node["cards"]:
            if markup := html.render(card, settings.spec_url(builder.env), embed):
                parts.append(f'<div class="vkrange-result">{markup}</div>\n')
    return "".join(parts)


def expanded(node: example, caption: list[nodes.paragraph], builder: Builder) -> nodes.Element:
    if caption and builder.config.html_permalinks and getattr(builder, "add_permalinks", False):
        caption[0].append(_permalink(node, builder))
    result = example_in_html("", *caption, ids=node.anchors, classes=node["classes"])
    result["docname"], result["cards"] = node["docname"], node.translated_cards
    result["anchor"], result["listing"] = node["anchor"], node.contents.listing
    source = node.contents.listing.text
    result["yaml"] = source if node.contents.language == "yaml" else ""
    if source and not result["yaml"]:
        result += node.contents.as_code_block(source)
    return result
