"""The cards of a block of code: one for each of a few reports, and an overview of a program."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import TYPE_CHECKING

from ..claims.checked import Checked
from ..words.nouns import counted
from ..words.translation import translate, translate_count
from . import card, timeline
from .card import Card, Cell
from .pictures import MOST_BESIDE_A_TIMELINE, Illustration

if TYPE_CHECKING:  # Importing these loads the parser.
    from ..claims.code import CheckedCode
    from ..claims.code_sweep import SweptCode

#: With more reports than this, only those that stand out get a card.
_MOST_CARDS, _MOST_CARDS_WITH_A_TIMELINE = 12, 3
_MOST_STANDING_OUT, _MOST_NOTES = 4, 6


def _count_steps(program: "CheckedCode") -> int:
    return sum(1 for step in program.steps if step.verb)


def _summary(program: "CheckedCode") -> str:
    """Such as "26 steps · 5 structures and commands"."""
    steps, reports = _count_steps(program), len(program.shown)
    checked = translate_count(
        "{count} structure or command", "{count} structures and commands", reports
    )
    return f"{counted(steps, 'step')} · {checked}" if steps else checked


def has_timeline(program: "CheckedCode") -> bool:
    return _count_steps(program) > 1


def _lines_of_steps(program: "CheckedCode") -> list[int | None]:
    """For each, the outermost line that leads to no other command, such as a helper's call."""
    function = program.lines
    paths = [[at for at in it.lines if not function or at in function] for it in program.steps]
    reached = defaultdict(set)
    for step, path in zip(program.steps, paths, strict=True):
        for depth, line in enumerate(path):
            reached[line].add((step.run[1], *path[:depth]))
    return [
        next((line for line in reversed(path) if len(reached[line]) == 1), path[0])
        if path
        else None
        for path in paths
    ]


def timeline_of(program: "CheckedCode") -> Illustration | None:
    if not has_timeline(program):
        return None
    events = [
        timeline.Event(it.verb, it.label, it.accesses, it.pairs, it.is_barrier, line)
        for it, line in zip(program.steps, _lines_of_steps(program), strict=True)
    ]
    return Illustration(_summary(program), timeline.build(events, program.images, program.broken))


def _for_readers(notes: Iterable[str], program: "CheckedCode") -> list[str]:
    for_authors = {note.message for note in program.notes}
    return [note for note in notes if note not in for_authors]


def _notes(notes: Iterable[str]) -> tuple[str, ...]:
    distinct = list(dict.fromkeys(notes))
    more = len(distinct) - _MOST_NOTES
    if more > 0:
        distinct[_MOST_NOTES:] = [
            translate_count("And {count} more note.", "And {count} more notes.", more)
        ]
    return tuple(distinct)


def is_faulty(report: Checked) -> bool:
    return bool(report.mismatches) or not report.cases[0].result.valid


def _is_always_pictured(report: Checked) -> bool:
    return report.cases[0].result.example.last_step.operation.is_always_pictured


def _of_report(
    report: Checked, program: "CheckedCode", show: Collection[str], focus: Collection[str]
) -> Card:
    case = report.cases[0]
    if len(program.shown) > 1 and not case.draft.steps and case.result.valid:
        show = set(show) - {"table", "diagrams"}  # A valid image is drawn by what uses it.
    own = card.of_example(report, show, focus)
    has_arcs = any(pair.link or pair.is_hazard for pair in case.result.pairs)
    if own.illustration and has_arcs and has_timeline(program):
        # The timeline has the pictures of the barriers that order something.
        own = own._replace(illustration=own.illustration._replace(barriers=()))
    notes = (note for note in own.notes if note not in card.on_masks([report]))
    return own._replace(notes=tuple(_for_readers(notes, program)))


def _standing_out(reports: list[Checked], focus: Collection[str]) -> list[Checked]:
    """False claims come first, then broken rules, then the rules that the text is about."""
    false = [report for report in reports if report.mismatches]
    broken = [report for report in reports if is_faulty(report) and not report.mismatches]
    in_focus = [
        report
        for report in reports
        if not is_faulty(report) and any(rule in report.cases[0].result.held for rule in focus)
    ]
    return [*false, *broken, *in_focus[:1]][:_MOST_STANDING_OUT]


