"""A statement of the spec as a quotation, in nodes that every builder escapes."""

import re
from collections.abc import Iterator

from docutils import nodes
from sphinx import addnodes

from ...readers.valid_usage import StyledText, ValidUsage, paragraphs

_LICENCE = "https://creativecommons.org/licenses/by/4.0/"
#: LaTeX allows few lists inside each other, and the page may be in some already.
_DEEPEST_LIST = 2
_STYLES: dict[str, type[nodes.TextElement]] = {
    "": nodes.inline,
    "code": nodes.literal,
    "strong": nodes.strong,
    "em": nodes.emphasis,
    "sub": nodes.subscript,
    "sup": nodes.superscript,
}
#: A character that may stop pdflatex.
_UNUSUAL = re.compile("([^ -~À-ÿ©±‘’“”–—…])")  # noqa: RUF001
_LATEX_SYMBOLS = {
    "≤": r"\leq",
    "≥": r"\geq",
    "≠": r"\neq",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "→": r"\rightarrow",
    "′": r"{}^\prime",
    "−": "-",
}


def _text(text: str) -> Iterator[nodes.Node]:
    for index, part in enumerate(_UNUSUAL.split(text)):
        if index % 2 == 0:
            yield nodes.Text(part)
            continue
        symbol = _LATEX_SYMBOLS.get(part)
        latex = rf"\ensuremath{{{symbol}}}" if symbol else f"(U+{ord(part):04X})"
        yield addnodes.only("", nodes.raw("", latex, format="latex"), expr="format_latex")
        yield addnodes.only("", nodes.Text(part), expr="not format_latex")


def _paragraph(spans: list[StyledText]) -> nodes.paragraph:
    styled = (_STYLES[span.style]("", "", *_text(span.text)) for span in spans)
    return nodes.paragraph("", "", *styled, translatable=False, support_smartquotes=False)


def _new_item(parent: nodes.Element) -> nodes.list_item:
    """An item of the list that `parent` ends with, or of a new one."""
    bullets = parent.children[-1] if parent.children else None
    if not isinstance(bullets, nodes.bullet_list):
        bullets = nodes.bullet_list(bullet="*")
        parent.append(bullets)
    item = nodes.list_item()
    bullets.append(item)
    return item


def quotation(spec: ValidUsage, rule_id: str) -> nodes.block_quote:
    # MathJax would run the TeX in a statement, so it is told to pass over this.
    quote = nodes.block_quote(classes=["vkrange-quote", "mathjax_ignore", "tex2jax_ignore"])
    parents: list[nodes.Element] = [quote]
    for paragraph in paragraphs(spec.statements[rule_id]):
        depth = min(paragraph.depth, _DEEPEST_LIST, len(parents))
        del parents[max(depth, 1) :]
        if depth:
            parents.append(_new_item(parents[-1]))
        parents[-1] += _paragraph(paragraph.spans)
    credit = f"Vulkan {spec.version} specification, © The Khronos Group Inc., "
    licence = nodes.reference("", "CC BY 4.0", refuri=_LICENCE)
    quote += nodes.attribution("", credit, licence, translatable=False)
    return quote
