"""Whole programs: one that is right breaks nothing, and a slip in it breaks the rule it should."""

import re

import pytest
from support import numbers, rows
from support.programs import CLEAR_LAYOUT, HELPERS, MIPMAPS, PROGRAMS, recorded
from support.tutorial import tutorial

from sphinxext_vkrange import check_code
from sphinxext_vkrange.cli import main

SLIPS = {
    f"{name}: {old} -> {new}": (program.code, old, new, rule)
    for name, program in PROGRAMS.items()
    for old, new, rule in program.slips
}


def broken(code, **given):
    return {finding.rule for report in check_code(code, **given) for finding in report.broken}


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_that_is_right_breaks_nothing(name):
    assert broken(HELPERS + PROGRAMS[name].code) == set()


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_breaks_its_rule(name):
    code, old, new, rule = SLIPS[name]
    assert code.count(old) == 1
    found = broken(HELPERS + code.replace(old, new))
    assert any(each.endswith(rule) for each in found), found


def test_helpers_may_be_in_the_context():
    assert broken(MIPMAPS, context=[HELPERS]) == set()
    slip = MIPMAPS.replace("level < levels", "level <= levels")
    assert "VUID-vkCmdBlitImage-dstSubresource-01706" in broken(slip, context=[HELPERS])


@pytest.mark.parametrize("row", rows("code-reports"), ids=lambda row: row["id"])
def test_reported_bugs_and_their_fixes(row):
    assert broken(row["code"]) & set(row["oneOf"])
    assert broken(row["fixed"]) == set()


ONE_LEVEL_TOO_MANY = """void wipeLevel(VkCommandBuffer cmd, VkImage image, uint32_t which) {
    VkImageSubresourceRange range{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
    range.baseMipLevel = which;
    vkCmdClearColorImage(cmd, image, VK_IMAGE_LAYOUT_GENERAL, &black, 1, &range);
}
void wipeAll(VkCommandBuffer cmd, VkImage image) {
    for (uint32_t mip = 0; mip <= 3; mip++)
        wipeLevel(cmd, image, mip);
}
int main() {
    wipeAll(cmd, image);
}"""


def test_an_error_is_at_the_line_at_fault_with_the_calls_and_the_loops_values():
    (report,) = check_code(ONE_LEVEL_TOO_MANY, image="{extent: 8x8, mipLevels: 3}")
    error = next(mismatch for mismatch in report.mismatches if "01470" in mismatch)
    assert error.line == 3
    for called, line in (("wipeLevel", 8), ("wipeAll", 11)):
        assert called in error
        assert re.search(rf"\b{line}\b", error)
    assert re.search(r"\bmip\b\D{1,5}3\b", error)


def test_a_command_has_one_report_however_often_it_runs():
    def reports(levels):
        statements = "VkImage three = makeImage(8, 8, 3);\n"
        statements += "transition(cmd, three, UNDEFINED, TARGET);\n"
        statements += f"for (uint32_t level : {{{levels}}}) wipe(cmd, three, TARGET, level);"
        return check_code(HELPERS + recorded(statements))

    once, often, with_faults = reports("0"), reports("0, 1, 2, 0"), reports("0, 3, 4, 1")
    assert len(once) == len(often) == len(with_faults)
    assert all(report.valid for report in often)
    (worst,) = (report for report in with_faults if not report.valid)
    assert sorted(finding.rule[-5:] for finding in worst.broken) == ["01470", "01692"]
    assert not numbers(worst.holding) & {"01470", "01692"}


def test_a_long_program_is_followed_to_its_end():
    """The benchmark times this program, which would mean little if the reader gave up on it."""
    code = tutorial(1800)
    assert broken(code) == set()
    before, _, after = code.rpartition("transition(cmd, texture, SOURCE, READ_ONLY);")
    assert "VUID-vkCmdDraw-None-09600" in broken(before + after)


def test_a_throw_that_always_runs_gets_a_note():
    code = HELPERS + 'int main() { makeImage(4, 4); throw "stop"; }'
    assert "`throw` on line" in check_code(code)[0].notes[0]


