"""Load a graph, see what is in it, and prepare it."""

from pages.parts.graph.facts import offer_node_table, offer_preparation, show_facts
from pages.parts.graph.loading import offer_sources
from pages.parts.ui.frame import open_page, split

visit = open_page("Graph")
left, right = split(1.15, 1)
with left:
    offer_sources(visit)
with right:
    show_facts(visit)
    offer_node_table(visit)
    offer_preparation(visit)
