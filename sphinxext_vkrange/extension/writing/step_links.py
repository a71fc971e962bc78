"""Links from the steps of a timeline to their lines in the listing.

A step and its line share a class `vkrange-pair-N`, by which the style sheet marks both.
"""

import re
from collections.abc import Iterator
from html import escape
from itertools import count

from ...documents.excerpt import Listing
from ...drawing import svg
from ...drawing.shapes import Picture

#: Pygments ends an emphasized line after its newline.
_LINE = re.compile(r".*\n(?:</span>)?")


class StepLinks:
    """Those of one example."""

    def __init__(self, anchor: str, listing: Listing) -> None:
        self._anchor, self._listing = anchor, listing
        #: The N of each row of the listing that a step has linked to.
        self.pairs: dict[int, int] = {}

    def _links(self, picture: Picture) -> Iterator[str]:
        for area in picture.links:
            if row := self._listing.row_of(area.line):
                pair = self.pairs.setdefault(row, len(self.pairs))
                target = f"{self._anchor}-line-{row}"
                yield svg.link(area, target, f"vkrange-step vkrange-pair-{pair}")

    def embed(self, picture: Picture) -> str:
        return svg.inline(picture, "".join(self._links(picture)) if picture.links else "")

    def with_targets(self, markup: str) -> str:
        """The example's markup, in which the last `pre` is the highlighted listing."""
        before, start, rest = markup.rpartition("<pre>")
        code, end, after = rest.partition("</pre>")
        rows = count(1)

        def as_target(line: re.Match[str]) -> str:
            if (row := next(rows)) not in self.pairs:
                return line[0]
            classes = f"vkrange-line vkrange-pair-{self.pairs[row]}"
            return (
                f'<span id="{escape(self._anchor)}-line-{row}" class="{classes}">{line[0]}</span>'
            )

        return before + start + _LINE.sub(as_target, code) + end + after if start else markup
