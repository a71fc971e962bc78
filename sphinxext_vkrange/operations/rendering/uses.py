"""The stages and the accesses of an attachment's load, draws and store. Passes share them."""

from collections.abc import Iterator

from ...engine.footprint import Footprint
from ...engine.sync.effects import Texels, Use
from ...vulkan.unknown import is_known

_OUTPUT = frozenset({"COLOR_ATTACHMENT_OUTPUT"})
_EARLY, _LATE = frozenset({"EARLY_FRAGMENT_TESTS"}), frozenset({"LATE_FRAGMENT_TESTS"})


def area_of(
    offset: tuple[int, int], extent: tuple[int, int], size: tuple[int, int]
) -> Texels | None:
    return Texels.of(
        offset, [first + side for first, side in zip(offset, extent, strict=True)], size
    )


def _accesses(is_color: bool, *kinds: str) -> frozenset[str]:
    return frozenset(f"{'COLOR' if is_color else 'DEPTH_STENCIL'}_ATTACHMENT_{it}" for it in kinds)


def load(
    footprint: Footprint, area: Texels | None, is_color: bool, load_op: str, member: str
) -> Iterator[Use]:
    if not is_known(load_op):
        kinds: tuple[str, ...] = ("READ", "WRITE")
    elif load_op == "NONE":
        return
    else:
        kinds = ("READ",) if load_op == "LOAD" else ("WRITE",)
    stages = _OUTPUT if is_color else _EARLY
    yield Use(footprint, stages, _accesses(is_color, *kinds), "load", member, area, is_load=True)


def write(
    footprint: Footprint,
    area: Texels | None,
    is_color: bool,
    verb: str,
    member: str = "",
    store_op: str = "STORE",
) -> Use:
    """Only a write that no load comes before has a member, and is checked."""
    may_only_read = store_op == "NONE" if is_known(store_op) else not is_color
    accesses = _accesses(is_color, *(("READ", "WRITE") if may_only_read else ("WRITE",)))
    return Use(footprint, _OUTPUT if is_color else _LATE, accesses, verb, member, area, not member)
