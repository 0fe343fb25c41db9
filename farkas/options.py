"""The options of a job. Each algorithm's entry in the catalogue names the model that it honours."""

from typing import Annotated, Literal

from pydantic import Field

from farkas.problems.fields import StrictModel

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


class LinearOptions(Options):
    relax: bool = False
    """Drop integrality."""
    row_output: Literal["auto", "full", "sparse"] = "auto"
    """`sparse` gives only the rows with a nonzero multiplier, keyed by name or position. `auto` is `full` up to
    50,000 rows."""


class IterativeOptions(LinearOptions):
    iteration_limit: Count | None = None
    """Stop an LP after this many iterations."""


class SearchOptions(LinearOptions):
    node_limit: Count | None = None
    """Stop the search of an integer program after this many nodes."""


class EngineOptions(IterativeOptions, SearchOptions):
    """For an algorithm that takes both linear and integer programs."""
