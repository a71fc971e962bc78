"""What compilers take and the grammar does not: unseen macros in declarations, and names in C."""

import re

from ..parts import Part

#: Macros that only look at the result of a call.
RESULT_CHECK = re.compile(r"\w*(CHECK|ASSERT|VERIFY)\w*|vk_?[cC]heck\w*|chk")
_GROUP = r"\((?>[^()\n]|\((?>[^()\n]|\([^()\n]*+\))*+\))*+\)"
_DECORATIONS = re.compile(
    rf'(?> |extern(?: "")?|inline|noexcept|override|constexpr|restrict|\[\[.*?\]\]|WINAPI|APIENTRY'
    rf"|__(?:attribute__|declspec) ?{_GROUP}|__\w*(?:call|cdecl|inline|restrict)_*)*+"
)
_CAPITALS = r"(?!VK_|__attribute__|__declspec)(?:[A-Z][A-Z0-9_]{2,}+|_[A-Z_]\w++)\b"
#: A word that may be a macro, with its arguments, where no operator follows it.
_SUSPECT = re.compile(
    rf"(?=[A-Z_])(?<![\w.])(?P<name>{_CAPITALS})(?>(?P<arguments> ?{_GROUP})?)(?=\s*[\w~{{}};*#])"
)
_CUSTOMARY = re.compile(
    r"(API|API_ATTR|CALL|CALLBACK|APIENTRY|EXPORT|DECL|DECLSPEC|INLINE|NODISCARD|CONSTEXPR)$"
)
_NO_TYPE = r"(?:return|else|do|new|delete|goto|throw|case|co_\w+|and|or|not|operator)\b"
_QUALIFIER = (
    r"(?:const|volatile|static|extern|inline|virtual|explicit|friend|constexpr|typedef"
    r"|unsigned|signed|struct|class|enum|union|typename)\b"
)
_TYPE_AND_NAME = re.compile(
    rf"\s+(?:(?:static|inline|virtual|explicit|template|namespace|struct|class|enum|typedef)\b"
    rf"|(?:public|protected|private):|(?>{_QUALIFIER}\s+)*+"
    rf"(?!{_NO_TYPE})[A-Za-z_][\w:]*+(?:<[^;(){{}}]{{0,200}}>[\w:]*+)?[\s*&]+[A-Za-z_])"
)
_FUNCTION = re.compile(rf"\s+(?!{_NO_TYPE})[A-Za-z_~][\w:~]*+ ?\(")
_MACRO_AND_FUNCTION = re.compile(rf" +{_CAPITALS}{_FUNCTION.pattern}")
_ENDS_IN_TYPE = re.compile(rf"(?:[*&]|\b(?!{_NO_TYPE}|{_QUALIFIER})\w+) *$")
_POINTER_TO_FUNCTION = re.compile(r" *\* *\w* *\) *\(")
_CLASS_NAME = re.compile(r" +(?!final)\w+\s*(?:final\s*)?[:{]")
_FUNCTION_HEAD = re.compile(
    rf"(?!{_NO_TYPE}|if\b)[\w<>,]+[ *&:][\w:<>,~*& ]*+{_GROUP}(?: +[a-z]+| +{_CAPITALS})* *"
)

_ONLY_IN_CPP = (
    r"(?:new|delete|class|this|template|typename|namespace|using|operator|private|protected|public"
    r"|friend|virtual|explicit|export|mutable|try|catch|throw|concept|requires)\b"
)
_KEYWORD = re.compile(rf"\b{_ONLY_IN_CPP}")
_KEYWORD_AS_NAME = re.compile(
    rf"\b(?:int|char|void|float|bool|\w+_t|[A-Z]\w*)[ *]+(?!operator){_ONLY_IN_CPP} *[=;,)]"
)


def is_decoration(text: str) -> bool:
    """Whether a declaration means the same to us without it."""
    return _DECORATIONS.fullmatch(text) is not None


def _undecorated(match: re.Match[str]) -> str:
    text, (start, end), name = match.string, match.span(), match["name"]
    *_, above, before = f";\n{text[max(start - 300, 0) : start]}".split("\n")
    is_customary = _CUSTOMARY.search(name) is not None
    if not before and text[end] == "\n" and not is_customary:
        # A macro that stands for whole statements needs no `;`.
        previous, following = ";" if above.startswith("#") else above[-1:], text[end + 1]
        if following in "}#":
            return f"{match[0]};" if previous in ";}" else match[0]
        if match["arguments"]:
            return f"{match[0]};" if previous in ";{})" and following not in "{;*" else match[0]
    if before.endswith(("class ", "struct ")):
        is_extra = _CLASS_NAME.match(text, end) and (is_customary or before.endswith("class "))
    elif _TYPE_AND_NAME.match(text, end):
        is_head = not before.rstrip().endswith(("=", "|", "+", "-", "/", "return"))
        is_extra = is_head and (is_customary or not _MACRO_AND_FUNCTION.match(text, end))
    elif _FUNCTION.match(text, end) and not match["arguments"]:
        is_after_type = _ENDS_IN_TYPE.search(before) and not _CUSTOMARY.search(before.rstrip())
        is_extra = is_customary or (is_after_type and "=" not in before)
    elif before.endswith("("):
        is_extra = _POINTER_TO_FUNCTION.match(text, end) is not None
    else:
        is_extra = _FUNCTION_HEAD.fullmatch(before) is not None
    return " " if is_extra else match[0]


def without_unseen_macros(code: str) -> str:
    """Such as both of those in `VKAPI_ATTR VkBool32 VKAPI_CALL report(…)`."""
    return _SUSPECT.sub(_undecorated, code.replace("@autoreleasepool", " "))


def with_names_of_c(code: str, part: Part) -> str:
    """In C, `new` and `class` are names like any other."""
    is_c = "::" not in code and (part.name.endswith(".c") or _KEYWORD_AS_NAME.search(code))
    return _KEYWORD.sub(r"\g<0>_", code) if is_c else code
