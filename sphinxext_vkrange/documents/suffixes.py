"""What kind of file a suffix stands for. They are in lower case."""

EXAMPLE = (".yaml", ".yml", ".json")
CODE = (
    ".c",
    ".cc",
    ".cpp",
    ".cxx",
    ".c++",
    ".h",
    ".hh",
    ".hpp",
    ".hxx",
    ".inl",
    ".mm",
    ".cppm",
    ".ixx",
)
MARKDOWN = (".md", ".markdown", ".mdx")
ASCIIDOC = (".adoc", ".asciidoc")
RST = (".rst", ".rest")
SCANNED = (*MARKDOWN, *ASCIIDOC, *CODE)
