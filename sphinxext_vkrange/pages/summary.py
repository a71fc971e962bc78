"""An example in a few words, and the assumptions behind its numbers."""

from collections.abc import Callable, Iterator

from ..claims.facts import NoSuchValue, query_of, sparse_of
from ..engine.run import Result
from ..operations.memory.structure import LayoutQuery
from ..operations.sparse.pictures import block_size
from ..operations.sparse.structure import Sparse
from ..vulkan.formats import COLOR, DEPTH_STENCIL
from ..vulkan.ranges import ATTACHMENT, Barrier, Clear, Selection, View
from ..vulkan.unknown import Undecided, known
from ..wording import count, run, size

#: A phrase that is left out if it turns out empty or unknown.
_Phrase = Callable[[], object]

_NAMES = {
    "clearColor": "colour clear",
    "clearDepthStencil": "depth/stencil clear",
    "layout": "layout query",
    "sparse": "sparse image",
    "barrier2": "barrier",
}


def _said(phrase: _Phrase) -> str:
    try:
        return str(phrase() or "")
    except (Undecided, NoSuchValue):
        return ""


def _of_selection(it: Selection) -> Iterator[_Phrase]:
    yield lambda: known(it.used_aspects) != COLOR and " + ".join(sorted(it.used_aspects))
    yield lambda: run("level", known(it.range.base_level), known(it.level_count))
    noun = _said(lambda: it.takes_slices and "slice") or "layer"
    yield lambda: run(noun, known(it.range.base_layer), known(it.layer_count))
    if isinstance(it, View):
        yield lambda: it.is_cube and count(known(it.layer_count) // 6, "cube")
        yield (
            lambda: it.is_cube and (n := known(it.layer_count) % 6) and f"{count(n, 'layer')} over"
        )
        yield lambda: it.views_blocks and f"{size(it.extent(it.range.base_level))} texels"
        yield lambda: known(it.used_as) and f"as {str(it.used_as).lower().replace('_', ' ')}"
    if isinstance(it, Barrier):
        yield lambda: f"{known(it.old_layout)} to {known(it.new_layout)}"


def _phrases(result: Result) -> Iterator[_Phrase]:
    example = result.example
    image, it = example.image, example.operation
    if isinstance(it, View):
        name = _said(lambda: known(it.type).replace("_ARRAY", " array").replace("CUBE", "cube"))
        yield lambda: f"{name} view".strip()
    elif it is None:
        yield lambda: f"{_said(lambda: known(image.type))} image".strip()
        yield lambda: known(image.format)
        yield lambda: size(image.level_extent(0))
        yield lambda: count(known(image.mip_levels), "level")
        yield lambda: count(known(image.array_layers), "layer")
    else:
        yield lambda: _NAMES.get(example.kind, example.kind)
    if len(example.selections) == 1:
        yield from _of_selection(example.selections[0])
    elif isinstance(it, Clear):
        yield lambda: count(len(it.selections), "range")
    elif isinstance(it, LayoutQuery):
        yield lambda: known(it.aspects) != COLOR and " + ".join(sorted(it.aspects))
        yield lambda: f"level {known(it.level)} · layer {known(it.layer)}"
        yield lambda: f"offset {known(query_of(result).layout.offset)}"
        yield lambda: f"size {known(query_of(result).layout.size)}"
    elif isinstance(it, Sparse):
        yield lambda: known(it.aspects) != COLOR and " + ".join(sorted(it.aspects))
        yield lambda: f"{count(known(sparse_of(result).blocks), 'block')} of {block_size(it)}"
        yield lambda: count(known(sparse_of(result).tail_count), "mip tail")


def summary(result: Result) -> str:
    """Such as "cube array view · levels 1–3 · layers 6–17 · 2 cubes"."""
    return " · ".join(filter(None, map(_said, _phrases(result))))


def _packing(query: LayoutQuery) -> str:
    if query.reported:
        return ""
    rows, starts = known(query.packing.row_alignment), known(query.packing.alignment)
    together = "layer's levels" if query.packing.order == "layers-outer" else "level's layers"
    apart = ", depth and stencil apart" if query.image.format.aspects == DEPTH_STENCIL else ""
    return (
        f"An illustration, since drivers choose the layout. It assumes rows aligned to "
        f"{count(rows, 'byte')}, subresources to {starts}{apart}, and each {together} together."
    )


def _tail(sparse: Sparse) -> str:
    if sparse.given_tail_start is not None or sparse.is_metadata:
        return ""
    first = "no multiple of" if "ALIGNED_MIP_SIZE" in sparse.flags else "smaller than"
    return (
        "An illustration, since drivers choose the mip tail. It assumes that the tail starts at "
        f"the first level that is {first} a block."
    )


def caveat(result: Result) -> str:
    """What a reader has to know before trusting the numbers and the picture."""
    it = result.example.operation
    if isinstance(it, LayoutQuery):
        return _said(lambda: _packing(query_of(result)))
    if isinstance(it, Sparse):
        return _said(lambda: _tail(sparse_of(result)))
    if isinstance(it, View):
        ignored = "A depth/stencil attachment ignores `aspectMask`: both aspects are used."
        return _said(
            lambda: it.used_as == ATTACHMENT and it.format.aspects == DEPTH_STENCIL and ignored
        )
    return ""
