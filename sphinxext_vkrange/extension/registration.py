"""What the extension adds to Sphinx. The rules are not loaded until a page uses them."""

import os
import zlib
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.typing import ExtensionMetadata

from ..version import __version__
from ..words.translation import translate, using
from . import catalogue, garbage, nodes, rebuilds, transforms
from .defaults import DEFAULT_SHOW
from .reading import lost_text, markup, surroundings, unchecked
from .reporting import failures
from .reporting.builder import CheckBuilder
from .writing import visitors

_STYLES = Path(__file__).with_name("static") / "vkrange.css"
#: An EPUB has no links from steps to lines, and EPUBCheck refuses their `:has()`.
_STYLES_OF_LINKS = _STYLES.with_name("vkrange-steps.css")


def _add_number_format(_app: Sphinx, config: Config) -> None:
    with using(catalogue.of(config)):
        title = translate("Example {number}", number="{number}")
    number_format = title.replace("%", "%%").replace("{number}", "%s")
    config.numfig_format = {nodes.FIGURE_TYPE: number_format, **config.numfig_format}


def _start(app: Sphinx) -> None:
    vars(app.env)["vkrange_confdir"] = str(app.confdir)
    if app.builder.format == "html":
        folder = Path(app.outdir, "_static")
        folder.mkdir(parents=True, exist_ok=True)
        sheets = [_STYLES] if app.builder.name.startswith("epub") else [_STYLES, _STYLES_OF_LINKS]
        (folder / _STYLES.name).write_bytes(b"\n".join(sheet.read_bytes() for sheet in sheets))


def _log_failures(app: Sphinx, exception: Exception | None) -> None:
    if exception is not None:
        return
    if isinstance(app.builder, CheckBuilder) and app.builder.reported is not None:
        failures.log(app, app.builder.reported)
    else:
        failures.log(app, failures.all_records(app.env))


def _code_version() -> int:
    """Changes with any change to the package, so that no cache outlives the rules behind it."""
    checksum = 0
    for folder, inner, names in os.walk(Path(__file__).parents[1]):
        inner[:] = sorted(set(inner) - {"__pycache__"})
        for name in sorted(names):
            if name.endswith((".py", ".json", ".toml")):
                checksum = zlib.crc32(Path(folder, name).read_bytes(), checksum)
    return checksum


def setup(app: Sphinx) -> ExtensionMetadata:
    app.require_sphinx((8, 1))
    app.add_config_value("vkrange_images", {}, "env", dict)
    app.add_config_value("vkrange_devices", {}, "env", dict)
    app.add_config_value("vkrange_device", None, "env", (str, dict, type(None)))
    app.add_config_value("vkrange_show", DEFAULT_SHOW, "env", (str, list, tuple))
    app.add_config_value("vkrange_spec_url", "", "env", (str, type(None)))
    app.add_config_value("vkrange_valid_usage", None, "env", (str, type(Path()), type(None)))
    app.add_config_value("vkrange_valid_usage_may_lack", [], "env", (str, list, tuple))
    app.add_config_value("vkrange_scan_code_blocks", False, "env", bool)
    app.add_config_value("vkrange_sync", None, "env", (bool, str, type(None)))
    app.add_config_value("vkrange_include_path", [], "env", (str, list, tuple))
    app.add_config_value("vkrange_defines", [], "env", (str, list, tuple, dict))
    app.add_config_value("vkrange_fail_on_mismatch", True, "", bool)
    app.add_config_value("vkrange_strict", False, "", bool)
    app.add_config_value("vkrange_require_coverage", [], "", (str, list, tuple))
    app.add_config_value("vkrange_require_new_rules", False, "", bool)

    app.add_directive("vkrange", markup.ExampleDirective)
    app.add_directive("vkrange-code", markup.CodeDirective)
    app.add_directive("vkrange-program", markup.ProgramDirective)
    app.add_directive("vkrange-rule", markup.RuleDirective)
    app.add_directive("vkrange-coverage", markup.CoverageDirective)
    app.add_role("vuid", markup.RuleRole())
    app.add_role("vkrange", markup.FactRole())
    app.add_enumerable_node(nodes.example, nodes.FIGURE_TYPE, nodes.title_of)
    app.add_node(nodes.example_in_html, html=(visitors.visit_example, visitors.depart_example))
    app.add_node(nodes.finished_html, html=(visitors.visit_finished_html, None))
    app.add_transform(transforms.CheckPage)
    app.add_transform(transforms.FinishPage)
    app.add_transform(surroundings.NoteSurroundings)
    app.add_builder(CheckBuilder)
    app.add_css_file(_STYLES.name)

    app.connect("config-inited", catalogue.load)
    app.connect("config-inited", _add_number_format)
    app.connect("builder-inited", _start)
    app.connect("env-before-read-docs", garbage.collect_less_often)
    app.connect("source-read", unchecked.note_source, priority=999)  # After any templating.
    app.connect("source-read", lost_text.listen)
    app.connect("doctree-read", lost_text.stop_listening)
    app.connect("build-finished", lost_text.stop_listening)
    app.connect("env-get-outdated", rebuilds.pages_to_reread)
    app.connect("env-purge-doc", rebuilds.purge)
    app.connect("env-merge-info", rebuilds.merge)
    app.connect("env-updated", rebuilds.pages_to_rewrite)
    app.connect("doctree-resolved", transforms.expand, priority=100)
    app.connect("build-finished", _log_failures)
    return {
        "version": __version__,
        "env_version": _code_version(),
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
