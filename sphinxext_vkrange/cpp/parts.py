"""The pieces of text that a program is put together from."""

from typing import NamedTuple


class Part(NamedTuple):
    """A block or a file."""

    text: str
    #: The file that it is in, and the line at which it starts there. Messages use both.
    name: str = ""
    first_line: int = 1