def _overview(
    program: "CheckedCode",
    with_cards: list[Checked],
    illustration: Illustration | None,
    show: Collection[str],
) -> Card:
    results = [report.cases[0].result for report in program.shown]
    without_cards = [it for it in program.shown if not any(it is other for other in with_cards)]
    notes = _for_readers((note for report in without_cards for note in report.notes), program)
    words = f" · {_summary(program)}"
    if invalid := sum(not result.valid for result in results):
        words += translate(", {number} invalid", number=invalid)
    remarks = []
    if faulty := sum(map(is_faulty, without_cards)):
        remarks.append(
            translate_count(
                "{count} more that fails is not shown.",
                "{count} more that fail are not shown.",
                faulty,
            )
        )
    tally, undecided = "", card.undecided_in(results)
    if without_cards and undecided and show:
        missing = card.depend_on(name for result in results for name in result.missing)
        tally = translate(
            "Undecided: {rules}, for lack of {missing}.",
            rules=counted(len(undecided), "rule"),
            missing=missing,
        )
    return Card(
        "invalid" if invalid else "valid",
        words if "verdict" in show else None,
        (),
        (),
        (*remarks, *_notes(notes)) if show else (),
        illustration if "diagrams" in show else None,
        tally=tally,
        undecided=undecided,
    )


def _with_timeline(own: Card, of_runs: Illustration, steps: int) -> Card:
    """A structure has one card, however often it runs."""
    if own.illustration:
        of_runs = own.illustration._replace(summary=of_runs.summary, sequence=of_runs.sequence)
    which = translate("one of {steps}", steps=counted(steps, "step"))
    return own._replace(verdict=own.verdict and f"{own.verdict} · {which}", illustration=of_runs)


def of_program(
    program: "CheckedCode",
    show: Collection[str],
    focus: Collection[str] = (),
    reports: list[Checked] | None = None,
) -> list[Card]:
    """`reports` are those that may get a card, if another block has the cards of the rest."""
    reports = program.shown if reports is None else reports
    illustration = timeline_of(program) if reports else None
    most = _MOST_CARDS_WITH_A_TIMELINE if illustration else _MOST_CARDS
    is_long = len(reports) > most and "all-rules" not in show
    with_cards = _standing_out(reports, focus) if is_long else reports
    if is_long and "diagrams" in show:
        pictured = [it for it in reports if _is_always_pictured(it)][:MOST_BESIDE_A_TIMELINE]
        with_cards += [it for it in pictured if not any(it is other for other in with_cards)]
    # A fault outside of the function that is shown still fails the block.
    shown = set(map(id, program.shown))
    elsewhere = [it for it in program.reports if id(it) not in shown and is_faulty(it)]
    cards = [
        _of_report(report, program, show, focus)
        for report in [*with_cards, *elsewhere[:_MOST_STANDING_OUT]]
    ]
    if illustration and "diagrams" in show and len(program.shown) == 1:
        cards[0] = _with_timeline(cards[0], illustration, _count_steps(program))
    elif is_long or (illustration and "diagrams" in show):
        cards.insert(0, _overview(program, with_cards, illustration, show))
    if cards and show:  # Once is enough for a block.
        on_masks = card.on_masks(reports, program.skips_barriers)
        cards[0] = cards[0]._replace(notes=(*cards[0].notes, *on_masks))
    return cards


def of_sweep(sweep: "SweptCode", show: Collection[str]) -> Card:
    grid, cases = card.of_example(sweep.cells, show), sweep.cells.cases
    if grid.table and not grid.is_grid:
        # A valid cell gets a summary of the whole program, in place of that of one structure.
        header, *rows = grid.table
        for index, (case, program) in enumerate(zip(cases, sweep.programs, strict=True)):
            if case.result.valid:
                rows[index] = (*rows[index][:2], Cell(_summary(program)))
        grid = grid._replace(table=(header, *rows))
    reasons: dict[str, str] = {}
    if grid.table and grid.is_grid:
        # A grid has room for a rule's number only, so the first cell to break it tells why.
        for case in cases:
            for finding in case.result.broken:
                words = translate(
                    'Cell "{label}": {words}', label=case.label, words=finding.message
                )
                reasons.setdefault(finding.rule, words)
    reasons_shown = list(reasons.values())[:_MOST_STANDING_OUT]
    of_reports = [note for it in sweep.programs for report in it.reports for note in report.notes]
    notes = [
        *grid.notes,
        *of_reports,
        *card.on_masks(it for own in sweep.programs for it in own.shown),
    ]
    for program in sweep.programs:
        notes = _for_readers(notes, program)
    return grid._replace(notes=(*reasons_shown, *_notes(notes)) if show else ())
