"""Decides whether an algorithm can take a problem with the options asked for. Nothing asked is ignored."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, get_args

from pydantic import TypeAdapter, ValidationError

from farkas.catalogue import ALGORITHMS, PROBLEM_TYPES, Algorithm, algorithm_named, algorithms_for
from farkas.errors import BadEntry, Fault, InputError, json_pointer, quoted, suggestion
from farkas.formats.classic.hints import Hints
from farkas.formats.reading import Document, Format, read_document
from farkas.limits import DEFAULT_MAX_BYTES
from farkas.options import LinearOptions, Options
from farkas.problems.kinds import Problem
from farkas.problems.linear import LinearProgram, Start
from farkas.problems.numbers import Written
from farkas.problems.start import StartingPoint

OPTION_FIELDS = {name: field for algorithm in ALGORITHMS for name, field in algorithm.options.model_fields.items()}
_READING_CHOICES = {"format": get_args(Format), "type": tuple(PROBLEM_TYPES)}
_READING = (*_READING_CHOICES, *Hints.model_fields)
_PARAMETERS = ("algorithm", *_READING, *OPTION_FIELDS)
_FROM_TEXT: dict[str, TypeAdapter[Any]] = {
    name: TypeAdapter(f.rebuild_annotation()) for name, f in (OPTION_FIELDS | Hints.model_fields).items()
}


@dataclass(frozen=True)
class Request:
    problem: Problem
    algorithm: Algorithm
    options: Options

    @classmethod
    def restore(cls, problem: Problem, algorithm: str, options: bytes | str) -> Self:
        """A request that was admitted earlier, from its algorithm's name and `options_json`."""
        entry = algorithm_named(algorithm, problem.type)
        return cls(problem, entry, entry.options.model_validate_json(options))

    def options_json(self) -> str:
        return self.options.model_dump_json()


def _no_earlier_job(name: str) -> None:
    """Outside a service there are none."""


def _no_webhooks(url: str) -> str | None:
    return "only a service sends webhooks"


@dataclass(frozen=True)
class Context:
    """What the one who takes a request allows, and knows."""

    max_bytes: int = DEFAULT_MAX_BYTES
    max_time_limit: float = math.inf
    earlier_solution: Callable[[str], object] = _no_earlier_job  # from a `start` that is a name
    webhook_refusal: Callable[[str], str | None] = _no_webhooks


def read_request(body: bytes, parameters: Mapping[str, str], context: Context | None = None) -> Request:
    """From a body in any format, and the query parameters or command-line options beside it. Raises InputError."""
    context = context or Context()
    given = {name: _from_text(name, text) for name, text in parameters.items()}
    hints = Hints.model_construct(**{name: given.pop(name) for name in given.keys() & Hints.model_fields.keys()})
    document = read_document(body, given.pop("format", None), given.pop("type", None), context.max_bytes, hints)
    return admit(document, given, context)


def admit(document: Document, parameters: Mapping[str, Any], context: Context) -> Request:
    """Raises InputError."""
    choices = _Choices(document.algorithm, document.options, parameters, context)
    if isinstance(problem := document.problem, LinearProgram):
        return _Admission(problem, choices).request()
    algorithm = choices.algorithm(algorithms_for(problem.type), problem.type)
    request = Request(problem, algorithm, choices.options(algorithm))
    choices.require_size(problem, algorithm)
    choices.require_no_refusal(request)
    return request


def admit_choices(
    algorithm: str | None, options: Mapping[str, Any], parameters: Mapping[str, str], context: Context
) -> tuple[Algorithm, Options]:
    """For a batch: what can be judged without a problem. Raises InputError."""
    choices = _Choices(algorithm, options, {name: _from_text(name, text) for name, text in parameters.items()}, context)
    for name in choices.asked.keys() & {"start", *_READING}:
        raise choices.refuse(name, f"a batch takes no {name}")
    if choices.asked.get("trace") == "steps":
        raise choices.refuse("trace", "a batch has no trace")
    name = choices.algorithm({each.name: each for each in ALGORITHMS}, "any type").name
    namesakes = [each for each in ALGORITHMS if each.name == name]
    entry = next((each for each in namesakes if choices.asked.keys() <= each.options.model_fields.keys()), namesakes[0])
    return entry, choices.options(entry)


def _from_text(name: str, text: str) -> Any:
    detail = None
    if name not in _PARAMETERS:
        detail = f"unknown parameter{suggestion(name, _PARAMETERS)}; /v1/algorithms lists the options"
    elif name in _READING_CHOICES and text not in _READING_CHOICES[name]:
        detail = f"{quoted(text)} is not one of {', '.join(_READING_CHOICES[name])}"
    elif name in _FROM_TEXT:
        try:
            return _FROM_TEXT[name].validate_python(text)
        except ValidationError as error:
            detail = f"{error.errors()[0]['msg']}; got {quoted(text)}"
    if detail:
        raise InputError(Fault(detail, parameter=name))
    return text


