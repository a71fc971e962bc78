"""The two barriers that hand an image from one queue family to another."""

from ..vulkan.unknown import if_known, is_known
from .footprint import Footprint
from .state import Access, Action, State, Stretch

#: From here on a family is outside the program, and so is one of the two barriers.
_FIRST_SPECIAL_FAMILY = 0xFFFFFFFD


def _is_with_outside(access: Access) -> bool:
    return any(is_known(it) and it >= _FIRST_SPECIAL_FAMILY for it in access.families)


def may_be_acquire(access: Access, state: State, found: Stretch) -> bool:
    """Whether a release may have made the barrier's transition already."""
    if not access.may_be_repeat:
        return False
    step = state.last_transition(access.footprint.image, found)
    if step is None or _is_with_outside(access):
        return True
    return any(earlier.may_be_repeat for index, earlier in state.history if index == step)


def _overlap(one: Footprint, other: Footprint) -> bool:
    spans = (
        (one.levels.possible, other.levels.possible),
        (one.layers.possible, other.layers.possible),
    )
    return (
        one.image is other.image
        and not set(one.aspects).isdisjoint(other.aspects)
        and all(a.start < b.stop and b.start < a.stop for a, b in spans)
    )


def _differ(one: object, other: object) -> bool:
    return is_known(one) and is_known(other) and one != other


def _difference(release: Access, acquire: Access) -> str:
    one, other = release.footprint, acquire.footprint
    if any(map(_differ, release.families, acquire.families)):
        return "queue families"
    if _differ(release.layout, acquire.layout) or _differ(release.new_layout, acquire.new_layout):
        return "layouts"
    ranges = [(set(it.aspects), it.levels.possible, it.layers.possible) for it in (one, other)]
    return "subresources" if one.is_exact and other.is_exact and ranges[0] != ranges[1] else ""


def _are_halves(release: Access, acquire: Access, is_used_between: bool) -> bool:
    """Otherwise they are of two transfers, whose other halves are out of sight."""
    if if_known(lambda: release.families == acquire.families):
        return True
    if not is_used_between:
        return True
    return not _difference(release, acquire) and _differ(release.layout, release.new_layout)


def note_on_acquire(acquire: Access, state: State) -> str:
    """What is amiss since the release. A lone barrier may be either half, so it gets no note."""
    release: Access | None = None
    released_in, used_in = 0, None
    for step, access in state.history:
        if not _overlap(access.footprint, acquire.footprint):
            continue
        if access.families and not _is_with_outside(access):
            is_acquire = release and _are_halves(release, access, used_in is not None)
            release, released_in, used_in = None if is_acquire else access, step, None
        elif (
            access.action is Action.FORGET
            or access.may_be_repeat
            or not access.footprint.is_exact
            # Contents that are thrown away need no acquire.
            or (is_known(access.layout) and access.layout == "UNDEFINED")
        ):
            release = None
        elif used_in is None:
            used_in = step
    if not release or _is_with_outside(acquire):
        return ""
    if not _are_halves(release, acquire, used_in is not None):
        return ""
    start = f"acquires what {state.name_of_step(released_in)} released, but"
    if difference := _difference(release, acquire):
        return f"{start} names other {difference}. The two barriers have to match."
    if used_in is not None:
        return f"{start} the image is used between the two, when no queue family owns it."
    return ""
