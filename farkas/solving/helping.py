"""From an admitted request to an idle worker's help with it."""

from contextlib import suppress

from farkas.admission.request import Request
from farkas.engines.interface import Settings
from farkas.monitor import Crew, Monitor, Observer, Stopped
from farkas.options import SearchOptions
from farkas.problems.linear import LinearProgram
from farkas.solving.programs import as_solved
from farkas.team.helping import help_search
from farkas.team.linear import help_with_lp


def help_with(request: Request, observer: Observer, seat: int) -> None:
    """Until it has done all it can, or is cancelled. What it finds goes to the observer's crew. Seats count from 1."""
    problem, options, crew = request.problem, request.options, observer.crew
    assert isinstance(problem, LinearProgram) and isinstance(options, SearchOptions) and crew is not None
    program = as_solved(problem, options)
    monitor = Monitor(options, observer).aside().until(observer.cancelled)
    crew.convene(0)
    try:
        with suppress(Stopped):
            if program.type == "lp":
                help_with_lp(program.within_doubles(), monitor, Settings(options.seed), crew)
            elif options.exact:
                _help_with_proof(program, options, monitor, crew, seat, is_team=request.algorithm.name == "auto")
            else:
                help_search(program, options, monitor, crew, seat)
    finally:
        crew.adjourn()


def _help_with_proof(
    program: LinearProgram, options: SearchOptions, monitor: Monitor, crew: Crew, seat: int, is_team: bool
) -> None:
    """First with finding the optimum, until the lead has subtrees to lend. Raises Stopped."""
    # Only here, as they load the compiler.
    from farkas.integer.search.borrowing import help_prove
    from farkas.integer.search.post import Mailroom

    mail = Mailroom(crew)
    if is_team and not mail.has_letters():
        with suppress(Stopped):
            help_search(
                program, options, monitor.until(lambda: monitor.is_needless() or mail.has_letters()), mail, seat
            )
    help_prove(program, options, monitor, mail)
