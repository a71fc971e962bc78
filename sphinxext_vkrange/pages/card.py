"""A card: the box that a page shows for an example, before any output format is chosen."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from ..claims.checked import Case, Checked
from ..drawing.shapes import Picture
from ..engine import ids
from ..engine.findings import Finding
from ..engine.rule import RULES
from ..engine.run import Result
from ..engine.sync.effects import MASK_MEMBERS
from ..vulkan.unknown import is_known
from ..words.nouns import counted, one_of
from ..words.translation import in_language, message, translate, translate_count
from .pictures import Illustration
from .summary import caveat, summary

#: Each status with its mark, so that nothing rests on colour.
MARKS = {"valid": "✓", "holds": "✓", "invalid": "✕", "broken": "✕", "undecided": "?"}
_STATUSES = {
    "valid": message("valid"),
    "invalid": message("invalid"),
    "holds": message("holds"),
    "broken": message("broken"),
    "undecided": message("undecided"),
}
_MOST_HOLDING = 6
_MOST_MISMATCHES = 20


class Cell(NamedTuple):
    """Shown in this order: the status, links to the rules, the text."""

    #: With code between backticks, unless `is_label`.
    text: str = ""
    status: str = ""
    rules: tuple[str, ...] = ()
    #: The text is an author's, and is shown as it is.
    is_label: bool = False
    #: The cell is narrow, so its rules go by their numbers.
    is_narrow: bool = False
    #: The text is a label that an author wrote for a case, which the project may translate.
    is_translatable: bool = False

    @property
    def links(self) -> list[tuple[str, str]]:
        """Each rule's ID and the text of its link."""
        return [
            (rule, (self.is_narrow and ids.number(rule)) or ids.short(rule)) for rule in self.rules
        ]


class PicturedCase(NamedTuple):
    #: Its verdict and its label.
    title: Cell
    illustration: Illustration


class Card(NamedTuple):
    #: "valid", "invalid", or "" for cases that differ.
    status: str
    #: What follows the status. None if the verdict is not shown.
    verdict: str | None
    mismatches: tuple[str, ...]
    #: The first row is the header.
    table: tuple[tuple[Cell, ...], ...]
    notes: tuple[str, ...]
    illustration: Illustration | None
    #: The table is a sweep's grid of verdicts, rather than rows with reasons.
    is_grid: bool = False
    #: Counts the rules that the table leaves out. It stands before the notes.
    tally: str = ""
    #: The rules that the tally calls undecided, for formats that can fold a list away.
    undecided: tuple[str, ...] = ()
    pictured_cases: tuple[PicturedCase, ...] = ()

    @property
    def case_labels(self) -> list[str]:
        in_table = [row[0].text for row in self.table if row[0].is_translatable]
        return in_table + [it.title.text for it in self.pictured_cases if it.title.is_translatable]

    def draw_cases(self) -> Iterator[tuple[Cell, list[Picture]]]:
        """Cases that differ only in what no picture shows, such as a usage, are drawn once."""
        last: list[Picture] = []
        for title, illustration in self.pictured_cases:
            pictures = illustration.draw()
            if pictures and [it.plain for it in pictures] != [it.plain for it in last]:
                yield title, (last := pictures)

    def with_case_labels(self, labels: Mapping[str, str]) -> "Card":
        def translated(cell: Cell) -> Cell:
            return cell._replace(text=labels[cell.text]) if cell.is_translatable else cell

        return self._replace(
            table=tuple((translated(first), *rest) for first, *rest in self.table),
            pictured_cases=tuple(
                it._replace(title=translated(it.title)) for it in self.pictured_cases
            ),
        )


def status_word(status: str) -> str:
    return translate(_STATUSES[status])


def of_error(message: str) -> Card:
    return Card("", None, (message,), (), (), None)


def spans(text: str) -> Iterator[tuple[str, bool]]:
    """The parts of a message, each with whether it is code."""
    return ((part, index % 2 == 1) for index, part in enumerate(text.split("`")) if part)


def _with_step(finding: Finding, words: str) -> str:
    return (
        words
        if finding.step is None
        else translate("Step {step}: {words}", step=finding.step, words=words)
    )


def _row(finding: Finding) -> tuple[Cell, ...]:
    why = _with_step(finding, in_language(finding.message) or RULES[finding.rule].summary)
    return Cell(status=finding.status), Cell(rules=(finding.rule,)), Cell(why)


