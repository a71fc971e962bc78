"""Pipeline stages and accesses: what a mask stands for, and what comes before what."""

from functools import lru_cache

from .registry import ACCESSES, STAGES, TABLES

#: The stages and the accesses that stand for others, and the stages in which each access can be.
_STAGE_GROUPS: dict[str, list[str]] = TABLES["stageGroups"]
_ACCESS_GROUPS: dict[str, list[str]] = TABLES["accessGroups"]
ACCESS_STAGES: dict[str, list[str]] = TABLES["accessStages"]
#: The stages of each kind of pipeline, in their order.
PIPELINES: dict[str, list[str]] = TABLES["pipelines"]

TOP, BOTTOM, ALL_COMMANDS = "TOP_OF_PIPE", "BOTTOM_OF_PIPE", "ALL_COMMANDS"
#: The stage of the presentation engine's read. No mask names it: only a semaphore waits for it.
PRESENTATION = "PRESENTATION"
_ON_A_QUEUE = frozenset(STAGES.values) - {"NONE", "HOST"}
#: The stages that work on fragments.
FRAMEBUFFER_SPACE = frozenset(
    {"EARLY_FRAGMENT_TESTS", "FRAGMENT_SHADER", "LATE_FRAGMENT_TESTS", "COLOR_ATTACHMENT_OUTPUT"}
)
#: What a mask may name for a subpass.
GRAPHICS = frozenset({TOP, BOTTOM, "ALL_GRAPHICS", "PRE_RASTERIZATION_SHADERS"}).union(
    _STAGE_GROUPS["ALL_GRAPHICS"], _STAGE_GROUPS["VERTEX_INPUT"]
)


@lru_cache(maxsize=1024)
def stages_in(mask: frozenset[str]) -> frozenset[str]:
    """With the members of each group. Only in these does a barrier's access mask count."""
    if ALL_COMMANDS in mask:
        return mask | _ON_A_QUEUE
    # The spec has no transfers among the graphics stages. The layer has, so those get only a note.
    mask |= {"ALL_TRANSFER"} if "ALL_GRAPHICS" in mask else set()
    found = set(mask)
    for group in mask.intersection(_STAGE_GROUPS):
        found |= stages_in(frozenset(_STAGE_GROUPS[group]))
    return frozenset(found)


def _along_pipelines(mask: frozenset[str], step: int, start: str, end: str) -> frozenset[str]:
    if end in mask:
        return stages_in(mask) | _ON_A_QUEUE
    found = {start, *stages_in(mask)}
    for pipeline in PIPELINES.values():
        order = pipeline[::step]
        named = [index for index, stage in enumerate(order) if stage in stages_in(mask)]
        found.update(order[: max(named, default=0)])
    return frozenset(found)


@lru_cache(maxsize=1024)
def with_earlier(mask: frozenset[str]) -> frozenset[str]:
    """The stages that a barrier with this source mask waits for."""
    return _along_pipelines(mask, 1, TOP, BOTTOM)


@lru_cache(maxsize=1024)
def with_later(mask: frozenset[str]) -> frozenset[str]:
    """The stages that a barrier with this destination mask holds back."""
    return _along_pipelines(mask, -1, BOTTOM, TOP)


def has_transfers_only_as_graphics(mask: frozenset[str], stages: frozenset[str]) -> bool:
    if "ALL_GRAPHICS" not in mask:
        return False
    is_transfer = stages <= stages_in(frozenset({"ALL_TRANSFER"}))
    others = stages_in(mask - {"ALL_GRAPHICS"})
    return bool(stages) and is_transfer and others.isdisjoint(stages)


def is_write(access: str) -> bool:
    return "WRITE" in access


WRITES = frozenset(filter(is_write, ACCESSES.values))


@lru_cache(maxsize=1024)
def accesses_in(mask: frozenset[str]) -> frozenset[str]:
    found = set(mask)
    for group in mask.intersection(_ACCESS_GROUPS):
        found.update(_ACCESS_GROUPS[group])
    for group in mask.intersection(("MEMORY_READ", "MEMORY_WRITE")):
        found.update(name for name in ACCESSES.values if is_write(name) == is_write(group))
    return frozenset(found)


def in_first_form(name: str) -> str:
    """A stage or an access as the masks of 32 bits have it, such as `ALL_TRANSFER` for `COPY`."""
    kind, groups = (STAGES, _STAGE_GROUPS) if name in STAGES.values else (ACCESSES, _ACCESS_GROUPS)
    if kind.values[name] >> 32:
        name = min((it for it in groups if name in groups[it]), key=lambda it: len(groups[it]))
    return name


def as_written(name: str) -> str:
    """Both forms have the shorter name of this stage."""
    return "TRANSFER" if name == "ALL_TRANSFER" else name


def likeliest(names: frozenset[str]) -> str:
    """Of the stages or the accesses that a descriptor may have."""
    return "FRAGMENT_SHADER" if "FRAGMENT_SHADER" in names else min(names)
