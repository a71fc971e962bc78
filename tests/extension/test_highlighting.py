"""Highlighting an example entry by entry gives what Pygments gives for the whole."""

import pytest
import yaml
from hypothesis import assume, given
from hypothesis import strategies as st
from pygments import highlight
from pygments.formatters.html import HtmlFormatter
from pygments.lexers.data import YamlLexer
from support.properties import examples

from sphinxext_vkrange.extension.writing.highlighting import yaml_as_html
from sphinxext_vkrange.operations.registry import RULES


def as_a_whole(text):
    return highlight(text, YamlLexer(stripnl=False), HtmlFormatter(nowrap=True))


def test_the_examples_of_the_rules():
    for text in {rule.holding_example for rule in RULES.values()}:
        assert yaml_as_html(text) == as_a_whole(text)


@pytest.mark.parametrize(
    "text",
    [
        "image: {extent: 4x4,\nmipLevels: 2}\nview: {viewType: 2D}",
        "image: {usage: [SAMPLED]\nflags: 0}",
        'label: "one\ntwo: three"\nimage: {}',
        "image: {extent: 4x4 # }\nflags: 0}",
        "label: |\n  one\nimage: {}",
        "image: {}\n\n\nview:\n  viewType: 2D\nexpect: valid",
        "steps:\n- barrier: {}\n- view: {}\nexpect: valid",
        "ima\nge: {extent: 4x4}",
    ],
)
def test_entries_that_depend_on_each_other(text):
    assert yaml_as_html(text) == as_a_whole(text)


def is_yaml(text):
    try:
        yaml.compose(text)
    except yaml.YAMLError:
        return False
    return True


@examples(300)
@given(
    st.lists(st.sampled_from([*"0 7-.+|,:{}[]x\n", "42", ": ", "- ", "\n  ", "\nk2: "]), max_size=6)
)
def test_any_plain_yaml_with_numbers(pieces):
    text = "a1: " + "".join(pieces)
    assume(is_yaml(text))
    assert yaml_as_html(text) == as_a_whole(text)
