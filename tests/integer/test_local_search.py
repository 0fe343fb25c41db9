"""The local search gives only solutions, each better than the last, and the same ones each time."""

import pytest

from farkas.integer.local_search import local_search
from tests.engines.running import Watch, misses, program_of
from tests.support.models import random_integer_program
from tests.support.oracle import integer_optimum
from tests.team.models import assignment, job_shop


@pytest.mark.parametrize("mixed", [False, True])
def test_it_nearly_always_finds_a_solution_and_offers_nothing_else(mixed):
    feasible = found = optimal = 0
    for seed in range(100):
        problem = random_integer_program(seed, mixed)
        program, (status, optimum) = program_of(problem), integer_optimum(problem)
        claim = local_search(program, Watch().monitor, seed, budget=100_000)
        assert claim.x is None or misses(program, claim.x) <= 1e-6, seed
        feasible += status == "optimal"
        found += claim.x is not None
        optimal += claim.x is not None and program.value_of(claim.x) == optimum
    assert (found if mixed else optimal) >= 0.9 * feasible > 40


@pytest.mark.parametrize("problem", [assignment(), job_shop()])
def test_its_course_depends_on_the_seed_alone(problem):
    program = program_of(problem)

    def course(seed):
        local_search(program, (watch := Watch()).monitor, seed, budget=5e6)
        objectives = [program.value_of(x) for x in watch.points]
        assert objectives == sorted(set(objectives), reverse=True)
        return [x.tolist() for x in watch.points]

    assert course(1) == course(1) != course(2)
