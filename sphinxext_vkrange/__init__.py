"""Doctest for Vulkan image examples. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import ExampleError
from .version import __version__ as __version__

if TYPE_CHECKING:
    from .claims.expect import Mismatch
    from .engine.findings import Finding
    from .extension.registration import setup
    from .report import Report, check, check_code

__all__ = ["ExampleError", "Finding", "Mismatch", "Report", "check", "check_code", "setup"]

# Loaded on first use: `check` must not import Sphinx, and `setup` need not load the rules.
_MODULE_OF = {
    "Finding": ".engine.findings",
    "Mismatch": ".claims.expect",
    "Report": ".report",
    "check": ".report",
    "check_code": ".report",
    "setup": ".extension.registration",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    value = getattr(import_module(_MODULE_OF[name], __name__), name)
    globals()[name] = value  # The next use does not come here.
    return value
