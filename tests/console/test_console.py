"""Submitting a problem in the console, and what its job then shows."""

import io
import json
import subprocess

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from farkas.classic.kinds import KINDS
from tests.api.models import HALF, NEEDS_TWO_ENGINES
from tests.console.using import CRATES, click, downloaded, open_job, region, solve
from tests.launch.test_stored_jobs import FIXTURES, restore
from tests.support.live import environment, farkas
from tests.support.models import BREWERY, EXAMPLES, market_split


def test_it_opens_on_a_model_that_is_ready_to_solve(page):
    page.get_by_label("Model").press("Control+Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Brewery")
    expect(page.get_by_label("Summary")).to_contain_text("The maximum is 800, at ale = 12 and beer = 28.")
    expect(region(page, "The problem, as it was read")).to_contain_text("corn5 ale + 15 beer ≤ 480")


@pytest.mark.parametrize(
    ("title", "reading", "answer"),
    [
        ("Diet", "a linear program with 4 variables and 4 rows", "The minimum is"),
        ("Overbooked", "a linear program with 2 variables", "There is no solution"),
        ("Crates", "an integer program with 10 variables", "The maximum is 354"),
        ("Knapsack", "a knapsack problem with 4 items", "The best choice of items is worth 17."),
        ("Tour", "with 10 cities", "The best tour has the length 40.54"),
    ],
)
def test_the_gallery(page, title, reading, answer):
    page.get_by_role("button", name=title).click()
    expect(page.get_by_role("button", name=title)).to_have_attribute("aria-pressed", "true")
    expect(page.locator("#reading")).to_contain_text(reading)
    click(page, "Solve")
    expect(page.get_by_label("Summary")).to_contain_text(answer)
    expect(region(page, "Warnings")).to_have_count(0)


def test_a_fault_is_marked_at_its_character_while_one_types(page):
    model = page.get_by_label("Model")
    model.fill("max 3𝑥 + 2y\n")
    model.press_sequentially("größe: 𝑥 + * y <= 4")
    expect(page.locator("#reading")).to_contain_text("Line 2, column 12")
    expect(page.locator(".underlay mark")).to_have_text("*")
    assert model.evaluate("area => area.selectionStart === area.value.length")
    expect(page.get_by_label("Name", exact=True)).to_have_value("")
    model.fill("max 3x + 2y\nc: x + y < 4")
    expect(page.locator("#reading")).to_contain_text("2 variables and 1 row.Line 2: < was read as <=")
    expect(page.locator(".underlay mark")).to_have_count(0)


def test_warnings_stand_above_the_answer(page):
    solve(page, "max x + y\nc: x - y < 1\nx, y >= 0")
    expect(page.get_by_label("Summary")).to_contain_text("the objective improves without limit")
    expect(region(page, "Warnings")).to_contain_text("< was read as <=")
    assert region(page, "Warnings").bounding_box()["y"] < page.get_by_label("Summary").bounding_box()["y"]


def test_a_dropped_workbook_is_read_and_solved(page):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["", "ale", "beer"], ["max", 13, 23], ["corn", 5, 15, "<=", 480], ["hops", 4, 4, "<=", 160]):
        book.active.append(row)
    book.save(content)
    make = """bytes => {
      const dragged = new DataTransfer();
      dragged.items.add(new File([new Uint8Array(bytes)], "plan.xlsx"));
      return dragged;
    }"""
    dropped = page.evaluate_handle(make, list(content.getvalue()))
    page.get_by_label("Model").dispatch_event("drop", {"dataTransfer": dropped})
    expect(page.locator("#reading")).to_contain_text(
        "will be sent as it is.Read as a linear program with 2 variables and 2 rows"
    )
    click(page, "Solve")
    expect(page.get_by_role("heading", level=1)).to_have_text("plan.xlsx")
    expect(page.get_by_label("Summary")).to_contain_text("The maximum is 800")


