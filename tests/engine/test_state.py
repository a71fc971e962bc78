"""The intervals of state against a plain table, and buffer addresses against a plain count."""

import copy
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import numbers, rows
from support.properties import examples

from sphinxext_vkrange import check

LAYOUTS = ["GENERAL", "TRANSFER_SRC_OPTIMAL", "TRANSFER_DST_OPTIMAL"]


def spans(total):
    return st.tuples(st.integers(0, total - 1), st.integers(1, total)).map(
        lambda it: range(it[0], min(it[0] + it[1], total))
    )


class Table:
    """Every subresource of a depth/stencil image, one by one."""

    def __init__(self, levels, layers):
        self.cells = dict.fromkeys(
            product(("DEPTH", "STENCIL"), range(levels), range(layers)), ("UNDEFINED", "undefined")
        )

    def are_in(self, taken, layout):
        return all(self.cells[cell][0] == layout for cell in taken)

    def fact(self, member, level=None, layer=None):
        found = {
            state[0 if member == "layout" else 1]
            for (_aspect, own_level, own_layer), state in self.cells.items()
            if level in (None, own_level) and layer in (None, own_layer)
        }
        return found.pop() if len(found) == 1 else "mixed"


def random_step(data, table, levels, layers):
    """A step, and whether it is valid. A valid one is applied to the table."""
    aspects = data.draw(st.sampled_from([["DEPTH"], ["STENCIL"], ["DEPTH", "STENCIL"]]))
    down, across = data.draw(spans(levels)), data.draw(spans(layers))
    taken = list(product(aspects, down, across))
    members = {
        "aspectMask": aspects,
        "baseMipLevel": down.start,
        "levelCount": len(down),
        "baseArrayLayer": across.start,
        "layerCount": "REMAINING" if across.stop == layers else len(across),
    }
    actual = table.cells[taken[0]][0]
    if actual in ("GENERAL", "TRANSFER_DST_OPTIMAL") and data.draw(st.booleans()):
        if is_valid := table.are_in(taken, actual):
            table.cells |= dict.fromkeys(taken, (actual, "written"))
        return {"clearDepthStencil": {**members, "imageLayout": actual}}, is_valid
    old = data.draw(st.sampled_from([actual, "UNDEFINED"]))
    new = data.draw(st.sampled_from([layout for layout in LAYOUTS if layout != old]))
    if is_valid := old == "UNDEFINED" or table.are_in(taken, old):
        for cell in taken:
            table.cells[cell] = (new, "undefined" if old == "UNDEFINED" else table.cells[cell][1])
    return {"barrier": {**members, "oldLayout": old, "newLayout": new}}, is_valid


@examples(150)
@given(st.data(), st.integers(1, 3), st.integers(1, 7), st.integers(1, 14))
def test_intervals_agree_with_a_table_of_every_subresource(data, levels, layers, length):
    table, steps, after, is_valid = Table(levels, layers), [], [], True
    while is_valid and len(steps) < length:
        step, is_valid = random_step(data, table, levels, layers)
        steps.append(step)
        after.append(copy.deepcopy(table))
    image = {"format": "D24_UNORM_S8_UINT", "mipLevels": levels, "arrayLayers": layers}
    report = check({"image": image, "steps": steps})
    assert {finding.step for finding in report.broken} == (set() if is_valid else {len(steps) - 1})
    for member in ("layout", "contents"):
        for level, layer in product(range(levels), range(layers)):
            name = f"level.{level}.layer.{layer}.{member}"
            assert report.fact(name) == table.fact(member, level, layer)
        for index in reversed(range(len(steps))):
            assert report.fact(f"steps.{index}.{member}") == after[index].fact(member)
            assert report.fact(f"steps.{index}.level.0.{member}") == after[index].fact(member, 0)


#: From the spec's tables: an aspect's bytes per element, and that element's width and height.
ELEMENTS = [
    ("R8_UNORM", "COLOR", 1, 1, 1),
    ("R8G8B8_UNORM", "COLOR", 3, 1, 1),
    ("BC1_RGB_UNORM_BLOCK", "COLOR", 8, 4, 4),
    ("ASTC_5x4_UNORM_BLOCK", "COLOR", 16, 5, 4),
    ("D24_UNORM_S8_UINT", "DEPTH", 4, 1, 1),
    ("D32_SFLOAT_S8_UINT", "STENCIL", 1, 1, 1),
]


