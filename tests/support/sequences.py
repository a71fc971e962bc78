"""Random sequences of accesses and barriers on two layers of one image, and their mending."""

import re

from sphinxext_vkrange import check

MASKS = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
IMAGE = {"extent": "16x16", "arrayLayers": 2, "currentLayout": "GENERAL"}
#: Each stage, with the accesses that the spec's table allows in it.
_ANY = ("MEMORY_READ", "MEMORY_WRITE")
_TRANSFER = ("TRANSFER_READ", "TRANSFER_WRITE")
STAGES = {
    "TOP_OF_PIPE": (),
    "BOTTOM_OF_PIPE": (),
    "ALL_COMMANDS": _ANY,
    "TRANSFER": _TRANSFER,
    "VERTEX_SHADER": ("SHADER_READ",),
    "FRAGMENT_SHADER": ("SHADER_READ",),
    "COMPUTE_SHADER": ("SHADER_READ", "SHADER_WRITE"),
    "COLOR_ATTACHMENT_OUTPUT": ("COLOR_ATTACHMENT_READ", "COLOR_ATTACHMENT_WRITE"),
}
FINER_STAGES = STAGES | {"COPY": _TRANSFER, "CLEAR": ("TRANSFER_WRITE",)}


def _access(random, has_shaders):
    layer = {"baseArrayLayer": int(random.random() < 0.2), "layerCount": 1}
    general = {"imageLayout": "GENERAL", **layer}
    view = {"viewType": "2D", **general}
    copied = {"imageLayout": "GENERAL", "imageSubresource": layer}
    load = random.choice(["LOAD", "CLEAR"])
    choices = [
        {"copyBufferToImage": copied},
        {"copyImageToBuffer": copied},
        {"clearColor": general},
        {"rendering": {"colorAttachments": [general | {"loadOp": load}]}},
        {"view": view | {"usedAs": "SAMPLED_IMAGE", "stage": "FRAGMENT_SHADER"}},
        {"view": view | {"usedAs": "STORAGE_IMAGE", "stage": "COMPUTE_SHADER"}},
    ]
    return random.choice(choices if has_shaders else choices[:4])


def stages_of(key):
    return FINER_STAGES if key.endswith("2") else STAGES


def _barrier(random):
    key = random.choice(["barrier", "barrier2", "memoryBarrier", "memoryBarrier2"])
    table, masks = stages_of(key), []
    for _side in range(2):
        stages = random.sample(sorted(table), random.choice([1, 1, 2]))
        accesses = {it for stage in stages for it in table[stage] if random.random() < 0.6}
        masks += [stages, sorted(accesses)]
    members = dict(zip(MASKS, masks, strict=True))
    if key.startswith("barrier"):
        members |= {"oldLayout": random.choice(["GENERAL", "UNDEFINED"]), "newLayout": "GENERAL"}
        members |= {"baseArrayLayer": 0, "layerCount": random.choice([1, 2])}
    return {key: members}


def sequence(random, has_shaders=True):
    steps = [_access(random, has_shaders)]
    for _ in range(random.randint(1, 3)):
        steps += [_barrier(random) for _ in range(random.choice([1, 1, 2]))]
        steps.append(_access(random, has_shaders))
    return steps


def run(steps):
    return check({"image": IMAGE, "steps": steps, "sync": True})


def barriers_in(steps):
    return [at for at, step in enumerate(steps) if "barrier" in next(iter(step)).lower()]


def masks_at(steps, index):
    (members,) = steps[index].values()
    return {name: members[name] for name in MASKS}


def with_masks(steps, index, masks):
    ((key, members),) = steps[index].items()
    return [*steps[:index], {key: members | masks}, *steps[index + 1 :]]


def with_bits(steps, index, bits):
    masks = masks_at(steps, index)
    return with_masks(steps, index, {name: [*masks[name], bit] for bit, name in bits})


def advice_in(message):
    """The step of the barrier that falls short, and each bit with the mask that it goes to."""
    if not (found := re.search(r"step (\d+) falls short", message)):
        return None
    return int(found[1]), re.findall(r"`(\w+)` to `(\w+)`", message)


def needs_of(report, index):
    facts = {name: report.fact(f"steps.{index}.needs.{name}") for name in MASKS}
    return {name: [] if it == "NONE" else it.split(" | ") for name, it in facts.items()}
