from pathlib import Path

project = "Vulkan ranges by example"
author = "The sphinxext-vkrange authors"
copyright = author
version = "1"

extensions = ["myst_parser", "sphinxext_vkrange"]
exclude_patterns = ["_build"]
default_role = "literal"
numfig = True

vkrange_images = {
    "texture": {"extent": "256x256", "mipLevels": 5, "arrayLayers": 8},
    "depth": {"format": "D24_UNORM_S8_UINT", "extent": "1280x720"},
    "volume": {"imageType": "3D", "extent": "32x32x8", "mipLevels": 4},
    "video": {"format": "G8_B8R8_2PLANE_420_UNORM", "extent": "1280x720"},
    "resident": {"extent": "512x512", "flags": "SPARSE_BINDING | SPARSE_RESIDENCY"},
}
vkrange_devices = {
    "1.0": {"apiVersion": "1.0"},
    "any 1.0": {"minimum": True, "apiVersion": "1.0"},
    "any 1.4": {"minimum": True, "apiVersion": "1.4"},
    # This copy of the export is trimmed, so it says nothing of the formats that it lacks.
    "lavapipe": {"profile": "profiles/lavapipe.json", "complete": False},
    "portability": {
        "apiVersion": "1.2",
        "extensions": ["VK_KHR_portability_subset"],
        "features": {"imageViewFormatSwizzle": False, "imageView2DOn3DImage": False},
    },
}
vkrange_require_coverage = ["VKRANGE-*", "VUID-vkGetImageSubresourceLayout-*"]

# Quote the spec, where Debian's libvulkan-dev has put a copy of it.
if (_statements := Path("/usr/share/vulkan/registry/validusage.json")).is_file():
    vkrange_valid_usage = _statements
# Debian 12's copy is of Vulkan 1.3.239, which is older than these.
vkrange_valid_usage_may_lack = ["08717", "08886", "09433", "09594", "12397"]

# The text has minus signs, which pdflatex does not know. XeLaTeX, for Chinese, needs no help.
_minus = r"\DeclareUnicodeCharacter{2212}{\ensuremath{-}}"
latex_elements = {"preamble": rf"\ifdefined\DeclareUnicodeCharacter{_minus}\fi"}
