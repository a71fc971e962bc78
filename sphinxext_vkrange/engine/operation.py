"""What the rest of the package knows about an operation."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from ..drawing.shapes import Picture
from ..errors import NoSuchValue
from ..schema.given import Given
from ..schema.members import Group, Members
from ..vulkan.device import Device
from ..vulkan.image import Image, Mask
from ..words.wording import code, count, shorten, suggestion
from .facts import Fact
from .rule import RuleSet, Subject
from .state import Access
from .sync.effects import Effect

T = TypeVar("T")


class Check(NamedTuple):
    """A set of rules, and what it runs on."""

    rules: RuleSet[Any]
    subject: object
    #: The subject's place in the operation, such as "ranges.0".
    path: str = ""
    #: What its messages start with, to tell it from others of its kind.
    label: str = ""


class Stage(NamedTuple):
    """Checks that run together, and only if the stages before them pass."""

    name: str
    checks: list[Check]
    #: How a sentence about it starts, if not with its name.
    title: str = ""


class Placement(NamedTuple):
    """A command, with where it is recorded."""

    subject: Any
    #: "rendering", "renderPass" or "nothing". Empty if the example does not say.
    inside: str
    device: Device


class ListEntry(NamedTuple):
    """What a prefix of a fact's name picks, such as ``ranges.1``."""

    list_name: str
    position: int


class LaterPart(NamedTuple):
    """A member that Vulkan 1.0 lacks, with the version and the extension that bring it."""

    name: str
    value: object
    version: str
    extension: str


class CodeForm(NamedTuple):
    """How an operation is written in C. Members that have Vulkan's names need no entry."""

    #: The structure that is checked wherever it stands, used or not.
    structure: str = ""
    #: The command whose parameters are its members, or whose one structure has them.
    command: str = ""
    #: Vulkan's name for a member, with ours. "a.b" is the member `b` of the nested group `a`.
    renamed: Mapping[str, str] = {}
    #: Each structure that may be behind `pNext`, with the member that is read from it.
    chained: Mapping[str, str] = {}
    #: Each member that says whether two of Vulkan's differ.
    differences: Mapping[str, tuple[str, str]] = {}
    #: Each structure that counts as left out if one of its handles is null, with that member.
    absent_if_null: Mapping[str, str] = {}
    #: If `structure` is one item of a list: that list, and the members that name the images.
    item_of: str = ""
    images: tuple[str, ...] = ()


class Operation(ABC, Generic[Subject]):
    """The descriptor of an operation. `Subject` is the structure that it builds and checks."""

    #: The operation's key in an example.
    key: str
    #: A word for it in a timeline, such as "upload".
    verb: str
    members: Group
    #: The sets of rules that are its own.
    rule_sets: tuple[RuleSet[Any], ...]
    #: By name, with N for a number, as in "layer.N.face".
    facts: Mapping[str, Fact]
    code_form = CodeForm()
    #: The rules about where it may be recorded. They join its last stage.
    placement_rules: RuleSet[Placement] | None = None
    #: Its facts, pictures, caveat and `computed_phrases` mean nothing on an invalid image.
    needs_valid_image = False
    #: An example that has it may use `PRESENT_SRC` without naming a device.
    may_present = False
    #: Its pictures tell what a timeline does not, so they are shown beside one.
    is_always_pictured = False
    #: It only orders other steps, so it means nothing unless hazards are checked.
    is_only_sync = False
    #: It is a pipeline barrier, with or without an image.
    is_barrier = False

    def merged(self, base: Members, changes: Members) -> Members:
        """The members after a case or a sweep has changed some."""
        return self.members.merged(base, changes)

    @abstractmethod
    def build(self, given: Given, images: Mapping[str, Image]) -> Subject:
        """The structure, with a default for each member that is left out."""

    def stages(self, subject: Subject) -> Iterable[Stage]:
        return [Stage(self.key, [Check(rules, subject) for rules in self.rule_sets])]

    def accesses(self, subject: Subject) -> list[Access]:
        """What it does to subresources, in order. They are checked after its last stage."""
        return []

    def mask_checks(self, placed: Placement) -> list[Check]:
        """The rules about its stages and accesses. They run only if hazards are checked."""
        return []

    def effects(self, subject: Subject) -> list[Effect]:
        """What it means for hazards, in order."""
        return []

    @abstractmethod
    def images(self, subject: Subject) -> Sequence[Image]:
        """The images that it works on."""

    def late_checks(self, subject: Subject) -> list[Check]:
        """Checks that join the next step's first stage, so that they cannot hide its rules."""
        return []

    def fact_subject(self, subject: Subject, item: ListEntry | None) -> object:
        """What a fact is computed from."""
        if item:
            raise NoSuchValue(f"`{self.key}` has no `{item.list_name}`.")
        return subject

    @abstractmethod
    def phrases(self, subject: Subject) -> Iterable[str]:
        """The parts of its summary. Empty ones are left out."""

    def computed_phrases(self, subject: Subject) -> Iterable[str]:
        return ()

    def verb_of(self, subject: Subject) -> str:
        """Its word in the timeline of code, where it may be several commands."""
        return self.verb

    def caveat(self, subject: Subject) -> str:
        """What a reader has to know before trusting the numbers and the pictures."""
        return ""

    @abstractmethod
    def pictures(self, subject: Subject, summary: str) -> list[Picture]:
        """Those that the known values allow."""

    def masks(self, subject: Subject) -> list[Mask]:
        """Its flags and usages. Some of them bring rules that are out of scope."""
        return []

    def later_parts(self, subject: Subject) -> Iterable[LaterPart]:
        return ()


def image_of(given: Given, images: Mapping[str, Image], member: str = "image") -> Image:
    """The image that a member names. It may be left out if there is only one."""
    name = given.members.get(member)
    if name is None and len(images) == 1:
        return next(iter(images.values()))
    if isinstance(name, str) and name in images:
        return images[name]
    if "" in images:
        message = f"`{member}` picks from `images`, but the example has one `image`. Leave it out."
    elif isinstance(name, str):
        message = f"`images` has no `{shorten(name)}`.{suggestion(name, images)}"
    else:
        message = f"Say which image with `{member}`: {code(list(images)[:12], 'or')}."
    raise given.fault(member, message)


def checks_of_each(
    list_name: str, items: Sequence[object], rule_sets: Sequence[RuleSet[Any]]
) -> Iterator[Check]:
    for index, item in enumerate(items):
        label = f"`{list_name}[{index}]`: " if len(items) > 1 else ""
        for rules in rule_sets:
            yield Check(rules, item, f"{list_name}.{index}", label)


def pick(list_name: str, items: Sequence[T], item: ListEntry | None, sample_fact: str) -> T:
    """The item that a fact's prefix names, or the only one."""
    if item is None and len(items) == 1:
        return items[0]
    if item and item.list_name == list_name and item.position < len(items):
        return items[item.position]
    has = f"the example has {count(len(items), list_name.removesuffix('s'))}."
    hint = f" Name one, as in `{list_name}.0.{sample_fact}`." if items and item is None else ""
    raise NoSuchValue(has + hint)
