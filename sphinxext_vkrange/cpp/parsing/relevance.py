"""Which functions can reach an image, going by their words and those of all that they may call."""

import re
from collections import defaultdict
from itertools import islice
from typing import NamedTuple

from tree_sitter import Node

from .definitions import Definitions, Function

#: Names of what we check. Code that can reach none of them has nothing to report.
_CHECKED = re.compile(
    r"^(Vk)?(Image(View)?CreateInfo|(Image)?MemoryBarrier|ImageSubresource|(Buffer)?ImageCopy|"
    r"ImageBlit|DescriptorImageInfo|RenderPassCreateInfo|SubmitInfo)|"
    r"TYPE_IMAGE_|ubresourceRange$|[iI]mageType$|"
    r"^(vkCmd|vk|vma)?([cC]reate(Image(View)?|RenderPass)|[gG]et(Image)?SubresourceLayout|"
    r"[pP]ipelineBarrier|[wW]aitEvents|[bB]eginRendering|"
    r"([cC]lear(Color|DepthStencil)|[cC]opy(BufferTo)?|[bB]lit|[rR]esolve)Image(ToBuffer)?)"
    r"2?(KHR)?(Unique)?$"
)
#: Pieces of names that are about images. A macro may put a name of ours together from them.
_ABOUT_IMAGES = re.compile(
    r"Image(Create|View|Memory|Subres|Layout|Copy|Blit)|(VK|TYPE)_IMAGE_|[sS]ubresource|"
    r"[iI]mageType|MemoryBarrier|RenderPassCreateInfo|"
    r"([cC]lear(Color|DepthStencil)|[cC]opy(BufferTo)?|[bB]lit|[rR]esolve)Image|eginRendering"
)
#: Names of what may change a layout or a descriptor, or make a value that an image gets.
_BEARING = re.compile(
    r"^vk(Cmd|Queue(Submit|Present)|BeginCommand|AcquireNext|GetSwapchain|UpdateDescriptorSets)|"
    r"(Buffer|Swapchain|RenderPass|Framebuffer)Create|(CommandBuffer|DescriptorSet)Allocate|"
    r"(Fence|Semaphore)Create|[wW]ait(Idle|ForFences|Semaphores)|FenceStatus|SetLayoutBinding|"
    r"WriteDescriptorSet|SubmitInfo|SwapchainBuilder|"
    r"VK_IMAGE_|^Image(Layout|Usage|Aspect)|SAMPLE_COUNT|SampleCount|"
    r"^(Vk)?(Format|Extent[23]D)$|^(CommandBuffer|submit2?|presentKHR)$"
)
_PRESENTS = re.compile(r"QueuePresentKHR$|^presentKHR$")
_RENDERS = re.compile(r"^(vkCmdB|b)eginRender(Pass|ing)")
_MAKES_A_SWAPCHAIN = re.compile(r"SwapchainCreateInfoKHR$|^SwapchainBuilder$")
#: In bytes. A smaller one is followed whole.
_LARGE_PROGRAM = 20_000
_WORD = re.compile(r"[A-Za-z_]\w*")
#: A name that is used as a whole, and not only to get at one of its data members.
_WHOLE = re.compile(r"\b[A-Za-z_]\w*\b(?!\s*(?:\.|->)\s*\w+\b(?!\s*[(<]))")
_STATIC_VARIABLE = re.compile(r"\bstatic\s+(?!const)")


def names_what_is_checked(text: str) -> bool:
    return any(map(_CHECKED.search, set(_WORD.findall(text))))


def is_worth_parsing(text: str) -> bool:
    return _ABOUT_IMAGES.search(text) is not None or names_what_is_checked(text)


class Names(NamedTuple):
    """What some code names, with all that it may call."""

    #: The size of that code in bytes.
    size: int
    named: set[str]
    used_whole: set[str]
    may_report: bool
    #: It may record a command, or make something that an image needs.
    bears_on_images: bool
    #: It has a static local that may change.
    has_statics: bool


class _Summary(NamedTuple):
    """Of one piece of code, without what it calls."""

    size: int
    used_whole: frozenset[str]
    has_statics: bool


def _summary_of(text: str) -> _Summary:
    return _Summary(len(text), frozenset(_WHOLE.findall(text)), bool(_STATIC_VARIABLE.search(text)))


class _Reach:
    """The words that match a pattern, and the names of the functions that lead to one."""

    def __init__(self, pattern: re.Pattern[str], users: dict[str, list[Function]]) -> None:
        self._pattern, self._users = pattern, users
        self.words: set[str] = set()

    def add(self, function: Function, words: set[str], new_words: set[str]) -> None:
        self.words.update(filter(self._pattern.search, new_words))
        pending = [] if words.isdisjoint(self.words) else [function]
        while pending:
            if (name := _name_in_calls(pending.pop())) not in self.words:
                self.words.add(name)
                pending += self._users.get(name, ())

    def has_any(self, words: set[str]) -> bool:
        outside_functions = (word for word in words if word not in self._users)
        return not words.isdisjoint(self.words) or any(map(self._pattern.search, outside_functions))


