"""The facts and the summary of a view."""

from collections.abc import Iterator

from ...engine.facts import Fact, phrase
from ...errors import NoSuchValue
from ...schema import values
from ...vulkan.ranges import FACES
from ...vulkan.unknown import if_known, known
from ...wording import count, run, size
from ..range import facts as range_facts
from .structure import View

_NO_CUBE = "the example is not a cube or cube array view."


def _cube_layers(view: View) -> int:
    if not view.is_cube:
        raise NoSuchValue(_NO_CUBE)
    return known(view.layer_count)


def _place(view: View, layer: int) -> int:
    """How many layers of a cube view come before this one."""
    length, base = _cube_layers(view), known(view.range.base_layer)
    if not base <= layer < base + length:
        raise NoSuchValue(f"the view has {run('layer', base, length)}, not layer {layer}.")
    return layer - base


def _read_face(value: object) -> str:
    face = values.text(value, "a face").upper().replace("−", "-").replace("–", "-")
    if face not in FACES:
        raise values.expected("a face from `+X` to `-Z`", value)
    return face


FACTS = {
    **range_facts.FACTS,
    "cubes": Fact(lambda view: _cube_layers(view) // 6, if_absent=_NO_CUBE),
    "leftoverLayers": Fact(lambda view: _cube_layers(view) % 6, if_absent=_NO_CUBE),
    "layer.N.face": Fact(lambda view, n: FACES[_place(view, n) % 6], _read_face, _NO_CUBE),
    "layer.N.cube": Fact(lambda view, n: _place(view, n) // 6, if_absent=_NO_CUBE),
}


def phrases(view: View) -> Iterator[str]:
    view_type = phrase(lambda: view.type).replace("_ARRAY", " array").replace("CUBE", "cube")
    yield f"{view_type} view".strip()
    yield from range_facts.phrases(view)
    if (
        if_known(lambda: view.is_cube)
        and (layers := if_known(lambda: view.layer_count)) is not None
    ):
        yield count(layers // 6, "cube")
        if layers % 6:
            yield f"{count(layers % 6, 'layer')} over"
    if if_known(lambda: view.views_blocks):
        yield phrase(lambda: f"{size(view.extent(view.range.base_level))} texels")
    if used_as := if_known(lambda: view.used_as):
        yield f"as {used_as.lower().replace('_', ' ')}"
