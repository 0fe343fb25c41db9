"""The options of a job. Each algorithm's entry in the catalogue names the model that it honours."""

from typing import Annotated, Literal

from pydantic import Field

from farkas.problems.fields import StrictModel
from farkas.problems.start import StartingPoint

Count = Annotated[int, Field(ge=0, lt=2**31)]


class Options(StrictModel):
    time_limit: float = Field(default=60, gt=0, allow_inf_nan=False)
    """Seconds of solving. The operator sets the ceiling."""
    gap: float = Field(default=0, ge=0, allow_inf_nan=False)
    """Relative gap at which a search may stop."""
    trace: Literal["none", "progress", "steps"] = "progress"
    """`progress` records bounds over time, and `steps` every step of the algorithm."""
    seed: Count = 0
    """The same request and seed give the same answer, unless the clock ended the run."""
    priority: Literal["high", "normal", "low"] = "normal"
    """The job's place among the caller's queued jobs."""
    webhook: str | None = Field(default=None, max_length=2000, exclude_if=lambda url: url is None)
    """A URL to POST to when the job ends. Its host must be on the operator's list."""


class LinearOptions(Options):
    exact: bool = False
    """Read every number as written, answer in rationals, and prove the answer."""
    sensitivity: bool = False
    """For an LP, the range of each cost and right-hand side."""
    explain: bool = False
    """For an infeasible model, an irreducible set of conflicting rows and bounds."""
    start: str | StartingPoint | None = None
    """A starting solution or basis, or the id of an earlier job."""
    relax: bool = False
    """Drop integrality."""
    row_output: Literal["auto", "full", "sparse"] = "auto"
    """`sparse` gives only the rows that fix the answer, keyed by name or position. `auto` is `full` up to
    50,000 rows."""


class IterativeOptions(LinearOptions):
    iteration_limit: Count | None = None
    """Stop an LP after this many iterations."""


class TextbookOptions(IterativeOptions):
    pivot_rule: Literal["lexicographic", "bland", "dantzig", "random"] = "lexicographic"
    """`dantzig` takes the largest coefficient and can cycle; `lexicographic` does so too, but breaks ties in the ratio
    test as a perturbation would; `bland` takes the least index."""


class SeidelOptions(LinearOptions):
    bounding: Literal["symbolic", "box", "objective_cut"] = "symbolic"
    """How the start is kept finite: by a box whose size is a symbol or a number, or by one row on the objective."""


class EllipsoidOptions(IterativeOptions):
    cuts: Literal["central", "deep"] = "central"
    """A deep cut lies on the violated row itself, and so removes more."""


class KarmarkarOptions(IterativeOptions):
    step: Literal["line_search", "fixed"] = "line_search"
    """`fixed` is the theorem's α = 1/4, which takes thousands of steps; `line_search` minimizes the potential."""


class SearchOptions(LinearOptions):
    node_limit: Count | None = None
    """Stop the search of an integer program after this many nodes."""
    # Left out of a stored job at its default, so that an idempotency key from before it existed still matches.
    confirm: bool = Field(default=True, exclude_if=bool)
    """Have an integer verdict proved or confirmed where that is called for or cheap. `false` takes one engine's
    word."""


class EngineOptions(IterativeOptions, SearchOptions):
    """For an algorithm that takes both linear and integer programs."""


class IlpOptions(Options):
    relax: bool = False
    """Drop integrality."""
    node_limit: Count | None = None
    """Stop the search of an integer program after this many nodes."""


class SchemeOptions(Options):
    epsilon: float | None = Field(default=None, ge=1e-9, le=1)
    """An approximation scheme's ε. Left out, it is the scheme's default, or the next larger one that is workable."""


class RoundingOptions(Options):
    derandomize: bool = False
    """Set each variable by conditional expectations, so that the guarantee holds on every run."""
