"""What a device is known to support: what is said of it, and what the spec guarantees."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple, SupportsIndex

from . import guarantees
from .formats import UNDEFINED, Format
from .registry import API_VERSIONS, FEATURES, FORMAT_NAMES, PROPERTIES, TILINGS, Enumeration
from .unknown import Undecided, is_known, known, unknown

#: By axis.
FRAMEBUFFER_LIMITS = ("maxFramebufferWidth", "maxFramebufferHeight")
#: The features of one format, by tiling.
FormatSupport = Mapping[str, frozenset[str]]


class Profile(NamedTuple):
    """What a profile lists. It adds to the guarantees, and cannot take one away."""

    name: str
    features: Mapping[str, bool]
    properties: Mapping[str, Any]
    formats: Mapping[str, FormatSupport]
    extensions: frozenset[str]


class Support(NamedTuple):
    """What is known of the features of one format with one tiling."""

    features: frozenset[str]
    #: What would tell whether it has others. "" if it has none.
    missing: str = ""
    #: The features are only those that the spec guarantees.
    is_only_guaranteed: bool = False

    def first_of(self, wanted: Collection[str]) -> str | None:
        """One of the wanted features that it has, or None if it has none of them."""
        for feature in wanted:
            if feature in self.features:
                return feature
        if self.missing:
            raise Undecided(self.missing)
        return None

    @property
    def has_any(self) -> bool:
        if not self.features and self.missing:
            raise Undecided(self.missing)
        return bool(self.features)


def _stronger(listed: Any, least: Any) -> Any:
    if least is None:
        return listed
    return listed | least if isinstance(least, frozenset) else max(listed, least)


def _allows(limit: Any, needed: Any) -> bool:
    return bool(needed in limit if isinstance(limit, frozenset) else needed <= limit)


@dataclass(frozen=True, eq=False)
class Device:
    api_version: str = API_VERSIONS[-1]
    extensions: frozenset[str] = frozenset()
    #: Extensions that some of a profile's alternatives have and others lack.
    possible_extensions: frozenset[str] = frozenset()
    #: These three are the inline members, which count before anything else.
    features: Mapping[str, bool] = field(default_factory=dict)
    properties: Mapping[str, Any] = field(default_factory=dict)
    formats: Mapping[str, FormatSupport] = field(default_factory=dict)
    #: With a profile, features that are not listed are off rather than on.
    profile: Profile | None = None
    #: It lacks the core formats that its profile does not list.
    is_complete: bool = False
    #: It has what is guaranteed, and nothing else.
    is_minimum: bool = False

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        # Most examples in Sphinx's cache have this device, so they name it and do not copy it.
        return "DEFAULT_DEVICE" if self is DEFAULT_DEVICE else super().__reduce_ex__(protocol)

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
        """One unknown for each, so that a rule that asks twice gets the same answer."""
        return {name: unknown(f"device.extensions.{name}") for name in self.possible_extensions}

    def _may_have(self, provider: str) -> bool:
        return not self._is_decided(provider) or self.has(provider)

    def _is_decided(self, provider: str) -> bool:
        if provider in API_VERSIONS:
            return provider == "1.0" or is_known(self.api_version)
        return is_known(self.extensions) and provider not in self.possible_extensions

    def lacking(self, kind: Enumeration) -> frozenset[str]:
        """The values of an enumeration that the device certainly does not have."""
        if kind.name not in self._lacking:
            self._lacking[kind.name] = frozenset(
                name for name in kind.values if not any(map(self._may_have, kind.providers(name)))
            )
        return self._lacking[kind.name]

    # Features

    def _stated_feature(self, name: str) -> Any:
        """What the inline members or the profile say, before any guarantee. It may be unknown."""
        if name in self.features:
            return self.features[name]
        if self.is_minimum:
            return False
        sources = FEATURES[name]
        if self.profile:
            # An extension that is added to a profile brings its features.
            if is_known(self.extensions) and (self.extensions - self.profile.extensions) & {
                *sources
            }:
                return True
            return self.profile.features.get(name, False)
        if any(self._is_decided(source) and self.has(source) for source in sources):
            return True
        return False if all(map(self._is_decided, sources)) else None

    def _surely_states(self, name: str) -> bool:
        if name in FEATURES:
            return is_known(self.features) and self._stated_feature(name) is True
        return self._is_decided(name) and self.has(name)

    @cached_property
    def _required_features(self) -> frozenset[str]:
        return guarantees.features(self._surely_states)

    def _is_required(self, name: str) -> bool:
        # Any other device has every feature of its version and its extensions.
        has_only_what_is_stated = self.profile is not None or self.is_minimum
        return (
            has_only_what_is_stated
            and name not in self.features
            and name in self._required_features
        )

    def feature(self, name: str) -> bool:
        if not is_known(self.features):
            raise Undecided(f"device.features.{name}")
        if (stated := self._stated_feature(name)) is None:
            return any(map(self.has, FEATURES[name]))
        return stated is True or self._is_required(name) or bool(stated)

    def _surely_has(self, name: str) -> bool:
        is_feature = name in FEATURES and is_known(self.features)
        return self._surely_states(name) or (is_feature and self._is_required(name))

    # Limits

    @cached_property
    def _least(self) -> dict[str, Any]:
        return guarantees.limits(self._surely_has)

    def _inline_limit(self, name: str) -> Any:
        value = self.properties.get(name) if is_known(self.properties) else None
        return value if is_known(value) else None

    def limit(self, name: str, needed: Any = None) -> Any:
        """A property. Where it is not known, its guaranteed value will do if that has `needed`."""
        if (inline := self._inline_limit(name)) is not None:
            return inline
        least = self._least.get(name)
        listed = self.profile.properties.get(name) if self.profile else None
        is_hidden = not is_known(self.properties) or name in self.properties
        if listed is not None and is_known(listed) and not is_hidden:
            return _stronger(listed, least)
        if (
            self.is_minimum
            and not is_hidden
            and (least is not None or PROPERTIES.get(name) == "VkBool32")
        ):
            return least or False
        if least is not None and needed is not None and is_known(needed) and _allows(least, needed):
            return least
        raise Undecided(f"device.properties.{name}")

    def option(self, name: str) -> bool:
        """A yes-or-no property, which is false unless it is given."""
        is_given = name in self.properties or (self.profile and name in self.profile.properties)
        return bool(is_given and self.limit(name))

    # Formats

    @cached_property
    def _supports(self) -> dict[tuple[Format, str], Support]:
        return {}

    def _is_core(self, of: Format) -> bool:
        providers = FORMAT_NAMES.providers(of.name)
        return any(each in API_VERSIONS and self._surely_states(each) for each in providers)

    def _support(self, of: Format, tiling: str) -> Support:
        inline: Any = self.formats.get(of.name, {}) if is_known(self.formats) else self.formats
        if is_known(inline) and tiling in inline:
            return Support(inline[tiling])
        listed = self.profile.formats.get(of.name, {}) if self.profile and is_known(inline) else {}
        features = listed.get(tiling, frozenset())
        if tiling == "OPTIMAL":
            features |= guarantees.format_features(of, self._surely_has)
        is_colour = not of.is_depth_stencil
        if is_colour and "SAMPLED_IMAGE" in features and self._surely_has("hostImageCopy"):
            features |= {"HOST_IMAGE_TRANSFER"}
        is_whole = self.is_minimum or (self.is_complete and self._is_core(of))
        if tiling in listed or (is_whole and is_known(inline) and tiling in ("OPTIMAL", "LINEAR")):
            return Support(features, is_only_guaranteed=tiling not in listed)
        has_table = (is_known(self.formats) and self.formats) or (
            self.profile and self.profile.formats
        )
        return Support(
            features, f"device.formats.{of.name}" if has_table else "device.formats", True
        )

    def support(self, of: Format, tiling: str) -> Support:
        if of is UNDEFINED:
            return Support(frozenset())
        known(of)
        if not is_known(tiling):
            *others, last = (name for name in TILINGS.values if name not in self.lacking(TILINGS))
            tiling = next((name for name in others if tiling == name), last)
        if (found := self._supports.get((of, tiling))) is None:
            found = self._supports[of, tiling] = self._support(of, tiling)
        return found


DEFAULT_DEVICE = Device()
#: An example that presents has a swapchain, whether or not its author names a device.
MAY_PRESENT = Device(possible_extensions=frozenset({"VK_KHR_swapchain"}))
UNKNOWN_DEVICE = Device(
    api_version=unknown("device.apiVersion"),
    extensions=unknown("device.extensions"),
    features=unknown("device.features"),
    properties=unknown("device.properties"),
)
