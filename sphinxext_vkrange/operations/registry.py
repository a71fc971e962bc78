"""Every operation. A new one needs its folder and a line here."""

from typing import Any

from ..engine import hazards  # noqa: F401 - for its rules
from ..engine.facts import Fact
from ..engine.operation import Operation
from ..engine.rule import RULES
from ..schema.members import RENAMED_KEYS
from .barrier.operation import BarrierOperation
from .clear.operation import ColorClearOperation, DepthStencilClearOperation
from .image.operation import ImageOperation
from .memory.operation import LayoutOperation
from .placement import PLACEMENT_RULES
from .present.operation import PresentOperation
from .range.operation import RangeOperation
from .render_pass.operation import INSTANCES, RENDER_PASSES
from .rendering.operation import RenderingOperation
from .sparse.operation import SparseOperation
from .sync.operation import ORDERINGS
from .transfer.operation import BARE_REGIONS, TRANSFERS
from .view.operation import ViewOperation

# Take `RULES` from here: it is complete only once the operations are loaded.
__all__ = ["FACTS", "IMAGE", "IN_CODE", "OPERATIONS", "RULES"]

_LISTED: tuple[Operation[Any], ...] = (
    RangeOperation(),
    ViewOperation(),
    BarrierOperation("barrier"),
    BarrierOperation("barrier2"),
    ColorClearOperation(),
    DepthStencilClearOperation(),
    LayoutOperation(),
    SparseOperation(),
    *TRANSFERS,
    RenderingOperation(),
    *RENDER_PASSES,
    PresentOperation(),
    *ORDERINGS,
)

IMAGE = ImageOperation()
#: What a step can do, by its key.
OPERATIONS = {operation.key: operation for operation in _LISTED}
#: All that C and C++ can hold. Some of those have no form in YAML.
IN_CODE: tuple[Operation[Any], ...] = (IMAGE, *_LISTED, *BARE_REGIONS)
#: Every fact, as the first operation that has it defines it.
FACTS: dict[str, Fact] = {}
for _operation in (*_LISTED, IMAGE):
    for _name, _fact in _operation.facts.items():
        FACTS.setdefault(_name, _fact)
for _operation in IN_CODE:
    for _name, _key in _operation.code_form.renamed.items():
        RENAMED_KEYS.setdefault(_name, set()).add(_key)
for _operation in (*_LISTED, *INSTANCES):
    _operation.placement_rules = PLACEMENT_RULES.get(_operation.key)
