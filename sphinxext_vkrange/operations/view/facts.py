"""The facts and the summary of a view."""

from collections.abc import Iterator

from ...engine.facts import Fact, existing_level, phrase
from ...errors import NoSuchValue
from ...schema import values
from ...vulkan.ranges import FACES
from ...vulkan.unknown import if_known, known
from ...words.nouns import counted, one_of
from ...words.translation import translate
from ...words.wording import join, run, size
from ..range import facts as range_facts
from .direction import Direction, Hit, Texel, read_texel
from .structure import View

_NO_CUBE = "the example is not a cube or cube array view."
_NO_DIRECTION = "the example has no cube view with a `direction`."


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


def _direction(view: View) -> Direction:
    if view.direction is None:
        raise NoSuchValue(_NO_DIRECTION)
    return known(view.direction)


def _hit(view: View) -> Hit:
    hit, *others = hits = _direction(view).hits
    if not view.is_cube:
        raise NoSuchValue(_NO_CUBE)
    if others:
        faces = join([FACES[each.face] for each in hits])
        raise NoSuchValue(f"it is undecided, as the device breaks the tie between {faces}.")
    return hit


def layer_hit(view: View) -> int:
    """The layer of the image that the view's direction selects."""
    face, cube = _hit(view).face, _direction(view).cube
    if (layers := if_known(lambda: view.layer_count)) is not None and layers < 6 * cube + 6:
        raise NoSuchValue(f"cube {cube} of the view is incomplete.")
    layer = known(view.range.base_layer) + 6 * cube + face
    if if_known(lambda: layer >= view.image.array_layers):
        raise NoSuchValue(f"the image has no layer {layer}.")
    return layer


def texel_hit(view: View) -> Texel:
    """The texel of the view's base level that its direction selects."""
    hit = _hit(view)
    width, height, _ = view.extent(existing_level(view.image, view.range.base_level))
    return hit.texel(known(width), known(height))


FACTS = {
    **range_facts.FACTS,
    "cubes": Fact(lambda view: _cube_layers(view) // 6, if_absent=_NO_CUBE),
    "leftoverLayers": Fact(lambda view: _cube_layers(view) % 6, if_absent=_NO_CUBE),
    "layer.N.face": Fact(lambda view, n: FACES[_place(view, n) % 6], _read_face, _NO_CUBE),
    "layer.N.cube": Fact(lambda view, n: _place(view, n) // 6, if_absent=_NO_CUBE),
    "direction.face": Fact(lambda view: FACES[_hit(view).face], _read_face, _NO_DIRECTION),
    "direction.layer": Fact(layer_hit, if_absent=_NO_DIRECTION),
    "direction.texel": Fact(texel_hit, read_texel, _NO_DIRECTION),
}


def _kind(view_type: str) -> str:
    if view_type.startswith("CUBE"):
        return translate("cube view") if view_type == "CUBE" else translate("cube array view")
    if view_type.endswith("_ARRAY"):
        return translate("{type} array view", type=view_type.removesuffix("_ARRAY"))
    return translate("{type} view", type=view_type).strip()


def phrases(view: View) -> Iterator[str]:
    yield _kind(phrase(lambda: view.type))
    yield from range_facts.phrases(view)
    if (
        if_known(lambda: view.is_cube)
        and (layers := if_known(lambda: view.layer_count)) is not None
    ):
        yield counted(layers // 6, "cube")
        if layers % 6:
            yield translate("{layers} over", layers=counted(layers % 6, "layer"))
    if if_known(lambda: view.views_blocks):
        yield phrase(
            lambda: translate("{size} texels", size=size(view.extent(view.range.base_level)))
        )
    if direction := if_known(lambda: view.direction):
        yield translate(
            "direction to {faces}", faces=one_of([FACES[hit.face] for hit in direction.hits])
        )
    if used_as := if_known(lambda: view.used_as):
        yield translate("as {use}", use=used_as.lower().replace("_", " "))
