"""The facts and the summary of a layout query."""

from collections.abc import Iterator

from ...engine.facts import Fact, existing_level, phrase
from ...errors import NoSuchValue
from ...schema import values
from ...vulkan.formats import DEPTH_STENCIL, Extent
from ...vulkan.unknown import known
from ...words.nouns import counted
from ...words.translation import translate
from .structure import LayoutQuery, SubresourceLayout

_NO_QUERY = "the example has no `layout`."
_NO_QUERY_OR_COPY = "the example has no `layout`, and no copy to or from a buffer."


def answerable(query: LayoutQuery) -> LayoutQuery:
    if not query.names_one_subresource:
        raise NoSuchValue("the query does not name one subresource of the image.")
    if not query.reported and query.image.tiling != "LINEAR":
        raise NoSuchValue("only a `LINEAR` image has a layout to compute.")
    return query


def _layout(query: LayoutQuery) -> SubresourceLayout:
    return answerable(query).layout


def _level_extent(query: LayoutQuery, level: int) -> Extent:
    return query.extent(existing_level(query.image, level))


def _address(query: LayoutQuery) -> int:
    if answerable(query).texel is None:
        raise NoSuchValue("the query has no `texel`.")
    if not query.holds_texel:
        raise NoSuchValue("the texel is outside the level.")
    return query.address


FACTS = {
    "extent": Fact(
        lambda query: _level_extent(query, query.level), values.extent, is_of_any_image=True
    ),
    "level.N.extent": Fact(_level_extent, values.extent, is_of_any_image=True),
    "offset": Fact(lambda query: _layout(query).offset, if_absent=_NO_QUERY),
    "size": Fact(lambda query: _layout(query).size, if_absent=_NO_QUERY),
    "rowPitch": Fact(lambda query: _layout(query).row_pitch, if_absent=_NO_QUERY_OR_COPY),
    "arrayPitch": Fact(lambda query: _layout(query).array_pitch, if_absent=_NO_QUERY),
    "depthPitch": Fact(lambda query: _layout(query).depth_pitch, if_absent=_NO_QUERY),
    "address": Fact(_address, if_absent=_NO_QUERY_OR_COPY),
}


def computed_phrases(query: LayoutQuery) -> Iterator[str]:
    yield phrase(lambda: translate("offset {offset}", offset=known(_layout(query).offset)))
    yield phrase(lambda: translate("size {size}", size=known(_layout(query).size)))


def assumptions(query: LayoutQuery) -> str:
    if answerable(query).reported:
        return ""
    rows, starts = known(query.packing.row_alignment), known(query.packing.alignment)
    is_by_layer = query.packing.order == "layers-outer"
    together = translate("each layer's levels") if is_by_layer else translate("each level's layers")
    has_both = query.image.format.aspects == DEPTH_STENCIL
    return translate(
        "An illustration, since drivers choose the layout. It assumes rows aligned to {rows}, "
        "subresources to {starts}{apart}, and {together} together.",
        rows=counted(rows, "byte"),
        starts=starts,
        apart=translate(", depth and stencil apart") if has_both else "",
        together=together,
    )