class _Choices:
    """The algorithm and the options, from the body and the parameters together."""

    def __init__(
        self, algorithm: str | None, options: Mapping[str, Any], parameters: Mapping[str, Any], context: Context
    ) -> None:
        self.parameters, self.context, self.asked = parameters, context, dict(options)
        if "algorithm" in options:
            raise InputError.at(("options", "algorithm"), "the algorithm is not an option; give it beside the problem")
        if algorithm is not None:
            self.asked["algorithm"] = algorithm
        for name, value in parameters.items():
            if self.asked.setdefault(name, value) != value:
                raise self.refuse(name, f"this is {value} here, but {quoted(self.asked[name])} in the body; give one")
        if context.max_time_limit < OPTION_FIELDS["time_limit"].default:
            self.asked.setdefault("time_limit", context.max_time_limit)
        self.name: str = self.asked.pop("algorithm", "auto")

    def refuse(self, name: str, detail: str) -> InputError:
        if name in self.parameters:
            return InputError(Fault(detail, parameter=name))
        return InputError(Fault(detail, pointer=json_pointer([name] if name == "algorithm" else ["options", name])))

    def algorithm(self, offered: Mapping[str, Algorithm], type: str) -> Algorithm:
        if self.name in offered:
            return offered[self.name]
        cause = f"there is no algorithm {quoted(self.name)} for {type}{suggestion(self.name, offered)};"
        if type in ("ilp", "milp") and self.name in algorithms_for("lp"):
            cause = f"{self.name} solves only linear programs; add relax to drop integrality, or"
        raise self.refuse("algorithm", f"{cause} use one of {', '.join(offered)}")

    def options(self, algorithm: Algorithm) -> Options:
        known, asked = algorithm.options.model_fields, self.asked
        for name in asked:
            if name not in known:
                peers = [each for each in ALGORITHMS if set(each.problem_types) & set(algorithm.problem_types)]
                takers = [each.name for each in peers if name in each.options.model_fields]
                cure = f"it is for {', '.join(takers)}" if takers else f"here it takes {', '.join(known)}"
                hint = "" if name in OPTION_FIELDS else suggestion(name, known)
                raise self.refuse(name, f"{algorithm.name} has no option {quoted(name)}{hint}; {cure}")
        try:
            plain = {name: float(value) if isinstance(value, Written) else value for name, value in asked.items()}
            options = algorithm.options.model_validate(plain)
        except ValidationError as error:
            name = str(error.errors()[0]["loc"][0])
            if name in self.parameters:
                raise self.refuse(name, error.errors()[0]["msg"]) from None
            raise InputError.from_pydantic(error, ["options"]) from None
        if options.time_limit > self.context.max_time_limit:
            raise self.refuse("time_limit", f"this service allows at most {self.context.max_time_limit:g} seconds")
        if options.webhook is not None and (refusal := self.context.webhook_refusal(options.webhook)):
            raise self.refuse("webhook", refusal)
        return options

    def require_size(self, problem: Problem, algorithm: Algorithm) -> None:
        if limit := algorithm.size_limit:
            sizes = problem.sizes
            for name, most in limit.most.items():
                if sizes[name] > most:
                    what = "variables" if name == "columns" else name.replace("_", " ")
                    detail = f"{algorithm.name} takes at most {most:,} {what}, and this problem has {sizes[name]:,}"
                    raise self.refuse("algorithm", f"{detail}; use {limit.instead}")

    def require_no_refusal(self, request: Request) -> None:
        if request.algorithm.refusal and (refused := request.algorithm.refusal(request.problem, request.options)):
            raise self.refuse(*refused)


class _Admission:
    def __init__(self, problem: LinearProgram, choices: _Choices) -> None:
        self.problem, self.choices, self.refuse = problem, choices, choices.refuse

    def request(self) -> Request:
        asked = self.choices.asked
        type = "lp" if asked.get("relax") is True else self.problem.type
        algorithm = self.choices.algorithm(algorithms_for(type), type)
        # A start is stored with the problem, as arrays. The options keep only an earlier job's id.
        start = asked.get("start") if isinstance(asked.get("start"), str) else asked.pop("start", None)
        options = self.choices.options(algorithm)
        assert isinstance(options, LinearOptions)
        self.choices.require_size(self.problem, algorithm)
        self._require_honoured(algorithm, options)
        if not options.exact:
            self._require_doubles()
        self.choices.require_no_refusal(Request(self.problem, algorithm, options))
        if start is not None and not algorithm.takes_start:
            raise self.refuse("start", f"{algorithm.name} chooses its own start; use auto or simplex")
        problem = self.problem if start is None else replace(self.problem, start=self._start(start))
        if start is not None and problem.start.x is None and problem.type != "lp" and not options.relax:
            raise self.refuse("start", "an integer program starts from a solution, not from a basis")
        return Request(problem, algorithm, options)

    def _require_honoured(self, algorithm: Algorithm, options: LinearOptions) -> None:
        if options.trace == "steps" and not algorithm.traces_steps:
            raise self.refuse("trace", f"{algorithm.name} does not show its steps; use progress, or another algorithm")
        if self.problem.type == "lp" or options.relax:
            return
        if getattr(options, "iteration_limit", None) is not None:
            raise self.refuse("iteration_limit", "this limits a linear program; for an integer one use node_limit")
        if options.sensitivity:
            raise self.refuse("sensitivity", "an integer program has no ranges; add relax for those of its relaxation")
        if options.exact and not algorithm.proves_integers:
            raise self.refuse(
                "exact", f"{algorithm.name} cannot prove an integer program; use auto or branch_and_bound"
            )

    def _require_doubles(self) -> None:
        if self.problem.beyond_doubles:
            field, position = self.problem.beyond_doubles
            number = f"{self.problem.describe(field, position)} is {quoted(self.problem.written[field][position])}"
            raise InputError(Fault(f"{number}, outside the range of a double; use exact", pointer="/problem"))

    def _start(self, given: object) -> Start:
        content = self.choices.context.earlier_solution(given) if isinstance(given, str) else given
        if content is None:
            raise self.refuse("start", f"{quoted(given)} has no solution to start from")
        try:
            start = StartingPoint.model_validate(content).resolve(self.problem, of_another_model=content is not given)
        except ValidationError as error:
            raise InputError.from_pydantic(error, ["options", "start"]) from None
        except BadEntry as error:
            if isinstance(given, str):
                raise self.refuse("start", str(error)) from None
            raise InputError.at(("options", "start", *error.path), str(error)) from None
        return start
