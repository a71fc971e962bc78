"""What a quick look at a file tells, without parsing it."""

import re
from pathlib import Path
from typing import NamedTuple

from ...errors import ExampleError
from ...schema.files import CODE_LIMIT, read_text

_COMMENT_OR_STRING = re.compile(
    r"""//(?:\\\n|[^\n])*|/\*.*?(?:\*/|\Z)|R"(\w{0,16})\(.*?(?:\)\1"|\Z)"""
    r"""|(?P<kept>"(?:\\.|[^"\\\n])*"?|'\\?"')""",
    re.DOTALL,
)
_INCLUDE = re.compile(r'^[ \t]*#[ \t]*(?:include|import)[ \t]*["<]([^">\n\0]{1,255})([">])', re.M)
_GUARD = re.compile(r"#[ \t]*(pragma[ \t]+once|if)")
_VULKAN = re.compile(r"\b(?:[Vv]k[A-Z]|VK_[A-Z]|vk::|namespace vk\b|[Vv]ma[A-Z])")
#: A macro such as `EXAMPLE_MAIN()` counts too.
_MAIN = re.compile(
    r"\b(?:int|void|auto|WINAPI|APIENTRY|CALLBACK)\s+(?:main|w?WinMain|android_main)\s*\("
    r"[^;{}]{0,400}\{|^[A-Z_]{0,40}_MAIN\(",
    re.M,
)
#: Vulkan's own headers, and those that wrap it. We model what they declare, or leave it unseen.
_API_NAME = re.compile(
    r"(^|/)(vulkan/vulkan\.h|vulkan(_raii)?\.hpp|vulkan_core\.h|vk_platform\.h|volk\.h|glad/.*|"
    r"vk_enum_string_helper\.h|vk_mem_alloc\w*\.h(pp)?|VkBootstrap\w*\.h)$"
)
_API_TEXT = re.compile(
    r"Khronos Vulkan XML API Registry|VK_DEFINE_HANDLE\(VkInstance\)|\*PFN_vkCreateImage\)|"
    r"#define (VULKAN_H_ 1|vkCreateImage )"
)
#: A project may have files of these names, but `<...>` does not mean them.
_STANDARD = re.compile(
    r"\w+|(sys/\w+|std\w+|assert|ctype|errno|float|inttypes|limits|math|memory|signal|string|time|"
    r"unistd|windows)\.h"
)


class Include(NamedTuple):
    name: str
    line: int
    is_standard: bool


class Outline(NamedTuple):
    text: str
    #: Without its comments.
    size: int
    includes: list[Include]
    mentions_vulkan: bool
    has_main: bool
    has_guard: bool
    declares_vulkan: bool


def _without_comments(text: str) -> str:
    return _COMMENT_OR_STRING.sub(lambda it: it["kept"] or " " + "\n" * it[0].count("\n"), text)


def outline_of(text: str) -> Outline:
    code = _without_comments(text.removeprefix("\ufeff"))
    includes, line, position = [], 1, 0
    for match in _INCLUDE.finditer(code):
        line, position = line + code.count("\n", position, match.start()), match.start()
        name = match[1].replace("\\", "/")
        if not _API_NAME.search(name):
            includes.append(
                Include(name, line, match[2] == ">" and bool(_STANDARD.fullmatch(name)))
            )
    return Outline(
        text,
        len(code),
        includes,
        mentions_vulkan=bool(_VULKAN.search(code)),
        has_main=bool(_MAIN.search(code)),
        has_guard=bool(_GUARD.search(code)),
        declares_vulkan=bool(_API_TEXT.search(text)),
    )


def read_outline(path: Path) -> Outline:
    if not path.is_file():  # Reading a pipe or a device may never end.
        raise ExampleError("It is not a regular file.")
    return outline_of(read_text(path, CODE_LIMIT))
