"""The shapes of the API's queries and replies. openapi.yaml is generated from them."""

from datetime import datetime
from typing import Any, Literal

from pydantic import ConfigDict, Field

from farkas.formats.writing import OutputFormat
from farkas.formats.writing.solutions import SolutionFormat
from farkas.result import Checked, Part, Result, Status, Summary, optional
from service.store.record import State

MAX_WAIT = 60  # seconds
_LARGEST_POSITION = 2**53
CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "sol": "text/plain; charset=utf-8",
}


class NoQuery(Part):
    pass


class WaitQuery(Part):
    wait: float = Field(default=0, ge=0, le=MAX_WAIT)
    """Hold the request up to this many seconds, and answer as soon as the job ends."""


class CancelQuery(Part):
    wait: float = Field(default=5, ge=0, le=MAX_WAIT)
    """How long to wait for a running job to stop, in seconds."""


class ListQuery(Part):
    state: State | None = None
    name: str | None = None
    """Only the jobs that have this name."""
    label: list[str] | None = None
    """As KEY:VALUE. Only the jobs that have each of these labels."""
    limit: int = Field(default=50, ge=1, le=1000)
    cursor: str | None = Field(default=None, pattern=r"^[0-9]{1,15}$")
    """The `next` of the page before."""


class EventsQuery(Part):
    after: int = Field(default=0, ge=0, le=_LARGEST_POSITION)
    """Start after the event with this `seq`."""


class TraceQuery(EventsQuery):
    limit: int = Field(default=1000, ge=1, le=10_000)


class ProblemQuery(Part):
    format: OutputFormat = "json"
    dual: bool = False
    """Give the LP's dual. Its variables are named after the rows, and its rows after the variables."""


class SolutionQuery(Part):
    format: SolutionFormat = "csv"
    table: str | None = None
    """For `csv`, which holds one table: `variables`, `constraints` or `summary`, or a field of a classic problem's
    solution. Left out, it is the first."""


class CertificateQuery(Part):
    format: Literal["json", "vipr"] = "json"


class CuoptQuery(Part):
    validation_only: bool = False
    warmstartId: str | None = None
    """An earlier job to start from."""
    incumbent_solutions: bool = False
    solver_logs: bool = False
    cache: bool = False
    """Refused, as is `reqId`."""
    reqId: str | None = None


class CuoptLogQuery(Part):
    frombyte: int = Field(default=0, ge=0, le=_LARGEST_POSITION)


class Certificate(Part):
    """docs/proofs.md describes the evidence that goes with each status."""

    model_config = ConfigDict(extra="allow")
    format: str
    version: int
    checked: Checked
    status: Status
    objective: str | None
    bound: str | None


class Delivery(Part):
    state: Literal["pending", "delivered", "failed"]
    attempts: int


class WebhookSecret(Part):
    secret: str
    """As Standard Webhooks libraries take it: `whsec_`, and the key in base64."""


class Usage(Part):
    stored_bytes: int
    """Of the caller's problems, results, traces and proofs, before compression."""
    max_bytes: int | None
    """The caller's quota, if there is one."""
    jobs: int


class Validation(Part):
    """Of a request that would be accepted."""

    type: str
    sizes: dict[str, int]
    """A program's `variables` and `rows`, or what a classic problem has, such as `cities`."""
    warnings: list[str]
    """About how it was read."""


class JobHead(Part):
    id: str
    name: str | None
    labels: dict[str, str]
    state: State
    """An infeasible model or a limit is `done`; `failed` means that the service could not run the job."""
    type: str
    """The problem's type, or `batch`."""
    algorithm: str
    """As it was asked for."""
    options: dict[str, Any]
    attempts: int
    error: str | None
    """Why the job failed."""
    created_at: datetime
    started_at: datetime | None
    ended_at: datetime | None
    expires_at: datetime | None
    """When the job will be removed. A job that has not ended does not expire."""
    webhook: Delivery | None = optional()


class Place(Part):
    detail: str
    pointer: str | None = optional()
    """A JSON pointer into the body."""
    line: int | None = optional()
    """A line of the file."""
    column: int | None = optional()
    """The character of that line, from 1."""
    parameter: str | None = optional()
    """A query parameter or a header."""


class Refusal(Part):
    detail: str
    errors: list[Place]


class Unsolved(Part):
    """In a batch, a problem that has no result."""

    error: Refusal


class Job(JobHead):
    result: Result | None
    """While the job runs, the best answer so far, if there is one."""
    results: list[Result | Unsolved] | None = optional()
    """Of a batch that has ended, in the order of its problems."""


class ListedJob(JobHead):
    result: Summary | None


class JobPage(Part):
    jobs: list[ListedJob]
    next: str | None
    """The `cursor` of the next page; null on the last. With a filter, a page before the last may be short."""


class Event(Part):
    """Its other fields depend on its kind; docs/algorithms.md lists them."""

    model_config = ConfigDict(extra="allow")
    seq: int
    kind: str


class Trace(Part):
    events: list[Event]
    next: int | None
    """The `after` of the next page; null once the job has ended and no event remains."""
    truncated: bool
    """Whether the trace was cut at its size cap."""


class AlgorithmEntry(Part):
    name: str
    summary: str
    guarantee: str
    size_limit: dict[str, int] | None
    options: dict[str, dict[str, Any]]
    """The JSON Schema of each option that the algorithm honours."""


class ProblemType(Part):
    summary: str
    algorithms: list[AlgorithmEntry]


class Catalogue(Part):
    problem_types: dict[str, ProblemType]


class Health(Part):
    status: Literal["ok"]
    workers: int | None = optional()
    """Warm workers."""


class Error(Part):
    """RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    """The cause, and the cure."""
    errors: list[Place]
