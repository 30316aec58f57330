"""What makes two nodes belong together, and filters."""

import re

CALLS = "caller,callee,date,kind\n" + "\n".join(
    ["ann,bo,2024-03-01,call", "bo,ann,2024-03-02,call", "bo,cy,2024-03-03,text", "cy,di,2024-04-01,call"]
)


def pick(app, label, option):
    box = app.page.get_by_role("combobox", name=re.compile(label))
    box.scroll_into_view_if_needed()
    app.settle()
    box.click()
    box.fill(option)
    app.page.get_by_role("option", name=option, exact=True).click()
    app.page.keyboard.press("Escape")
    return app.settle()


def test_filters_and_an_answer_hold_together(app):
    app.open("graph").press("Paste edges").paste(CALLS)
    assert "They share" not in app.text()
    app.press("Prepare the graph")
    pick(app, "Filter by", "kind")
    pick(app, "Values of kind", "call")
    assert "4 nodes, 2 edges" in app.press("Apply").text()
    app.page.get_by_text("They answer each other").click()
    assert "4 nodes, 1 edge" in app.settle().text()
    pick(app, "Filter by", "time")
    assert "There is no row" in app.type("From", "2025").press("Apply").text()
    assert "4 nodes, 3 edges" in app.press("Back to the whole graph").text()
    assert app.page.get_by_role("radio", name="They are linked").is_checked()


def test_the_clusters_page_is_one_click_from_a_projection(app):
    assert "two kinds of node" in app.open("graph").demo("Women and events").text()
    assert "they share “event” nodes" in app.press("Only “woman”").text()
    assert "18 nodes" in app.go("Graph").text()


def test_signs_that_were_dropped_are_one_click_away(app):
    app.open("graph").press("Paste edges").paste("a,b,1\nb,c,1\nc,a,-3\nc,d,1").press("Drop the minus sign")
    assert "minus sign of 1 row is being ignored" in app.go("Clusters").text()
    assert "being ignored" not in app.press("Push their ends apart").text()
    assert "1 negative edge pushes its ends apart" in app.go("Graph").text()
