"""Which pictures a view gets."""

from ...drawing.shapes import Picture
from ...engine.facts import phrase
from ...vulkan.unknown import if_known, known
from ...words.nouns import one_of
from ...words.translation import translate
from ..range import grid
from ..range.regions import Regions, face_of
from . import cubes, facts, ray
from .direction import Direction
from .structure import View


def _regions(view: View) -> Regions | None:
    taken = Regions.of(view.image, [view])
    if taken is None or taken.is_whole_volume:
        return taken
    if taken.in_slices and if_known(lambda: view.image.device.feature("maintenance9")) is False:
        return taken._replace(touches_level=True)
    return taken._replace(is_cube=True) if if_known(lambda: view.is_cube) else taken


def _outcome(view: View, direction: Direction) -> list[str]:
    faces = [face_of(hit.face) for hit in direction.hits]
    if len(faces) > 1:
        return [translate("a tie: {faces}", faces=one_of(faces)), translate("the device decides")]
    layer = phrase(lambda: translate(", layer {index}", index=facts.layer_hit(view)))
    texel = phrase(
        lambda: translate(
            "texel {texel} of level {level}",
            texel=facts.texel_hit(view),
            level=known(view.range.base_level),
        )
    )
    return [translate("face {face}", face=faces[0]) + layer, *filter(None, [texel])]


def _nets(view: View, taken: Regions, direction: Direction) -> list[Picture]:
    """The direction's own cube, unless the view has a fault that the plain nets show."""
    layers, in_image = taken.cube_layers, taken.columns(0)
    own = layers[6 * direction.cube : 6 * direction.cube + 6]
    if len(own) < 6 or len(layers) % 6 or (in_image is not None and layers[-1] >= in_image):
        return cubes.draw(taken)
    texels = if_known(lambda: view.extent(view.range.base_level)[0])
    return [cubes.net(direction.cube, own, in_image, direction.hits, texels)]


def draw(view: View, summary: str) -> list[Picture]:
    taken = _regions(view)
    grids = grid.draw(view.image, taken, summary)
    if not (direction := if_known(lambda: view.direction)):
        return [*grids, *cubes.draw(taken)] if taken else []
    nets = _nets(view, taken, direction) if taken else []
    return [*nets, ray.draw(direction, _outcome(view, direction)), *grids]
