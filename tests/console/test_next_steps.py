"""What one click leads to after an answer."""

import re

from playwright.sync_api import expect

from tests.console.using import click, downloaded, open_job, region, solve, what_if


def test_a_model_is_edited_as_it_was_typed_and_solved_again(page):
    click(page, "Solve")
    click(page, "Show ranges")
    expect(region(page, "Variables").locator("tbody tr").last).to_have_text("beer28013 to 39")
    click(page, "Edit and solve again")
    expect(page.get_by_label("Model")).to_have_value(re.compile("A brewer has corn"))
    solve(page, page.get_by_label("Model").input_value().replace("480", "500"))
    expect(page.get_by_label("Summary")).to_contain_text("The maximum is 820")


def test_a_job_from_elsewhere_is_edited_as_algebra_or_as_json(page, api):
    for example, start, objective in (("workshop.lp", "Maximize", "2181"), ("knapsack.json", '"capacity"', "17")):
        open_job(page, api, example)
        click(page, "Edit and solve again")
        expect(page.get_by_label("Model")).to_have_value(re.compile(start))
        click(page, "Solve")
        expect(page.get_by_label("Summary")).to_contain_text(f"Objective{objective}")


def test_an_optimum_is_proved_and_its_alternatives_listed(page, api):
    open_job(page, api, "workshop.lp", name="Week 9")
    click(page, "Prove it")
    expect(page.get_by_label("Summary")).to_contain_text("Proved: an independent checker")
    expect(page.get_by_role("heading", level=1)).to_have_text("Week 9")
    click(page, "List alternatives")
    expect(region(page, "Alternatives").locator("tbody tr").nth(2)).to_contain_text("4291/2")


def test_a_classic_optimum_is_proved_and_watched(page, api):
    open_job(page, api, "knapsack.json")
    click(page, "Prove it")
    expect(page.get_by_label("Summary")).to_contain_text("Proved")
    click(page, "Watch the steps")
    expect(page.locator(".step")).to_contain_text("With tent considered too")


def test_the_steps_of_a_small_lp_are_those_of_the_textbook(page, api):
    open_job(page, api, "brewery.txt")
    click(page, "Watch the steps")
    expect(page.get_by_label("Dictionary")).to_be_visible()


def test_algorithms_are_compared_once(page, api):
    job = open_job(page, api, "set_cover.json", name="Compared stations")
    click(page, "Compare algorithms")
    for _ in range(2):
        expect(page.get_by_role("status")).to_have_text("All have finished.")
        expect(region(page, "Results").locator("tbody tr")).to_have_count(7)
        expect(region(page, "Time taken").locator("[role=img] .dot")).to_have_count(7)
        page.reload()
    expect(region(page, "Results").get_by_role("row", name="greedy")).to_contain_text("feasible")
    assert len(api.get("/v1/jobs", params={"name": job["name"]}).json()["jobs"]) == 8


def test_a_comparison_says_which_algorithms_cannot_take_the_problem(page, api):
    open_job(
        page, api, f"max {' + '.join(f'x{j}' for j in range(12))}\nc: {' + '.join(f'x{j}' for j in range(12))} <= 1"
    )
    click(page, "Compare algorithms")
    expect(region(page, "Results")).to_contain_text("seidel cannot take this problem")


def test_an_infeasible_model_is_repaired_and_then_changed(page, api):
    open_job(page, api, "overbooked.lp")
    click(page, "Explain and repair")
    expect(page.get_by_label("Summary")).to_contain_text(
        "The conflict is between hours ≤ 450, order ≥ 44 and tables ≥ 3."
    )
    expect(page.get_by_label("Summary")).to_contain_text("reduce the lower bound of order by 0.5")
    expect(page.get_by_role("region", name="What to loosen").locator("tbody tr")).to_contain_text(["order"])
    what_if(page, {"constraints": {"ordre": {"lower": 43.5}}})
    expect(page.get_by_role("alert")).to_contain_text("did you mean 'order'")
    what_if(page, {"constraints": {"order": {"lower": 43.5}}})
    expect(page.get_by_label("Summary")).to_contain_text("Objective2062.5")


def test_a_list_of_changes_is_compared_in_one_table(page, api):
    open_job(page, api, "brewery.txt")
    what_if(page, [{"constraints": {"barley": None}}, {"objective": {"ale": 24}}])
    expect(page.get_by_label("Summary")).to_contain_text("This batch has 2 problems: 1 without a result and 1 optimal.")
    rows = region(page, "Results").locator("tbody tr")
    expect(rows.first.locator("td").last).to_contain_text("has no row 'barley'")
    expect(rows.last.locator("td.number")).to_have_text("946")
    assert '1,"optimal",946,' in downloaded(page, "Results as CSV").read_text()