@examples(80)
@given(st.data(), st.sampled_from(ELEMENTS), st.booleans())
def test_buffer_addresses_agree_with_a_count_of_every_texel(data, element, is_volume):
    name, aspect, element_bytes, block_width, block_height = element
    width, height, deep = (data.draw(st.integers(1, most)) for most in (11, 9, 3))
    x = block_width * data.draw(st.integers(0, (width - 1) // block_width))
    y = block_height * data.draw(st.integers(0, (height - 1) // block_height))
    columns, lines = range(x, width, block_width), range(y, height, block_height)
    spare_columns, spare_lines = data.draw(st.integers(0, 2)), data.draw(st.integers(0, 2))
    position = 4 * element_bytes * data.draw(st.integers(0, 2))
    region = {
        "bufferOffset": position,
        "bufferRowLength": (len(columns) + spare_columns) * block_width if spare_columns else 0,
        "bufferImageHeight": (len(lines) + spare_lines) * block_height if spare_lines else 0,
        "imageSubresource": {"aspectMask": aspect},
        "imageOffset": [x, y, 0],
    }
    image = {"format": name, "extent": [width, height], "arrayLayers": deep}
    if is_volume:
        image = {"format": name, "extent": [width, height, deep], "imageType": "3D"}

    # Walk through the buffer one element at a time, padding included.
    addresses = {}
    for z in range(deep):
        for line in [*lines, *[None] * spare_lines]:
            for column in [*columns, *[None] * spare_columns]:
                if line is not None and column is not None:
                    addresses[column, line, z] = position
                position += element_bytes
    end = max(addresses.values()) + element_bytes

    def copied(**members):
        return check({"image": image, "copyImageToBuffer": {**region, **members}})

    assert copied().fact("bufferSize") == end
    assert copied().fact("rowPitch") == (len(columns) + spare_columns) * element_bytes
    assert copied(buffer={"size": end}).valid
    assert numbers(copied(buffer={"size": end - 1}).broken) == {"00183"}
    for texel in product(range(x, width), range(y, height), [deep - 1 if is_volume else 0]):
        block = (texel[0] - texel[0] % block_width, texel[1] - texel[1] % block_height, texel[2])
        assert copied(texel=list(texel)).fact("address") == addresses[block]


def hideable(data):
    """The container and the key of each value, but for the names of images."""
    for key in data if isinstance(data, dict) else range(len(data)):
        value = data[key]
        if isinstance(value, dict) or (value and isinstance(value, list) and key in LISTS):
            yield from hideable(value)
        elif key not in ("image", "srcImage", "dstImage", *LISTS):
            yield data, key


LISTS = ("steps", "regions", "ranges", "colorAttachments")
VALID = [row["example"] for row in rows("commands") if row["valid"]]


@examples(400)
@given(st.data())
def test_hiding_members_of_valid_commands_raises_no_alarm(data):
    example = copy.deepcopy(VALID[data.draw(st.integers(0, len(VALID) - 1))])
    members = list(hideable(example))
    for index in data.draw(st.lists(st.integers(0, len(members) - 1), min_size=1, max_size=12)):
        container, key = members[index]
        container[key] = "unknown"
    assert check(example).broken == []


@pytest.mark.parametrize("later", ["levelCount", "baseArrayLayer", "layerCount"])
def test_an_undecided_layout_names_the_first_unknown_member_of_its_range(later):
    """The level decides it: level 0 is in `GENERAL`, and level 1 is not."""
    barrier = {"oldLayout": "GENERAL", "newLayout": "TRANSFER_SRC_OPTIMAL", "levelCount": 1}
    steps = [
        {"barrier": {"oldLayout": "UNDEFINED", "newLayout": "GENERAL", "levelCount": 1}},
        {"barrier": barrier | {"baseMipLevel": "unknown", later: "unknown"}},
    ]
    report = check({"image": {"mipLevels": 2, "arrayLayers": 2}, "steps": steps})
    (finding,) = (each for each in report.undecided if each.rule.endswith("01197"))
    assert "baseMipLevel" in finding.message
