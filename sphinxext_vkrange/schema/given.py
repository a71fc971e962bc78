"""The members that an example gives, as the values that structures are built from."""

from typing import Any

from ..errors import MemberFault
from ..vulkan.device import Device
from ..vulkan.formats import Extent
from ..vulkan.registry import Enumeration
from ..vulkan.unknown import Unknown, unknown
from .members import Members
from .values import UNKNOWN

NO_FLAGS: frozenset[str] = frozenset()


class Given:
    """The members of one image, one operation, or one item of an operation's list."""

    __slots__ = ("device", "members", "path")

    def __init__(self, members: Members, path: str, device: Device) -> None:
        self.members = members
        self.path = path
        self.device = device

    def __contains__(self, name: str) -> bool:
        return name in self.members

    def get(self, name: str, default: Any = UNKNOWN, kind: Enumeration | None = None) -> Any:
        """A member, or its default.

        If it is unknown, it may be any value of `kind` that the device has.
        """
        value = self.members.get(name, default)
        if type(value) is not Unknown or value.missing:  # It is known, or has its path already.
            return value
        path = f"{self.path}.{name}"
        return unknown(
            path.removesuffix(".width").removesuffix(".height").removesuffix(".depth"),
            self.device.lacking(kind) if kind else NO_FLAGS,
            ("member", path) if value is UNKNOWN else value.key,
        )

    def extent(self, name: str, is_line: bool = False) -> Extent:
        """A depth that is left out is 1 if the height is given. `is_line` needs only a width."""
        get, members = self.get, self.members
        is_line = is_line and f"{name}.width" in members
        return (
            get(f"{name}.width"),
            get(f"{name}.height", 1 if is_line else UNKNOWN),
            get(f"{name}.depth", 1 if is_line or f"{name}.height" in members else UNKNOWN),
        )

    def fault(self, name: str, message: str) -> MemberFault:
        return MemberFault(message, f"{self.path}.{name}")

    def part(self, name: str) -> "Given | None":
        """A nested group that has a mapping of its own, if it is there."""
        if name not in self.members:
            return None
        return Given(self.members[name], f"{self.path}.{name}", self.device)

    def point(self, name: str) -> Extent:
        return self.get(f"{name}.x", 0), self.get(f"{name}.y", 0), self.get(f"{name}.z", 0)

    def items(self, name: str) -> list["Given"]:
        """The items of a list or, if it is left out, the one whose members stand here."""
        return [
            Given(members, f"{self.path}.{name}.{index}", self.device)
            for index, members in enumerate(self.members.get(name, (self.members,)))
        ]
