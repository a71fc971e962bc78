"""Doctest for Vulkan image examples. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import ExampleError

if TYPE_CHECKING:
    from .claims.expect import Mismatch
    from .engine.run import Finding
    from .extension.registration import setup
    from .report import Report, check, check_code

__version__ = "0.1.0"
__all__ = ["ExampleError", "Finding", "Mismatch", "Report", "check", "check_code", "setup"]

# Loaded on first use: `check` must not import Sphinx, and `setup` need not load the rules.
_HOMES = {
    "Finding": ".engine.run",
    "Mismatch": ".claims.expect",
    "Report": ".report",
    "check": ".report",
    "check_code": ".report",
    "setup": ".extension.registration",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_HOMES[name], __name__), name)
    return value
