"""The player: its sentences, and its pictures."""

import re

import pytest
from playwright.sync_api import expect

from farkas.catalogue import ALGORITHMS
from farkas.classic.kinds import KINDS
from tests.console.using import open_job, region, solve
from tests.support.live import ROOT
from tests.support.models import BREWERY, EXAMPLES, Recorder
from tests.support.models import solve as solve_here

# It goes through the slider's positions, and gives each one's sentence.
READ_ALL = """() => {
  const slider = document.querySelector("input[type=range]");
  return Array.from({ length: Math.min(slider.max, 60) }, (_, k) => {
    slider.value = k + 1;
    slider.dispatchEvent(new Event("input"));
    return document.querySelector(".step").textContent;
  });
}"""


def test_a_trace_is_stepped_through_by_keyboard(page):
    solve(page, BREWERY, "simplex_tableau")
    expect(page.get_by_label("Dictionary").locator("tr").last).to_have_text("z=0+ 13 ale+ 23 beer")
    page.get_by_role("button", name="Next", exact=True).press("Enter")
    expect(page.locator(".step")).to_contain_text("beer enters, as it earns 23 a unit; corn runs out first")
    expect(page.get_by_label("Dictionary").locator(".changed")).to_contain_text("beer=32")
    page.get_by_role("slider").press("ArrowRight")
    expect(page.get_by_label("Dictionary").locator("tr").last).to_contain_text("z=800")
    expect(page.get_by_role("region", name="Steps").locator("[role=img] .dot.chosen")).to_have_count(3)


@pytest.mark.parametrize(
    ("example", "algorithm", "shape"),
    [
        ("brewery.json", "seidel", "polyline.plain"),
        ("brewery.json", "ellipsoid", "polygon.blue"),
        ("brewery.json", "karmarkar", "polyline.blue"),
        ("crates.lp", "branch_and_bound", ".dot.branched"),
        ("tsp.json", "christofides", "path.orange[d^=M]"),
        ("bin_packing.json", "first_fit", "rect[fill]"),
    ],
)
def test_the_player_draws_each_kind_of_algorithm(page, example, algorithm, shape):
    solve(page, (EXAMPLES / example).read_text(), algorithm)
    page.get_by_role("slider").press("End")
    expect(page.get_by_role("region", name="Steps").locator(f"[role=img] {shape}").first).to_be_attached()
    expect(region(page, "Steps").locator(".legend li").first).to_be_visible()


def test_the_tree_shows_each_branch_and_why_each_leaf_closed(page, api):
    job = open_job(page, api, "crates.lp", trace="steps")
    nodes = [event for event in api.get(f"/v1/jobs/{job['id']}/trace").json()["events"] if event["kind"] == "node"]
    page.get_by_role("slider").press("End")
    labels = page.get_by_role("img", name="The branch-and-bound tree").locator("text").all_text_contents()
    assert sum(bool(re.fullmatch("[a-j] [≤≥] [01]", each)) for each in labels) == len(nodes) - 1
    for outcome, reason in (("pruned", "no better"), ("infeasible", "no point"), ("solution", "solution")):
        assert labels.count(reason) == sum(node["outcome"] == outcome for node in nodes) > 0


def traced_runs():
    watched = ("simplex", "simplex_tableau", "simplex_inequality", "seidel", "clarkson", "ellipsoid", "karmarkar")
    for example in ("brewery.txt", "diet.txt", "overbooked.lp", "max x + y\nc: x - y <= 1"):
        yield from ((example, name, {}) for name in watched)
    yield from (("diet.txt", name, {"exact": True}) for name in watched[1:4])
    yield from ((example, "branch_and_bound", {}) for example in ("crates.lp", "quarries.lp"))
    yield from (
        (f"{each.problem_types[0]}.json", each.name, {}) for each in ALGORITHMS if each.problem_types[0] in KINDS
    )


def test_every_step_of_every_algorithm_is_a_sentence(page, api):
    seen = set()
    for example, algorithm, options in traced_runs():
        body = example if "\n" in example else (EXAMPLES / example).read_bytes()
        solve_here(body, observer := Recorder(), algorithm=algorithm, trace="steps", **options)
        kinds = {
            (algorithm * (each["kind"] == "pivot"), *each, each["kind"], each.get("phase"), *options)
            for each in observer.events
        }
        if new := {each for each in kinds - seen if "seconds" not in each}:
            seen |= new
            open_job(page, api, example, algorithm=algorithm, trace="steps", **options)
            for sentence in page.evaluate(READ_ALL):
                assert len(sentence.split()) > 4, (algorithm, sentence)
                assert not re.search(r"undefined|null|NaN|\[object| – |–[.,]", sentence), (algorithm, sentence)
    assert len(seen) > 50


def test_each_kind_of_step_in_the_source_has_a_sentence():
    source = "".join(path.read_text() for path in (ROOT / "farkas").rglob("*.py"))
    sentences = "".join(path.read_text() for path in (ROOT / "service" / "console").glob("*_steps.js"))
    kinds = set(re.findall(r'\.step\(\s*"(\w+)"', source))
    assert len(kinds) > 40
    assert {kind for kind in kinds if not re.search(rf"^  {kind}[:,]", sentences, re.MULTILINE)} == set()
