"""Logic and objectives as other programs write them, and what is refused."""

import base64
import json
import zlib
from pathlib import Path

import pytest

from farkas.any_problem import unpack
from farkas.errors import InputError
from farkas.formats.writing import write
from tests.support.models import request_for, solve

DATA = Path(__file__).parent.parent / "data"
PLAIN = {
    "sense": "max",
    "objective": {"x": 1, "y": 2},
    "variables": {"x": {"upper": 4}, "y": {"upper": 3}, "z": {"binary": True}},
}


def lp(rows="", rest=""):
    bounds = "Bounds\n x <= 5\n y <= 4\n w <= 1"
    return f"Maximize\n x + 2 y + 3 w\nSubject To\n r: x + y + w <= 9\n{rows}\n{bounds}\n{rest}\nEnd\n"


def mps(rest, columns=" x o 1 r 1\n y o 2 r 1\n w o 3 r 1"):
    bounds = "BOUNDS\n UP b x 5\n UP b y 4\n UP b w 1"
    return f"NAME\nOBJSENSE MAX\nROWS\n N o\n L r\nCOLUMNS\n{columns}\nRHS\n b r 9\n{bounds}\n{rest}\nENDATA\n"


def fault_of(problem, **parameters):
    with pytest.raises(InputError) as caught:
        request_for(problem, **parameters)
    return caught.value.faults[0]


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("functions_gurobi", [14.75]),
        ("functions_cplex", [17.5]),
        ("objectives_gurobi", [25, 1, 10]),
        ("objectives_cplex", [-10]),  # the last; its optima differ in the others, within their tolerances
    ],
)
def test_a_file_has_the_optimum_that_its_writer_found(name, theirs, suffix):
    """Our own models, written and solved by Gurobi and by CPLEX."""
    content = (DATA / "logic" / f"{name}.{suffix}").read_bytes()
    program = request_for(content).problem
    for text in (content, *(write(program, format, exact=True) for format in ("json", "lp", "mps"))):
        result = solve(text)
        ours = result.get("objectives", [result["objective"]])[-len(theirs) :]
        assert (ours, result["warnings"]) == (pytest.approx(theirs), [])


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (lp(rest="SOS\n s: S1:: x:1 y:2 w:3"), 8),
        (lp(rest="SOS\n s: S2:: x:1 w:2 y:3"), 11),
        (lp(rest="SOS\n S2:: x:3 w:2\n y:1"), 11),
        (lp(" z = 1 -> y <= 1\n z = 0 -> x <= 0", "Binaries\n z"), 11),
        (mps("SOS\n S1 SOS s 1\n s x 1\n s y 2\n s w 3"), 8),
        (mps("SOS\n S2 s\n x:1\n w:2\n y:3"), 11),
        (mps("SETS\n S2 s\n s x 1\n s w 2\n s y 3"), 11),
        (mps("", " x o 1 r 1\n S1 s 'MARKER' 'SOSORG'\n y o 2 r 1\n w o 3 r 1\n s 'MARKER' 'SOSEND'"), 13),
        ("max: x + 2 y + 3 w;\nr: x + y + w <= 9;\nx <= 5; y <= 4; w <= 1;\nsos2\ns: x:1, w:2, y:3;", 11),
    ],
    ids=range(9),
)
def test_each_way_to_write_a_set_or_an_indicator(text, optimum):
    assert solve(text)["objective"] == optimum


