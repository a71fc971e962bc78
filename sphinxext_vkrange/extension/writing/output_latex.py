"""What a PDF adds to the standard nodes of a card: its pictures, and a frame."""

from docutils import nodes

from ...drawing import latex
from ...drawing.shapes import Picture

#: Sphinx loads the package `framed`, whose frames go on over pages. Nearly all of a table
#: hangs below its baseline, which a break takes into account only with `\splitmaxdepth`.
_FRAME_START = r"""\par\begingroup\setlength{\OuterFrameSep}{2pt}\splitmaxdepth=0pt
\def\FrameCommand{\fboxsep=6pt\fcolorbox[HTML]{8A9096}{FFFFFF}}
\MakeFramed{\advance\hsize-\width\FrameRestore}\raggedright\vskip-\parskip
"""
_FRAME_END = "\\endMakeFramed\\endgroup\\medskip\n"
_BETWEEN_CARDS = "\\par\\medskip{\\color[HTML]{B8BCC0}\\hrule}\\nopagebreak\n"
#: These have a frame or a box of their own, in which ours could not break.
_BOXES = (nodes.table, nodes.Admonition, nodes.topic, nodes.sidebar, nodes.figure, nodes.footnote)


def _raw(text: str) -> nodes.raw:
    return nodes.raw("", text, format="latex")


def embed(pictures: list[Picture]) -> nodes.Node:
    """The first stays on the page of the line before it, which is its verdict."""
    boxes = "\\hspace{1.2em}%\n".join(map(latex.render, pictures))
    spacing = r"\raggedright\parskip=0pt\lineskip=6pt"
    return _raw(f"\\par\\nopagebreak{{{spacing}\\noindent {boxes}\\par}}\n")


def _is_in_a_box(node: nodes.Node) -> bool:
    return node.parent is not None and (
        isinstance(node.parent, _BOXES) or _is_in_a_box(node.parent)
    )


def framed(cards: list[list[nodes.Node]], example: nodes.Node) -> list[nodes.Node]:
    parts = [part for card in cards for part in (_raw(_BETWEEN_CARDS), *card)][1:]
    if not parts or _is_in_a_box(example):
        return parts
    return [_raw(_FRAME_START), *parts, _raw(_FRAME_END)]
