"""A run of steps as a table of subresources by steps, cut down to what a page can show."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ..drawing.shapes import elide
from ..engine.footprint import Footprint, Span, has_slice_layouts
from ..engine.state import UNDEFINED, WRITTEN, Access, Action, State, Stretch
from ..engine.sync.past import UNSEEN
from ..engine.sync.tracker import Pair
from ..vulkan.image import Image
from ..vulkan.layouts import layouts_match
from ..vulkan.unknown import if_known, is_known
from ..words.nouns import numbered
from ..words.translation import translate
from ..words.wording import shorten, size
from . import stages
from .arcs import HIDDEN_STEP, Arc, arc_of

_MOST_STEPS, _MOST_BROKEN, _MOST_IMAGES, _MOST_ROWS, _MOST_ROWS_OF_A_LEVEL = 36, 4, 8, 36, 8


class Event(NamedTuple):
    """A step, as far as a timeline cares."""

    #: Empty for a hidden step, which only sets the scene for the others.
    verb: str
    label: str
    accesses: Sequence[Access]
    #: Empty unless hazards are checked.
    pairs: Sequence[Pair] = ()
    is_barrier: bool = False
    #: In the example's text, from 1.
    line: int | None = None


class Column(NamedTuple):
    step: int
    verb: str
    label: str
    is_broken: bool
    is_barrier: bool
    line: int | None


class Entry(NamedTuple):
    """Some subresources at one step."""

    #: After the step, or before it if it is broken. None is unknown.
    layout: str | None
    actions: frozenset[Action] = frozenset()
    #: The step throws the contents away, or reads contents that are undefined.
    lacks_contents: bool = False
    #: For a broken step: the wrong layout that it names, and the step that set the real one.
    needed: str | None = None
    left_by: int | None = None
    #: What the step writes is not stored.
    discards: bool = False
    #: A render pass may go through several layouts. These are its entries for all but the last.
    earlier: tuple["Entry", ...] = ()
    #: Those that end here.
    arcs: tuple[Arc, ...] = ()

    @property
    def is_at_fault(self) -> bool:
        return bool(self.needed) or any(arc.is_hazard for arc in self.arcs)


class Row(NamedTuple):
    image: str
    title: str
    #: One for each column that is not a gap.
    entries: tuple[Entry, ...]


class Timeline(NamedTuple):
    """None stands for steps or rows that are left out."""

    columns: list[Column | None]
    rows: list[Row | None]
    barriers: Sequence[stages.PicturedBarrier] = ()


class _Track(NamedTuple):
    """Layers of one aspect and level that every step treats alike."""

    image: Image
    aspect: str
    level: int
    layers: range

    def now(self, state: State) -> Stretch:
        levels = range(self.level, self.level + 1)
        spans = Span(levels, levels, True), Span(self.layers, self.layers, True)
        return next(state.runs(Footprint(self.image, (self.aspect,), True, *spans)))

    def is_in(self, footprint: Footprint) -> bool:
        return (
            footprint.image is self.image
            and self.aspect in footprint.aspects
            and self.level in footprint.levels.possible
            and self.layers.start in footprint.layers.possible
        )

    def has(self, pair: Pair) -> bool:
        aspect, level, layers = pair.where
        is_in_level = (pair.footprint.image, aspect, level) == (self.image, self.aspect, self.level)
        return is_in_level and self.layers.start in layers


def _shown_steps(numbers: Mapping[int, int], broken: Collection[int]) -> list[int | None]:
    keep = sorted(numbers[index] for index in broken if index in numbers)[:_MOST_BROKEN]
    indexes = list(numbers)
    shown = elide(len(indexes), keep, _MOST_STEPS, context=8)
    return [None if number is None else indexes[number] for number in shown]


def _tracks(image: Image, accesses: list[Access], at_fault: list[Footprint]) -> Iterator[_Track]:
    whole, every = Footprint.whole(image), [access.footprint for access in accesses]
    cuts: dict[int, set[int]] = defaultdict(set)
    for levels, layers in {(it.levels.possible, it.layers.possible) for it in every}:
        for level in levels:
            cuts[level].update((layers.start, layers.stop))
    levels = whole.levels.possible
    if not is_known(image.mip_levels):  # Those that a step names, and one for the rest.
        named = max((it.levels.certain.stop for it in every if it.levels.certain), default=0)
        levels = levels[: named + 1]
    aspects = whole.aspects
    if not is_known(image.format):
        used = [it.footprint for it in accesses if it.action is not Action.FORGET]
        sure = {name for it in used if it.are_aspects_known for name in it.aspects}
        aspects = tuple(sorted(sure)) or aspects[:1]
    starts = {it.layers.possible.start for it in at_fault[:_MOST_BROKEN]}
    for level in levels:
        total = whole.at_level(whole.layers.possible, level).stop
        edges = sorted({0, total, *(cut for cut in cuts[level] if 0 < cut < total)})
        parts = [range(start, stop) for start, stop in pairwise(edges)]
        keep = [index for index, part in enumerate(parts) if part.start in starts]
        for index in elide(len(parts), keep, _MOST_ROWS_OF_A_LEVEL):
            if index is not None:
                yield from (_Track(image, aspect, level, parts[index]) for aspect in aspects)


def _by_layout(accesses: list[Access]) -> list[list[Access]]:
    """A step's accesses, with a new list at each transition but a first."""
    parts: list[list[Access]] = [[]]
    for access in accesses:
        if access.action is Action.TRANSITION and parts[-1]:
            parts.append([])
        parts[-1].append(access)
    return parts


