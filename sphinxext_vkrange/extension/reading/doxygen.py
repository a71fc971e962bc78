"""The header behind text that Breathe put on a page.

Breathe gives that text no source. It does give each declaration Doxygen's ID, and Doxygen's XML
says where the declaration is.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree

from docutils import nodes
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...schema.files import until_changed
from .. import positions
from ..positions import Position

#: A comment may stand at a declaration or at the definition.
_ATTRIBUTES = (("declfile", "declline"), ("file", "line"), ("bodyfile", "bodystart"))


def _ids_around(node: nodes.Node) -> Iterator[str]:
    while (node := node.parent) is not None:
        if isinstance(node, addnodes.desc):
            for signature in node.children[:-1]:
                for target in signature.findall(nodes.target):
                    yield from target["ids"]


@until_changed  # One file has the declarations of many examples.
def _places_by_id(xml: Path) -> dict[str, list[Position]]:
    return {
        element.attrib["id"]: [
            (location.attrib[file], int(location.get(line, 1)))
            for file, line in _ATTRIBUTES
            if file in location.attrib
        ]
        for element in ElementTree.parse(xml).iterfind(".//*[@id]")
        if (location := element.find("location")) is not None
    }


def _declarations(env: BuildEnvironment, node: nodes.Node) -> Iterator[Position]:
    """Doxygen names a file from the folder where it ran, so each likely folder is tried."""
    folders = sorted({Path(xml).parent for xml in getattr(env, "breathe_file_state", ())})
    for doxygen_id in _ids_around(node):
        for folder in folders:
            for compound in (doxygen_id, doxygen_id.rpartition("_1")[0]):
                if not (xml := folder / f"{compound}.xml").is_file():
                    continue
                starts = dict.fromkeys((*folder.parents, env.srcdir, *env.srcdir.parents))
                for file, line in _places_by_id(xml).get(doxygen_id, ()):
                    yield from ((str(start / file), line) for start in starts)


def locate(env: BuildEnvironment, node: nodes.Node, wanted: Sequence[str]) -> Position | None:
    """Where a node's lines are: their last copy above its declaration, or else the next below."""
    for file, declared_at in _declarations(env, node):
        found = positions.locate(file, 1, wanted)
        while found and (later := positions.locate(file, 1, wanted, after=found[1])):
            if later[1] > declared_at:
                break
            found = later
        if found:
            return found
    return None
