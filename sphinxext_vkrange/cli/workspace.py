"""The flags `-I`, `-D` and `-p`."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from ..cpp.project.flags import CompileCommands, Flags, read_defines, read_include_path
from ..cpp.project.search import Workspace
from ..documents.options import OptionError, about_option
from ..errors import ExampleError


def has_flags(arguments: argparse.Namespace) -> bool:
    return bool(arguments.include_path or arguments.defines or arguments.compile_commands)


def workspace_for(paths: Sequence[str], arguments: argparse.Namespace) -> Workspace:
    try:
        with about_option("-I"):
            include_path = read_include_path(arguments.include_path, Path())
        with about_option("-D"):
            flags = Flags(include_path, read_defines(arguments.defines))
        with about_option("-p"):
            listed = arguments.compile_commands and CompileCommands(
                Path(arguments.compile_commands)
            )
    except OptionError as error:
        raise ExampleError(f"{error.option}: {error.message}") from None
    workspace = Workspace.around(paths)
    workspace.flags_of = lambda file: flags.over(listed.flags_of(file)) if listed else flags
    return workspace
