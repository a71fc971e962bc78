"""Checking the structures and commands in a piece of code, under one claim for them all."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

from ..cpp.let import read_let
from ..cpp.parts import Part, line_in_words, split_line
from ..cpp.reader import Followed, Program, follow, follow_page
from ..cpp.recording.choices import Choice, leaves
from ..cpp.recording.events import Record
from ..cpp.recording.schedule import Scheduled
from ..cpp.values.model import Value
from ..engine.example import Example
from ..engine.run import Result
from ..engine.state import Access
from ..errors import ExampleError
from ..readers import devices
from ..readers.context import Context, device_of, read_device, read_image
from ..readers.drafts import UNKNOWN_IMAGE, Draft
from ..schema.members import Members
from ..schema.yaml_text import load
from ..vulkan.device import UNKNOWN_DEVICE, Device
from ..vulkan.image import Image
from ..wording import shorten, suggestion
from . import expect
from .checked import Case, Checked
from .code_claims import assign_claim
from .code_reports import as_case, by_site, explained, located, own_line
from .code_run import Outcome, Runner
from .expect import Claim, Mismatch

#: Code that presents has a swapchain, whether or not its author names a device.
_MAY_PRESENT = Device(possible_extensions=frozenset({"VK_KHR_swapchain"}))

NOTHING_TO_CHECK = (
    "Nothing in this code can be checked. It needs an image, a view, a barrier, a range or a "
    "command on an image, with at least one known member."
)


@dataclass
class CodeOptions:
    """What an author says about the code."""

    context: Context
    image: Members = field(default_factory=UNKNOWN_IMAGE.copy)
    device: Members | None = None
    let: dict[str, Value] = field(default_factory=dict)
    claim: Claim = expect.VALID
    #: The files that are only read for their definitions, and the group's earlier blocks.
    definitions: list[Part] = field(default_factory=list)
    earlier: list[Part] = field(default_factory=list)
    is_in_group: bool = False
    #: Like `let`, but these also replace a number that the code writes out.
    swept: dict[str, Value] = field(default_factory=dict)
    #: The one function to show.
    function: str = ""

    def read(self, name: str, value: object, claim_line: int | None = None) -> None:
        """Take in "image", "device", "let" or "expect", as YAML text or as data."""
        if value is None:
            return
        data = load(value) if isinstance(value, str) else value
        if name == "image":
            self.image = read_image(data, {}, self.context)
        elif name == "device":
            self.device = read_device(data, self.context)
            devices.build(self.device)  # A bad profile is this option's fault.
        elif name == "let":
            self.let = read_let(data)
        else:
            claim = expect.read(data, None)
            of_facts = tuple((fact, claimed, claim_line) for fact, claimed, _ in claim.of_facts)
            self.claim = claim._replace(line=claim_line, of_facts=of_facts)


class CodeStep(NamedTuple):
    #: "" for one that is not shown, and only sets the scene.
    verb: str
    label: str
    accesses: list[Access]


class CheckedCode(NamedTuple):
    #: Those that the claim is about. In a group, those that this block causes.
    reports: list[Checked]
    #: With `function`, those of that function.
    shown: list[Checked]
    steps: list[CodeStep]
    images: dict[str, Image]
    #: The indexes of the steps that break a rule.
    broken: set[int]
    #: What was not followed or not checked.
    notes: list[str]
    #: The lines of `function`, from 1.
    lines: range | None


def _records(steps: Sequence[Scheduled]) -> Iterator[Record]:
    return (step.event for step in steps if isinstance(step.event, Record))


def _presents(steps: Sequence[Scheduled]) -> bool:
    values = (value for record in _records(steps) for value in leaves(record.members))
    options = (
        it for each in values for it in (each.options if isinstance(each, Choice) else [each])
    )
    return any(isinstance(option, str) and option == "PRESENT_SRC" for option in options)


def _run(steps: Sequence[Scheduled], given: CodeOptions, parts: Sequence[Part]) -> Runner:
    device = given.device
    if device is None and given.context.device is None and _presents(steps):
        device = {"base": _MAY_PRESENT}
    runner = Runner(
        devices.build(device_of(Draft(device=device), given.context)), given.image, parts
    )
    runner.run(steps)
    for outcome in runner.outcomes:
        outcome.draft.device = device
    return runner


def _is_of_block(record: Record, others: Sequence[int] = ()) -> bool:
    lines = (record.line, *record.path, *record.lines.values(), *others)
    return any(split_line(line)[0] == 0 for line in lines)


def _is_caused_by_block(outcome: Outcome) -> bool:
    record = outcome.record
    lines = [*record.path, *(() if outcome.result.valid else outcome.submitted_by)]
    if record.buffer is None:
        lines += [record.line, *record.lines.values()]
    return any(split_line(line)[0] == 0 for line in lines)


def _in_own_lines(error: ExampleError, path: Sequence[int], parts: Sequence[Part]) -> ExampleError:
    if error.line is None or split_line(error.line)[0] == 0:
        return error
    message = f"On {line_in_words(error.line, parts)}: {error.message}"
    return type(error)(message, own_line(error.line, path))


def _function_lines(name: str, followed: Followed) -> range | None:
    if name and name not in followed.functions:
        hint = suggestion(name, followed.functions)
        raise ExampleError(f"The code defines no function `{shorten(name)}`.{hint}")
    return followed.functions.get(name)


def _image_names(runner: Runner) -> dict[str, Image]:
    images: dict[str, Image] = {}
    for handle, step in runner.creations.items():
        first = name = handle.name or "image"
        while name in images:
            name = f"{first}-{len(images) + 1}" if name == first else f"{name}-"
        images[name] = step.subject
    return images


def _false_facts_of_program(claim: Claim, runner: Runner, shown: list[int]) -> list[Mismatch]:
    """Facts that start with `images.` or `steps.` are about the whole program."""
    names = _image_names(runner)
    creations = dict(zip(names, runner.creations.values(), strict=True))
    outcomes = [it for index in shown if (it := runner.moments[index].outcome)]
    steps = [outcome.result.example.steps[0] for outcome in outcomes]
    whole = Result(Example(runner.device, {}, [], is_sequence=True))
    whole.example, whole.steps_run = (
        whole.example._replace(images=creations, steps=steps),
        len(steps),
    )
    # A change that is not shown counts with the next step that is.
    whole.state = copy(runner.state)
    whole.state.history = [(bisect_left(shown, at), it) for at, it in runner.state.history]
    return expect.mismatches(claim._replace(verdict="", breaks=()), whole, Draft())


def _judge(claim: Claim, cases: list[tuple[Case, Outcome]], parts: Sequence[Part]) -> None:
    assign_claim(claim, [case for case, _outcome in cases])
    seen = set()
    for case, outcome in cases:
        path = [*outcome.record.path, *outcome.submitted_by]
        for mismatch in expect.mismatches(case.claim, case.result, case.draft):
            if (mismatch.line, mismatch.partition(" This is ")[0]) not in seen:
                case.mismatches.append(located(mismatch, path, parts))
        seen |= {(it.line, it.partition(" This is ")[0]) for it in case.mismatches}


def check_program(code: Part, given: CodeOptions) -> CheckedCode:
    program = Program(
        code, given.earlier, given.definitions, given.is_in_group, bool(given.function)
    )
    parts = program.parts
    try:
        followed = follow(program, given.let | given.swept, given.swept)
    except ExampleError as error:
        raise _in_own_lines(error, (), parts) from None
    lines, runner = _function_lines(given.function, followed), _run(followed.steps, given, parts)
    for record in _records(followed.steps):
        if record.error and not record.is_silent and _is_of_block(record):
            raise _in_own_lines(record.error, record.path, parts)

    def is_shown(outcome: Outcome) -> bool:
        is_inside = lines is None or any(line in lines for line in outcome.record.path)
        return is_inside and not outcome.record.is_silent and _is_caused_by_block(outcome)

    moments = runner.moments
    shown = [index for index, it in enumerate(moments) if it.outcome and is_shown(it.outcome)]
    steps = [
        CodeStep("", "", it.accesses if not it.outcome or it.outcome.result.valid else [])
        for it in moments
    ]
    broken = set()
    for index in shown:
        outcome = moments[index].outcome
        assert outcome is not None
        verb = "draw" if outcome.record.descriptor else outcome.record.operation.verb
        steps[index] = CodeStep(verb, "", moments[index].accesses)
        broken |= set() if outcome.result.valid else {index}
    sites = by_site(list(filter(_is_caused_by_block, runner.outcomes)))
    cases = [as_case(runs, parts) for runs in sites]
    notes = [
        words.replace("{line}", line_in_words(line, parts))
        for words, line in followed.notes
        if not given.earlier or not 0 < split_line(line)[0] <= len(given.earlier)
    ]
    if cases:
        is_of_program = [
            it[0].image is not None or it[0].step is not None for it in given.claim.of_facts
        ]
        own = tuple(
            it for it, wide in zip(given.claim.of_facts, is_of_program, strict=True) if not wide
        )
        wide_facts = tuple(
            it for it, wide in zip(given.claim.of_facts, is_of_program, strict=True) if wide
        )
        _judge(given.claim._replace(of_facts=own), cases, parts)
        if wide_facts:
            of_program = given.claim._replace(of_facts=wide_facts)
            cases[-1][0].mismatches += _false_facts_of_program(of_program, runner, shown)
    for case, _outcome in cases:
        case.result.notes += notes
        if followed.is_cut_short:
            case.result.reopen("the code that is not followed")
    reports = [Checked(case.draft, [case]) for case, _outcome in cases]
    on_page = [it for it, runs in zip(reports, sites, strict=True) if any(map(is_shown, runs))]
    return CheckedCode(reports, on_page, steps, _image_names(runner), broken, notes, lines)


def check_code(code: str, given: CodeOptions) -> list[Checked]:
    return check_program(Part(code), given).reports


class Scanned(NamedTuple):
    #: For each block: how many structures and commands were checked, and its faults.
    checked: list[int]
    faults: list[list[Mismatch]]
    #: For how many of them the image was known.
    with_image: int
    #: Some of the code was past a limit, and was passed over.
    is_cut_short: bool


def scan(blocks: list[Part], context: Context) -> Scanned:
    """The faults that the blocks of a page have on any device.

    They were not written to be checked, so nothing that they leave out is held against them.
    """
    followed = follow_page(blocks)
    steps = followed.steps
    given = CodeOptions(context, device=None if context.device else {"base": UNKNOWN_DEVICE})
    runner, checked, with_image = _run(steps, given, blocks), [0] * len(blocks), 0
    found: dict[tuple[int | None, str], tuple[Mismatch, Record]] = {}
    for record in _records(steps):
        if record.error and not record.is_silent:
            fault = Mismatch.at(record.error.line or record.line, record.error.message)
            found.setdefault((fault.line, fault), (fault, record))
    for runs in by_site(runner.outcomes):
        checked[split_line(runs[0].record.path[-1])[0]] += 1
        images = (it for each in runs for it in each.record.images.values())
        with_image += any(image.members for image in images)
        for each in runs:
            for finding in explained(each, blocks):
                fault = Mismatch.at(
                    each.draft.line_of(finding.member), f"The code breaks {finding}", finding.rule
                )
                found.setdefault((fault.line, finding.rule), (fault, each.record))
    faults: list[list[Mismatch]] = [[] for _block in blocks]
    for fault, record in found.values():
        block = split_line(fault.line or record.line)[0]
        faults[block].append(located(fault, record.path, blocks, block))
    return Scanned(checked, faults, with_image, followed.is_cut_short)
