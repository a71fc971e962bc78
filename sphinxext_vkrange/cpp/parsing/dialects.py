"""What compilers take and the grammar does not: unseen macros in declarations, and names in C."""

import re

_GROUP = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
_DECORATIONS = re.compile(
    rf'(?: |extern(?: "")?|inline|noexcept|override|constexpr|restrict|\[\[.*?\]\]'
    rf"|_[_A-Z]\w*(?: ?{_GROUP})?|WINAPI|APIENTRY)*+"
)


def is_decoration(text: str) -> bool:
    """Whether a declaration means the same to us without it."""
    return _DECORATIONS.fullmatch(text) is not None
