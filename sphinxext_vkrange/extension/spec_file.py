"""The file that `vkrange_valid_usage` names. It is read only when it is needed."""

from contextlib import suppress
from os import PathLike
from pathlib import Path

from sphinx.environment import BuildEnvironment

from ..claims import rule_names
from ..errors import ExampleError
from ..readers import valid_usage
from ..readers.valid_usage import ValidUsage
from ..schema import values
from ..schema.files import until_changed
from ..words.wording import shorten, suggestion
from .settings import conf_folder


def _path(env: BuildEnvironment) -> Path:
    name = env.config.vkrange_valid_usage
    if not isinstance(name, str | PathLike):
        raise values.expected("the path of `validusage.json`", name)
    return conf_folder(env) / name


@until_changed  # It has megabytes, and each role asks for it.
def _loaded(path: Path) -> ValidUsage | str:
    """The statements or why there are none, so that a broken file too is parsed only once."""
    try:
        return valid_usage.load(path)
    except ExampleError as error:
        return error.message


def read(env: BuildEnvironment) -> ValidUsage | None:
    """None if the project names no file."""
    if not env.config.vkrange_valid_usage:
        return None
    if isinstance(loaded := _loaded(_path(env)), str):
        raise ExampleError(loaded)
    return loaded


def if_readable(env: BuildEnvironment) -> ValidUsage | None:
    with suppress(ExampleError):  # `audit` reports it, once.
        return read(env)
    return None


def may_lack(env: BuildEnvironment) -> set[str]:
    """The IDs that the project knows to be newer than some copies of the file."""
    names = values.words(env.config.vkrange_valid_usage_may_lack)
    return {rule_id for name in names for rule_id in rule_names.find_linkable(name)}


def stated(env: BuildEnvironment, candidates: list[str]) -> list[str]:
    """Of the IDs that a name can mean, those that the file has, or need not have."""
    if (spec := if_readable(env)) is None:
        return candidates
    if found := [it for it in candidates if it in spec.statements or not it.startswith("VUID-")]:
        return found
    with suppress(ExampleError):  # `audit` reports it, once.
        if excused := sorted(may_lack(env).intersection(candidates)):
            return excused
    page, number = candidates[0].split("-")[1], candidates[0].rpartition("-")[2]
    alike = [it for it in spec.statements if f"-{page}-" in it and it.endswith(f"-{number}")]
    hint = suggestion(candidates[0], alike[:1]) or (
        " If it is newer than that, list it in `vkrange_valid_usage_may_lack`."
    )
    raise ExampleError(
        f"`{shorten(candidates[0], 100)}` is not in `{_path(env).name}`, "
        f"which is of Vulkan {spec.version}.{hint}"
    )


def linkable(env: BuildEnvironment, name: str) -> str:
    """The ID that a role names. With the file, a whole VUID of any page is looked up there."""
    spec = if_readable(env)
    if spec and name in spec.statements and rule_names.is_whole_vuid(name):
        return name
    return stated(env, rule_names.find_linkable(name))[0]
