"""`vkrange check`, `explain` and `draw`."""

import json
import sys
from xml.etree import ElementTree

import pytest
from support import CUBES, FALSE_CLAIM, LAVAPIPE, TRUE_CLAIM
from support.snippets import CODE

from sphinxext_vkrange.cli import main


@pytest.fixture
def vkrange(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)

    def call(*arguments, **files):
        for name, content in files.items():
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / name.replace("_", ".")).write_bytes(data)
        return main(arguments), "".join(capsys.readouterr())

    return call


def test_check_exits_with_the_worst_result(vkrange):
    files = {"a_yaml": TRUE_CLAIM, "b_yml": FALSE_CLAIM, "c_json": '{"image": {}}', "d_c": CODE}
    assert vkrange("check", "a.yaml", "c.json", **files)[0] == 0
    status, output = vkrange("check", "a.yaml", "b.yml", "d.c")
    assert status == 1
    assert "b.yml:3: mismatch: Expected `cubes` to be 3" in output
    assert "3 | v.subresourceRange.layerCount = 5;" in output
    assert "\x1b" not in output
    assert vkrange("check", "d.c", "--expect", "02960")[0] == 0
    for bad in ("gone.yaml", "page.rst", "."):
        assert vkrange("check", "b.yml", bad)[0] == 2


def test_json_has_the_notes_that_text_has(vkrange):
    example = """image: {extent: 4x4}
steps:
- barrier: {oldLayout: UNDEFINED, newLayout: TRANSFER_SRC_OPTIMAL}
- copyImageToBuffer: {imageLayout: TRANSFER_SRC_OPTIMAL}"""
    (file,) = json.loads(vkrange("check", "--json", "a.yaml", a_yaml=example)[1])["files"]
    (note,) = file["reports"][0]["notes"]
    assert "whose contents are undefined" in note
    assert note in vkrange("check", "a.yaml")[1]


def test_check_as_json(vkrange):
    status, output = vkrange("check", "--json", "d.c", "e.yaml", d_c=CODE, e_yaml="imag: {}")
    code, broken = json.loads(output)["files"]
    assert status == 2
    assert code["reports"][0]["broken"][0]["rule"].endswith("02960")
    assert [(it["type"], it["line"]) for it in broken["failures"]] == [("malformed", 1)]


def test_errors_are_in_colour_on_a_terminal(vkrange, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert (
        "\x1b[1;31mexpect: {cubes: 3}\x1b[0m" in vkrange("check", "b.yaml", b_yaml=FALSE_CLAIM)[1]
    )


def test_explain(vkrange):
    status, output = vkrange("explain", "02961")
    assert status == 0
    assert "six at a time" in output
    assert "layerCount: 8" in output
    assert "Not checked" in vkrange("explain", "01020")[1]
    assert vkrange("explain", "01762")[0] == 2


def test_draw(vkrange, tmp_path):
    assert vkrange("draw", "a.yaml", "-o", "a.svg", a_yaml=TRUE_CLAIM)[0] == 0
    assert "layer 11" in "".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    assert vkrange("draw", "b.yaml", "-o", "b.svg", b_yaml=FALSE_CLAIM)[0] == 1
    assert vkrange("draw", "a.yaml", "-o", "gone/a.svg")[0] == 2
    assert vkrange("draw", "c.yaml", "-o", "c.svg", c_yaml=CUBES + "\ncases: [{}]")[0] == 2


SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_files_give_one_result_however_they_were_saved(vkrange, form):
    texts = {
        "a_yaml": "device: {profile: p.json}\n" + FALSE_CLAIM.replace("64x64", "64×64"),
        "b_c": "\t// é\n" + CODE,
        "c_json": '{\n\t"image": {"arrayLayers": 0}\n}',
        "p_json": LAVAPIPE.read_text(),
    }
    clean = vkrange("check", "a.yaml", "b.c", "c.json", **texts)
    saved = {name: SAVED_AS[form](text) for name, text in texts.items()}
    assert clean[0] == 1
    assert vkrange("check", "a.yaml", "b.c", "c.json", **saved) == clean


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (TRUE_CLAIM.encode("utf-16-le"), "UTF-16 with no byte-order mark"),
        ("image:\n  extent: 4×4".encode("cp1252"), "not valid UTF-8 on its line 2"),
        (b"image:\n\textent: 4", "has a tab"),
    ],
    ids=["utf-16", "cp1252", "tab"],
)
def test_a_file_that_cannot_be_read_is_told_why(vkrange, data, cause):
    status, output = vkrange("check", "a.yaml", a_yaml=data)
    assert status == 2
    assert cause in output


def test_strict_makes_a_finding_of_code_that_is_not_followed(vkrange):
    files = {"a.cpp": "VkImageSubresourceRange r = {1, 0, 1, 0, 1};\ngoto end;"}
    assert vkrange("check", "a.cpp", **files)[0] == 0
    status, out = vkrange("check", "--strict", "a.cpp", **files)
    assert (status, out.count("is not followed")) == (1, 1)
    assert "a.cpp:2: finding: The `goto`" in out
