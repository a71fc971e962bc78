"""The settings in ``conf.py``, as pages use them."""

import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from sphinx.environment import BuildEnvironment

from ..cpp.project.flags import Flags, read_defines, read_include_path
from ..errors import ExampleError
from ..readers.context import Context
from ..schema import values
from .defaults import DEFAULT_SHOW

_PARTS = ("source", "verdict", "table", "all-rules", "diagrams", "none")


def parts_to_show(value: object) -> frozenset[str]:
    value = value.strip("[]") if isinstance(value, str) else value  # A list among MyST's options.
    parts = frozenset(map(values.choice("part to show", *_PARTS), values.words(value)))
    if "none" in parts and len(parts) > 1:
        raise ExampleError("`none` does not go with other parts to show.")
    return parts - {"none"}


def default_parts(env: BuildEnvironment) -> frozenset[str]:
    with suppress(ExampleError):  # `audit` reports it, once.
        return parts_to_show(env.config.vkrange_show)
    return parts_to_show(DEFAULT_SHOW)


def spec_url(env: BuildEnvironment) -> str:
    return str(env.config.vkrange_spec_url or "")


def conf_folder(env: BuildEnvironment) -> Path:
    return Path(vars(env)["vkrange_confdir"])


def candidates_for(env: BuildEnvironment, folder: Path, name: str) -> list[Path]:
    """As elsewhere in Sphinx, a name is relative to `folder`, or with `/` to the source folder."""
    in_source, in_folder = Path(env.srcdir, name.lstrip("/")), folder / name
    return [in_source, in_folder] if name.startswith("/") else [in_folder, in_source]


def find_file(env: BuildEnvironment, folder: Path, name: str) -> Path:
    candidates = candidates_for(env, folder, name)
    with suppress(OSError, ValueError):
        return next((path for path in candidates if path.exists()), candidates[0])
    return candidates[0]


def by_name(value: object) -> Mapping[str, object]:
    return {str(key): value[key] for key in value} if isinstance(value, Mapping) else {}


def project_context(env: BuildEnvironment, find: Callable[[Path, str], Path]) -> Context:
    """What every page can name. `find` takes a folder and a file's name."""
    config, locate = env.config, partial(find, conf_folder(env))
    names = by_name(config.vkrange_images), by_name(config.vkrange_devices)
    # `-D vkrange_sync=0` gives text, since the setting's default is no truth value.
    sync = None if config.vkrange_sync is None else config.vkrange_sync not in (False, "0")
    return Context(*names, config.vkrange_device, locate, locate, sync)


def _listed(value: object) -> list[str]:
    items = value if isinstance(value, list | tuple) else [value]
    return [os.fspath(it) if isinstance(it, os.PathLike) else values.text(it) for it in items]


def include_path(env: BuildEnvironment) -> tuple[Path, ...]:
    return read_include_path(_listed(env.config.vkrange_include_path), conf_folder(env))


def defines(env: BuildEnvironment) -> tuple[str, ...]:
    given = env.config.vkrange_defines
    if isinstance(given, Mapping):
        numbers = {name: int(it) for name, it in given.items() if isinstance(it, bool)}
        given = [
            it if value is None else f"{it}={value}" for it, value in {**given, **numbers}.items()
        ]
    return read_defines(_listed(given))


def compiler_flags(env: BuildEnvironment) -> Flags:
    with suppress(ExampleError):  # `audit` reports it, once.
        return Flags(include_path(env), defines(env))
    return Flags()
