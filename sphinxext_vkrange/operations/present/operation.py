"""The `present` operation."""

from collections.abc import Mapping

from ...drawing.shapes import Picture
from ...engine.current_layout import Attempt, is_in_layout
from ...engine.footprint import Footprint
from ...engine.operation import Operation, image_of
from ...engine.rule import Broken, Outcome, RuleSet
from ...engine.state import Access, Action
from ...engine.sync.effects import Effect, Presentation
from ...schema import values
from ...schema.given import Given
from ...schema.members import Group
from ...vulkan.image import Image
from ...vulkan.ranges import REMAINING
from ...words.translation import translate

rule = RuleSet[Attempt]()


@rule("VUID-VkPresentInfoKHR-pImageIndices-01430")
def image_is_ready_to_present(attempt: Attempt) -> Outcome:
    """An image is in `PRESENT_SRC` or `SHARED_PRESENT` when it is presented.

    image: {currentLayout: <PRESENT_SRC / COLOR_ATTACHMENT_OPTIMAL>}
    present: {}
    """
    access, state = attempt
    if all(it.condition.layout == "SHARED_PRESENT" for it in state.runs(access.footprint)):
        access = access._replace(layout="SHARED_PRESENT")
    outcome = is_in_layout(Attempt(access, state))
    if isinstance(outcome, Broken):
        problem = f"Presenting needs `PRESENT_SRC`, but {outcome.problem.partition(', but ')[2]}"
        fix = "Move it there with a barrier, or with the `finalLayout` of a render pass."
        return Broken(problem, fix, "image")
    return outcome


class PresentOperation(Operation[Image]):
    key = "present"
    verb = "present"
    may_present = True
    members = Group({"image": values.image_name}, alternatives=("image",))
    rule_sets = ()
    facts = {}  # noqa: RUF012 - it is never changed

    def build(self, given: Given, images: Mapping[str, Image]) -> Image:
        return image_of(given, images)

    def accesses(self, subject: Image) -> list[Access]:
        footprint = Footprint.of(subject, frozenset({"COLOR"}), (0, 1), (0, REMAINING))
        return [Access(Action.READ, footprint, "PRESENT_SRC", "image", rule)]

    def effects(self, subject: Image) -> list[Effect]:
        return [Presentation(subject)]

    def images(self, subject: Image) -> list[Image]:
        return [subject]

    def phrases(self, subject: Image) -> list[str]:
        return [translate("present")]

    def pictures(self, subject: Image, summary: str) -> list[Picture]:
        return []