def _broken_entry(track: _Track, accesses: list[Access], state: State) -> Entry:
    found = track.now(state)
    layout = found.condition.layout
    entry = Entry(layout, frozenset(access.action for access in accesses))
    for access in _by_layout(accesses)[0]:  # The later layouts are of the step's own making.
        named = access.layout if is_known(access.layout) else None
        if access.action is Action.TRANSITION and named == "UNDEFINED":
            continue
        if named and layout and not layouts_match(layout, named, track.aspect):
            return entry._replace(needed=named, left_by=state.last_transition(track.image, found))
    return entry


def _entry(track: _Track, accesses: list[Access], state: State) -> Entry:
    """The entry as the state before the step has it."""
    layout, contents = track.now(state).condition
    entries = []
    for part in _by_layout(accesses):
        actions, lacks_contents = {access.action for access in part}, False
        for access in part:
            if access.action is Action.TRANSITION:
                old, layout = layout, access.new_layout if is_known(access.new_layout) else None
                if is_known(access.layout) and access.layout == "UNDEFINED":
                    lacks_contents, contents = contents != UNDEFINED, UNDEFINED
                elif old and old == layout and len(actions) > 1:
                    actions.remove(Action.TRANSITION)
            elif access.action is Action.READ:
                lacks_contents = lacks_contents or contents == UNDEFINED
            elif access.action is Action.WRITE:
                contents = UNDEFINED if access.discards else WRITTEN
        discards = any(access.discards for access in part)
        entries.append(Entry(layout, frozenset(actions), lacks_contents, discards=discards))
    return entries[-1]._replace(earlier=tuple(entries[:-1]))


def _arcs(track: _Track, pairs: Sequence[Pair], numbers: Mapping[int, int]) -> tuple[Arc, ...]:
    """One from each earlier step. It is a hazard's if any two of their accesses are a hazard."""
    arcs = (arc_of(it, numbers) for it in pairs if it.earlier is not UNSEEN and track.has(it))
    worst = {it.first: it for it in sorted(arcs, key=lambda it: (it.is_hazard, not it.is_sure, it))}
    return tuple(it for it in worst.values() if it.is_hazard or it.first != it.last)


def _title(track: _Track, aspects: list[str], has_other_aspects: bool) -> str:
    image, layers = track.image, track.layers
    words = [numbered("level", track.level)]
    if extent := if_known(lambda: image.level_extent(track.level)):
        words.append(size(extent))
    whole = Footprint.whole(image)
    every = whole.at_level(whole.layers.possible, track.level)
    if layers != every:
        noun = "slice" if has_slice_layouts(image) else "layer"
        is_open = layers.stop == every.stop and whole.layers.certain != whole.layers.possible
        if not is_open:
            words.append(numbered(noun, layers.start, len(layers)))
        elif noun == "slice":
            words.append(translate("slices {first}…", first=layers.start))
        else:
            words.append(translate("layers {first}…", first=layers.start))
    if has_other_aspects:
        words.append(", ".join(aspects))
    return " · ".join(words)


def _rows(name: str, entries: dict[_Track, tuple[Entry, ...]]) -> list[Row | None]:
    """The rows of one image, with neighbouring layers and aspects joined where they are alike."""
    joined: dict[tuple[int, str], list[tuple[_Track, tuple[Entry, ...]]]] = defaultdict(list)
    for track, row in entries.items():
        parts = joined[track.level, track.aspect]
        if parts and parts[-1][1] == row and parts[-1][0].layers.stop == track.layers.start:
            first = parts.pop()[0].layers.start
            parts.append((track._replace(layers=range(first, track.layers.stop)), row))
        else:
            parts.append((track, row))
    alike: dict[tuple[_Track, tuple[Entry, ...]], list[str]] = defaultdict(list)
    for parts in joined.values():
        for track, row in parts:
            alike[track._replace(aspect=""), row].append(track.aspect)
    rows: list[Row | None] = []
    aspect_count = len({track.aspect for track in entries})
    reached: dict[tuple[int, str], int] = {}
    for (track, row), aspects in alike.items():
        if any(reached.get((track.level, aspect), 0) < track.layers.start for aspect in aspects):
            rows.append(None)
        reached |= {(track.level, aspect): track.layers.stop for aspect in aspects}
        rows.append(Row(name, _title(track, aspects, len(aspects) < aspect_count), row))
    return rows


