"""Models and results as tables in a notebook."""

from exactmoo.report.content.blocks import BRIEF
from exactmoo.report.content.items import Item, blocks_of
from exactmoo.report.render.html import fragment


def html_of(item: Item) -> str:
    """What `_repr_html_` gives for a model or a result: the content of its text."""
    return fragment(blocks_of(item, BRIEF))
