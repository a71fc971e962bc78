"""Which levels and layers the grid shows. None stands for those that it leaves out."""

from itertools import groupby

from ...drawing.shapes import elide
from .regions import Regions

Axis = tuple[int | None, ...]

_MOST_LEVELS, _MOST_EQUAL_ROWS = 13, 5


def _without_repeats(taken: Regions, axis: list[int | None]) -> list[int | None]:
    """A long run of levels whose rows would be equal keeps its first two and its last."""
    total = taken.levels

    def look(level: int) -> tuple[object, ...]:
        takers = [it.levels.first <= level < it.levels.end(total) for it in taken.regions]
        return takers, taken.columns(level), taken.has_level(level)

    shown: list[int | None] = []
    for _look, equal in groupby(axis, lambda level: None if level is None else look(level)):
        levels = list(equal)
        shown += levels if len(levels) <= _MOST_EQUAL_ROWS else [*levels[:2], None, levels[-1]]
    return shown


def of_levels(taken: Regions) -> Axis:
    total, edges = taken.levels, []
    for region in taken.regions:
        edges += [region.levels.first, region.levels.end(total) - 1]
    edges += [total - 1] if total else []
    axis = elide(max(edges, default=0) + 1, edges, _MOST_LEVELS, context=1)
    if len(axis) > _MOST_EQUAL_ROWS:
        axis = _without_repeats(taken, axis)
    return tuple(axis) if total is not None else (*axis, None)


def _most_columns(layers: int) -> int:
    """Longer numbers need wider columns."""
    if layers <= 100:
        return 20
    return 16 if layers <= 10_000 else 9


def of_layers(taken: Regions, levels: Axis) -> Axis:
    edges = [(taken.columns(level) or 0) - 1 for level in levels if level is not None]
    for region in taken.regions:
        at_level = taken.columns(region.levels.first)
        edges += [region.layers.first, region.layers.end(at_level) - 1]
    if cube := taken.cube_layers:
        edges += [*cube[:6], *cube[(len(cube) - 1) // 6 * 6 :]]
    length = max([0, *edges]) + 1
    axis = elide(length, edges, _most_columns(length))
    return tuple(axis) if taken.columns(0) is not None else (*axis, None)
