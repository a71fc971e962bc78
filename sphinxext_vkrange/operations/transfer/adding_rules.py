"""How one rule body gets an ID and an example for each command that has it."""

from collections.abc import Callable
from typing import Any, TypeVar

from ...engine.rule import Outcome
from .commands import COMMANDS
from .rule_examples import Sample, example
from .structure import Box, Region

Body = TypeVar("Body", bound=Callable[[Any], Outcome])
#: The end of a VUID, or one for the source and one for the destination. "" is none.
Ids = str | tuple[str, str]


def add(
    subject: str,
    check: Callable[[Any], Outcome],
    summary: str,
    sample: Sample,
    *,
    versions: tuple[int, ...] = (1, 2),
    **ids: Ids,
) -> None:
    """Add a rule to each command that `ids` names.

    `subject` is what it runs on: "command", "region", "end", "box" or "layout".
    """
    for name, suffixes in ids.items():
        command = COMMANDS[name]
        by_end = (suffixes,) if isinstance(suffixes, str) else suffixes
        # One ID for a command with two images is about both, and its example is of the source.
        for end, suffix in zip(command.ends, by_end, strict=False):
            if not suffix:
                continue
            set_name = subject if subject in ("command", "region") else f"{end} {subject}"
            statement = summary.replace("{end}", "source" if end == "src" else "destination")
            for version in versions:
                documentation = f"{statement}\n\n{example(command, sample, end, version)}"
                command.rules[version][set_name].add(
                    command.rule_id(suffix, version), check, documentation
                )


def rule(
    subject: str, sample: Sample, *, versions: tuple[int, ...] = (1, 2), **ids: Ids
) -> Callable[[Body], Body]:
    """Like `add`, for a function whose docstring is the summary. `{end}` in it is filled in."""

    def register(check: Body) -> Body:
        add(
            subject,
            check,
            " ".join((check.__doc__ or "").split()),
            sample,
            versions=versions,
            **ids,
        )
        return check

    return register


def add_both_ways(
    check: Callable[[Box, Box], Outcome], summary: str, sample: Sample, **ids: tuple[str, str]
) -> None:
    """`check` gets the rule's own end first: the source for one ID, and then the destination."""

    def from_source(region: Region) -> Outcome:
        return check(region.src, region.dst)

    def from_destination(region: Region) -> Outcome:
        return check(region.dst, region.src)

    for name, (of_src, of_dst) in ids.items():
        add("region", from_source, summary, sample, versions=(1, 2), **{name: (of_src, "")})
        add("region", from_destination, summary, sample, versions=(1, 2), **{name: ("", of_dst)})
