"""The generated tables: enumerations and their spellings, features and extensions."""

import json
import re
from functools import cached_property
from pathlib import Path
from typing import Any

TABLES: dict[str, Any] = json.loads(Path(__file__).with_name("registry.json").read_bytes())

SPEC_VERSION: str = TABLES["version"]
API_VERSIONS = ("1.0", *TABLES["versions"])
EXTENSIONS = frozenset[str](TABLES["extensions"])
#: Each property and limit with its C type.
PROPERTIES: dict[str, str] = TABLES["properties"]
#: Each feature with the versions and extensions that bring it.
FEATURES: dict[str, list[str]] = TABLES["features"]
#: Each structure that can extend an image, view or barrier, with its extensions.
CHAINED: dict[str, list[str]] = TABLES["chained"]

_VENDORS = "|".join(sorted({name.split("_")[1] for name in EXTENSIONS}))
_SUFFIX = re.compile(rf"(_BIT)?(_({_VENDORS}))?$")


class Enumeration:
    """A Vulkan enum or set of flag bits. Its values go by short names, such as ``CUBE_ARRAY``."""

    def __init__(self, name: str, noun: str) -> None:
        self.name = name
        self.noun = noun
        self.prefix: str = TABLES["prefixes"][name]
        self._entries: dict[str, tuple[int, list[str], list[str]]] = TABLES[name]
        self.values = {short: entry[0] for short, entry in self._entries.items()}
        self.by_value = {value: short for short, value in self.values.items()}
        #: The values of Vulkan 1.0.
        self.always_there = frozenset(n for n in self.values if self.providers(n)[0] == "1.0")

    def providers(self, short: str) -> list[str]:
        """The versions and extensions of which one makes this value available."""
        return self._entries[short][2] if short in self._entries else []

    @cached_property
    def constants(self) -> dict[str, str]:
        """Every C constant, aliases included, with its short name."""
        return {
            self.prefix + name: short for short, entry in self._entries.items() for name in entry[1]
        }

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {self.bare(constant): short for constant, short in self.constants.items()}

    def bare(self, text: str) -> str:
        """A spelling without its case, its prefix, ``_BIT`` and its vendor."""
        name = text.upper().removeprefix(self.prefix)
        # Some kinds have two prefixes, one of them with a 2.
        return _SUFFIX.sub("", name.removeprefix(self.prefix.removesuffix("2_")))

    def find(self, text: str) -> str | None:
        """The short name for any accepted spelling."""
        return text if text in self.values else self._spellings.get(self.bare(text))

    def bits(self, mask: int) -> frozenset[str]:
        """The names in a bitmask. A bit that Vulkan does not define keeps its number."""
        bits = (1 << n for n in range(mask.bit_length()) if mask >> n & 1)
        return frozenset(self.by_value.get(bit, hex(bit)) for bit in bits)


ACCESSES = Enumeration("VkAccessFlagBits2", "access")
ASPECTS = Enumeration("VkImageAspectFlagBits", "aspect")
BUFFER_USAGES = Enumeration("VkBufferUsageFlagBits", "buffer usage")
CREATE_FLAGS = Enumeration("VkImageCreateFlagBits", "image flag")
DEPENDENCY_FLAGS = Enumeration("VkDependencyFlagBits", "dependency flag")
DESCRIPTOR_TYPES = Enumeration("VkDescriptorType", "descriptor type")
FILTERS = Enumeration("VkFilter", "filter")
FORMAT_FEATURES = Enumeration("VkFormatFeatureFlagBits2", "format feature")
FORMAT_NAMES = Enumeration("VkFormat", "format")
IMAGE_TYPES = Enumeration("VkImageType", "image type")
LAYOUTS = Enumeration("VkImageLayout", "image layout")
LOAD_OPS = Enumeration("VkAttachmentLoadOp", "load operation")
RESOLVE_MODES = Enumeration("VkResolveModeFlagBits", "resolve mode")
SAMPLE_COUNTS = Enumeration("VkSampleCountFlagBits", "sample count")
SHADER_STAGES = Enumeration("VkShaderStageFlagBits", "shader stage")
SHARING_MODES = Enumeration("VkSharingMode", "sharing mode")
SPARSE_FLAGS = Enumeration("VkSparseImageFormatFlagBits", "sparse flag")
STAGES = Enumeration("VkPipelineStageFlagBits2", "pipeline stage")
STORE_OPS = Enumeration("VkAttachmentStoreOp", "store operation")
SWIZZLES = Enumeration("VkComponentSwizzle", "swizzle")
TILINGS = Enumeration("VkImageTiling", "tiling")
USAGES = Enumeration("VkImageUsageFlagBits", "usage")
VIEW_FLAGS = Enumeration("VkImageViewCreateFlagBits", "view flag")
VIEW_TYPES = Enumeration("VkImageViewType", "view type")