def _fewer_rows(by_image: dict[str, list[Row | None]]) -> list[Row | None]:
    names: dict[tuple[Row | None, ...], list[str]] = defaultdict(list)
    for name, of_image in by_image.items():
        names[tuple(row and row._replace(image="") for row in of_image)].append(name)
    rows = [
        row and row._replace(image=shorten(", ".join(sharing)))
        for of_image, sharing in names.items()
        for row in of_image
    ]
    wrong = [at for at, row in enumerate(rows) if row and any(it.is_at_fault for it in row.entries)]
    shown = elide(len(rows), wrong[:_MOST_BROKEN], _MOST_ROWS, context=12)
    return [None if index is None else rows[index] for index in shown]


def _images_of(event: Event) -> set[Image]:
    return {it.footprint.image for it in event.accesses if it.action is not Action.FORGET}


def _blank_steps(
    events: Sequence[Event], shown: list[int | None], entries: Mapping[_Track, list[Entry]]
) -> set[int]:
    """Those on images whose format and layouts are never known, as when a frame loop ends."""
    telling = {
        track.image
        for track, row in entries.items()
        if is_known(track.image.format) or any(entry.layout for entry in row)
    }
    steps = {at: _images_of(events[at]) for at in shown if at is not None}
    return {at for at, images in steps.items() if telling and images and telling.isdisjoint(images)}


def _column(step: int, event: Event, is_broken: bool) -> Column:
    return Column(step, event.verb, shorten(event.label), is_broken, event.is_barrier, event.line)


def build(
    events: Sequence[Event],
    images: Mapping[str, Image],
    broken: Collection[int] = (),
    are_images_new: bool = True,
) -> Timeline:
    """A broken step leaves the layouts as they were, except those that it makes unknown."""
    visible = [index for index, event in enumerate(events) if event.verb]
    numbers = {index: number for number, index in enumerate(visible)}
    shown = _shown_steps(numbers, broken)
    at_fault = [it.footprint for at in visible if at in broken for it in events[at].accesses]
    used: dict[Image, list[Access]] = defaultdict(list)
    for event in events:
        for access in event.accesses:
            used[access.footprint.image].append(access)
    touched = dict.fromkeys(it.footprint.image for at in visible for it in events[at].accesses)
    chosen = list(dict.fromkeys([*(it.image for it in at_fault), *touched]))[:_MOST_IMAGES]
    entries: dict[_Track, list[Entry]] = {
        track: []
        for image in chosen
        for track in _tracks(image, used[image], [it for it in at_fault if it.image is image])
    }
    state, wanted = State(are_images_new), set(shown)
    for step, event in enumerate(events):
        tracks, is_broken = entries if step in wanted else {}, step in broken
        for track, row in tracks.items():
            accesses = [access for access in event.accesses if track.is_in(access.footprint)]
            entry = (_broken_entry if is_broken else _entry)(track, accesses, state)
            if entry.left_by is not None:
                entry = entry._replace(left_by=numbers.get(entry.left_by, HIDDEN_STEP))
            if event.pairs:
                entry = entry._replace(arcs=_arcs(track, event.pairs, numbers))
            row.append(entry)
        for access in event.accesses:
            if not is_broken or access.action is Action.FORGET:
                state.apply(step, access)
        for track, row in tracks.items():
            if row[-1].actions and not is_broken:
                row[-1] = row[-1]._replace(layout=track.now(state).condition.layout)
    has_every_image = len(chosen) == len(touched)
    if blank := _blank_steps(events, shown, entries).difference(broken):
        steps = [at for at in shown if at is not None]
        kept = {image for at in steps if at not in blank for image in _images_of(events[at])}
        chosen = [image for image in chosen if image in kept]
        for row in entries.values():
            row[:] = [entry for at, entry in zip(steps, row, strict=True) if at not in blank]
        shown = [at for at, _same in groupby(None if at in blank else at for at in shown)]
    rows = _fewer_rows(
        {
            name: _rows(name, {it: tuple(row) for it, row in entries.items() if it.image is image})
            for name, image in images.items()
            if image in chosen
        }
    )
    columns = [
        None if at is None else _column(numbers[at], events[at], at in broken) for at in shown
    ]
    pairs = [it for at in shown if at is not None for it in events[at].pairs]
    barriers = stages.of_run([it for it in pairs if it.earlier is not UNSEEN], numbers)
    return Timeline(columns, rows if has_every_image else [*rows, None], barriers)
