"""No job waits for the compiler."""

import random
import subprocess
import sys

from numba.core.dispatcher import Dispatcher

from farkas.admission.request import Request
from farkas.any_problem import pack, unpack
from farkas.catalogue import algorithms_for
from farkas.catalogue.linear import LINEAR_ALGORITHMS
from farkas.solving import solve
from farkas.solving.warmup import warm_up
from tests.awkward.models import FAMILIES as AWKWARD
from tests.awkward.models import among_plain_ones
from tests.classic.families import EXAMPLE_FILES, FAMILIES
from tests.support.models import EXAMPLES, request_for, tangent_planes


def kernels():
    modules = [module for name, module in sys.modules.items() if name.startswith("farkas.")]
    return {each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)}


def signatures():
    return {(kernel.__name__, signature) for kernel in kernels() for signature in kernel.signatures}


def solve_as_read_and_as_stored(request):
    solve(request)
    solve(Request(unpack(bytearray().join(pack(request.problem))), request.algorithm, request.options))


def exercise_every_algorithm():
    warm_up(lambda name: None)
    warmed = signatures()
    assert warmed
    assert {"farkas.linear.exact.prove", "pyscipopt"} <= sys.modules.keys()
    for algorithm in LINEAR_ALGORITHMS:
        bodies = (
            [(EXAMPLES / "blend.mps").read_bytes(), tangent_planes(60, 3)] if "lp" in algorithm.problem_types else []
        )
        bodies += [(EXAMPLES / "workshop.lp").read_bytes()] if "ilp" in algorithm.problem_types else []
        for body in bodies:
            trace = "steps" if algorithm.traces_steps else "none"
            solve_as_read_and_as_stored(request_for(body, algorithm=algorithm.name, trace=trace))
    for seed in range(len(AWKWARD)):
        for algorithm in ("auto", "branch_and_bound"):
            solve(request_for(among_plain_ones(seed)[1], algorithm=algorithm, exact=bool(seed % 2), node_limit=50))
    for type in FAMILIES:
        for name in algorithms_for(type):
            for seed in range(3):
                problem = FAMILIES[type].generate(random.Random(seed), 3) | {"type": type}
                if "hard" not in str(problem):
                    solve_as_read_and_as_stored(request_for(problem, algorithm=name, trace="steps", time_limit=0.2))
    for path in (EXAMPLES / "files").iterdir():
        solve(request_for(path.read_bytes(), **EXAMPLE_FILES[path.name]))
    one_way = {"type": "tsp", "distances": [[(i - j) % 5 * (i * j % 7 + 1) for j in range(12)] for i in range(12)]}
    solve_as_read_and_as_stored(request_for(one_way, time_limit=0.2))
    assert signatures() == warmed, signatures() - warmed
    unused = [each.__name__ for each in kernels() if each._cache.cache_path and not each.signatures]
    assert not unused, unused


def test_no_form_of_input_needs_a_kernel_that_the_warm_up_left_out():
    """In a process of its own, where no other test has called a kernel."""
    code = "from tests.test_warmup import exercise_every_algorithm; exercise_every_algorithm()"
    run = subprocess.run([sys.executable, "-c", code], cwd=EXAMPLES.parent, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