def depend_on(missing: Iterable[str]) -> str:
    # Many steps lack the same member, and it is named once.
    names = sorted({re.sub(r"^steps\.\d+\.", "", name) for name in missing})
    words = [f"`{name}`" for name in names if not name.startswith("device.")]
    words = [*words[:4], translate("other members")] if len(words) > 5 else words
    if any(name.startswith("device.") for name in names):
        words.append(translate("the device"))
    return one_of(words)


def undecided_in(results: Iterable[Result]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule for result in results for rule in result.open))


def _rest(result: Result, shown: list[Finding]) -> Iterator[str]:
    listed = [finding.status for finding in shown]
    if hold := len(result.held) - listed.count("holds"):
        if listed:
            yield translate_count("{count} more rule holds.", "{count} more rules hold.", hold)
        else:
            yield translate_count("{count} rule holds.", "{count} rules hold.", hold)
    if open_rules := len(result.open):
        yield translate_count(
            "{count} is undecided: it depends on {missing}.",
            "{count} are undecided: they depend on {missing}.",
            open_rules,
            missing=depend_on(result.missing),
        )
    example = result.example
    if example.is_sequence and result.failed_step is not None:
        if later := len(example.steps) - result.steps_run:
            yield translate(
                "The run stops there, with {steps} not checked.", steps=counted(later, "step")
            )
    elif example.steps and (skipped := result.skipped_stage):
        name = f"`{skipped.name}`"
        later_stage = in_language(skipped.title) or translate("The {operation}", operation=name)
        stage = translate(result.failed_stage or message("image"))
        yield translate(
            "{later} is not checked until the {stage} is valid.", later=later_stage, stage=stage
        )


def _findings(result: Result, every: bool, focus: Collection[str]) -> list[Finding]:
    if every:
        return result.broken + result.holding + result.undecided
    about_image = not result.example.steps or result.failed_stage == "image"
    telling = [
        rule_id
        for rule_id, (verdict, place) in result.held.items()
        if verdict.why and rule_id not in focus and (about_image or not place.is_image)
    ]
    if result.example.is_sequence:  # Its timeline tells more than a few rules that hold.
        telling = []
    focused = [rule_id for rule_id in focus if rule_id in result.held or rule_id in result.open]
    return [*result.broken, *map(result.unbroken, focused + telling[-_MOST_HOLDING:])]


def _outcome(case: Case, tells_undecided: bool, with_rules: bool) -> Cell:
    result = case.result
    remarks = [translate("not as claimed")] if case.mismatches else []
    if with_rules and result.example.is_sequence and result.failed_step is not None:
        remarks.insert(0, translate("at step {step}", step=result.failed_step))
    if tells_undecided and result.valid and result.open:
        remarks.append(translate("{number} undecided", number=len(result.open)))
    rules = _broken_ids(result) if with_rules else ()
    return Cell(", ".join(remarks), "valid" if result.valid else "invalid", rules, is_narrow=True)


def _broken_ids(result: Result) -> tuple[str, ...]:
    return tuple(dict.fromkeys(finding.rule for finding in result.broken))


def _header(*titles: str) -> tuple[Cell, ...]:
    return tuple(Cell(title, is_label=True) for title in titles)


def _name_of(case: Case) -> Cell:
    text = translate("as given") if case.is_as_given else case.label
    return Cell(text, is_label=True, is_translatable=case.is_label_written)


def _pictured_cases(cases: list[Case]) -> Iterator[PicturedCase]:
    """The first valid case and the first invalid one, which are best understood side by side."""
    pictured = set()
    for case in cases:
        status = "valid" if case.result.valid else "invalid"
        if status not in pictured and (illustration := Illustration.of(case.result)):
            pictured.add(status)
            yield PicturedCase(_name_of(case)._replace(status=status), illustration)


