"""What shows that some text was meant as an example or a claim, even with a slip in its markup."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator
from typing import Literal, NamedTuple

DIRECTIVES = ("vkrange", "vkrange-code", "vkrange-program", "vkrange-rule", "vkrange-coverage")
ROLES = ("vkrange", "vuid")

_FLAGS = re.IGNORECASE | re.MULTILINE
#: A line may be in a list, a quotation or a table.
_LINE_START = r"^(?>[ \t>|]|[-*+] |\d+[.)] )*+"
_NAME = r"(?P<name>v(?:[\w.:{}-]{0,40}\w))"
_OPENER = re.compile(
    rf"{_LINE_START}(?P<before>[.:`~{{}}][.:`~{{}} ]{{0,20}}){_NAME}"
    r"(?P<after>(?: ?[.:{}])*)(?=(?P<rest>.*))",
    _FLAGS,
)
_ROLE = re.compile(
    rf"(?<![\w`\\:{{])(?P<before>[:{{][.:{{}}]{{0,2}})?{_NAME}"
    r"(?P<after>[.:{}]{0,3})(?P<gap> ?)`[.:{}]?\w+",
    _FLAGS,
)
#: One of our options, among those of a plain block of C or C++.
_OPTION_OF_PLAIN_CODE = re.compile(
    rf"{_LINE_START}(?:[`~:]{{3,}}+ *+(?:\{{[\w-]+\}} *+)?|"
    r"\.\. (?:code|code-block|sourcecode):: ++)"
    r"(?:c|cpp|c\+\+) *+\n(?:[ \t>]*+\n)?(?:[ \t>]*+:[\w-]++:.*\n){0,20}?[ \t>]*+"
    r"(?P<option>:(?:images?|device|let|expect|group|context|sweep|function|show|excerpt):)(?!\S)",
    _FLAGS,
)
_ARGUMENT = re.compile(
    r" *+(?:$|image:|VUID|VKRANGE-|SYNC-|[^\s\d]*+\d\S*+ *$|(?:\S*\.)?(?i:c|cc|cpp|cxx|c\+\+) *$)"
)

_MAPPING = r"\{ *(?:\}|[\w.+-]+ *:)"
_VERDICT = r"(?:(?:in)?valid|undecided|(?:VUID|VKRANGE|SYNC)-[\w-]+|(?:[\w-]+-)?\d{4,5})"
_CLAIM = rf"(?:{_MAPPING}|\[ *{_VERDICT} *[],]|{_VERDICT} *(?:$|[}}#]))"
#: The first line of a value in block style.
_NESTED = r"\n[ \t>]+(?:- +)?(?:[\w.]+:(?: +\S+)? *$|\{\w+:|\d{5} *$)"
_EXPECT = re.compile(
    rf"(?:{_LINE_START}[.:{{}}]*expect[.:{{}}]*?|[{{,] *expect:)(?: +{_CLAIM}|(?<=:) *{_NESTED})",
    re.MULTILINE,
)

_WHERE = "after a blank line, and not inside HTML, a title or markup that has an error"


class Sign(NamedTuple):
    kind: Literal["directive", "role", "claim"]
    start: int
    end: int
    advice: str


#: Whether a directive or a role of this name belongs to some other extension.
BelongsElsewhere = Callable[[str, str], bool]


def _letters(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _same_letters(written: str, names: Collection[str]) -> str | None:
    """The name that differs at most in its case and punctuation."""
    return next((name for name in names if _letters(name) == _letters(written)), None)


def _nearest_name(written: str, names: tuple[str, ...]) -> str | None:
    if written in names:
        return written
    letters = _letters(written)
    if letters.startswith("vkrange"):
        # Only its ending tells which of ours it is.
        endings = {name.partition("-")[2]: name for name in names if "-" in name}
        ending = re.sub("^c(pp|xx)?$", "code", letters.removeprefix("vkrange"))
        close = difflib.get_close_matches(ending, endings, n=1)
        return endings[close[0]] if close else "vkrange"
    close = difflib.get_close_matches(letters, names, n=1, cutoff=0.8)
    return close[0] if close else None


def _opener_advice(match: re.Match[str]) -> str | None:
    before, written, after, rest = match.group("before", "name", "after", "rest")
    fence_length = sum(map(before.count, "`~:"))
    if fence_length >= 2 and "`" not in rest:
        is_marked = bool({"{", "}"} & {*before, *after})
        could_be_plain = fence_length >= 3
    elif "." in before and "`" not in before:
        fence_length = 0
        is_marked = (written + after).count(":") >= 2
        could_be_plain = bool(_ARGUMENT.match(rest))
    else:
        return None
    # Without the marks of a directive, it may be a remark or the name of something else.
    name = _nearest_name(written, DIRECTIVES) if is_marked else _same_letters(written, DIRECTIVES)
    if not name or not (is_marked or could_be_plain):
        return None
    if not written.lower().startswith(name) or re.match(r"[\w-]", written[len(name) :]):
        return f"`{written}` is unknown. Did you mean `{name}`?"
    if fence_length:
        needs = " A fence of colons needs `colon_fence`." if ":::" in before else ""
        return (
            f"In MyST, write a fence and then `{{{name}}}` with its braces, {_WHERE}.{needs} "
            f"In reStructuredText, write `.. {name}::`."
        )
    return (
        f"Write `.. {name}::` with two dots and two colons, {_WHERE}. "
        f"Or, in MyST, write a fence with `{{{name}}}`."
    )


def _role_advice(match: re.Match[str]) -> str | None:
    before, written, after, gap = match.group("before", "name", "after", "gap")
    if before and after.strip(".") and not gap:
        name = _nearest_name(written, ROLES)
    elif (before and after) or ((before or after.strip(".")) and not gap):
        name = _same_letters(written, ROLES)
    else:
        return None
    if not name:
        return None
    if name != written.lower():
        return f"`{written}` is unknown. Did you mean `{name}`?"
    return (
        f"Write the role as `:{name}:` or, in MyST, `{{{name}}}`, right before its backtick "
        "and outside other inline markup."
    )


def markup(
    text: str, belongs_elsewhere: BelongsElsewhere = lambda _kind, _name: False
) -> Iterator[Sign]:
    """The directives and roles, well formed or not."""
    for match in _OPENER.finditer(text):
        if (advice := _opener_advice(match)) and not belongs_elsewhere("directive", match["name"]):
            yield Sign("directive", match.start("before"), match.end(), advice)
    for match in _OPTION_OF_PLAIN_CODE.finditer(text):
        advice = f"`{match['option']}` is an option of `vkrange-code`, and this is a plain block."
        yield Sign("directive", *match.span("option"), advice)
    if "`" not in text:  # It has no role, and the search for one is slow.
        return
    for match in _ROLE.finditer(text):
        if (advice := _role_advice(match)) and not belongs_elsewhere("role", match["name"]):
            yield Sign("role", *match.span(), advice)


def claims(text: str, keys: Collection[str] = ()) -> Iterator[Sign]:
    """Each `expect`, and each of `keys`, with a value that prose would not have."""
    for match in _EXPECT.finditer(text):
        advice = "This claim is outside any example. Indent it, or move it into the fence."
        yield Sign("claim", match.start() + match[0].index("expect"), match.end(), advice)
    if keys:
        key = rf"{_LINE_START}:?(?P<key>{'|'.join(keys)}):(?: +{_MAPPING}| *{_NESTED})"
        for match in re.finditer(key, text, re.MULTILINE):
            advice = f"This `{match['key']}` is outside any example. Indent it, or move it in."
            yield Sign("claim", match.start("key"), match.end(), advice)
