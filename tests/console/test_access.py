"""Everyone can use it: by keyboard, on a phone, in the dark, and with a screen reader."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.console.using import click, open_job, region, what_if

AXE = Path(os.environ.get("FARKAS_NODE_MODULES", "missing"), "axe-core", "axe.min.js")


def views(page, api):
    yield "the editor"
    page.get_by_label("Model").fill("max x +* y")
    page.get_by_text("More options").click()
    page.locator(".underlay mark").wait_for()
    yield "a fault"
    for example, options in (
        ("max x + y\nc: x - y < 1", {}),
        ("overbooked.lp", {"explain": True, "repair": True}),
        ("crates.lp", {"trace": "steps", "solutions": 3}),
        ("tsp.json", {"algorithm": "christofides", "trace": "steps"}),
        ("brewery.txt", {"algorithm": "simplex_tableau", "trace": "steps", "sensitivity": True}),
        ("makespan.json", {"algorithm": "lpt"}),
    ):
        open_job(page, api, example, **options)
        yield example
    click(page, "Compare algorithms")
    page.get_by_text("All have finished.").wait_for()
    yield "a comparison"
    open_job(page, api, "brewery.txt")
    what_if(page, [{"constraints": {"barley": None}}, {}])
    region(page, "Results").wait_for()
    yield "a batch"
    page.get_by_role("link", name="Jobs").click()
    page.get_by_role("columnheader", name="Job", exact=True).wait_for()
    yield "the list"


@pytest.mark.skipif(not AXE.exists(), reason="set FARKAS_NODE_MODULES to where axe-core is installed")
@pytest.mark.parametrize(("width", "theme"), [(1200, "light"), (360, "dark")])
def test_axe_finds_no_fault_and_nothing_is_wider_than_the_screen(page, api, width, theme):
    page.set_viewport_size({"width": width, "height": 700})
    page.emulate_media(color_scheme=theme)
    page.reload()
    page.get_by_text("Read as").wait_for()
    page.evaluate(AXE.read_text())
    for view in views(page, api):
        faults = page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
        assert [(each["id"], each["nodes"][0]["html"]) for each in faults] == [], view
        assert page.evaluate("document.documentElement.scrollWidth") <= width, view


def press_on(page, title):
    for _ in range(40):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.matches('button') && document.activeElement.textContent") == title:
            return page.keyboard.press("Enter")
    raise AssertionError(f"the keyboard does not reach {title}")


def test_the_keyboard_alone_goes_from_the_gallery_to_a_repair(page):
    press_on(page, "OverbookedA plan that cannot be met, and what to change")
    expect(page.get_by_label("Name", exact=True)).to_have_value("Overbooked")
    press_on(page, "Solve")
    page.get_by_role("button", name="Explain and repair").wait_for()
    press_on(page, "Explain and repair")
    expect(page.get_by_label("Summary")).to_contain_text("The least change")