@pytest.mark.parametrize(
    ("claim", "mismatches"),
    [
        ("{images.image.layout: TRANSFER_SRC_OPTIMAL, steps.0.layout: TRANSFER_DST_OPTIMAL}", 0),
        (
            "{contents: written, steps.1.contents: written, steps.0.contents: undefined}",
            0,
        ),
        ("{images.image.layout: GENERAL, steps.1.layout: GENERAL}", 2),
        ("{images.other.layout: GENERAL, steps.3.layout: GENERAL}", 2),
    ],
)
def test_facts_about_a_whole_program(tmp_path, capsys, claim, mismatches):
    statements = """transition(cmd, image, UNDEFINED, TARGET); wipe(cmd, image, TARGET);
        transition(cmd, image, TARGET, SOURCE);"""
    (tmp_path / "a.cpp").write_text(recorded(statements))
    (tmp_path / "helpers.hpp").write_text(HELPERS)
    options = ["--context", str(tmp_path / "helpers.hpp"), "--expect", claim]
    assert main(["check", str(tmp_path / "a.cpp"), *options]) == (1 if mismatches else 0)
    assert capsys.readouterr().err.count("mismatch:") == mismatches


def test_layouts_can_be_claimed_at_a_fault_and_beside_a_function_that_is_not_called():
    statements = "transition(cmd, image, UNDEFINED, TARGET); wipe(cmd, image, GENERAL);"
    reports = check_code(HELPERS + recorded(statements))
    (broken,) = (report for report in reports if report.broken)
    assert broken.fact("layout") == "TRANSFER_DST_OPTIMAL"


@pytest.mark.parametrize(
    ("definition", "constant"),
    [
        ("using L = vk::ImageLayout;", "L::eTransferDstOptimal"),
        ("typedef vk::ImageLayout L;", "L::eTransferDstOptimal"),
        ("using enum vk::ImageLayout;", "eTransferDstOptimal"),
        ("namespace v = vk;", "v::ImageLayout::eTransferDstOptimal"),
    ],
)
def test_a_constant_may_be_reached_through_an_alias(definition, constant):
    code = f"{definition}\nvk::ImageMemoryBarrier b; b.newLayout = {constant};"
    (report,) = check_code(code, image="{usage: SAMPLED}")
    assert any(finding.rule.endswith("01213") for finding in report.broken)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("transtion(cmd, image, UNDEFINED, TARGET);", "`transtion` on line"),
        ("transition(cmd, image, TARGET);", "fits no one definition"),
        ("cmd.blitImage(image, SOURCE, image, TARGET, blit);", "`blitImage` on line"),
    ],
)
def test_a_call_that_is_not_followed_gets_a_note(call, words):
    assert words in "".join(check_code(HELPERS + recorded(call))[0].notes)


def test_a_sweep_over_devices_and_the_name_of_an_image_in_an_object(project):
    code = """struct Texture { VkImage image; };
        Texture load() { Texture made{makeImage(5000, 1)}; return made; }
        Texture sky = load();"""
    devices = "[{minimum: true, apiVersion: 1.0}, {minimum: true}]"
    options = [f":sweep: {{device: {devices}}}", ":expect: {validCells: [[{minimum: true}]]}"]
    blocks = [options, [":expect: {images.sky.mipLevels: 1}"]]
    page = "".join(
        "\n   ".join([".. vkrange-code::", ":context: helpers.hpp", *own, "", code, "\n"])
        for own in blocks
    )
    project.write("helpers.hpp", HELPERS)
    project.page("index.rst", page)
    build = project.build("dummy", "-W")
    assert (build.status, build.log) == (0, "")


@pytest.mark.parametrize(("option", "status"), [(":group: a", 1), (":show: source", 0)])
def test_a_forgotten_first_barrier_fails_a_group_but_not_a_lone_snippet(project, option, status):
    code = "VkImage image = makeImage(4, 4); wipe(cmd, image, TARGET);"
    project.write("helpers.hpp", HELPERS)
    lines = [".. vkrange-code::", ":context: helpers.hpp", option, "", code, "\n"]
    project.page("index.rst", "\n   ".join(lines))
    build = project.build("dummy")
    assert (build.status, CLEAR_LAYOUT in build.log) == (status, bool(status))


def test_a_barrier_that_forgets_the_image_which_the_code_creates_gets_a_note():
    def notes(code):
        return [note for report in check_code(code) for note in report.notes if "null" in note]

    barrier = """VkImageMemoryBarrier barrier{};
        barrier.newLayout = VK_IMAGE_LAYOUT_GENERAL;
        barrier.subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
        %s
        vkCmdPipelineBarrier(cmd, 0, 0, 0, 0, nullptr, 0, nullptr, 1, &barrier);"""
    create = "VkImage image; vkCreateImage(device, &info, nullptr, &image); "
    assert "used on line 5 has a null `image`" in notes(create + barrier % "")[0]
    assert notes(create + barrier % "barrier.image = image;") == []
    assert notes(barrier % "") == []
