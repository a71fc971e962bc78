"""The settings in ``conf.py``: using them, and finding what is wrong with them."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from sphinx.environment import BuildEnvironment

from ..engine import ids
from ..errors import ExampleError
from ..readers import devices
from ..readers.drafts import Context, Draft, device_of
from ..schema import values
from . import coverage, positions, records
from .markup import DEFAULT_SHOW
from .records import Record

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


def _conf_folder(env: BuildEnvironment) -> Path:
    return Path(vars(env)["vkrange_confdir"])


def find_file(env: BuildEnvironment, folder: Path, name: str) -> Path:
    """As elsewhere in Sphinx, a name is relative to `folder`, or with `/` to the source folder."""
    candidates = [Path(env.srcdir, name.lstrip("/")), folder / name]
    if not name.startswith("/"):
        candidates.reverse()
    with suppress(OSError, ValueError):
        return next((path for path in candidates if path.exists()), candidates[0])
    return candidates[0]


def _named(value: object) -> Mapping[str, object]:
    return {str(key): value[key] for key in value} if isinstance(value, Mapping) else {}


def shared(env: BuildEnvironment, find: Callable[[Path, str], Path]) -> Context:
    """What every page can name. `find` takes a folder and a file's name."""
    config, locate = env.config, partial(find, _conf_folder(env))
    names = _named(config.vkrange_images), _named(config.vkrange_devices)
    return Context(*names, config.vkrange_device, locate, locate)


def _checks(env: BuildEnvironment) -> Iterator[tuple[str, Callable[[], object]]]:
    config, context = env.config, shared(env, partial(find_file, env))
    for part in ("image", "device"):
        name = f"vkrange_{part}s"
        yield name, partial(_require_names, config[name])
        for key in _named(config[name]):
            yield name, partial(_resolve, context, part, key)
    yield "vkrange_device", lambda: devices.build(device_of(Draft(), context))
    yield "vkrange_show", partial(parts_to_show, config.vkrange_show)


def _resolve(context: Context, part: str, name: str) -> None:
    members = context.named(part, name)
    if part == "device":
        devices.build(members)


def _require_names(value: object) -> None:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise values.expected("a mapping with names as its keys", value)


def _record(env: BuildEnvironment, name: str) -> Record:
    return records.new(
        "config", *positions.find(str(_conf_folder(env) / "conf.py"), 1, [f"{name}="]), name
    )


def audit(env: BuildEnvironment) -> Iterator[Record]:
    """A record for each faulty setting, and one for the coverage that is required."""
    for name, check in _checks(env):
        try:
            check()
        except ExampleError as error:
            records.fail(record := _record(env, name), "config", f"{name}: {error.message}")
            yield record
    if patterns := env.config.vkrange_require_coverage:
        record = _record(env, "vkrange_require_coverage")
        try:
            for gap in coverage.gaps(env, ids.matching(values.words(patterns))):
                records.fail(record, "coverage", gap)
        except ExampleError as error:
            records.fail(record, "config", f"vkrange_require_coverage: {error.message}")
        yield record
