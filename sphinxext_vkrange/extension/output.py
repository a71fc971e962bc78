"""An example into what suits the builder. This comes after the cache, which builders share."""

import hashlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from html import escape
from pathlib import Path

from docutils import nodes
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.data import YamlLexer
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.builders.html import StandaloneHTMLBuilder
from sphinx.util.osutil import relative_uri

from ..figures import html, latex, svg, text
from ..figures.shapes import Picture
from ..readers.yaml_text import PASTED
from . import coverage as coverage_table
from . import doctree, settings
from .nodes import FIGURE_TYPE, coverage, example, finished_html


def _as_file(builder: Builder, docname: str, picture: Picture) -> str:
    """EPUB wants inline SVG declared in a manifest that we cannot reach. A file needs nothing."""
    data = svg.standalone([picture]).encode()
    name = f"_images/vkrange-{hashlib.sha256(data).hexdigest()[:16]}.svg"
    (path := Path(builder.outdir, name)).parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)
    address = relative_uri(builder.get_target_uri(docname), name)
    return f'<img src="{address}" alt="{escape(picture.description)}"/>'


def _as_latex(pictures: list[Picture]) -> nodes.Node:
    boxes = "\\hspace{1.2em}%\n".join(map(latex.render, pictures))
    return nodes.raw(
        "", f"\\par\\smallskip{{\\raggedright\\noindent {boxes}\\par}}\n", format="latex"
    )


def _as_text(pictures: list[Picture]) -> nodes.Node:
    drawn = "\n\n".join(map(text.render, pictures))
    return nodes.literal_block(drawn, drawn, language="none")


def _results(node: example, builder: Builder) -> Iterator[nodes.Node]:
    spec_url = settings.spec_url(builder.env)
    for sheet in node["sheets"]:
        if not isinstance(builder, StandaloneHTMLBuilder):
            yield from doctree.of_sheet(
                sheet, spec_url, _as_latex if builder.format == "latex" else _as_text
            )
            continue
        # One node costs far less than the hundred that it stands for.
        is_epub = builder.name.startswith("epub")
        embed = partial(_as_file, builder, node["docname"]) if is_epub else svg.inline
        if markup := html.render(sheet, spec_url, embed):
            yield finished_html(html=f'<div class="vkrange-result">{markup}</div>\n')


def _caption(node: example, builder: Builder) -> Iterator[nodes.Node]:
    parts = [part for child in node.children if isinstance(child, nodes.caption) for part in child]
    numbers = builder.env.toc_fignumbers.get(node["docname"], {}).get(FIGURE_TYPE, {})
    if builder.config.numfig and node["ids"] and (number := numbers.get(node["ids"][0])):
        label = builder.config.numfig_format[FIGURE_TYPE] % ".".join(map(str, number))
        parts[:0] = [nodes.strong("", label), nodes.Text(" " * bool(parts))]
    if parts:
        yield nodes.paragraph("", "", *parts, classes=["vkrange-caption"])


@cache
def _yaml_highlighter() -> Callable[[str], str]:
    lexer, formatter = YamlLexer(), HtmlFormatter(nowrap=True)
    return lambda source: highlight(source, lexer, formatter)


def _highlighted(block: nodes.Node) -> nodes.Node:
    """The markup that Sphinx would write, without its new formatter for each block."""
    if not isinstance(block, nodes.literal_block) or block["language"] != "yaml":
        return block
    markup = f'<div class="highlight"><pre>{_yaml_highlighter()(block.astext())}</pre></div>'
    return finished_html(
        html=f'<div class="vkrange-source highlight-yaml notranslate">{markup}</div>'
    )


def _without_pasted_marks(block: nodes.Node) -> nodes.Node:
    """We accept these in an example, and pdflatex does not."""
    source = block.astext().translate(PASTED).replace("−", "-")
    return nodes.literal_block(source, source, **getattr(block, "attributes", {}))


def _expanded(node: example, builder: Builder) -> nodes.Element:
    source = [child for child in node.children if not isinstance(child, nodes.caption)]
    if builder.format == "latex":
        source = list(map(_without_pasted_marks, source))
    elif isinstance(builder, StandaloneHTMLBuilder):
        source = list(map(_highlighted, source))
    parts = [*_caption(node, builder), *source, *_results(node, builder)]
    ids = list(dict.fromkeys([*node["ids"], node["anchor"]]))
    if isinstance(builder, StandaloneHTMLBuilder):
        return nodes.container("", *parts, ids=ids, classes=node["classes"] if parts else [])
    # Other writers give a container no anchors. A label before the example has made its own.
    labelled = getattr(node, "expect_referenced_by_id", {})
    target = nodes.target(ids=[name for name in ids if name not in labelled])
    # LaTeX drops a target that stands right before a code block or a table.
    return nodes.container("", target, nodes.inline(), *parts, classes=node["classes"])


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


def expand(document: nodes.document, found: list[example | coverage], builder: Builder) -> None:
    if builder.format == "latex":
        _spell_out_numbers(document, [node for node in found if isinstance(node, example)])
    for node in found:
        if isinstance(node, example):
            result = _expanded(node, builder)
        else:
            result = coverage_table.tables(node, builder, settings.spec_url(builder.env))
            result["ids"] = node["ids"]
        if not isinstance(builder, StandaloneHTMLBuilder) and _is_in_a_table(node):
            doctree.flatten_tables(result)
        node.parent.replace(node, result)
