"""The directives and roles.

Each imports the code that does its work on first use, so a project without them loads no rules.

None has an `option_spec`. With one, a misspelt option would stop the directive from running, and
the example would vanish from a build that succeeds.
"""

from docutils import nodes
from sphinx.util.docutils import SphinxDirective, SphinxRole

from .unchecked import note_directive, note_role

_Inline = tuple[list[nodes.Node], list[nodes.system_message]]


class ExampleDirective(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        from .examples import YamlExample

        note_directive(self, is_example=True)
        return [YamlExample(self).build()]


class CodeDirective(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        from .code_examples import CodeExample

        note_directive(self, is_example=True)
        return [CodeExample(self).build()]


class ProgramDirective(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        from .program import ProgramMarkup

        note_directive(self, is_example=True)
        return [ProgramMarkup(self).build()]


class RuleDirective(SphinxDirective):
    has_content = True
    optional_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        from .annotation import annotated_rule

        note_directive(self, is_example=False)
        return [annotated_rule(self)]


class CoverageDirective(RuleDirective):
    def run(self) -> list[nodes.Node]:
        from ..writing.coverage import placeholder

        note_directive(self, is_example=False)
        return [placeholder(self)]


class RuleRole(SphinxRole):
    def run(self) -> _Inline:
        from .annotation import rule_reference

        note_role(self)
        return [rule_reference(self)], []


class FactRole(SphinxRole):
    def run(self) -> _Inline:
        from .annotation import pending_fact

        note_role(self)
        return [pending_fact(self)], []