def test_a_variable_that_a_norm_brings_takes_no_name_from_a_later_line():
    rest = " t free\nGeneral Constraints\n t = NORM ( 1 ) ( x )\n x_abs = MAX ( y , 0 )"
    values = solve(lp(" t <= 3", rest))["solution"]["values"]
    assert (values["x"], values["x_abs"]) == (3, 4)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (lp(rest="SOS\n s: S3:: x:1 y:2"), 11, "type 3 is not supported"),
        (lp(rest="SOS\n s: S1:: x:1 x:2"), 11, "in this set twice"),
        (lp(rest="SOS\n s: S2:: x:1 y:1"), 11, "two variables have the weight 1"),
        (lp(" x = 1 -> y <= 1"), 5, "must be binary, but 'x' is not"),
        (lp(" z = 2 -> y <= 1", "Binaries\n z"), 5, "equals 0 or 1"),
        (lp(" z = 1 <-> y <= 1", "Binaries\n z"), 5, "strict inequality"),
        (lp(rest="General Constraints\n x = EXP ( y )"), 11, "'EXP' is not supported"),
        (lp(rest="General Constraints\n x = NORM ( 2 ) ( y )"), 11, "norm '2' is not supported"),
        (lp(rest="General Constraints\n x = ABS ( y , w )"), 11, "function of one variable"),
        (lp(rest="General Constraints\n x = PWL ( y ) : (2, 0) (1, 1)"), 11, "left to right"),
        (lp(" q: [ x ^ 2 ] <= 4"), 5, "uadratic"),
        (mps("SOS\n S1 s\n x 1\n v 2"), 19, "'v' is not in COLUMNS"),
        (mps("INDICATORS\n IF o w 1"), 17, "'o' is not a constraint"),
        (mps("INDICATORS\n IF r w 1"), 17, "must be binary"),
        (mps("GENCONS\n SIN g\n x y"), 17, "'SIN' is not supported"),
        (mps("QUADOBJ\n x x 1"), 17, "uadratic"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_a_fault_in_a_file_has_its_line(text, line, words):
    fault = fault_of(text)
    assert (fault.line, words in fault.detail) == (line, True), fault


def function(kind, of, **more):
    return {"functions": [{"variable": "x", "kind": kind, "of": of, **more}]}


def row(**more):
    return {"constraints": [{"terms": {"x": 1}, "upper": 1, **more}]}


@pytest.mark.parametrize(
    ("more", "pointer", "words"),
    [
        ({"sos": [{"type": 3, "weights": {"x": 1}}]}, "/sos/0/type", "1 or 2"),
        ({"sos": [{"type": 1, "weights": {"x": 1, "y": 1}}]}, "/sos/0/weights", "must differ"),
        ({"sos": [{"type": 1, "weights": {"x": 1, "why": 2}}]}, "/sos/0/weights/why", "'why'"),
        ({"sos": [{"type": 1, "weights": {}}]}, "/sos/0/weights", "at least one"),
        (row(**{"if": {"variable": "y"}}), "/constraints/0/if/variable", "must be binary"),
        (row(**{"if": {"variable": "z", "equals": 2}}), "/constraints/0/if/equals", "0 or 1"),
        (row(penalty=-1), "/constraints/0/penalty", "cannot be negative"),
        (function("abs", ["y", "z"]), "/functions/0/of", "one variable"),
        (function("max", ["y", "x"]), "/functions/0/of/1", "of itself"),
        (function("max", []), "/functions/0/of", "at least one"),
        (function("sqrt", ["y"]), "/functions/0/kind", "piecewise"),
        (function("abs", ["y"], constant=1), "/functions/0/constant", "only max and min"),
        (function("and", ["z"]), "/functions/0", "'x' is not"),
        (function("piecewise", ["y"], points=[[0, 0]]), "/functions/0/points", "two points"),
        (function("piecewise", ["y"], points=[[1, 0], [0, 1]]), "/functions/0/points/1", "left to right"),
        (function("piecewise", ["y"], points=[[0, 0], [0, 1]]), "/functions/0/points/1", "jumps"),
        ({"objectives": [{"terms": {"x": 1}}]}, "/objectives", "objective"),
        (
            {"objective": None, "objectives": [{"terms": {"x": 1}, "tolerance": -1}]},
            "/objectives/0/tolerance",
            "negative",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_in_json_has_its_pointer(more, pointer, words):
    fault = fault_of({name: value for name, value in (PLAIN | more).items() if value is not None})
    assert (fault.pointer, words in fault.detail) == (f"/problem{pointer}", True), fault


def test_as_arrays_a_variable_is_its_position():
    problem = {
        "sense": "max",
        "objectives": [{"terms": {"0": 1, "1": 1}, "priority": 1.0}, {"terms": {"2": -1}}],
        "A": [[1, 1, 0, 0]],
        "row_upper": [9],
        "col_upper": [5, 5, 1, None],
        "integer": [False, False, True, False],
        "constraints": [{"terms": {"3": 1}, "upper": 2, "if": {"variable": 2, "equals": 0}}],
        "sos": [{"type": 1.0, "weights": {"0": 1, "1": 2}}],
        "functions": [{"variable": 3, "kind": "max", "of": [0, 1]}],
    }
    assert solve(problem)["objectives"] == [5, -1]


@pytest.mark.parametrize(
    ("more", "parameters", "words"),
    [
        ({"sos": [{"type": 1, "weights": {"x": 1, "y": 2}}]}, {"algorithm": "simplex"}, "simplex"),
        ({"variables": None, "sos": [{"type": 1, "weights": {"x": 1, "y": 2}}]}, {"algorithm": "highs"}, "'s1'"),
        ({}, {"algorithm": "cp_sat", "repair": True}, "repair"),
        ({}, {"solutions": 2, "relax": True}, "solutions"),
        ({}, {"solutions": 10_001}, "solutions"),
    ],
    ids=range(5),
)
def test_what_an_algorithm_cannot_honour_is_refused_by_name(more, parameters, words):
    fault = fault_of({name: value for name, value in (PLAIN | more).items() if value is not None}, **parameters)
    assert words in f"{fault.detail} {fault.parameter}"


def test_problems_that_were_stored_in_format_4_still_open():
    for each in json.loads((DATA / "problem_format_4.json").read_text()):
        program = unpack(zlib.decompress(base64.b64decode(each["stored"])))
        assert json.loads(write(program, "json")) == each["means"]