def test_a_large_model_is_paged_and_its_solution_searched(page):
    solve(
        page,
        json.dumps(
            {"sense": "min", "c": [1] * 40, "A": np.eye(40).tolist(), "row_lower": [*range(40)], "row_upper": 50}
        ),
    )
    model = region(page, "The problem, as it was read")
    expect(model).to_contain_text("Lines 1 to 25 of 48")
    expect(model).not_to_contain_text("r39")
    click(page, "Next page")
    expect(model).to_contain_text("r3939 ≤ x39 ≤ 50")
    page.get_by_label("Search Variables").fill("X39")
    expect(region(page, "Variables").locator("tbody tr")).to_have_text(["x39390"])


def test_logic_and_ranks_are_shown_in_algebra(page, api):
    open_job(page, api, "bakery.json")
    for line in ("if oven_on = 0: oven ≤ 0", "bought_cost = piecewise(bought) through (0, 0)", "oven_on ∈ {0, 1}"):
        expect(region(page, "The problem, as it was read")).to_contain_text(line)
    expect(page.get_by_label("Summary")).to_contain_text("The objectives of the best solution are 0 and 280")
    expect(region(page, "Ranks").locator("tbody tr").last).to_have_text("1optimal280280")


def test_an_example_is_solved_and_downloaded(page):
    page.get_by_label("More examples").select_option("brewery.json")
    expect(page.get_by_label("Name", exact=True)).to_have_value("brewery.json")
    page.get_by_label("Exact").check()
    page.keyboard.press("Control+Enter")
    expect(page.get_by_label("Summary")).to_contain_text("Objective800")
    assert '"beer","28","0"' in downloaded(page, "Solution as CSV").read_text()
    assert farkas("verify", "--exact", downloaded(page, "Certificate"), EXAMPLES / "brewery.json").returncode == 0
    again = subprocess.run(
        ["sh", downloaded(page, "Request as curl")], env=environment(no_proxy="*"), capture_output=True
    )
    assert json.loads(again.stdout)["result"]["exact"]["objective"] == "800"
    page.get_by_role("link", name="Jobs").click()
    expect(page.locator("tbody tr").first).to_contain_text("optimal800")


def test_every_classic_example_has_its_solution_shown_on_a_phone(page, api):
    page.set_viewport_size({"width": 360, "height": 700})
    for type in KINDS:
        open_job(page, api, f"{type}.json")
        expect(page.get_by_label("Summary")).to_contain_text("The best ")
        expect(page.locator("tbody tr").first).to_be_visible()
        pictured = type not in ("set_cover", "max_sat", "facility_location")
        expect(region(page, "Picture").locator(".legend")).to_have_count(int(pictured))
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_running_job_shows_its_progress_and_is_cancelled(page):
    solve(page, market_split())
    expect(page.get_by_role("img", name="Objective and bound over time")).to_be_visible()
    expect(page.locator(".legend")).to_contain_text("By local search")
    click(page, "Cancel")
    expect(page.locator(".badge")).to_have_text("cancelled")
    expect(page.get_by_role("region", name="Variables")).to_contain_text("x61")


def test_names_stay_text(page):
    names = ["<script>alert(1)</script>", "=1+1"]
    row = {"name": "<img src=x>", "terms": dict.fromkeys(names, 1), "upper": 1}
    solve(page, {"sense": "max", "objective": dict.fromkeys(names, 1), "constraints": [row]}, "simplex_tableau")
    expect(page.get_by_role("region", name="Variables").get_by_role("cell", name=names[0])).to_be_visible()
    click(page, "Next")
    expect(page.locator(".step")).to_contain_text("<img src=x> runs out first")
    expect(page.locator("main script, main img")).to_have_count(0)
    assert '"\'=1+1"' in downloaded(page, "Solution as CSV").read_text()


@pytest.mark.parametrize(
    ("model", "line"),
    [
        ("Maximize\n x\nSubject To\n c: x <= <= 1\nEnd", 4),
        ('{"sense": "max",\n "A": [[1], []],\n "c": [1,\n "two"]}', 4),
    ],
)
def test_an_error_points_at_its_line(page, model, line):
    solve(page, model)
    expect(page.get_by_role("alert").first).to_contain_text(f"Line {line}")
    expect(page.locator(".gutter mark")).to_have_text(str(line))


