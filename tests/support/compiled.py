"""Random small programs, with the values that g++ gives them and the values that we state."""

import random
import re
from pathlib import Path

from sphinxext_vkrange import ExampleError, check_code

from . import program, run

HEADERS = (
    *("algorithm", "array", "bit", "cmath", "cstdio", "cstdlib", "cstring", "deque", "functional"),
    *(
        "limits",
        "list",
        "map",
        "memory",
        "numeric",
        "optional",
        "span",
        "string",
        "tuple",
        "utility",
    ),
    *("vector", "vulkan/vulkan_core.h"),
)
LINES = (Path(__file__).parents[1] / "data" / "fragments.txt").read_text().splitlines()
FRAGMENTS = [line for line in LINES if line and not line.startswith("//")]
INTEGERS = ("uint8_t", "int16_t", "uint16_t", "int", "uint32_t", "int64_t", "size_t")
#: Each leaves `v` with three elements at least.
CHANGES = (
    "v.push_back($e);",
    "v.push_back(5); v.pop_back(); v.resize(v.size() + 1);",
    "v.resize($k + 2, $k);",
    "v.insert(v.begin() + $i, $e);",
    "v.insert(v.end(), {7, 8}); v.erase(v.begin() + $i);",
    "v.assign($k + 2, $e);",
    "v[$e % 3] = $k;",
    "std::sort(v.begin(), v.end());",
    "std::reverse(v.begin(), v.end());",
    "std::iota(v.begin() + $i, v.end(), $k);",
    "std::fill(v.begin(), v.end() - $i, $e);",
    "std::copy(v.begin() + 1, v.end(), v.begin());",
    "v[0] = std::accumulate(v.begin(), v.end(), 0u);",
    "v[1] = std::find(v.begin(), v.end(), $k) - v.begin();",
    "v[2] = *std::max_element(v.begin(), v.end()) + std::count(v.begin(), v.end(), $i);",
    "v[0] = std::any_of(v.begin(), v.end(), [](uint32_t n) { return n > $k; });",
    "std::for_each(v.begin(), v.end(), [](uint32_t& n) { n += $k; });",
    "std::transform(v.begin(), v.end(), v.begin(), [](uint32_t n) { return n * $k; });",
)
EXPRESSIONS = (
    *("a", "b", "g", "$ku", "$ku", "$k00u", "0xFFFFFFF$k"),
    *("(a + $k)", "(b - $ku)", "($e * $e)", "($e >> $k)", "($e ^ $e)", "(uint32_t)($t)$e"),
)
#: The reader does not see `coin`.
CONDITIONS = ("coin($k)", "coin($k)", "($k > 3)", "($e < $e)", "($e % 2 == 0)")


class Program:
    def __init__(self, seed):
        self.seed, self.random, self.definitions = seed, random.Random(seed), []
        self.pieces = 0
        # The first step takes the pieces in turn, so that a short run tries them all.
        self.steps = [self._piece(FRAGMENTS[seed % len(FRAGMENTS)]), self._piece(), self._piece()]

    def _piece(self, fragment=""):
        self.pieces += 1
        text = (fragment or self.random.choice(FRAGMENTS)).replace(
            "_N", f"_{self.seed}_{self.pieces}"
        )
        x, y = self.random.sample("abg", 2)
        text = self._filled(text.replace("$x", x).replace("$y", y).replace("\\n", "\n"))
        definitions, _, statements = text.rpartition("@")
        self.definitions.append(definitions)
        return f"{{ {statements} }}"

    def _filled(self, text):
        options = {"e": EXPRESSIONS, "c": CONDITIONS, "t": INTEGERS, "f": ("float", "double")}
        options |= {"v": CHANGES, "k": "123456", "i": "012"}

        def fill(match):
            is_piece = match[1] == "s"
            return (
                self._piece() if is_piece else self._filled(self.random.choice(options[match[1]]))
            )

        return re.sub(r"\$(\w)", fill, text)

    def text(self, show):
        """After each step the variables are shown. After every other step they start anew."""
        lines = ["uint32_t g = 1;", *filter(None, self.definitions)]
        lines += ["int main() {", "uint32_t a = 3, b = 5;"]
        for index, step in enumerate(self.steps):
            lines += [step, *(show(f"{name}{index}", f"{name} % 99991 + 1") for name in "abg")]
            lines += ["a = 9; b = 4; g = 2;"] if (self.seed + index) % 2 else []
        return "\n".join([*lines, "return 0;", "}", ""])

    def stated(self):
        """For each step, the three values. None stands for one that is unknown."""
        reports = {report.label: report for report in check_code(self.text(as_range))}
        labels = [f"{name}{index}" for index in range(len(self.steps)) for name in "abg"]
        return [_layer_count(reports.get(label)) for label in labels]


def as_range(label, value):
    return f"VkImageSubresourceRange {label} = {{1, 0, 1, 0, {value}}};"


def as_printed(_label, value):
    return f'printf("%u ", {value});'


def _layer_count(report):
    try:
        return report and report.fact("layerCount")
    except ExampleError:
        return None


def compiled(programs, folder):
    """The values of each program, from one run of the compiler."""
    source = [f"#include <{header}>" for header in HEADERS]
    source.append("bool coin(int n) { return n % 2; }")
    source += [f"namespace p{each.seed} {{\n{each.text(as_printed)}}}" for each in programs]
    source += ["int main() {", *(f'p{each.seed}::main(); puts("");' for each in programs), "}"]
    (folder / "batch.cpp").write_text("\n".join(source))
    options = ("-std=c++20", "-O0", "-w", "-ffp-contract=off")
    built = run(program("g++"), *options, folder / "batch.cpp", "-o", folder / "batch")
    assert built.returncode == 0, built.stderr
    lines = run(folder / "batch").stdout.splitlines()
    return [list(map(int, line.split())) for line in lines]
