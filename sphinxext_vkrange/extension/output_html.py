"""An example for Sphinx's HTML builders. Finished markup costs far less than the nodes for it."""

import hashlib
from functools import partial
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.builders import Builder
from sphinx.locale import _ as in_sphinx_catalogue
from sphinx.util.osutil import relative_uri

from ..drawing import svg
from ..drawing.shapes import Picture
from ..pages import html
from . import settings
from .highlighting import yaml_as_html
from .nodes import example, finished_html


def _as_file(builder: Builder, docname: str, picture: Picture) -> str:
    """EPUB wants inline SVG declared in a manifest that we cannot reach. A file needs nothing."""
    data = svg.standalone([picture]).encode()
    name = f"_images/vkrange-{hashlib.sha256(data).hexdigest()[:16]}.svg"
    path = Path(builder.outdir, name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    address = relative_uri(builder.get_target_uri(docname), name)
    return f'<img src="{address}" alt="{escape(picture.description)}"/>'


def _source(node: example) -> nodes.Node:
    """For YAML, the markup that Sphinx would write, without its new formatter for each block."""
    if node["language"] != "yaml":
        return node.as_code_block(node["text"])
    markup = f'<div class="highlight"><pre>{yaml_as_html(node["text"])}</pre></div>'
    classes = "vkrange-source highlight-yaml notranslate"
    return finished_html(html=f'<div class="{classes}">{markup}</div>')


def _permalink(node: example, builder: Builder) -> nodes.Node:
    title, icon = in_sphinx_catalogue("Link to this code"), builder.config.html_permalinks_icon
    attributes = f'class="headerlink" href="#{node["anchor"]}" title="{escape(str(title))}"'
    return finished_html(html=f"<a {attributes}>{icon}</a>")


def expanded(node: example, caption: list[nodes.paragraph], builder: Builder) -> nodes.Element:
    is_epub = builder.name.startswith("epub")
    embed = partial(_as_file, builder, node["docname"]) if is_epub else svg.inline
    if caption and builder.config.html_permalinks and getattr(builder, "add_permalinks", False):
        caption[0].append(_permalink(node, builder))
    parts: list[nodes.Node] = [*caption, _source(node)] if node["text"] else [*caption]
    for card in node.translated_cards:
        if markup := html.render(card, settings.spec_url(builder.env), embed):
            parts.append(finished_html(html=f'<div class="vkrange-result">{markup}</div>\n'))
    return nodes.container("", *parts, ids=node.anchors, classes=node["classes"] if parts else [])
