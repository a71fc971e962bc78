"""The `barrier` and `barrier2` operations."""

from collections.abc import Iterator, Mapping

from ...drawing.shapes import Picture
from ...engine.facts import phrase
from ...engine.footprint import Footprint
from ...engine.operation import Check, CodeForm, Operation, Placement, image_of
from ...engine.state import Access, Action
from ...engine.sync.effects import Dependency, Effect, Ordering
from ...schema.given import Given
from ...schema.values import UNKNOWN
from ...vulkan.image import Image
from ...vulkan.registry import LAYOUTS
from ...vulkan.unknown import if_known, is_known, known, or_unknown
from ...words.translation import translate
from ..range import facts, grid, rules
from ..range.regions import Regions
from ..range.structure import range_of
from ..sync import checks
from ..sync.masks import IN_SAME_CALL, masks_of
from . import family_rules, layout_rules, range_rules
from .structure import FAMILY_MEMBERS, IGNORED, MEMBERS, Barrier


class BarrierOperation(Operation[Barrier]):
    verb = "barrier"
    is_barrier = True
    members = MEMBERS
    facts = facts.FACTS

    def __init__(self, key: str) -> None:
        self.key = key
        if key == "barrier":
            own = (range_rules.rule, layout_rules.rule, family_rules.rule)
            self._current_layout_rule = layout_rules.current_layout_rule
        else:
            own = (range_rules.rule_2, layout_rules.rule_2, family_rules.rule_2)
            self._current_layout_rule = layout_rules.current_layout_rule_2
        self.rule_sets = (*own, rules.rule)
        self.code_form = CodeForm(
            own[0].page,
            differences={"ownershipTransfer": FAMILY_MEMBERS},
        )

    def build(self, given: Given, images: Mapping[str, Image]) -> Barrier:
        image = image_of(given, images)
        may_transfer = given.get("ownershipTransfer", False) is not False
        families = {
            name: given.get(name, UNKNOWN if may_transfer else IGNORED) for name in FAMILY_MEMBERS
        }
        source, destination = families.values()
        return Barrier(
            image,
            range_of(given, image),
            self.key == "barrier2",
            given.get("oldLayout", kind=LAYOUTS),
            given.get("newLayout", kind=LAYOUTS),
            given.get("ownershipTransfer", or_unknown(lambda: source != destination)),
            families,
            tuple(name for name in FAMILY_MEMBERS if name in given),
            masks_of(given),
            IN_SAME_CALL in given,
        )

    def accesses(self, subject: Barrier) -> list[Access]:
        old_layout, new_layout = subject.old_layout, subject.new_layout
        ignores_layouts = if_known(lambda: subject.ignores_layouts)
        if ignores_layouts:
            return []
        transfers = if_known(lambda: bool(subject.transfers_ownership))
        is_exclusive = if_known(lambda: not subject.image.is_concurrent)
        access = Access(
            Action.TRANSITION,
            Footprint.of_range(subject),
            old_layout,
            "oldLayout",
            self._current_layout_rule,
            new_layout=new_layout,
            may_be_repeat=transfers is not False,
            families=tuple(subject.families.values()) if transfers and is_exclusive else (),
        )
        is_discard = is_known(old_layout) and old_layout == "UNDEFINED"
        if ignores_layouts is None and is_known(old_layout) and not is_discard:
            # If the layouts are equal they may be ignored, so `oldLayout` may be anything.
            unsure = or_unknown(lambda: "" if subject.ignores_layouts else old_layout)
            stays = is_known(new_layout)
            return [access._replace(layout=unsure, new_layout=None, changes_nothing=stays)]
        return [access]

    def mask_checks(self, placed: Placement) -> list[Check]:
        return checks.of_image_barrier(placed)

    def effects(self, subject: Barrier) -> list[Effect]:
        dependency = Dependency.of(subject.masks, subject.is_version_2)
        is_transition = if_known(lambda: subject.old_layout != subject.new_layout)
        if if_known(lambda: subject.transfers_ownership) is not False:
            is_transition = None  # Two queues share the work of one barrier.
        return [
            Ordering((dependency.without_accesses,), is_simultaneous=subject.is_in_same_call),
            Ordering(
                (dependency,), Footprint.of_range(subject), is_transition, "srcStageMask", True
            ),
        ]

    def images(self, subject: Barrier) -> list[Image]:
        return [subject.image]

    def phrases(self, subject: Barrier) -> Iterator[str]:
        yield translate("barrier")
        yield from facts.phrases(subject)
        yield phrase(
            lambda: translate(
                "{old} to {new}", old=known(subject.old_layout), new=known(subject.new_layout)
            )
        )

    def pictures(self, subject: Barrier, summary: str) -> list[Picture]:
        return grid.draw(subject.image, Regions.of(subject.image, [subject]), summary)