def test_a_file_is_opened_with_the_parameters_that_it_needs(page):
    page.locator("input[type=file]").set_input_files(EXAMPLES / "files" / "roads.csv")
    expect(page.get_by_label("Name", exact=True)).to_have_value("roads.csv")
    page.get_by_label("Problem type").select_option("shortest_path")
    page.get_by_label("Source").fill("Aachen")
    page.get_by_label("Target").fill("Essen")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Summary")).to_contain_text("116.5")


def test_it_asks_for_a_key(page, serve):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(serve(FARKAS_API_KEYS="ann:door").url)
    solve(page, BREWERY)
    click(page, "Cancel")
    expect(page.get_by_role("alert")).to_contain_text("key")
    click(page, "Solve")
    for key, note in (("wrong", "until you close"), ("door", "not accepted")):
        expect(page.get_by_role("dialog")).to_contain_text(note)
        page.get_by_label("API key").fill(key)
        page.keyboard.press("Enter")
    expect(page.get_by_label("Summary")).to_contain_text("800")
    expect(page.get_by_role("button", name="Forget key")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize(
    ("model", "algorithm", "sentence"),
    [
        (CRATES, "auto", "confirmed the solution. It is proved that no better solution exists"),
        (HALF, "auto", "It is proved that no solution exists"),
        (NEEDS_TWO_ENGINES, "scip", "The solvers SCIP and HiGHS each found that no better solution exists"),
        (NEEDS_TWO_ENGINES, "cp_sat", "The solvers CP-SAT and HiGHS each found that no better solution exists"),
    ],
    ids=["optimal", "infeasible", "two engines", "cp_sat"],
)
def test_it_says_who_confirmed_an_integer_verdict(page, model, algorithm, sentence):
    solve(page, model, algorithm)
    expect(page.get_by_label("Summary")).to_contain_text(sentence)


def test_an_option_that_is_on_by_default_can_be_unticked(page):
    page.get_by_text("More options").click()
    expect(page.get_by_label("Confirm")).to_be_checked()
    page.get_by_label("Confirm").uncheck()
    solve(page, CRATES)
    expect(page.get_by_label("Summary")).to_contain_text("Only the solver HiGHS found that no better solution exists")


def test_a_result_from_before_confirmations_is_shown(page, serve):
    stored, served = json.loads(FIXTURES[0].read_text()), serve()
    restore(served.store, stored["keys"])
    job = next(reply for reply in stored["replies"].values() if reply.get("type") == "ilp" and "result" in reply)
    assert "confirmed_by" not in served.api.job(job["id"])["result"]
    page.goto(f"{served.url}/#/jobs/{job['id']}")
    expect(page.get_by_label("Summary")).to_contain_text("in exact rational arithmetic")


def test_it_works_under_a_path_prefix(browser, serve):
    served = serve("--trusted-proxies", "127.0.0.1")

    def as_a_proxy(route):
        path, sent = route.request.url.removeprefix(served.url), route.request
        if not path.startswith("/solver"):
            return route.fulfill(status=404)
        headers = sent.headers | {"X-Forwarded-Prefix": "/solver"}
        reply = served.api.request(sent.method, path[7:] or "/", content=sent.post_data_buffer, headers=headers)
        return route.fulfill(status=reply.status_code, content_type=reply.headers["Content-Type"], body=reply.content)

    with browser.new_context() as context:
        context.route("**", as_a_proxy)
        (page := context.new_page()).goto(f"{served.url}/solver")
        solve(page, BREWERY)
        expect(page.get_by_text("800").first).to_be_visible()
        page.get_by_role("link", name="API").click()
        assert page.get_by_role("link", name="openapi.yaml").evaluate("link => link.pathname") == "/solver/openapi.yaml"


def test_the_reference_tries_a_request_with_a_key(page, serve):
    served = serve(FARKAS_API_KEYS="team:a-key-for-the-reference")
    page.goto(f"{served.url}/docs")
    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_label("auth-bearer-value").fill("a-key-for-the-reference")
    page.get_by_label("Apply credentials").click()
    page.get_by_role("button", name="Close").last.click()
    operation = page.locator("#operations-jobs-submitJob")
    operation.get_by_text("Submit a problem.").click()
    operation.get_by_placeholder("wait").fill("60")
    operation.get_by_role("button", name="Execute").click()
    expect(operation.locator(".live-responses-table")).to_contain_text('"objective": 800')
