"""The subcommands and their flags."""

import argparse

from ..version import __version__
from . import check, device, draw, explain, scan

_FORMATS = ("text", "json", "github", "sarif")


def _add_example_flags(command: argparse.ArgumentParser) -> None:
    for name, what in (
        ("--image", "the image, where the code does not create it"),
        ("--images", "several such images, by the names of their variables"),
        ("--let", "values for names that the code does not set"),
        ("--expect", "what the code is claimed to do"),
    ):
        command.add_argument(name, metavar="YAML", help=what)
    command.add_argument(
        "--context",
        action="append",
        default=[],
        metavar="FILE",
        help="a file that is read for its definitions; may be given several times",
    )
    command.add_argument(
        "--stdin-filename",
        metavar="NAME",
        help="the name of what `-` reads; its suffix tells YAML from code",
    )


def _add_compiler_flags(command: argparse.ArgumentParser) -> None:
    for flag, name, value, what in (
        ("-I", "include_path", "DIR", "a folder to look for headers in"),
        ("-D", "defines", "NAME[=VALUE]", "a macro to define"),
    ):
        what += "; may be given several times"
        command.add_argument(flag, dest=name, action="append", default=[], metavar=value, help=what)
    command.add_argument(
        "-p",
        dest="compile_commands",
        metavar="PATH",
        help="a compile_commands.json, or its folder, with the -I and -D of each file",
    )


def _add_format_flags(command: argparse.ArgumentParser) -> None:
    flags = command.add_mutually_exclusive_group()
    flags.add_argument("--format", choices=_FORMATS, help="how to print the results (text)")
    flags.add_argument(
        "--json", dest="format", action="store_const", const="json", help="short for --format json"
    )


def parser() -> argparse.ArgumentParser:
    whole = argparse.ArgumentParser(
        prog="vkrange",
        description="Check Vulkan image examples.",
        epilog="Exits 0 when all claims hold, 1 on a mismatch or a finding, 2 on bad input.",
    )
    whole.add_argument("--version", action="version", version=f"vkrange {__version__}")
    commands = whole.add_subparsers(required=True, metavar="COMMAND")

    checking = commands.add_parser("check", help="check YAML, JSON, C or C++ files")
    checking.add_argument("files", nargs="+", metavar="FILE", help="`-` is the standard input")
    checking.set_defaults(run=check.run)

    scanning = commands.add_parser("scan", help="find faults in Markdown, AsciiDoc, C and C++")
    scanning.add_argument("paths", nargs="+", metavar="PATH", help="a file or a folder")
    scanning.add_argument(
        "--exclude",
        action="append",
        default=[],
        metavar="GLOB",
        help="files or folders to leave out of the folders; may be given several times",
    )
    scanning.add_argument(
        "--program", metavar="FILE", help="the C or C++ file that the pages show excerpts of"
    )
    scanning.set_defaults(run=scan.run)

    explaining = commands.add_parser("explain", help="describe a rule, with examples")
    explaining.add_argument("rule", metavar="RULE", help="a rule ID, or a VUID's last five digits")
    explaining.set_defaults(run=explain.run)

    drawing = commands.add_parser("draw", help="draw a file's example as SVG")
    drawing.add_argument("file", metavar="FILE")
    drawing.add_argument("-o", "--output", required=True, metavar="OUT.svg")
    drawing.set_defaults(run=draw.run)

    for command in (checking, scanning):
        _add_format_flags(command)
        command.add_argument(
            "--strict", action="store_true", help="count drift and unchecked code as findings"
        )
    for command in (checking, scanning, drawing):
        command.add_argument(
            "--device", type=device.as_yaml, help="the device as YAML, or the path of a profile"
        )
        command.add_argument(
            "--sync",
            action=argparse.BooleanOptionalAction,
            help="check stage masks, access masks and hazards, as only `scan` does unasked",
        )
        _add_compiler_flags(command)
    for command in (checking, drawing):
        _add_example_flags(command)
    return whole
