"""The body of a YAML example: its parts, its claim, and its cases or sweep."""

from collections.abc import Mapping

from ..errors import ExampleError
from ..readers.context import Context
from ..readers.drafts import Draft
from ..readers.parts import PARTS, merge
from ..schema import values
from ..schema.members import keyed
from ..schema.yaml_text import load
from . import expect
from .cases import check_cases
from .checked import Checked, check_case
from .sweep import check_sweep

_KEYS = (*PARTS, "expect", "cases", "sweep")


def check_body(example: object, context: Context) -> Checked:
    data = load(example) if isinstance(example, str) else example
    if data is None or data == {}:
        raise ExampleError("The example is empty. It needs at least an `image`.")
    if not isinstance(data, (dict, Mapping)):
        error = values.expected("a mapping with `image` and an operation", data)
        raise ExampleError(error.message, 1 if isinstance(example, str) else None)
    given = keyed(data, _KEYS)
    body = Draft()
    for key, (value, line) in given.items():
        if key in PARTS:
            merge(body, key, value, line, context)
    if "sweep" in given:
        if "cases" in given:
            raise ExampleError("Give `cases` or `sweep`, not both.", given["sweep"][1])
        return check_sweep(body, *given["sweep"], given.get("expect"), context)
    claim = expect.read(*given["expect"]) if "expect" in given else expect.VALID
    if "cases" in given:
        return check_cases(body, *given["cases"], claim, context)
    return Checked(body, [check_case(body, claim, context)])
