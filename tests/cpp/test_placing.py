"""Which statement of a program a page's statement stands for."""

import pytest

from sphinxext_vkrange.cpp.excerpts.placing import place
from sphinxext_vkrange.cpp.parts import Part

CALL = "vkCreateImageView(device, &info, nullptr, &view)"


@pytest.mark.parametrize("check", ["VK_CHECK", "vkCheck", "vk_check", "chk"])
def test_a_page_may_leave_out_the_check_around_a_call(check):
    (placed,) = place([Part(f"{CALL};")], [Part(f"prepare();\n{check}({CALL});")])
    assert placed.original is not None
    assert placed.original.location.line == 2
