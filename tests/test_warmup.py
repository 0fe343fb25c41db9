"""No job waits for the compiler."""

import sys

from numba.core.dispatcher import Dispatcher

from farkas.catalogue import ALGORITHMS
from farkas.problems.packing import pack, unpack
from farkas.request import Request
from farkas.solving import solve
from tests.support.models import EXAMPLES, request_for, tangent_planes


def signatures():
    modules = [module for name, module in sys.modules.items() if name.startswith("farkas.")]
    kernels = {each for module in modules for each in vars(module).values() if isinstance(each, Dispatcher)}
    return {(kernel.__name__, signature) for kernel in kernels for signature in kernel.signatures}


def test_no_form_of_input_needs_a_kernel_that_the_warm_up_left_out():
    warmed = signatures()
    assert warmed
    for algorithm in ALGORITHMS:
        bodies = [(EXAMPLES / "blend.mps").read_bytes(), tangent_planes(60, 3)]
        bodies += [(EXAMPLES / "workshop.lp").read_bytes()] if "ilp" in algorithm.problem_types else []
        for body in bodies:
            request = request_for(body, algorithm=algorithm.name, trace="steps" if algorithm.traces_steps else "none")
            solve(request)
            solve(Request(unpack(bytearray().join(pack(request.problem))), algorithm, request.options))
    assert signatures() == warmed
