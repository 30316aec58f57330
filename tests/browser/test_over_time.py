"""The page "Over time", and the timeline in a report."""

import numpy as np
from playwright.sync_api import expect

from clustering.planted import merge_and_split, planted_records
from clustering.workspace import load_workspace

MARKUP = "<img src=x onerror=alert(1)>"


def slider(page):
    return page.get_by_role("slider", name="Time")


def test_from_the_demo_to_stories_paths_and_a_report(app, tmp_path):
    page, letters = app.page, []
    page.on("websocket", lambda socket: socket.on("framesent", letters.append))
    assert "needs a date or time" in app.open("over_time").text()
    app.press("Open the demo")
    story = page.locator(".time-story")
    expect(story).to_contain_text("“Marketing” merged into “Sales”.")
    page.wait_for_timeout(1000)

    letters.clear()
    slider(page).fill("4")
    expect(page.locator(".time-top")).to_contain_text("5 Feb 2024")
    page.get_by_role("button", name="Play").click()
    expect(slider(page)).not_to_have_value("4")
    page.get_by_role("button", name="Pause").click()
    page.wait_for_timeout(600)
    assert letters == []

    page.locator(".time-band[data-cluster='7']").click()
    expect(story).to_contain_text("it split off from “Platform”, with 20 members.")
    page.get_by_label("The cluster's name").fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.locator(".time-chart")).to_contain_text("<img src=x")
    page.get_by_label("Find a node").fill("Ada H.")
    page.keyboard.press("Enter")
    expect(story).to_contain_text("Active in 16 of 16 windows")
    expect(page.locator(".time-path circle")).to_have_count(16)

    app.go("Share")
    assert load_workspace(app.download("atlas")).timeline.names[7] == MARKUP
    report = tmp_path / "report.html"
    report.write_bytes(app.download("report-html").read_bytes())
    page.goto(report.as_uri())
    page.get_by_role("heading", name="Over time").scroll_into_view_if_needed()
    expect(story).to_contain_text(f"“{MARKUP}” split off from")
    assert page.locator("img[src=x]").count() == 0


def test_the_order_of_dates_is_asked_and_a_window_can_be_mended_and_undone(app, tmp_path):
    records = planted_records(merge_and_split(4, 16, 6), 16, 0.05, np.random.default_rng(0))
    records["time"] = [f"{int(time) + 1:02}/03/2024" for time in records["time"]]
    records.loc[:2, "time"] = ""
    records.to_csv(tmp_path / "log.csv", index=False)
    app.open("graph").upload(tmp_path / "log.csv").go("Over time").press("Day first")
    page, heading = app.page, app.page.locator(".heading")
    expect(heading).to_contain_text("6 windows of 1 day")
    assert "Left out 3 rows without a time." in app.text()

    page.get_by_role("combobox", name="Window").fill("1min")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("stAlert")).to_contain_text("would give 7,201 windows")
    app.press("Use a window of 1 day").choose("Window", "2 days")
    expect(slider(page)).to_have_attribute("max", "2")
    page.get_by_role("button", name="Undo").click()
    expect(slider(page)).to_have_attribute("max", "5")
    expect(app.settle().page.locator(".heading")).to_contain_text("6 windows of 1 day")
