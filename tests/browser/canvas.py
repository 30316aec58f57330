"""Using a canvas as a person would, and reading what it shows."""

import re

from playwright.sync_api import expect


class Canvas:
    """One canvas in a Playwright page: the first, or the one under a Streamlit `key`.

    Nodes go by name, and clusters by any part of their name.
    """

    def __init__(self, page, key=None):
        self.page = page
        self.root = (page.locator(f".st-key-{key}") if key else page).locator("[data-atlas-canvas]").first
        self.panel = self.root.locator(".atlas-panel")
        self.surface = self.root.locator(".atlas-surface")
        self.rest()

    def read(self, expression, value=None):
        """A JavaScript expression over `atlas`, `model`, `state`, `viewport`, `stage` and `value`."""
        names = "const { atlas } = root, { model, viewport, stage } = atlas, { state } = model;"
        return self.root.evaluate(f"(root, value) => {{ {names} return {expression}; }}", value)

    def rest(self):
        """Wait until the picture is sharp and still, and the host has answered every event."""
        expect(self.root).to_have_attribute("data-drawn", re.compile(r"\d"))
        self.page.wait_for_function(
            "root => root.dataset.sharp === 'true' && !root.atlas.mailbox.awaits()",
            arg=self.root.element_handle(),
        )
        return self

    def by_name(self, expression):
        """For each node's name, an expression over `node`."""
        return self.read(f"Object.fromEntries(model.graph.names.map((name, node) => [name, {expression}]))")

    def colours(self):
        return {name: f"#{value:06X}" for name, value in self.by_name("model.colouring.paint[node]").items()}

    def positions(self):
        return self.by_name("[model.places[2 * node], model.places[2 * node + 1]]")

    def shown(self):
        return {name for name, state in self.by_name("model.present[node]").items() if state == 2}

    def selected(self):
        return set(self.read("model.selectedNodes.map((node) => model.graph.names[node])"))

    def camera(self):
        return self.read("viewport.camera")

    def clusters(self):
        """The names of the clusters on show, largest first."""
        return self.read(
            "model.clusters(model.level.listed.map((at) => model.level.ids[at])).map((c) => model.name(c))"
        )

    def cluster_of(self, name):
        """The name of a node's cluster."""
        ids = "[model.level.ids[model.level.labels[model.graph.names.indexOf(value)]]]"
        return self.read(f"model.name(model.clusters({ids})[0])", name)

    def on_screen(self, x, y):
        self.surface.scroll_into_view_if_needed()
        box = self.surface.bounding_box()
        return box["x"] + x, box["y"] + y

    def spot(self, name):
        """Where a node is in the window."""
        spot = self.read("viewport.spot(model.graph.names.indexOf(value))", name)
        return self.on_screen(spot["x"], spot["y"])

    def label(self, name):
        """Where a cluster's label is in the window."""
        box = self.read(
            "{ ...stage.labels.plates.find((it) => model.name(it.cluster).includes(value)), cluster: 0 }",
            name,
        )
        return self.on_screen((box["left"] + box["right"]) / 2, (box["top"] + box["bottom"]) / 2)

    def click_node(self, name, **options):
        self.page.mouse.click(*self.spot(name), **options)
        return self.rest()

    def drag(self, start, *path):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        for point in path:
            self.page.mouse.move(*point, steps=2)
        self.page.mouse.up()
        return self.rest()

    def find(self, name):
        """Search for a node or a cluster, and go to the best match."""
        self.root.get_by_label("Find a node").fill(name)
        self.page.keyboard.press("Enter")
        return self.rest()

    def press(self, name):
        """Click the button with this name."""
        self.root.get_by_role("button", name=name, exact=True).last.click()
        return self.rest()

    def choose(self, label, option):
        self.root.get_by_label(label, exact=True).select_option(label=option)
        return self.rest()

    def select_cluster(self, *names):
        """In the list. One cluster opens its card."""
        self.surface.focus()
        if self.selected():
            self.page.keyboard.press("Escape")
        for name in names:
            row = self.root.get_by_role("treeitem").filter(has_text=name).first
            row.click(modifiers=["Shift"] if len(names) > 1 else [])
        return self.rest()

    def rename(self, cluster, name):
        self.select_cluster(cluster).root.get_by_label("Name of the cluster").fill(name)
        self.page.keyboard.press("Enter")
        return self.rest()

    def merge(self, *clusters):
        return self.select_cluster(*clusters).press("Merge")

    def move(self, node, cluster):
        self.find(node).press("Move to…").root.get_by_label("Move to which cluster?").last.fill(cluster)
        self.page.keyboard.press("Enter")
        return self.rest()
