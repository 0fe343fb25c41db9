"""Whatever is wrong with a file, `farkas verify` names the place and the cause."""

import gzip
import json

import pytest

from tests.fuzzing.structure import HUGE, at, places, removed, replaced
from tests.proofs.commands import SAMPLES, run_verify, sample

PLAIN, ROUNDED = sample("plain.json"), sample("rounded.json")
PROOF = (SAMPLES / "solution_cutoff.vipr").read_text()
AROUND_PROOF = {"format": "farkas-certificate", "version": 1, "status": "optimal", "objective": "1", "bound": "1"}
AROUND_PROOF |= {"offset": "0", "vipr": PROOF}


@pytest.mark.parametrize("good", [PLAIN, ROUNDED, AROUND_PROOF], ids=["exact", "tolerance", "vipr"])
@pytest.mark.parametrize("text", ["[" * 1000 + "]" * 1000, '{"a": {}}'], ids=["deep list", "object"])
def test_a_value_of_the_wrong_type_is_named_by_its_place(good, text):
    """A deep list as the status or as a name ended in a RecursionError."""
    assert run_verify(good)[0] == 0
    for path in places(good):
        if path[0] not in ("format", "version", "checked") and not isinstance(at(good, path), dict):
            code, output = run_verify(json.dumps(replaced(good, path, "HERE")).replace('"HERE"', text).encode())
            assert (code, output.startswith("Rejected: /" + "/".join(map(str, path)))) == (1, True), output


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (removed(PLAIN, ("problem", "row_lower")), "/problem/row_lower: this field is required"),
        (removed(ROUNDED, ("duals",)), "/duals: this field is required"),
        (removed(ROUNDED, ("objective",)), "the stated objective is not"),
        (removed(AROUND_PROOF, ("offset",)), "/offset: this field is required"),
        (PLAIN | {"x": "3"}, "/x: expected a list, got '3'"),
        (PLAIN | {"x": [3]}, "/x/0: expected a fraction in a string"),
        (PLAIN | {"x": ["3", "0"]}, "/x: expected a list of 1, got one of 2"),
        (ROUNDED | {"duals": []}, "/duals: expected a list of 1, got one of 0"),
        (PLAIN | {"duals": ["2/0"]}, "/duals/0: expected a fraction"),
        (ROUNDED | {"x": ["1e999999999999"]}, "/x/0: expected a fraction"),
        (ROUNDED | {"x": [HUGE]}, "/x/0: this number is too large"),
        (ROUNDED | {"bound": HUGE}, "/bound: this number is too large"),
        (replaced(ROUNDED, ("problem", "c", 0), "1e999999999999"), "/problem/c/0: the exponent"),
        (replaced(PLAIN, ("problem", "A", "indices", 0), 1), "/problem/A/indices/0: there is no column 1"),
        (replaced(PLAIN, ("problem", "A", "indptr"), []), "/problem/A/indptr: expected a list that starts with 0"),
        (replaced(PLAIN, ("problem", "A", "indptr", 1), 7), "/problem/A: the matrix has an entry twice, or in no row"),
        (replaced(PLAIN, ("problem", "A", "scale"), "2"), "unknown field 'scale'"),
        (replaced(PLAIN, ("problem", "sos"), []), "unknown field 'sos'"),
        (replaced(ROUNDED, ("problem", "type"), "ilp"), "unknown field 'type'"),
        (removed(PLAIN, ("x",)) | {"status": "infeasible"}, "it has no Farkas vector"),
        (AROUND_PROOF | {"problem": PLAIN["problem"]}, "a problem beside the one in its VIPR proof"),
        ({"title": "Conflict", "status": 409}, "this is not version 1 of farkas-certificate"),
        (b'{"a": ' + b"[" * 100_000, "the JSON cannot be read"),
        (b"", "section VER (line 1): the file ends too soon"),
        (PROOF.replace("DER 4", "DER four").encode(), "section DER (line 13): expected a whole number, got 'four'"),
        (PROOF.replace("DER 4", f"DER {HUGE}").encode(), "(line 17): the file ends too soon"),
        (PROOF.replace("1/2", "1/00").encode(), "constraint c0 (line 9): '1/00' is not a fraction"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_fault_is_named(content, cause):
    code, output = run_verify(content)
    assert (code, cause in output) == (1, True), output


@pytest.mark.parametrize("good", [json.dumps(PLAIN), PROOF.rstrip().removesuffix("1")], ids=["json", "vipr"])
def test_a_file_cut_short_is_rejected_with_a_line(good):
    for length in range(len(good)):
        code, output = run_verify(good[:length].encode())
        assert (code, "line " in output) == (1, True), output


def test_a_long_denominator_that_ends_badly_is_rejected():
    """The pattern of a fraction backtracked, for hours at this length."""
    code, output = run_verify(PROOF.replace("1/2", "1/" + "1" * 2_000_000 + "x").encode())
    assert (code, "is not a fraction" in output, len(output) < 200) == (1, True, True)


def test_a_name_cannot_send_commands_to_the_terminal():
    code, output = run_verify(PROOF.replace("cut L 0", "\b\b\b\x1b[2KProved L -1").encode())
    assert (code, output.strip().isprintable()) == (1, True)


def test_gzip_is_read_but_cannot_fill_the_memory():
    assert run_verify(gzip.compress(PROOF.encode() + b" " * 10**7))[0] == 0
    code, output = run_verify(gzip.compress(gzip.compress(b" " * 10**7)))
    assert (code, "inflates past the limit" in output) == (2, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("text", [json.dumps(PLAIN, indent=1), PROOF], ids=["json", "vipr"])
def test_a_file_that_windows_saved_is_read(text, encoding):
    assert run_verify(text.replace("\n", "\r\n").encode(encoding)) == run_verify(text.encode())
