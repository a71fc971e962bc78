"""What the markup on one page shares while that page is read."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sphinx.environment import BuildEnvironment

from ...claims.checked import Checked
from ...cpp.parts import Location
from ...cpp.project.search import Workspace
from ...readers.context import Context
from ...readers.drafts import Draft
from ...schema.files import relative_name
from .. import rebuilds, settings
from ..nodes import Contents
from ..positions import Position

if TYPE_CHECKING:  # Only pages with code pay for loading the parser.
    from ...documents.code_block import BlockGroup


@dataclass
class Page:
    env: BuildEnvironment
    project_context: Context
    #: The named examples. Code has one entry for each structure; a malformed example has none.
    named: dict[str, list[Checked]] = field(default_factory=dict)
    #: The rules of the `vkrange-rule` that is being read.
    focus: tuple[str, ...] = ()
    examples_read: int = 0
    groups: "dict[str, BlockGroup]" = field(default_factory=dict)
    #: By the name of each group, its blocks with their checked code.
    blocks_of_groups: dict[str, list[Any]] = field(default_factory=dict)
    #: Each program and `:excerpt:`, by what its node shows. They need the whole page.
    awaiting: dict[Contents, object] = field(default_factory=dict)
    #: To be called when the whole page has been read.
    last_checks: list[Callable[[], None]] = field(default_factory=list)
    #: The line on which each role was last found, for a paragraph that has it twice.
    role_lines: dict[tuple[str, int | None], int] = field(default_factory=dict)

    @classmethod
    def current(cls, env: BuildEnvironment) -> "Page":
        if "vkrange_page" not in env.temp_data:
            env.temp_data["vkrange_page"] = cls(
                env, settings.project_context(env, partial(depend_on, env))
            )
        page: Page = env.temp_data["vkrange_page"]
        return page

    def __deepcopy__(self, _memo: object) -> "Page":
        """Sphinx copies a page's data when it resolves another, and must not copy `env` with it."""
        return self

    @cached_property  # Each example asks, and the settings stay as they are during a build.
    def default_parts(self) -> frozenset[str]:
        return settings.default_parts(self.env)

    @cached_property
    def workspace(self) -> Workspace:
        flags = settings.compiler_flags(self.env)
        return Workspace(
            [Path(self.env.srcdir)],
            name_of=lambda path: self.name_of(str(path)),
            flags_of=lambda _file: flags,
            watch_path=partial(rebuilds.watch, self.env),
            watch_name=partial(rebuilds.watch_name, self.env),
            tree_at=partial(rebuilds.tree_at, self.env),
        )

    @property
    def folder(self) -> Path:
        return Path(self.env.doc2path(self.env.docname)).parent

    def name_of(self, file: str) -> str:
        """How a message names a file. It is shown on the page, so it is not an absolute path."""
        return relative_name(file, self.env.srcdir)

    def file_named(self, name: str) -> str:
        """The reverse of `name_of`."""
        return os.path.normpath(Path(self.env.srcdir, name))

    def position_of(self, location: Location) -> Position | None:
        """None for code that is in no file."""
        name, line = location.in_file
        return (self.file_named(name), line) if name else None

    def context(self, folder: Path | None = None) -> Context:
        """For an example whose files are found from `folder`, or else from the page."""
        bodies = {name: found[-1].body if found else Draft() for name, found in self.named.items()}
        # An example that names no device does not hide a device of its name in `conf.py`.
        with_device = {name: body for name, body in bodies.items() if body.device is not None}
        project = self.project_context
        return Context(
            images={**project.images, **bodies},
            devices={**bodies, **project.devices, **with_device},
            device=project.device,
            locate=lambda name: depend_on(self.env, folder or self.folder, name),
            locate_shared=project.locate_shared,
            sync=project.sync,
        )


def depend_on(env: BuildEnvironment, folder: Path, name: str) -> Path:
    """Find a file, and have the page read again when it changes or comes to exist."""
    path = settings.find_file(env, folder, name)
    for candidate in settings.candidates_for(env, folder, name):
        rebuilds.watch(env, candidate)
    if "\0" not in name and not os.path.isdir(path):  # noqa: PTH112 (`Path.is_dir` may raise.)
        env.note_dependency(str(path))
    return path
