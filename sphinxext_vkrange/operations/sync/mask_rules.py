"""A stage fits the device, and an access fits its stages."""

from collections.abc import Callable
from string import Template
from typing import Any

from ...engine.rule import HOLDS, NOT_APPLICABLE, Broken, Outcome, explained
from ...vulkan.registry import FEATURES, STAGES
from ...vulkan.stages import ACCESS_STAGES, as_written, stages_in
from ...vulkan.unknown import Undecided, known
from ...words.wording import code, mask
from ..shared import device_with, extension_for, needs_feature
from .rule_sets import (
    COMMAND,
    DEPENDENCY,
    DEPENDENCY_2,
    IMAGE_BARRIER,
    IMAGE_BARRIER_2,
    MEMORY_BARRIER,
    MEMORY_BARRIER_2,
    WAIT,
    BarrierSide,
    in_each,
    of_both,
)

stage_rule = in_each(
    [*of_both("StageMask", COMMAND, DEPENDENCY, DEPENDENCY_2), (WAIT, "pWaitDstStageMask")]
)
stage_rule_2 = in_each(of_both("StageMask", IMAGE_BARRIER_2, MEMORY_BARRIER_2))
access_rule_2 = in_each(of_both("AccessMask", IMAGE_BARRIER_2, MEMORY_BARRIER_2))
# A `VkSubpassDependency2` may take wider masks from a chained barrier.
narrow_stage_rule = in_each(of_both("StageMask", COMMAND, DEPENDENCY))

#: For each access, the stages and the groups of stages that can make it.
_MAKERS = {
    access: frozenset(it for it in STAGES.values if stages_in(frozenset({it})) & {*stages})
    for access, stages in ACCESS_STAGES.items()
}


def _example(members: str, device: str = "") -> Callable[[Any], str]:
    return lambda row: Template(f"{device}image: {{}}\n{row.form % members}").substitute(vars(row))


def _with_feature(row: Any) -> str:
    device = device_with(extension_for(FEATURES[row.feature]), feature=row.feature)
    return _example(f"$stages: {row.names.split()[0]}", device)(row)


@stage_rule("04090", "GEOMETRY_SHADER", "geometryShader")
@stage_rule_2("03929", "GEOMETRY_SHADER", "geometryShader")
@stage_rule(
    "04091", "TESSELLATION_CONTROL_SHADER TESSELLATION_EVALUATION_SHADER", "tessellationShader"
)
@stage_rule_2(
    "03930", "TESSELLATION_CONTROL_SHADER TESSELLATION_EVALUATION_SHADER", "tessellationShader"
)
@stage_rule("04092", "CONDITIONAL_RENDERING", "conditionalRendering")
@stage_rule_2("03931", "CONDITIONAL_RENDERING", "conditionalRendering")
@stage_rule("04093", "FRAGMENT_DENSITY_PROCESS", "fragmentDensityMap")
@stage_rule_2("03932", "FRAGMENT_DENSITY_PROCESS", "fragmentDensityMap")
@stage_rule("04094", "TRANSFORM_FEEDBACK", "transformFeedback")
@stage_rule_2("03933", "TRANSFORM_FEEDBACK", "transformFeedback")
@stage_rule("04095", "MESH_SHADER", "meshShader")
@stage_rule_2("03934", "MESH_SHADER", "meshShader")
@stage_rule("04096", "TASK_SHADER", "taskShader")
@stage_rule_2("03935", "TASK_SHADER", "taskShader")
@stage_rule(
    "07318", "FRAGMENT_SHADING_RATE_ATTACHMENT", "attachmentFragmentShadingRate", "shadingRateImage"
)
@stage_rule_2(
    "07316", "FRAGMENT_SHADING_RATE_ATTACHMENT", "attachmentFragmentShadingRate", "shadingRateImage"
)
@stage_rule("07949", "RAY_TRACING_SHADER", "rayTracingPipeline", "VK_NV_ray_tracing")
@stage_rule_2("07946", "RAY_TRACING_SHADER", "rayTracingPipeline", "VK_NV_ray_tracing")
@stage_rule("10754", "ACCELERATION_STRUCTURE_BUILD", "accelerationStructure")
@stage_rule_2("10751", "ACCELERATION_STRUCTURE_BUILD", "accelerationStructure")
@explained(
    named=lambda row: code(row.names.split(), "or"),
    needed=lambda row: code(filter(None, (row.feature, getattr(row, "instead", ""))), "or"),
    example=_with_feature,
)
def stage_is_enabled(it: BarrierSide, names: str, feature: str, instead: str = "") -> Outcome:
    """`$stages` has $named only on a device with $needed."""
    if known(it.stages).isdisjoint(names.split()):
        return NOT_APPLICABLE
    if instead and (it.device.feature if instead in FEATURES else it.device.has)(instead):
        return HOLDS
    stage = min(it.stages.intersection(names.split()))
    return needs_feature(it.device, feature, f"`{stage}` in `{it.stage_member}`", it.stage_member)


