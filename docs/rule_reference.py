"""Directives that write the rule reference from the rules themselves."""

from itertools import groupby

from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from sphinxext_vkrange.engine import ids, scope
from sphinxext_vkrange.operations.registry import RULES

TITLES = {"synchronization": "Hazards"}


def entry(rule):
    return f"""````{{vkrange-rule}} {rule.id}
{rule.summary}

```{{vkrange}}
:show: source verdict
{rule.holding_example}
```

```{{vkrange}}
:show: source verdict
{rule.breaking_example}
expect: {rule.id}
```
````
"""


def by_page(rule_ids):
    return groupby(ids.in_order(rule_ids), ids.page_of)


def is_about_sync(rule):
    return rule.body.__module__.endswith((".hazards", ".mask_rules", ".sync.place_rules"))


class Rules(SphinxDirective):
    """The rules of the spec's pages that the content names. `:sync:` picks those of masks."""

    has_content = True
    option_spec = {"sync": directives.flag}  # noqa: RUF012 - it is never changed

    def run(self):
        pages = " ".join(self.content).split()
        own = [it.id for it in RULES.values() if is_about_sync(it) == ("sync" in self.options)]
        text = "".join(
            f"## {TITLES.get(page, page)}\n\n"
            + "\n".join(entry(RULES[rule_id]) for rule_id in rule_ids)
            for page, rule_ids in by_page(own)
            if page in pages
        )
        return self.parse_text_to_nodes(text, allow_section_headings=True)


class OutOfScope(SphinxDirective):
    def run(self):
        text = ""
        for kind, groups in groupby(sorted(scope.groups()), lambda group: group.kind):
            text += f"## {kind.capitalize()}\n\n"
            for group in groups:
                text += f"{group.reason}\n\n"
                for page, rule_ids in by_page(group.ids):
                    links = (f"{{vuid}}`{ids.short(rule)} <{rule}>`" for rule in rule_ids)
                    text += f"- {page}: {', '.join(links)}\n"
                text += "\n"
        return self.parse_text_to_nodes(text, allow_section_headings=True)


def setup(app):
    app.add_directive("rules", Rules)
    app.add_directive("out-of-scope", OutOfScope)
    return {"parallel_read_safe": True}
