"""MPS and LP files: what they mean, how people save them, and what is refused."""

import gzip
import math

import highspy
import pytest

from farkas.errors import InputError
from farkas.formats.writing import write
from tests.support.models import EXAMPLES, random_integer_program, random_lp, request_for, solve
from tests.support.oracle import integer_optimum, lp_optimum

INF = math.inf


def read(text):
    return request_for(text).problem


def mps(rows=" L  r", columns="    x  cost  1  r  1", rest=""):
    return f"NAME t\nROWS\n N  cost\n{rows}\nCOLUMNS\n{columns}\n{rest}\nENDATA\n"


SAVED_AS = {
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.replace("tables", "tablés").replace("SOY", "SÖY").encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "lower case": lambda text: text.lower().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n  \n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("name", ["blend.mps", "workshop.lp", "brewery.json"])
def test_a_file_gives_the_same_answer_however_it_was_saved(name, way):
    text = (EXAMPLES / name).read_text()
    assert solve(SAVED_AS[way](text))["objective"] == solve(text)["objective"]


@pytest.mark.parametrize(
    ("kind", "width", "bounds"),
    [("L", 3, (2, 5)), ("L", -3, (2, 5)), ("G", 3, (5, 8)), ("E", 3, (5, 8)), ("E", -3, (2, 5))],
)
def test_ranges(kind, width, bounds):
    program = read(mps(f" {kind}  r", rest=f"RHS\n    b  r  5\nRANGES\n    w  r  {width}"))
    assert (program.row_lower[0], program.row_upper[0]) == bounds


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("UP b x 4", (0, 4, False, False)),
        ("LO b x -1", (-1, INF, False, False)),
        ("FX b x 2", (2, 2, False, False)),
        ("FR b x", (-INF, INF, False, False)),
        ("MI b x", (-INF, INF, False, False)),
        ("PL b x", (0, INF, False, False)),
        ("BV b x", (0, 1, True, False)),
        ("LI b x 2", (2, INF, True, False)),
        ("UI b x 7", (0, 7, True, False)),
        ("SC b x 7", (0, 7, False, True)),
    ],
)
def test_bound_types(line, expected):
    program = read(mps(rest=f"BOUNDS\n {line}"))
    assert (program.col_lower[0], program.col_upper[0], program.integer[0], program.semicontinuous[0]) == expected


def test_objective_sense_and_constant():
    text = mps(rest="RHS\n    b  r  2  cost  -10").replace("ROWS", "OBJSENSE\n    MAX\nROWS")
    assert solve(text)["objective"] == 12


def test_fixed_format_names_may_hold_spaces():
    text = (EXAMPLES / "blend.mps").read_text().replace("SOY     ", "SOY MEAL")
    assert "SOY MEAL" in solve(text)["solution"]["values"]


def test_lp_rows_with_two_sides_and_constants():
    program = read("min\n x + 5\nst\n a: 1 <= x + y <= 4\n b: x - 4 >= 3\n c: 2 >= y\nend")
    assert (program.row_lower.tolist(), program.row_upper.tolist()) == ([1, 7, -INF], [4, INF, 2])
    assert program.offset == 5


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        (mps(columns="    m  'MARKER'  'INTORG'\n    x  cost  1  r  1\n    m  'MARKER'  'INTEND'"), "col_upper", 1),
        (mps(rest="BOUNDS\n UP b x -2"), "col_lower", -INF),
        (mps(columns="    x  r  0.1\n    x  r  0.2"), "entries", 0.3),
        (mps(rest="BOUNDS\n UP b x 1e30"), "col_upper", INF),
    ],
)
def test_a_disputed_reading_comes_with_a_warning(text, field, value):
    assert getattr(read(text), field)[0] == value
    assert len(solve(text)["warnings"]) == 1


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (mps(columns="    x  cost  1  s  1"), 6, "'s'"),
        (mps(columns="    x  cost  1,5"), 6, "point"),
        (mps(columns="    x  cost  nan"), 6, "nan"),
        (mps(" L  r\n G  r"), 5, "already"),
        (mps(rest="QUADOBJ\n    x  x  2"), 8, "quadratic"),
        (mps(rest="SOS\n S1 SOS s 1"), 8, "sos"),
        (mps(rest="INDICATORS\n IF r x 1"), 8, "indicator"),
        ("min\n x + [ x ^ 2 ] / 2\nst\n x >= 1\nend", 2, "quadratic"),
        ("min\n x\nst\n b = 1 -> x >= 1\nend", 4, "indicator"),
        ("min\n x\nst\n x >= 1\nsos\n s: S1:: x:1\nend", 6, "sos"),
        ("hello", 1, "no format"),
    ],
)
def test_errors_name_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert caught.value.faults[0].line == line
    assert cause in caught.value.faults[0].detail.lower()


def test_a_file_cut_short_is_refused():
    with pytest.raises(InputError, match="ENDATA"):
        read(mps().replace("ENDATA", ""))


@pytest.mark.parametrize("format", ["json", "mps", "lp"])
def test_what_we_write_we_read_alike(format):
    for seed in range(40):
        problem = random_lp(seed)
        status, objective = lp_optimum(problem)
        result = solve(write(read(problem), format))
        assert (result["status"], result["objective"]) == (status, objective and pytest.approx(float(objective)))


@pytest.mark.parametrize("format", ["mps", "lp"])
def test_what_we_write_highs_reads_alike(format, tmp_path):
    for seed in range(15):
        problem, path = random_integer_program(seed), tmp_path / f"model.{format}"
        path.write_bytes(write(read(problem), format))
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 1)
        highs.readModel(str(path))
        highs.run()
        status, objective = integer_optimum(problem)
        assert highs.modelStatusToString(highs.getModelStatus()).lower() == status
        assert objective is None or highs.getObjectiveValue() == pytest.approx(float(objective))
