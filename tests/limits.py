"""Inputs that are just past each limit, with words that the refusal has to contain."""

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
