"""What a user does in the console."""

import json

from tests.support.models import EXAMPLES

CRATES = (EXAMPLES / "crates.lp").read_text()


def click(page, title):
    page.get_by_role("button", name=title, exact=True).click()


def region(page, title):
    return page.get_by_role("region", name=title, exact=True)


def solve(page, model, algorithm="auto"):
    page.get_by_label("Model").fill(model if isinstance(model, str) else json.dumps(model, indent=1))
    page.get_by_role("combobox", name="Algorithm").select_option(algorithm)
    click(page, "Solve")


def open_job(page, api, example, **options):
    """Of a file among the examples, or a model's text."""
    job = api.finished((EXAMPLES / example).read_bytes() if "\n" not in example else example, **options)
    page.goto(f"/#/jobs/{job['id']}")
    page.get_by_text(f"job {job['id'][:8]}").wait_for()
    region(page, "Downloads").wait_for()
    return job


def what_if(page, changes):
    page.get_by_label("Changes").fill(json.dumps(changes))
    click(page, "Solve with these changes")


def downloaded(page, title):
    with page.expect_download() as download:
        click(page, title)
    return download.value.path()