def _table_of_cases(checked: Checked) -> Iterator[tuple[Cell, ...]]:
    cases, paths = checked.cases, list(checked.axes)
    # Where cases differ in what is undecided, as devices do, a bare "valid" would mislead.
    differ = len({len(case.result.open) for case in cases if case.result.valid}) > 1
    differ = differ and any(case.draft.device for case in cases)
    if len(paths) == 2:
        down, across = checked.axes.values()
        yield _header(" \\ ".join(paths), *across)
        for index, label in enumerate(down):
            row = cases[index * len(across) : (index + 1) * len(across)]
            yield Cell(label, is_label=True), *(_outcome(case, differ, True) for case in row)
        return
    yield _header(paths[0] if paths else translate("Case"), translate("Result"), translate("Why"))
    for case in cases:
        first, rules = next(iter(case.result.broken), None), _broken_ids(case.result)
        others = [finding.problem for finding in case.result.broken[1:4]]
        why = (
            " ".join([_with_step(first, first.message), *others]) if first else summary(case.result)
        )
        yield _name_of(case), _outcome(case, differ, False), Cell(why, rules=rules)


def _mismatches(checked: Checked) -> tuple[str, ...]:
    found = [str(mismatch) for mismatch in checked.mismatches]
    more = len(found) - _MOST_MISMATCHES
    return (
        *found[:_MOST_MISMATCHES],
        *([translate("And {number} more.", number=more)] if more > 0 else ()),
    )


def masks_note() -> str:
    return translate("Stage and access masks are not checked.")


def on_masks(reports: Iterable[Checked], has_others: bool = False) -> list[str]:
    """A note if some masks are given while the switch for hazards is off."""
    cases = (case for it in reports for case in it.cases if not case.result.example.is_sync)
    masks = (
        members.get(name)
        for case in cases
        for step in case.draft.steps
        for members in (step.members, *step.members.get("dependencies", ()))
        for name in MASK_MEMBERS
    )
    has_masks = has_others or any(is_known(mask) and mask for mask in masks)
    return [masks_note()] if has_masks else []


def _of_cases(checked: Checked, show: Collection[str]) -> Card:
    cases, notes = checked.cases, [*checked.notes, *on_masks([checked])]
    valid = sum(case.result.valid for case in cases)
    if checked.form == "cases":
        verdict = translate_count(
            "{valid} of {count} case valid",
            "{valid} of {count} cases valid",
            len(cases),
            valid=valid,
        )
    else:
        verdict = translate_count(
            "{valid} of {count} cell valid",
            "{valid} of {count} cells valid",
            len(cases),
            valid=valid,
        )
    has_table = "table" in show or "all-rules" in show
    tally = ""
    if has_table and (missing := {name for case in cases for name in case.result.missing}):
        tally = translate(
            "Rules that depend on {missing} are undecided.", missing=depend_on(missing)
        )
    table = tuple(_table_of_cases(checked)) if has_table else ()
    shown = verdict if "verdict" in show else None
    return Card(
        "",
        shown,
        _mismatches(checked),
        table,
        tuple(notes) if show else (),
        None,
        len(checked.axes) == 2,
        tally,
        undecided_in(case.result for case in cases),
        tuple(_pictured_cases(cases)) if checked.form == "cases" and "diagrams" in show else (),
    )


def of_example(checked: Checked, show: Collection[str], focus: Collection[str] = ()) -> Card:
    """`focus` has rules to list even if they do not stand out."""
    if checked.form != "single":
        return _of_cases(checked, show)
    case = checked.cases[0]
    result = case.result
    has_table = "table" in show or "all-rules" in show
    findings = _findings(result, "all-rules" in show, focus) if has_table else []
    tally = " ".join(_rest(result, findings)) if has_table or "verdict" in show else ""
    notes = [caveat(result), *checked.notes, *on_masks([checked])] if show else []
    illustration = Illustration.of(result, case.draft.lines) if "diagrams" in show else None
    phrases = illustration.summary if illustration else summary(result)
    # A barrier in a variable `barrier` is not named twice.
    label = "" if case.label == phrases.partition(" · ")[0] else case.label
    words = " · " + " · ".join(filter(None, (label, phrases)))
    if case.mismatches:
        words = translate(", not as the text says") + words
    elif case.claim.verdict == "invalid" and not result.valid:
        words = translate(", as the text says") + words
    header = _header(translate("Result"), translate("Rule"), translate("Why"))
    return Card(
        "valid" if result.valid else "invalid",
        words if "verdict" in show else None,
        _mismatches(checked),
        (header, *map(_row, findings)) if findings else (),
        tuple(filter(None, notes)),
        illustration,
        tally=tally,
        undecided=() if "all-rules" in show else tuple(result.open),
    )
