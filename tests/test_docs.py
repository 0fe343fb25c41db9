"""The docs' examples run, and their lists are whole."""

import json
import re
import subprocess
import sys

import pytest

from farkas.admission.parameters import OPTION_FIELDS
from farkas.catalogue import ALGORITHMS, PROBLEM_TYPES
from farkas.formats.hints import Hints
from service.settings import Settings
from tests.clients.test_generated import NODE_MODULES, run
from tests.support.live import ROOT, contains, environment
from tests.support.models import EXAMPLES, solve

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language, name="*"):
    texts = (page.read_text() for page in PAGES if page.match(name))
    return [block for text in texts for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


@pytest.mark.parametrize("name", [page.name for page in PAGES if blocks("console", page.name)])
def test_a_pages_commands_give_the_replies_shown(shared_service, name, tmp_path):
    """They run in order, in one folder. JOB stands for the id in the last reply that had one."""
    (tmp_path / "examples").symlink_to(EXAMPLES)
    job = "JOB"
    for exchange in re.split(r"^\$ ", "".join(blocks("console", name)), flags=re.MULTILINE)[1:]:
        command, _, shown = exchange.strip().partition("\n")
        for old, new in (("localhost:8000", shared_service.url), ("JOB", job), (".venv/bin/", "")):
            command = command.replace(old, new)
        variables = environment(no_proxy="*")
        said = subprocess.run(
            command, shell=True, cwd=tmp_path, env=variables, capture_output=True, text=True, check=True
        ).stdout
        if shown.startswith("{"):
            assert contains(json.loads(said), json.loads(shown)), (command, said)
            job = json.loads(said).get("id", job)
        else:
            assert said.startswith(shown), command


@pytest.mark.parametrize(("name", "file"), [("README.md", "brewery.txt"), ("tutorial.md", "plan.txt")])
def test_a_model_is_shown_as_its_file_has_it(name, file):
    assert (EXAMPLES / file).read_text().endswith(blocks("text", name)[0])


@pytest.mark.skipif(not NODE_MODULES, reason="FARKAS_NODE_MODULES is not set; see .ci/run")
def test_the_typescript_example_compiles_and_runs(shared_service, tmp_path):
    [block] = blocks("typescript")
    (tmp_path / "node_modules").symlink_to(NODE_MODULES)
    (tmp_path / "caller.mts").write_text(block.replace("http://localhost:8000", shared_service.url))
    run("node_modules/.bin/tsc", "--strict", "--module", "nodenext", "--types", "node", "caller.mts", cwd=tmp_path)
    assert run("node", "caller.mjs", cwd=tmp_path) == block.rpartition("// ")[2]


def test_the_algorithms_that_refuse_a_start_are_named():
    [sentence] = re.findall(r".*cannot use a start", (ROOT / "docs" / "duality.md").read_text())
    refusing = {each.name for each in ALGORITHMS if "lp" in each.problem_types and not each.takes_start}
    assert set(re.findall(r"`(\w+)`", sentence)) == refusing


def test_the_architecture_names_each_package():
    text = (ROOT / "docs" / "architecture.md").read_text()
    packages = [
        path.parent for root in ("farkas", "service", "workers") for path in (ROOT / root).glob("*/__init__.py")
    ]
    packages += [
        path.parent for root in ("linear", "integer") for path in (ROOT / "farkas" / root).glob("*/__init__.py")
    ]
    assert [each.name for each in packages if f"{each.name}/" not in text] == []


def test_each_json_example_and_example_file_solves():
    for body in (*blocks("json"), *(path.read_bytes() for path in EXAMPLES.glob("*.*"))):
        assert solve(body)["status"] != "unknown"


def test_the_example_of_each_format_is_read_without_a_warning():
    examples = [block for language in ("text", "mps", "lp", "csv") for block in blocks(language, "formats.md")]
    assert [(result["status"], result["warnings"]) for result in map(solve, examples)] == [("optimal", [])] * 6


def test_every_setting_option_and_algorithm_is_documented():
    text = "".join(page.read_text() for page in PAGES)
    names = (
        *Settings.model_fields,
        *OPTION_FIELDS,
        *Hints.model_fields,
        *(algorithm.name for algorithm in ALGORITHMS),
    )
    assert [name for name in names if f"`{name}`" not in text] == []
    assert [type for type in PROBLEM_TYPES if f"`{type}`" not in text and f'"type": "{type}"' not in text] == []


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings], (
                page.name,
                anchor,
            )


@pytest.mark.parametrize("block", blocks("python"), ids=lambda block: block.splitlines()[0])
def test_a_python_example_runs(shared_service, block):
    command = [sys.executable, "-c", block.replace("http://localhost:8000", shared_service.url)]
    variables = environment(PYTHONPATH="client", no_proxy="*")
    done = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
