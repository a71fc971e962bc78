"""How far code is taken at its word."""

from typing import NamedTuple


class Policy(NamedTuple):
    #: A member that is never set is zero as in C, even in a structure that Vulkan is not given.
    unset_is_zero: bool
    #: A member that its structure lacks is an error, and no pseudo-code.
    checks_member_names: bool
    #: A plain variable keeps its number across an elision.
    numbers_survive_elisions: bool
    #: A structure whose address goes to unseen code has real values, and no placeholders.
    checks_what_is_lent: bool
    #: A function that nothing calls has the handles of earlier code, and leaves its own to later.
    shares_handles: bool
    #: A compiler gets it so: no statement stands outside a function, and no name is undeclared.
    is_whole_program: bool = False


#: For code that an author has asked us to check.
AS_WRITTEN = Policy(
    unset_is_zero=True,
    checks_member_names=True,
    numbers_survive_elisions=True,
    checks_what_is_lent=True,
    shares_handles=False,
)
#: For a page in the scan, whose code was not written to be checked.
CAUTIOUS = Policy(
    unset_is_zero=False,
    checks_member_names=False,
    numbers_survive_elisions=False,
    checks_what_is_lent=False,
    shares_handles=True,
)
#: For the files of a program in the scan. Its `main` shows which function gets which handle.
CAUTIOUS_WITH_MAIN = CAUTIOUS._replace(shares_handles=False, is_whole_program=True)
