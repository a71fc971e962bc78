"""Hazards in and around a render pass, by the spec's chapter on render passes."""

import pytest

from sphinxext_vkrange import check

MASKS = ("srcStageMask", "srcAccessMask", "dstStageMask", "dstAccessMask")
RAW, WAW, WAR = "READ-AFTER-WRITE", "WRITE-AFTER-WRITE", "WRITE-AFTER-READ"
DRAWN = "COLOR_ATTACHMENT_OUTPUT COLOR_ATTACHMENT_WRITE"
LOADED = "COLOR_ATTACHMENT_OUTPUT COLOR_ATTACHMENT_READ"
INPUT, NOTHING = "FRAGMENT_SHADER INPUT_ATTACHMENT_READ", "BOTTOM_OF_PIPE 0"
UPLOADED, COPIED = "TRANSFER TRANSFER_WRITE", "TRANSFER TRANSFER_READ"
WRITE, READ = (
    {key: {"imageLayout": "GENERAL"}} for key in ("copyBufferToImage", "copyImageToBuffer")
)
DRAWS = {"colorAttachments": [{"attachment": 0, "layout": "COLOR_ATTACHMENT_OPTIMAL"}]}
READS = {"inputAttachments": [{"attachment": 0, "layout": "SHADER_READ_ONLY_OPTIMAL"}]}
DRAWS_IN_PLACE = {"colorAttachments": [{"attachment": 0, "layout": "GENERAL"}]}
READS_IN_PLACE = {"inputAttachments": [{"attachment": 0, "layout": "GENERAL"}]}
KEEPS = {"preserveAttachments": [0]}


def render_pass(subpasses, *dependencies, load="CLEAR"):
    """A dependency is its two subpasses and its four masks."""
    names = ("srcSubpass", "dstSubpass", *MASKS)
    listed = [
        {
            name: int(it) if it.isdigit() else it
            for name, it in zip(names, each.split(), strict=True)
        }
        for each in dependencies
    ]
    attachment = {"loadOp": load, "initialLayout": "GENERAL", "finalLayout": "GENERAL"}
    members = {"attachments": [attachment], "subpasses": subpasses}
    return {"renderPass": members | ({"dependencies": listed} if listed else {})}


def run(*steps, **image):
    image = {"extent": "64x64", "currentLayout": "GENERAL", **image}
    return check({"image": image, "steps": list(steps), "sync": True})


def hazards(report):
    return " ".join(sorted({each.rule.removeprefix("SYNC-HAZARD-") for each in report.broken}))


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        # The implicit dependencies order the transitions, and nothing outside the pass.
        ([render_pass([DRAWS])], ""),
        ([WRITE, render_pass([DRAWS])], WAW),
        ([render_pass([DRAWS]), READ], RAW),
        ([WRITE, render_pass([DRAWS], f"EXTERNAL 0 {UPLOADED} {DRAWN}")], ""),
        ([render_pass([DRAWS], f"0 EXTERNAL {DRAWN} {COPIED}"), READ], ""),
        ([READ, render_pass([DRAWS_IN_PLACE], load="LOAD")], WAR),
        ([READ, render_pass([DRAWS_IN_PLACE], f"EXTERNAL 0 {COPIED} {LOADED}", load="LOAD")], ""),
        # One that is given takes the place of the implicit one.
        ([render_pass([DRAWS], f"EXTERNAL 0 {UPLOADED} {LOADED}")], WAW),
        ([render_pass([DRAWS], f"0 EXTERNAL {NOTHING} {COPIED}")], WAW),
        ([render_pass([DRAWS, READS], f"0 1 {DRAWN} {INPUT}")], ""),
        ([render_pass([DRAWS, READS])], f"{RAW} {WAW}"),
        ([render_pass([DRAWS, READS], f"0 1 {DRAWN} {LOADED}")], RAW),
        ([render_pass([DRAWS_IN_PLACE, READS_IN_PLACE])], RAW),
        ([render_pass([DRAWS_IN_PLACE, READS_IN_PLACE], f"0 1 {DRAWN} {INPUT}")], ""),
        ([render_pass([DRAWS, KEEPS, READS], f"0 2 {DRAWN} {INPUT}")], ""),
        (
            [
                render_pass(
                    [DRAWS, KEEPS, READS],
                    f"0 1 {DRAWN} FRAGMENT_SHADER 0",
                    f"1 2 FRAGMENT_SHADER 0 {INPUT}",
                )
            ],
            "",
        ),
        # A dependency on another subpass does not wait for this one.
        ([render_pass([DRAWS_IN_PLACE, KEEPS, READS_IN_PLACE], f"1 2 {DRAWN} {INPUT}")], RAW),
        ([render_pass([DRAWS_IN_PLACE, {}], f"1 EXTERNAL {DRAWN} {COPIED}"), READ], RAW),
        # A transition comes before all that holds back the subpass that it enters.
        (
            [render_pass([DRAWS, READS], f"0 1 {DRAWN} {NOTHING}", f"EXTERNAL 1 {COPIED} {INPUT}")],
            "",
        ),
        # It follows all that waits for the subpass that it leaves.
        (
            [
                render_pass(
                    [DRAWS, {}], f"0 1 {DRAWN} {NOTHING}", f"0 EXTERNAL TOP_OF_PIPE 0 {COPIED}"
                ),
                READ,
            ],
            "",
        ),
    ],
)
def test_dependencies(steps, expected):
    assert hazards(run(*steps)) == expected


def test_two_subpasses_that_only_read_need_no_dependency():
    tests = {
        "depthStencilAttachment": {"attachment": 0, "layout": "DEPTH_STENCIL_READ_ONLY_OPTIMAL"}
    }
    assert hazards(run(render_pass([tests, READS], load="LOAD"), format="D16_UNORM")) == ""


def test_a_dependency_into_an_earlier_pass_is_not_the_one_to_mend():
    elsewhere = render_pass([{}], f"EXTERNAL 0 {UPLOADED} {DRAWN}")
    elsewhere["renderPass"]["attachments"] = []
    (finding,) = run(WRITE, elsewhere, READ).broken
    assert finding.fix.startswith("Add a barrier between them with `TRANSFER` in `srcStageMask`")
