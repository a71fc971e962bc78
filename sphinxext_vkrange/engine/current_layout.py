"""An access against the state: the body of every rule about a current layout, and the notes."""

from collections.abc import Iterable
from typing import NamedTuple

from ..vulkan.image import Image
from ..vulkan.layouts import layouts_match
from ..vulkan.unknown import Undecided, is_known, known
from ..words.translation import translatable
from ..words.wording import code, run
from .footprint import has_slice_layouts, layers_of, stored_aspects
from .ownership import may_be_acquire, note_on_acquire
from .rule import NOT_APPLICABLE, Broken, Holds, Outcome
from .state import UNDEFINED, Access, Action, State, Stretch


class Attempt(NamedTuple):
    """An access, with the state that it meets."""

    access: Access
    state: State


def describe(image: Image, runs: Iterable[Stretch]) -> tuple[str, bool]:
    """The first run and the levels after it that are alike, in words, and whether that is one."""
    rest = iter(runs)
    first, levels = next(rest), 1
    for other in rest:
        if other == first._replace(level=first.level + levels):
            levels += 1
        elif other.level >= first.level + levels or other.aspect != first.aspect:
            break
    words = run("level", first.level, levels)
    total = layers_of(image, first.level)
    is_whole = is_known(total) and len(first.layers) == total
    if not is_whole:
        noun = "slice" if has_slice_layouts(image) else "layer"
        words = f"{run(noun, first.layers.start, len(first.layers))} of {words}"
    if first.aspect != "COLOR" and len(stored_aspects(image)) > 1:
        return f"`{first.aspect}` in {words}", True
    return words, (levels if is_whole else len(first.layers)) == 1


def _is_wrong(attempt: Attempt, wanted: str, found: Stretch) -> bool:
    (access, state), layout = attempt, found.condition.layout
    if layout is None or layouts_match(layout, wanted, found.aspect):
        return False
    if access.new_layout is not None and may_be_acquire(access, state, found):
        return not layouts_match(layout, known(access.new_layout), found.aspect)
    return True


def _wrong_layout(attempt: Attempt, wanted: str, wrong: list[Stretch]) -> Broken:
    access, state = attempt
    (subresources, is_one), actual = (
        describe(access.footprint.image, wrong),
        wrong[0].condition.layout,
    )
    step = state.last_transition(access.footprint.image, wrong[0])
    pronoun = "it" if is_one else "them"
    since = f"no barrier has moved {pronoun}"
    if step is not None:
        since = f"{state.name_of_step(step)} left {pronoun} so"
    if access.action is Action.TRANSITION:
        fix = f"Name `{actual}`, or `UNDEFINED` if the contents may go."
    else:
        fix = f"Move {pronoun} to `{wanted}` with a barrier first."
    return Broken(
        f"`{access.member.rpartition('.')[2]}` is `{wanted}`, but {subresources} "
        f"{'is' if is_one else 'are'} in `{actual}`: {since}.",
        fix,
        access.member,
    )


def is_in_layout(attempt: Attempt) -> Outcome:
    access, state = attempt
    footprint = access.whole_view or access.footprint
    if access.layout is None:
        return NOT_APPLICABLE
    wanted = known(access.layout)
    if wanted == "UNDEFINED" and access.action is Action.TRANSITION:
        return Holds(
            translatable(
                "A barrier from `UNDEFINED` takes any layout, and throws the contents away."
            )
        )
    not_surely_right = [
        found
        for found in state.runs(footprint)
        if found.condition.layout is None or _is_wrong(attempt, wanted, found)
    ]
    if not not_surely_right:
        return Holds(translatable("The subresources are in `{wanted}`.", wanted=wanted))
    surely_touched = state.runs(footprint, certain=True)
    if wrong := [it for it in surely_touched if _is_wrong(attempt, wanted, it)]:
        return _wrong_layout(attempt, wanted, wrong)
    is_unknown = not_surely_right[0].condition.layout is None
    raise Undecided("image.currentLayout" if is_unknown else footprint.missing)


def note_on(access: Access, state: State, may_be_written_unseen: bool) -> str:
    """What is legal, or cannot be decided, but is almost surely a mistake. It lacks its subject."""
    if access.families:
        return note_on_acquire(access, state)
    if access.allowed and (access.layout is None or not is_known(access.layout)):
        runs = state.runs(access.footprint, certain=True)
        if unfit := [it for it in runs if it.condition.layout not in (None, *access.allowed)]:
            where = describe(access.footprint.image, unfit)[0]
            return (
                f"names no `{access.member}`, and none would do for {where}: "
                f"it needs {code(access.allowed[:2], 'or')}, not `{unfit[0].condition.layout}`."
            )
    if access.action is Action.READ and not may_be_written_unseen:
        runs = state.runs(access.footprint, certain=True)
        if empty := [it for it in runs if it.condition.contents == UNDEFINED]:
            return (
                f"reads {describe(access.footprint.image, empty)[0]}, whose contents are "
                "undefined. That is legal, but almost always a bug."
            )
    return ""