class Relevance:
    def __init__(self, definitions: Definitions) -> None:
        self._definitions, self._source = definitions, definitions.source
        self._words: dict[Function, set[str]] = {}
        self._by_name: dict[str, list[Function]] = defaultdict(list)
        self._users: dict[str, list[Function]] = {}
        self._checked = _Reach(_CHECKED, self._users)
        self._bearing = _Reach(_BEARING, self._users)
        self._presenting = _Reach(_PRESENTS, self._users)
        self._rendering = _Reach(_RENDERS, self._users)
        self._resizing = _Reach(_MAKES_A_SWAPCHAIN, self._users)
        self._names: dict[Node, Names | None] = {}
        self._summaries: dict[Node, _Summary] = {}

    @property
    def _is_large(self) -> bool:
        return self._source.size > _LARGE_PROGRAM

    def _take_in_new_functions(self) -> None:
        bodies = self._definitions.bodies
        if len(bodies) == len(self._words):
            return
        self._names.clear()
        for function in islice(bodies.values(), len(self._words), None):
            words = set(_WORD.findall(self._source.whole_text(function.node)))
            new_words = {word for word in words if word not in self._users}
            self._words[function] = words
            self._by_name[_name_in_calls(function)].append(function)
            for word in words:
                self._users.setdefault(word, []).append(function)
            for reach in (
                self._checked,
                self._bearing,
                self._presenting,
                self._rendering,
                self._resizing,
            ):
                reach.add(function, words, new_words)

    def _leads_to(self, reach: _Reach, words: set[str]) -> bool:
        self._take_in_new_functions()
        return reach.has_any(words)

    def presents(self, words: set[str]) -> bool:
        return self._leads_to(self._presenting, words)

    def renders(self, words: set[str]) -> bool:
        return self._leads_to(self._rendering, words)

    def resizes(self, words: set[str]) -> bool:
        return self._leads_to(self._resizing, words)

    def may_report(self, function: Function) -> bool:
        """Whether reading a function by itself could find something to check."""
        self._take_in_new_functions()
        return not self._is_large or not self._words[function].isdisjoint(self._checked.words)

    def touches_images(self, node: Node) -> bool:
        """Whether a statement can lead to something that we check."""
        self._take_in_new_functions()
        return not self._checked.words.isdisjoint(_WORD.findall(self._source.whole_text(node)))

    def only_calls(self, function: Function) -> bool:
        """Whether all that it can report is in other functions."""
        self._take_in_new_functions()
        return self._is_large and not any(map(_CHECKED.search, self._words[function]))

    def only_leads_to_images(self, words: set[str]) -> bool:
        """Whether some code calls what bears on images, and has nothing to check itself."""
        self._take_in_new_functions()
        is_own = any(map(_CHECKED.search, words))
        return self._is_large and not is_own and not words.isdisjoint(self._checked.words)

    def is_called(self, function: Function) -> bool:
        self._take_in_new_functions()
        return any(user.name != function.name for user in self._users.get(function.name, ()))

    def _callees(self, words: set[str]) -> list[Function]:
        pending, seen, found = list(words), set(words), []
        while pending:
            for callee in self._by_name.get(pending.pop(), ()):
                found.append(callee)
                pending += self._words[callee] - seen
                seen |= self._words[callee]
        return found

    def words_reached(self, words: set[str]) -> tuple[set[str], int]:
        """With the words of all the functions that they may call, and how many those are."""
        self._take_in_new_functions()
        callees = self._callees(words)
        return words.union(*(self._words[each] for each in callees)), len(callees)

    def names(self, node: Node) -> Names | None:
        """Of a function or a loop. None if it has to be followed."""
        if not self._is_large:
            return None
        self._take_in_new_functions()
        if node not in self._names:
            self._names[node] = self._names_of(node)
        return self._names[node]

    def _names_of(self, node: Node) -> Names | None:
        text = self._source.whole_text(node)
        words = set(_WORD.findall(text))
        if not words <= self._users.keys():  # It is in no function that we have listed.
            return None
        callees = [each for each in self._callees(words) if each.node != node]
        summaries = [self._summary(each.body) for each in callees if each.body]
        summaries.append(_summary_of(text[text.find("{") :]))
        return Names(
            sum(each.size for each in summaries),
            words.union(*(self._words[each] for each in callees)),
            set(_WHOLE.findall(text)).union(*(each.used_whole for each in summaries)),
            may_report=not words.isdisjoint(self._checked.words),
            bears_on_images=not words.isdisjoint(self._bearing.words),
            has_statics=any(each.has_statics for each in summaries),
        )

    def _summary(self, body: Node) -> _Summary:
        if body not in self._summaries:
            self._summaries[body] = _summary_of(self._source.whole_text(body))
        return self._summaries[body]


def _name_in_calls(function: Function) -> str:
    """A destructor or an operator may run wherever its class is named."""
    is_implicit = function.name.startswith(("~", "operator"))
    return function.prefix.removesuffix("::").rpartition("::")[2] if is_implicit else function.name
