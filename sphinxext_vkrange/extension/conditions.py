"""The `only` and `ifconfig` around an example, which may keep it out of what is written."""

from docutils import nodes
from docutils.utils import new_document
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.ext.ifconfig import ifconfig, process_ifconfig_nodes

#: A directive's name and its expression.
Condition = tuple[str, str]


def around(node: nodes.Node) -> tuple[Condition, ...]:
    found = []
    while (node := node.parent) is not None:
        if isinstance(node, addnodes.only | ifconfig):
            found.append((node.tagname, node["expr"]))
    return tuple(found)


def holds(condition: Condition, app: Sphinx) -> bool:
    """Sphinx decides. It keeps what is under a faulty `only`, and reports that itself."""
    name, expression = condition
    if name == "only":
        try:
            return app.builder.tags.eval_condition(expression)
        except Exception:
            return True
    trial, content = new_document(""), nodes.comment()
    trial += ifconfig("", content, expr=expression)
    process_ifconfig_nodes(app, trial, "")
    return content in trial.children
