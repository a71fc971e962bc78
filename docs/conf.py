import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

project = "sphinxext-vkrange"
author = "The sphinxext-vkrange authors"
copyright = author

extensions = ["myst_parser", "sphinxext_vkrange", "rule_reference"]
exclude_patterns = ["_build"]
myst_heading_anchors = 2

vkrange_devices = {"lavapipe": {"profile": "../examples/profiles/lavapipe.json", "complete": False}}
vkrange_require_coverage = ["*"]
vkrange_require_new_rules = True
