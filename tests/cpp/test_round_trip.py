"""The recorded cases, printed as C and as vulkan.hpp, give the findings of their YAML."""

import copy
from itertools import cycle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import rows
from support.properties import examples
from support.spelling import Spelling

from sphinxext_vkrange import check, check_code

FORMS = ("initialiser", "member by member")
TYPES = {
    "view": "ImageViewCreateInfo",
    "barrier": "ImageMemoryBarrier",
    "barrier2": "ImageMemoryBarrier2",
}


class Printer(Spelling):
    def __init__(self, is_hpp, forms):
        super().__init__(is_hpp)
        self.forms, self.lines = forms, []

    def declare(self, kind, members):
        """Print a structure in the next form, and return its name."""
        name, written = f"s{len(self.lines)}", ("vk::" if self.is_hpp else "Vk") + kind
        values = {key: self.value(key, value) for key, value in members.items()}
        if next(self.forms) == "initialiser":
            self.lines.append(f"{written} {name} = {self.value('', members)};")
        elif self.is_hpp:
            setters = (f".set{key[0].upper()}{key[1:]}({value})" for key, value in values.items())
            self.lines.append(f"auto {name} = {written}(){''.join(setters)};")
        else:
            self.lines += [
                f"{written} {name} = {{0}};",
                *(f"{name}.{k} = {v};" for k, v in values.items()),
            ]
        return name

    def chain(self, members, kind, link):
        members["pNext"] = "&" + self.declare(kind, {**link, "pNext": members.get("pNext", "NULL")})

    def image(self, members):
        if (formats := members.pop("viewFormats", None)) is not None:
            element = "vk::Format" if self.is_hpp else "VkFormat"
            self.lines.append(f"const {element} formats[] = {self.value('viewFormats', formats)};")
            link = {"viewFormatCount": len(formats), "pViewFormats": "formats"}
            self.chain(members, "ImageFormatListCreateInfo", link)
        if "stencilUsage" in members:
            self.chain(
                members,
                "ImageStencilUsageCreateInfo",
                {"stencilUsage": members.pop("stencilUsage")},
            )
        name = self.declare("ImageCreateInfo", members)
        hpp, c = (
            f"auto image = device.createImage({name});",
            f"vkCreateImage(d, &{name}, 0, &image);",
        )
        self.lines.append(hpp if self.is_hpp else c)

    def clear(self, kind, members):
        element = "vk::ImageSubresourceRange" if self.is_hpp else "VkImageSubresourceRange"
        ranges = ", ".join(self.value("", each) for each in members["ranges"])
        start = f"image, {self.value('imageLayout', members['imageLayout'])}, value"
        if self.is_hpp:
            self.lines.append(
                f"std::vector<{element}> all = {{{ranges}}}; c.{kind}Image({start}, all);"
            )
        else:
            call = f"vkCmdC{kind[1:]}Image(c, {start}, sizeof all / sizeof all[0], all);"
            self.lines.append(f"{element} all[] = {{{ranges}}}; {call}")

    def operation(self, kind, members):
        if kind == "layout":
            name = self.declare("ImageSubresource", members["subresource"])
            hpp = f"device.getImageSubresourceLayout(image, {name});"
            self.lines.append(
                hpp if self.is_hpp else f"vkGetImageSubresourceLayout(d, image, &{name}, &l);"
            )
        elif kind in TYPES:
            if "usage" in members:
                self.chain(members, "ImageViewUsageCreateInfo", {"usage": members.pop("usage")})
            if members.pop("ycbcrConversion", False):
                self.chain(members, "SamplerYcbcrConversionInfo", {"conversion": "conversion"})
            self.declare(TYPES[kind], {**members, "image": "image"})
        else:
            self.clear(kind, members)


RECORDED = [row["example"] for row in rows("layer") + rows("field-reports")]


def assert_same_findings(example, printer):
    example = copy.deepcopy(example)
    example.get("view", {}).pop("usedAs", None)
    for kind in example.keys() & {"clearColor", "clearDepthStencil"}:
        example[kind].setdefault("imageLayout", "GENERAL")
    printer.image(dict(example["image"]))
    for kind in example.keys() - {"image", "device"}:
        printer.operation(kind, dict(example[kind]))
    code = "\n".join(printer.lines)
    report, expected = check_code(code, device=example.get("device"))[-1], check(example)
    assert report.broken == expected.broken, code
    assert report.undecided == expected.undecided, code


@pytest.mark.slow
@pytest.mark.parametrize("is_hpp", [False, True], ids=["C", "vulkan.hpp"])
def test_every_recorded_case_as_code(is_hpp):
    forms = cycle(FORMS)
    for example in RECORDED:
        assert_same_findings(example, Printer(is_hpp, forms))


@examples(100)
@given(st.sampled_from(RECORDED), st.booleans(), st.lists(st.sampled_from(FORMS), min_size=1))
def test_any_mix_of_forms(example, is_hpp, forms):
    assert_same_findings(example, Printer(is_hpp, cycle(forms)))
