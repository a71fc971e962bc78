"""The flag `--device`."""

import json
import re

from ..errors import ExampleError
from ..readers import devices
from ..readers.context import Context, device_of
from ..readers.drafts import Draft

_MAPPING = re.compile(r"\s*(\{|\w+:\s)")


def as_yaml(written: str) -> str:
    """A path stands for the device that has it as its `profile`."""
    is_path = not _MAPPING.match(written) and any(mark in written for mark in "./\\")
    return json.dumps({"profile": written}, ensure_ascii=False) if is_path else written


def require_readable(context: Context) -> None:
    try:
        devices.build(device_of(Draft(), context))
    except ExampleError as error:
        raise ExampleError(f"--device: {error.message}") from None
