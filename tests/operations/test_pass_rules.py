"""Render passes and framebuffers against the recorded cases, as YAML and as C++."""

import copy

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import numbers, rows
from support.pass_printer import as_code
from support.properties import examples

from sphinxext_vkrange import ExampleError, check, check_code
from sphinxext_vkrange.operations.registry import RULES

ROWS = rows("passes")
HELPERS = """VkCommandBuffer cmd;
void begin() { vkBeginCommandBuffer(cmd, &start); }
void submit(int, int, int, int) {
    VkSubmitInfo work{.commandBufferCount = 1, .pCommandBuffers = &cmd};
    vkQueueSubmit(queue, 1, &work, fence);
}
"""


def test_the_sample_covers_every_rule():
    own = {rule.id for rule in RULES.values() if ".render_pass." in rule.body.__module__}
    own -= {rule.id for rule in RULES.values() if rule.body.__module__.endswith(".mask_rules")}
    assert own - {rule for row in ROWS for rule in row["must"]} == set()


@pytest.mark.parametrize("row", ROWS, ids=[row["id"] for row in ROWS])
def test_recorded_pass(row):
    example = row["example"]
    code = f"{HELPERS}int main() {{\n{as_code(example)}\n}}"
    for reports in ([check(example)], check_code(code, device=example["device"])):
        broken = {finding.rule for report in reports for finding in report.broken}
        assert broken >= set(row["must"])
        assert bool(broken) == bool(row["must"])


def leaves(value):
    for key, member in value.items() if isinstance(value, dict) else enumerate(value):
        if isinstance(member, dict) or (isinstance(member, list) and key.endswith("s")):
            yield from leaves(member)
        elif isinstance(value, dict):
            yield value, key


@examples(150)
@given(st.sampled_from(ROWS[::10] + [row for row in ROWS if not row["must"]]), st.data())
def test_hiding_members_brings_no_false_alarm(row, data):
    example = copy.deepcopy(row["example"])
    members = [it for it in leaves([example["images"], example["steps"][-1]]) if it[1] != "image"]
    for index in data.draw(st.sets(st.integers(0, len(members) - 1), min_size=1, max_size=12)):
        mapping, key = members[index]
        mapping[key] = "unknown"
    report = check(example)
    assert report.valid or row["must"]
    assert not {finding.rule for finding in report.holding} & set(row["must"])


@pytest.mark.parametrize(
    ("subpass", "words"),
    [
        ("viewMask: 3", "`viewMask` is a member of `renderPass2`"),
        ("inputAttachments: [{attachment: 0, aspectMask: COLOR}]", "`aspectMask` is a member of"),
        ("resolveAttachments: [{attachment: 0}]", "one item for each of `colorAttachments`"),
    ],
)
def test_a_subpass_that_vulkan_cannot_have_is_an_error(subpass, words):
    with pytest.raises(ExampleError, match=words):
        check(f"image: {{}}\nrenderPass: {{attachments: [{{}}], subpasses: [{{{subpass}}}]}}")


def test_presenting_needs_no_device_but_heeds_one():
    example = (
        "image: {}\nsteps: [barrier: {oldLayout: UNDEFINED, newLayout: PRESENT_SRC}, present: {}]"
    )
    assert check(example).valid
    assert numbers(check("device: {apiVersion: 1.3}\n" + example).broken) == {"parameter"}
