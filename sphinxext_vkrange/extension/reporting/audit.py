"""Finding what is wrong with the settings in ``conf.py``."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from sphinx.environment import BuildEnvironment

from ...claims import rule_names
from ...errors import ExampleError
from ...readers import devices
from ...readers.context import Context, device_of
from ...readers.drafts import Draft
from ...schema import values
from .. import positions, records, settings, spec_file
from ..records import MarkupRecord
from ..settings import by_name, conf_folder, find_file, parts_to_show, project_context
from ..writing import coverage


def _checks(env: BuildEnvironment) -> Iterator[tuple[str, Callable[[], object]]]:
    config, context = env.config, project_context(env, partial(find_file, env))
    for part in ("image", "device"):
        name = f"vkrange_{part}s"
        yield name, partial(_require_names, config[name])
        for key in by_name(config[name]):
            yield name, partial(_resolve, context, part, key)
    yield "vkrange_device", lambda: devices.build(device_of(Draft(), context))
    yield "vkrange_include_path", partial(settings.include_path, env)
    yield "vkrange_defines", partial(settings.defines, env)
    yield "vkrange_show", partial(parts_to_show, config.vkrange_show)
    yield "vkrange_valid_usage", partial(spec_file.read, env)
    yield "vkrange_valid_usage_may_lack", partial(spec_file.may_lack, env)


def _resolve(context: Context, part: str, name: str) -> None:
    members = context.named(part, name)
    if part == "device":
        devices.build(members)


def _require_names(value: object) -> None:
    if not isinstance(value, Mapping) or not all(isinstance(key, str) for key in value):
        raise values.expected("a mapping with names as its keys", value)


def _record(env: BuildEnvironment, name: str) -> MarkupRecord:
    return records.new(
        "config", *positions.find(str(conf_folder(env) / "conf.py"), 1, [f"{name}="]), name
    )


def audit(env: BuildEnvironment) -> Iterator[MarkupRecord]:
    """A record for each faulty setting, and one for the coverage that is required."""
    for name, check in _checks(env):
        try:
            check()
        except ExampleError as error:
            record = _record(env, name)
            records.fail(record, "config", f"{name}: {error.message}")
            yield record
    if patterns := env.config.vkrange_require_coverage:
        record = _record(env, "vkrange_require_coverage")
        try:
            with_new = env.config.vkrange_require_new_rules
            select = rule_names.matching if with_new else rule_names.required
            for gap in coverage.gaps(env, select(values.words(patterns))):
                records.fail(record, "coverage", gap)
        except ExampleError as error:
            records.fail(record, "config", f"vkrange_require_coverage: {error.message}")
        yield record
