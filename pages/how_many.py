"""Curves that suggest a number of clusters, beside the clustering at the point that was clicked."""

from pages.parts.how_many import VIEWS, show_chosen
from pages.parts.ui.frame import open_page, split
from pages.parts.ui.widgets import persistent_choice

visit = open_page("How many clusters?")
curves, picture = split(1.1, 1)
with curves:
    VIEWS[persistent_choice(visit, "Chart", "curves.view", list(VIEWS))](visit)
with picture:
    show_chosen(visit)
