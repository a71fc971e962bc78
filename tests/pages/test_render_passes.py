"""The picture of a render pass, and its column in a timeline, read from the text builder."""

from support import rst

COLOR = "layout: COLOR_ATTACHMENT_OPTIMAL"
TWO_SUBPASSES = f"""
images:
  scene: {{extent: 8x8, samples: 4}}
  screen: {{extent: 8x8}}
  depth: {{extent: 8x8, samples: 4, format: D24_UNORM_S8_UINT}}
steps:
  - renderPass:
      attachments:
        - {{image: scene, loadOp: CLEAR, storeOp: DONT_CARE, initialLayout: UNDEFINED}}
        - {{image: screen, initialLayout: UNDEFINED, finalLayout: TRANSFER_SRC_OPTIMAL}}
        - {{image: depth, loadOp: CLEAR, initialLayout: UNDEFINED, finalLayout: GENERAL}}
      subpasses:
        - colorAttachments: [{{attachment: 0, {COLOR}}}]
          resolveAttachments: [{{attachment: 1, {COLOR}}}]
          depthStencilAttachment: {{attachment: 2, layout: GENERAL}}
        - inputAttachments: [{{attachment: 1, layout: SHADER_READ_ONLY_OPTIMAL}}]
          preserveAttachments: [2]"""


def shown(project, markup):
    project.page("index.rst", markup)
    return " ".join(project.build("text").read("index.txt").split())


def test_each_attachment_has_its_layouts_its_load_and_its_store(project):
    page = shown(project, rst(TWO_SUBPASSES))
    for words in (
        "attachment 0 · R8G8B8A8_UNORM · 4 samples initial: UNDEFINED",
        "colour, loadOp CLEAR, storeOp DONT_CARE subpass 1: COLOR_ATTACHMENT_OPTIMAL, not used",
        "resolve target, loadOp ? subpass 1: → SHADER_READ_ONLY_OPTIMAL, input, storeOp STORE",
        "stencilStoreOp DONT_CARE subpass 1: GENERAL, preserved final: GENERAL",
        "screen level 0 · 8×8 → COLOR ↓ → READ ↑ → SRC",
        "DEPTH → GEN ↓ level 0 · 8×8 · STENCIL → GEN ↓∅",
    ):
        assert words in page


def test_a_broken_pass_is_not_marked_for_the_layouts_that_it_would_make_itself(project):
    wrong = TWO_SUBPASSES.replace(
        "screen, initialLayout: UNDEFINED", "screen, initialLayout: GENERAL"
    )
    page = shown(project, rst(wrong))
    assert page.count("Step 0 needs") == 1
    assert "Step 0 needs GEN in screen level 0" in page


def test_a_large_pass_is_cut_short_and_a_missing_attachment_is_named(project):
    attachments = ", ".join(["{}"] * 14)
    subpasses = ", ".join(["{colorAttachments: [{attachment: 20}]}"] * 30)
    example = f"image: {{}}\nrenderPass: {{attachments: [{attachments}], subpasses: [{subpasses}]}}"
    page = shown(project, rst(example))
    assert "and 2 more, not drawn ✕ subpass 0: no attachment 20" in page
    assert "subpass 15:" not in page
