"""Inputs just past each limit, with words of the refusal, and code that runs away."""

from sphinxext_vkrange import check, check_code

_VIEW = "VkImageViewCreateInfo view; "


def _profile(folder):
    (path := folder / "large.json").write_bytes(b" " * (32 * 2**20 + 1))
    return check({"device": {"profile": str(path)}, "image": {}})


def _sweep(_folder):
    numbers = list(range(101))
    return check({"image": {}, "sweep": {"range.layerCount": numbers, "range.levelCount": numbers}})


LIMITS = {
    "body": (lambda _: check("image: {}\n#" + "x" * 256 * 1024), "256 KiB"),
    "nesting": (lambda _: check("image: " + "[" * 100_000), "limit of 16"),
    "cases": (lambda _: check("image: {}\ncases: [" + "{}," * 10_001 + "]"), "limit of 10,000"),
    "steps": (lambda _: check({"image": {}, "steps": [{"clear": {}}] * 10_001}), "limit of 10,000"),
    "cells": (_sweep, "limit of 10,000"),
    "code": (lambda _: check_code(_VIEW + " " * 2**20), "1 MiB"),
    "code nesting": (lambda _: check_code(_VIEW + "{" * 500_000), "limit of 64"),
    "profile": (_profile, "32 MiB"),
    "integer": (lambda _: check("image: {arrayLayers: " + "9" * 100_000 + "}"), "32 unsigned bits"),
}


_CLEAR_NEXT_LAYER = """uint32_t layer = 0;
void next() {
    VkImageSubresourceRange range = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, layer++, 1};
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
}
"""
_DOUBLING = "".join(f"void f{n + 1}() {{ f{n}(); f{n}(); }}\n" for n in range(40))

#: Given the time and the memory, each would clear a layer that the image lacks, after a billion.
RUNAWAYS = {
    "endless while": "int main() { while (true) next(); }",
    "endless for": "int main() { for (;;) next(); }",
    "endless do": "int main() { do next(); while (1); }",
    "endless goto": "int main() { again: next(); goto again; }",
    "long loop": "int main() { for (uint32_t i = 0; i < 4000000000u; i++) next(); }",
    "nested loops": "int main() { " + "for (int i = 0; i < 10; i++) " * 12 + "next(); }",
    "growing vector": "int main() { std::vector<int> a; for (;;) { a.push_back(1); next(); } }",
    "doubling vector": "int main() { std::vector<int> a(1); for (;;) "
    "{ a.resize(2 * a.size()); next(); } }",
    "recursion": "void f() { next(); f(); }\nint main() { f(); }",
    "mutual recursion": "void g();\nvoid f() { next(); g(); }\nvoid g() { f(); }\n"
    "int main() { f(); }",
    "recursive lambda": "int main() { auto f = [](auto &f) -> void { next(); f(f); }; f(f); }",
    "recursive constructor": "struct A { A() { next(); new A(); } };\nint main() { A a; }",
    "doubling recursion": "void f(int n) { next(); if (n) { f(n - 1); f(n - 1); } }\n"
    "int main() { f(40); }",
    "doubling calls": "void f0() { next(); }\n" + _DOUBLING + "int main() { f40(); }",
}


def run_away(name):
    """The IDs of the rules with each status, and the notes."""
    image = {"extent": "4x4", "arrayLayers": 10**9, "usage": "TRANSFER_DST"}
    reports = check_code(_CLEAR_NEXT_LAYER + RUNAWAYS[name], image=image)
    return {
        status: [finding.rule for report in reports for finding in getattr(report, status)]
        for status in ("holding", "broken", "undecided")
    } | {"notes": [note for report in reports for note in report.notes]}
