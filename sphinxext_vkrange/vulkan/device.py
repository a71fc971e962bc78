"""What a device is known to support."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from .formats import UNDEFINED, Format
from .registry import API_VERSIONS, FEATURES, TABLES, Enumeration
from .unknown import Undecided, is_known, known, unknown

#: The features of one format, by tiling.
FormatSupport = Mapping[str, frozenset[str]]


@dataclass(frozen=True, eq=False)
class Device:
    api_version: str = API_VERSIONS[-1]
    extensions: frozenset[str] = frozenset()
    #: Extensions that some of a profile's alternatives have and others lack.
    possible_extensions: frozenset[str] = frozenset()
    features: Mapping[str, bool] = field(default_factory=dict)
    properties: Mapping[str, Any] = field(default_factory=dict)
    formats: Mapping[str, FormatSupport] = field(default_factory=dict)
    #: The profile that this came from. Its unlisted features are off rather than on.
    profile: str | None = None

    @cached_property
    def _lacking(self) -> dict[str, frozenset[str]]:
        return {}

    def has(self, provider: str) -> bool:
        """Whether the device has a Vulkan version, such as "1.2", or an extension."""
        if provider in API_VERSIONS:
            return provider == "1.0" or self.api_version >= provider
        if provider in self.possible_extensions:
            return bool(self._possible[provider])
        return provider in self.extensions

    @cached_property
    def _possible(self) -> dict[str, Any]:
        return {name: unknown(f"device.extensions.{name}") for name in self.possible_extensions}

    def _may_have(self, provider: str) -> bool:
        try:
            return self.has(provider)
        except Undecided:
            return True

    def lacking(self, kind: Enumeration) -> frozenset[str]:
        """The values of an enumeration that the device certainly does not have."""
        if kind.name not in self._lacking:
            self._lacking[kind.name] = frozenset(
                name for name in kind.values if not any(map(self._may_have, kind.providers(name)))
            )
        return self._lacking[kind.name]

    def feature(self, name: str) -> bool:
        if not is_known(self.features):
            raise Undecided(f"device.features.{name}")
        if name in self.features:
            return bool(self.features[name])
        if self.profile:
            required = TABLES["required"].items()
            return any(name in names and self.has(version) for version, names in required)
        return any(map(self.has, FEATURES[name]))

    def limit(self, name: str) -> Any:
        """A numeric or bitmask property, which is unknown unless it is given."""
        if not is_known(self.properties) or name not in self.properties:
            raise Undecided(f"device.properties.{name}")
        return known(self.properties[name])

    def option(self, name: str) -> bool:
        """A yes-or-no property, which is false unless it is given."""
        return name in self.properties and bool(self.limit(name))

    def format_features(self, of: Format, tiling: str) -> frozenset[str]:
        if of is UNDEFINED:
            return frozenset()
        if not is_known(self.formats) or not self.formats:
            raise Undecided("device.formats")
        support = self.formats.get(of.name, {})
        if not is_known(support) or tiling not in support:
            raise Undecided(f"device.formats.{of.name}")
        return support[tiling]


DEFAULT_DEVICE = Device()
UNKNOWN_DEVICE = Device(
    api_version=unknown("device.apiVersion"),
    extensions=unknown("device.extensions"),
    features=unknown("device.features"),
    properties=unknown("device.properties"),
)