@stage_rule("03937")
@explained(example=_example("$stages: NONE", device_with(feature="synchronization2")))
def stages_are_named(it: BarrierSide) -> Outcome:
    """`$stages` is empty only on a device with `synchronization2`."""
    if known(it.stages):
        return NOT_APPLICABLE
    if it.device.feature("synchronization2"):
        return HOLDS
    problem = f"`{it.stage_member}` is 0, which needs the `synchronization2` feature."
    stage = "TOP_OF_PIPE" if it.stage_member == "srcStageMask" else "BOTTOM_OF_PIPE"
    return Broken(problem, f"Name `{stage}`, which means the same.", it.stage_member)


@narrow_stage_rule("parameter")
@explained(example=_example("$stages: <TRANSFER / COPY>"))
def stages_fit_32_bits(it: BarrierSide) -> Outcome:
    """`$stages` has none of the stages that only the `2` forms can name."""
    if wide := [name for name in known(it.stages) if STAGES.values.get(name, 0) >> 32]:
        problem = f"`{it.stage_member}` has {code(sorted(wide))}, which its 32 bits cannot hold."
        return Broken(problem, "Name a wider stage, or use the `2` form.", it.stage_member)
    return HOLDS


@WAIT("pWaitDstStageMask-00078")
@explained(example=_example("$stages: <TRANSFER / HOST>"))
def wait_is_on_the_device(it: BarrierSide) -> Outcome:
    """A submission does not wait for a semaphore at the stage `HOST`."""
    if "HOST" not in known(it.stages):
        return HOLDS
    fix = "Name a stage of the queue. The host waits with a fence."
    return Broken("A semaphore cannot hold back the stage `HOST`.", fix, it.stage_member)


def _usual_stage(access: str) -> str:
    stages = ACCESS_STAGES[access]
    usual = ("ALL_TRANSFER", "COLOR_ATTACHMENT_OUTPUT", "EARLY_FRAGMENT_TESTS", "FRAGMENT_SHADER")
    return as_written(next((it for it in usual if it in stages), stages[0]))


def _is_made(it: BarrierSide, access: str) -> bool:
    # `MEMORY_READ` and `MEMORY_WRITE` go with any stage.
    return access not in _MAKERS or not known(it.stages).isdisjoint(_MAKERS[access])


def _not_made(it: BarrierSide, access: str) -> Broken:
    if it.may_be_ignored:
        raise Undecided("the command pool's queue family")
    stages = mask(frozenset(map(as_written, it.stages)))
    return Broken(
        f"`{it.access_member}` has `{access}`, but `{it.stage_member}` is {stages}, "
        "where there is no such access.",
        f"Add a stage that has it, such as `{_usual_stage(access)}`, or take the access out.",
        it.access_member,
    )


@IMAGE_BARRIER[0]("pImageMemoryBarriers-02819")
@IMAGE_BARRIER[1]("pImageMemoryBarriers-02820")
@MEMORY_BARRIER[0]("srcAccessMask-02815")
@MEMORY_BARRIER[1]("dstAccessMask-02816")
@DEPENDENCY[0]("srcAccessMask-00868")
@DEPENDENCY[1]("dstAccessMask-00869")
@DEPENDENCY_2[0]("srcAccessMask-03088")
@DEPENDENCY_2[1]("dstAccessMask-03089")
@explained(example=_example("$stages: <FRAGMENT_SHADER / TOP_OF_PIPE>, $accesses: SHADER_READ"))
def accesses_have_stages(it: BarrierSide) -> Outcome:
    """Each access in `$accesses` is one that a stage in `$stages` can make."""
    if stray := [access for access in known(it.accesses) if not _is_made(it, access)]:
        return _not_made(it, min(stray))
    return HOLDS if it.accesses else NOT_APPLICABLE


def _with_access(row: Any) -> str:
    stages = f"<{_usual_stage(row.access)} / TOP_OF_PIPE>"
    return _example(f"$stages: {stages}, $accesses: $access")(row)


@access_rule_2("03900", "INDIRECT_COMMAND_READ")
@access_rule_2("03901", "INDEX_READ")
@access_rule_2("03902", "VERTEX_ATTRIBUTE_READ")
@access_rule_2("03903", "INPUT_ATTACHMENT_READ")
@access_rule_2("03904", "UNIFORM_READ")
@access_rule_2("03905", "SHADER_SAMPLED_READ")
@access_rule_2("03906", "SHADER_STORAGE_READ")
@access_rule_2("03907", "SHADER_STORAGE_WRITE")
@access_rule_2("07454", "SHADER_READ")
@access_rule_2("03909", "SHADER_WRITE")
@access_rule_2("03910", "COLOR_ATTACHMENT_READ")
@access_rule_2("03911", "COLOR_ATTACHMENT_WRITE")
@access_rule_2("03912", "DEPTH_STENCIL_ATTACHMENT_READ")
@access_rule_2("03913", "DEPTH_STENCIL_ATTACHMENT_WRITE")
@access_rule_2("03914", "TRANSFER_READ")
@access_rule_2("03915", "TRANSFER_WRITE")
@access_rule_2("03916", "HOST_READ")
@access_rule_2("03917", "HOST_WRITE")
@explained(usual=lambda row: _usual_stage(row.access), example=_with_access)
def access_has_a_stage(it: BarrierSide, access: str) -> Outcome:
    """If `$accesses` has `$access`, `$stages` has a stage that makes it, such as `$usual`."""
    if access not in known(it.accesses):
        return NOT_APPLICABLE
    return HOLDS if _is_made(it, access) else _not_made(it, access)
