"""The ``vkrange`` command."""

import os
import sys
from collections.abc import Sequence

from ..errors import ExampleError
from ..words.wording import printable
from .arguments import parser
from .problems import BAD_INPUT
from .terminal import RED, styled


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # A legacy code page lacks some of our marks.
    try:
        return int(arguments.run(arguments))
    except ExampleError as error:
        print(styled("error:", RED, sys.stderr), printable(error.message), file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        # Python would fail again when it flushes stdout at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130  # As a shell reports it.
