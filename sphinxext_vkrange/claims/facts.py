"""The facts of an example, such as ``cubes`` or ``layer.13.face``."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ..engine.run import Result
from ..errors import ExampleError
from ..operations.memory.structure import LayoutQuery
from ..operations.sparse.structure import Sparse
from ..schema import values
from ..schema.members import key_among
from ..vulkan.formats import Extent
from ..vulkan.ranges import FACES, Clear, Selection, View
from ..vulkan.unknown import Undecided, if_known, known
from ..wording import count, run, shorten, size

Value = int | str | Extent

_NUMBERED = re.compile(r"(level|layer)\.([0-9]{1,10})\.(.+)")
_OF_RANGE = re.compile(r"ranges\.([0-9]{1,10})\.(.+)")


class NoSuchValue(ExampleError):
    """The fact exists, but this example does not settle it."""


def _selection(result: Result, index: int | None) -> Selection:
    selections = result.example.selections
    if (
        index is not None
        and isinstance(result.example.operation, Clear)
        and index < len(selections)
    ):
        return selections[index]
    if index is None and len(selections) == 1:
        return selections[0]
    hint = " Name one, as in `ranges.0.levelCount`." if selections and index is None else ""
    raise NoSuchValue(f"the example has {count(len(selections), 'range')}.{hint}")


def _cube_view(result: Result, _index: int | None) -> View:
    view = result.example.operation
    if isinstance(view, View) and view.is_cube:
        return view
    raise NoSuchValue("the example is not a cube or cube array view.")


def _level_owner(result: Result, index: int | None) -> Any:
    example = result.example
    if isinstance(example.operation, LayoutQuery | Sparse):
        return example.operation
    return _selection(result, index) if example.selections else example.image


def _operation(result: Result, kind: type, key: str) -> Any:
    if not isinstance(result.example.operation, kind):
        raise NoSuchValue(f"the example has no `{key}`.")
    if result.failed_stage == "image":
        raise NoSuchValue("the image is invalid.")
    return result.example.operation


def query_of(result: Result, _index: int | None = None) -> LayoutQuery:
    query: LayoutQuery = _operation(result, LayoutQuery, "layout")
    if not query.names_one_subresource:
        raise NoSuchValue("the query does not name one subresource of the image.")
    if not query.reported and query.image.tiling != "LINEAR":
        raise NoSuchValue("only a `LINEAR` image has a layout to compute.")
    return query


def sparse_of(result: Result, _index: int | None = None) -> Sparse:
    sparse: Sparse = _operation(result, Sparse, "sparse")
    if "SPARSE_RESIDENCY" not in sparse.image.flags:
        raise NoSuchValue("the image has no `SPARSE_RESIDENCY`, and so no sparse blocks.")
    if sparse.given_granularity and if_known(lambda: 0 in sparse.granularity):
        raise NoSuchValue("`imageGranularity` has a side of 0.")
    return sparse


def _existing(subject: Any, level: int) -> int:
    levels = getattr(subject, "image", subject).mip_levels
    if known(level) and level >= levels:
        raise NoSuchValue(f"the image has {run('level', 0, levels)}, not level {level}.")
    return level


def _level_extent(subject: Any, level: int) -> Extent:
    extent_of = subject.extent if callable(subject.extent) else subject.level_extent
    extent: Extent = extent_of(_existing(subject, level))
    return extent


def _base_extent(subject: Any) -> Extent:
    if isinstance(subject, Selection):
        return _level_extent(subject, subject.range.base_level)
    return _level_extent(subject, subject.level if isinstance(subject, LayoutQuery) else 0)


def _place(view: View, layer: int) -> int:
    base, length = known(view.range.base_layer), known(view.layer_count)
    if not base <= layer < base + length:
        raise NoSuchValue(f"the view has {run('layer', base, length)}, not layer {layer}.")
    return layer - base


def _address(query: LayoutQuery) -> int:
    if query.texel is None:
        raise NoSuchValue("the query has no `texel`.")
    if not query.holds_texel:
        raise NoSuchValue("the texel is outside the level.")
    return query.address


def _face(value: object) -> str:
    face = values.text(value, "a face").upper().replace("−", "-").replace("–", "-")
    if face not in FACES:
        raise values.expected("a face from `+X` to `-Z`", value)
    return face


def _number(value: object) -> int:
    return values.unsigned(value, 128)


def _shape(value: object) -> Value:
    return "none" if isinstance(value, str) and value.lower() == "none" else values.extent(value)


class _Fact(NamedTuple):
    subject: Callable[[Result, int | None], Any]
    #: Takes the subject, and N if the name has one.
    compute: Callable[..., Value]
    read_claim: Callable[[Any], Value] = _number


FACTS = {
    "levelCount": _Fact(_selection, lambda it: it.level_count),
    "layerCount": _Fact(_selection, lambda it: it.layer_count),
    "subresources": _Fact(_selection, lambda it: it.level_count * it.layer_count),
    "extent": _Fact(_level_owner, _base_extent, values.extent),
    "level.N.extent": _Fact(_level_owner, _level_extent, values.extent),
    "cubes": _Fact(_cube_view, lambda view: view.layer_count // 6),
    "leftoverLayers": _Fact(_cube_view, lambda view: view.layer_count % 6),
    "layer.N.face": _Fact(_cube_view, lambda view, n: FACES[_place(view, n) % 6], _face),
    "layer.N.cube": _Fact(_cube_view, lambda view, n: _place(view, n) // 6),
    "offset": _Fact(query_of, lambda query: query.layout.offset),
    "size": _Fact(query_of, lambda query: query.layout.size),
    "rowPitch": _Fact(query_of, lambda query: query.layout.row_pitch),
    "arrayPitch": _Fact(query_of, lambda query: query.layout.array_pitch),
    "depthPitch": _Fact(query_of, lambda query: query.layout.depth_pitch),
    "address": _Fact(query_of, _address),
    "imageGranularity": _Fact(sparse_of, lambda it: it.granularity, values.extent),
    "standardShape": _Fact(sparse_of, lambda it: it.standard_shape or "none", _shape),
    "imageMipTailFirstLod": _Fact(sparse_of, lambda it: it.tail_start),
    "mipTails": _Fact(sparse_of, lambda it: it.tail_count),
    "blocks": _Fact(sparse_of, lambda it: it.blocks),
    "level.N.blocks": _Fact(sparse_of, lambda it, n: it.level_blocks(_existing(it, n))),
}


class Name(NamedTuple):
    """A fact's name, taken apart."""

    written: str
    key: str
    numbers: tuple[int, ...]
    range_index: int | None

    def read_claim(self, value: object) -> Value:
        return FACTS[self.key].read_claim(value)


def name_of(written: object, others: tuple[str, ...] = ()) -> Name:
    """`others` are more keys to suggest for a misspelt name."""
    key = name = values.text(written, "the name of a fact")
    index = None
    numbers: tuple[int, ...] = ()
    if match := _OF_RANGE.fullmatch(key):
        index, key = int(match[1]), match[2]
    if match := _NUMBERED.fullmatch(key):
        numbers, key = (int(match[2]),), f"{match[1]}.N.{match[3]}"
    key = key_among(key, [*FACTS, *others], "fact")
    if key not in FACTS or (".N." in key and not numbers):
        raise ExampleError(f"`{shorten(name)}` is not a fact. N is a level's or a layer's number.")
    return Name(name, key, numbers, index)


def value_of(result: Result, name: Name) -> Value:
    fact = FACTS[name.key]
    try:
        return known(fact.compute(fact.subject(result, name.range_index), *name.numbers))
    except Undecided as undecided:
        reason = f"it depends on `{undecided.missing}`, which is unknown."
    except NoSuchValue as error:
        reason = error.message
    raise NoSuchValue(f"`{name.written}` has no value: {reason}")


def as_text(value: Value) -> str:
    return size(value) if isinstance(value, tuple) else str(value)
