"""Cards in a real PDF: their frames, and where pages break."""

import re

from support import TRUE_CLAIM, indent, pdf_text, program, rst, run

#: The frame's grey, as Poppler writes it.
FRAME = re.compile(r"rgb\(54\.1\d*%, ?56\.4\d*%, ?58\.8\d*%\)")
#: In points from the top of a page: the text ends above this, and only the footer is below.
FOOTER = 724


def has_frame(build, page):
    pages = ("-f", page, "-l", page)
    return FRAME.search(
        run(program("pdftocairo"), "-svg", *pages, build.folder / "test.pdf", "-").stdout
    )


def lowest(build, pattern):
    """How far down its page the lowest of some words ends."""
    words = run(program("pdftotext"), "-bbox", build.folder / "test.pdf", "-").stdout
    return max(map(float, re.findall(rf'yMax="([\d.]+)">(?:{pattern})', words)))


def test_a_verdict_is_on_the_page_of_its_picture_wherever_the_page_ends(project):
    sides = range(101, 131)
    body = "image: {{extent: {0}x{0}, mipLevels: {1}, arrayLayers: 2}}"
    examples = (
        "Text.\n\n" * (side % 3) + rst(body.format(side, 1 + side % 7), f":show: {show}")
        for side, show in zip(
            sides, ["verdict diagrams", "source verdict table diagrams"] * 15, strict=True
        )
    )
    project.page("index.rst", "".join(examples))
    build = project.build("latex", "-W")
    found = []
    for number, page in enumerate(pdf_text(build).replace(" ", "").split("\f"), 1):
        verdicts = re.findall(r"Valid·2Dimage·\w+·(\d+)", page)
        assert re.findall(r"level0·(\d+)", page) == verdicts
        assert not verdicts or has_frame(build, number)
        found += map(int, verdicts)
    assert found == list(sides)


def test_a_table_never_runs_off_its_page(project):
    cases = ", ".join(f"{{label: case{n}}}" for n in range(7))
    body = f"image: {{extent: 8x8}}\ncases: [{cases}]"
    examples = ("Text.\n\n" * (n % 5) + rst(body, ":show: verdict table") for n in range(20))
    project.page("index.rst", "".join(examples))
    build = project.build("latex", "-W")
    pages = pdf_text(build).split("\f")
    assert sum(page.count("case6") for page in pages) == 20
    assert all(page.count("cases valid") == page.count("case6") for page in pages)
    assert lowest(build, "case") < FOOTER


def test_long_cards_go_on_over_pages_and_lose_nothing(project):
    cases = "".join(f"\n  - {{label: case{n}x, image.arrayLayers: {n + 1}}}" for n in range(150))
    steps = (
        "\n  - barrier: {oldLayout: UNDEFINED, newLayout: GENERAL, levelCount: 1, layerCount: 1,"
    )
    steps += " baseMipLevel: %d, baseArrayLayer: %d}"
    tall = "image: {extent: 512x512, mipLevels: 9, arrayLayers: 4}\nsteps:"
    tall += "".join(steps % divmod(n, 4) for n in range(36))
    long = rst(f"image: {{extent: 8x8}}\ncases:{cases}", ":show: verdict table")
    project.page("index.rst", long + rst(tall, ":show: verdict diagrams") + "The end.")
    build = project.build("latex", "-W")
    pages = pdf_text(build).split("\f")
    rows = [re.findall(r"case(\d+)x", page) for page in pages]
    assert [int(row) for page in rows for row in page] == list(range(150))
    assert sum(map(bool, rows)) > 2
    assert all(has_frame(build, number) for number, page in enumerate(rows, 1) if page)
    assert "level 8" in next(page for page in pages if "36 steps" in page)
    assert lowest(build, "case|level|GEN") < FOOTER


def test_a_card_builds_in_a_note_a_list_a_topic_and_a_table(project):
    example = rst(TRUE_CLAIM, ":show: verdict table diagrams", ":caption: Sky")
    around = [".. note::\n\n", "1. Item\n\n", ".. topic:: Topic\n\n"]
    text = "".join(start + indent(example) for start in around)
    project.page(
        "index.rst", text + ".. list-table::\n   :widths: 90\n\n   * -\n" + indent(example, 7)
    )
    text = pdf_text(project.build("latex", "-W"))
    assert (text.count("Sky"), text.count("Valid"), text.count("layer 11")) == (4, 4, 4)
