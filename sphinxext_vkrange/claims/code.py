"""Checking the structures in a piece of code, under one claim for them all."""

from dataclasses import dataclass, field, replace

from ..cpp.reader import read, read_let
from ..cpp.values.model import Occurrence, Value
from ..engine.run import Result
from ..errors import ExampleError, NoSuchValue
from ..readers import devices
from ..readers.context import Context, read_device, read_image
from ..readers.defaults import build
from ..readers.drafts import ONLY_IMAGE, UNKNOWN_IMAGE
from ..schema.members import Members
from ..schema.yaml_text import load
from ..vulkan.device import UNKNOWN_DEVICE, Device
from ..wording import shorten
from . import expect, facts
from .checked import Case, Checked
from .expect import Claim, Mismatch

#: Code that presents has a swapchain, whether or not its author names a device.
_MAY_PRESENT = Device(possible_extensions=frozenset({"VK_KHR_swapchain"}))


NOTHING_TO_CHECK = (
    "Nothing in this code can be checked. It needs an image, view, barrier, range, clear or "
    "layout query with at least one known member."
)


@dataclass
class CodeOptions:
    """What an author says about the code."""

    context: Context
    image: Members = field(default_factory=UNKNOWN_IMAGE.copy)
    device: Members | None = None
    let: dict[str, Value] = field(default_factory=dict)
    claim: Claim = expect.VALID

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


def _case(found: Occurrence, given: CodeOptions) -> Case:
    if found.draft is None:
        raise found.error or ExampleError("The structure cannot be read.", found.line)
    draft = replace(
        found.draft, images=found.draft.images or {ONLY_IMAGE: given.image}, device=given.device
    )
    has_no_device = given.device is None and given.context.device is None
    words = (it for step in draft.steps for it in step.members.values() if isinstance(it, str))
    if has_no_device and "PRESENT_SRC" in words:
        draft.device = {"base": _MAY_PRESENT}
    return Case(draft, Result(build(draft, given.context)), expect.VALID, [], shorten(found.label))


def _has_value(case: Case, name: facts.Name) -> bool:
    try:
        facts.value_of(case.result, name)
    except NoSuchValue:
        return False
    return True


def _breaks(case: Case, candidates: list[str]) -> bool:
    return any(finding.rule in candidates for finding in case.result.broken)


def _assign_claim(claim: Claim, cases: list[Case]) -> None:
    """Give each structure its part of the claim. What fits none of them goes to the last."""
    last = next((case for case in reversed(cases) if not case.result.valid), cases[-1])
    unmet = [rule for rule in claim.breaks if not any(_breaks(case, rule) for case in cases)]
    for case in cases:
        own = [rule for rule in claim.breaks if _breaks(case, rule)]
        if case is last:
            own += unmet
        # A false claim of validity points at the member at fault, not at the claim.
        case.claim = expect.VALID
        if own or (
            claim.verdict == "invalid"
            and not claim.breaks
            and (case is last or not case.result.valid)
        ):
            case.claim = claim._replace(breaks=tuple(own), of_facts=())
        elif claim.verdict == "invalid" and not claim.breaks_no_other:
            case.claim = expect.NOTHING
    for fact in claim.of_facts:
        owner = next((case for case in reversed(cases) if _has_value(case, fact[0])), cases[-1])
        owner.claim = owner.claim._replace(of_facts=(*owner.claim.of_facts, fact))


def check_code(code: str, given: CodeOptions) -> list[Checked]:
    cases = [_case(found, given) for found in read(code, given.let)]
    if cases:
        _assign_claim(given.claim, cases)
    for case in cases:
        case.mismatches = expect.mismatches(case.claim, case.result, case.draft)
    return [Checked(case.draft, [case]) for case in cases]


def scan(code: str, context: Context) -> tuple[int, list[Mismatch]]:
    """How many structures some code has, and its faults on any device.

    The code was not written to be checked, so nothing that it leaves out is held against it.
    """
    try:
        structures = read(code, {}, is_cautious=True)
    except ExampleError:  # It is too large or too involved, which is no fault in what it says.
        return 0, []
    given = CodeOptions(context, device=None if context.device else {"base": UNKNOWN_DEVICE})
    faults = []
    for found in structures:
        if found.error:
            faults.append(Mismatch.at(found.error.line or found.line, found.error.message))
            continue
        case = _case(found, given)
        faults += [
            Mismatch.at(case.draft.line_of(finding.member), f"The code breaks {finding}")
            for finding in case.result.broken
        ]
    return len(structures), list({(fault.line, fault): fault for fault in faults}.values())
