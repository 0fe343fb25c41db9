import pytest

from farkas.errors import InputError
from tests.support.models import BREWERY, Recorder, solve, tangent_planes


def test_many_rows_agree_with_highs():
    for columns in (1, 2, 3, 5):
        problem = tangent_planes(3000, columns, seed=columns)
        expected = solve(problem, algorithm="highs")["objective"]
        assert solve(problem, algorithm="seidel")["objective"] == pytest.approx(expected, rel=1e-7)


def test_a_large_answer_names_only_the_rows_that_fix_it():
    result = solve(tangent_planes(60_000, 3), algorithm="seidel")
    assert len(result["solution"]["duals"]) == len(result["solution"]["slacks"]) == 3


def test_auto_picks_by_shape():
    assert solve(tangent_planes(500, 3))["algorithm"] == "clarkson"
    assert solve(tangent_planes(100, 30))["algorithm"] == "highs"


def test_the_optimum_is_the_lexicographically_largest_for_any_seed():
    square = {"sense": "max", "c": [0, 0, 1], "A": [[1, 1, 0], [0, 0, 1]], "row_upper": [3, 2], "col_upper": 2}
    assert {tuple(solve(square, algorithm="seidel", seed=seed)["solution"]["x"]) for seed in range(20)} == {(2, 1, 2)}


def test_steps_end_at_the_answer():
    recorder = Recorder()
    solve(BREWERY, recorder, algorithm="seidel", trace="steps")
    assert recorder.of_kind("optimum")[-1]["point"] == pytest.approx([12, 28])
    assert len(recorder.of_kind("violation")) == len(recorder.of_kind("elimination")) >= 2


def test_it_stops_at_the_time_limit():
    result = solve(tangent_planes(20_000, 9), algorithm="seidel", time_limit=0.05)
    assert (result["status"], result["stopped_by"]) == ("unknown", "time_limit")


def test_too_many_variables_are_refused():
    with pytest.raises(InputError, match=r"at most 10 variables.*clarkson"):
        solve(tangent_planes(20, 11), algorithm="seidel")


def test_an_exact_answer_has_a_basis_where_the_optima_are_unbounded():
    problem = {"sense": "min", "c": [1, 0], "A": [[1, 1]], "row_lower": 4}
    result = solve(problem, algorithm="seidel", exact=True, sensitivity=True)
    assert (result["checked"], result["objective"], result["warnings"]) == ("exact", 0, [])
    assert result["solution"]["basis"]["variables"] == ["lower", "basic"]
    assert result["sensitivity"]["costs"][0] == {"lower": 0, "upper": None}
