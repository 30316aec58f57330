"""Two runs side by side, or a run beside known groups; all runs; and a sweep of one parameter."""

from pages.parts.compare.pairs import offer_another_run, show_all_runs, show_pair
from pages.parts.compare.sweep import show_sweep
from pages.parts.ui.frame import open_page, toolbar
from pages.parts.ui.runs import current_run
from pages.parts.ui.widgets import persistent_choice

VIEWS = {"Side by side": show_pair, "All runs": show_all_runs, "Sweep a parameter": show_sweep}

visit = open_page("Compare")
with toolbar():
    view = persistent_choice(visit, "View", "compare.view", list(VIEWS))
    offer_another_run(visit)
if run := current_run(visit):
    VIEWS[view](visit, run)
