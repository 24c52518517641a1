"""How far a construction can be trusted: its measurements over many pencil replays."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from geomkit.engine.board import Board, distinct_names, labelled_measurements
from geomkit.engine.elements import Number
from geomkit.engine.evaluation import carry_out
from geomkit.engine.instruments import Hand, Pencil, PencilHand
from geomkit.engine.paper import Paper
from geomkit.engine.steps import Step, Value
from geomkit.errors import InputError, StepError
from geomkit.geometry import FloatArray

RUN_LIMIT = 100_000
_PROBE = 1e-3  # of a standard deviation: small enough to be linear, large against rounding
_LEAST_SHARE = 1e-6  # below this a step's share is rounding noise


@dataclass(frozen=True)
class Cause:
    """A step, and the share (0 to 1) of a measurement's variance that slips in it cause."""

    step: Step
    share: float


@dataclass(frozen=True)
class Spread:
    """One measurement over the replays. `low` to `high` holds 95% of them."""

    step: Step
    exact: float
    mean: float
    deviation: float
    low: float
    high: float
    causes: tuple[Cause, ...]


@dataclass(frozen=True)
class Spreads:
    """Spreads by label. `failures` counts, by step number, the replays that found no solution."""

    runs: int
    failures: dict[int, int]
    values: dict[str, Spread]


def spreads(
    board: Board,
    pencil: Pencil | None = None,
    *,
    runs: int = 200,
    of: Sequence[Number] | None = None,
    causes: int = 3,
) -> Spreads:
    """Replay `runs` times by pencil, and report each labelled measurement, or those in `of`.

    Each gets its `causes` worst steps, found by letting one slip at a time happen alone.
    """
    pencil = pencil or Pencil()
    if not 2 <= runs <= RUN_LIMIT:
        raise InputError(f"the number of replays must be from 2 to {RUN_LIMIT:,}, not {runs}")
    targets = labelled_measurements(board.steps) if of is None else [board[n].step for n in of]
    if not targets:
        raise InputError("the construction has no labelled measurement to report on")
    rehearsal = _Rehearsal(board, targets)
    samples, failures = rehearsal.samples(pencil, runs)
    shares = rehearsal.variance_shares(pencil) if causes else {}
    values = {}
    for column, (name, step) in enumerate(zip(distinct_names(targets), targets, strict=True)):
        drawn = samples[:, column]
        ranked = sorted(((-share[column], number) for number, share in shares.items()))[:causes]
        low, high = np.quantile(drawn, [0.025, 0.975])
        values[name] = Spread(
            step,
            float(rehearsal.exact[column]),
            float(drawn.mean()),
            float(drawn.std(ddof=1)),
            float(low),
            float(high),
            tuple(Cause(board.steps[n - 1], -s) for s, n in ranked if -s > _LEAST_SHARE),
        )
    return Spreads(runs, failures, values)


class _Rehearsal:
    """Replays only the steps that the targets depend on, and keeps only the targets."""

    def __init__(self, board: Board, targets: Sequence[Step]) -> None:
        self._targets = targets
        self._setting = board.units, board.views
        self._parents = {step.number: step.parents for step in board.steps}
        needed = {step.number for step in targets}
        for step in reversed(board.steps):
            if step.number in needed:
                needed.update(self._parents[step.number])
        self._steps = [step for step in board.steps if step.number in needed]
        self._values: list[Value] = [step.value for step in board.steps]
        self._paper = Paper(Hand())
        self._redo(self._steps, self._values, self._paper)
        self.exact = self._readings(self._values)
        # 179.9° and −179.9° are neighbours.
        self._wraps = np.array([bool(step.arguments.get("signed")) for step in targets])

    @staticmethod
    def _redo(steps: Sequence[Step], values: list[Value], paper: Paper) -> None:
        for step in steps:
            values[step.number - 1] = carry_out(step, values, paper)

    def _readings(self, values: Sequence[Value]) -> FloatArray:
        return np.array([values[step.number - 1] for step in self._targets], dtype=float)

    def _errors(self, values: Sequence[Value]) -> FloatArray:
        errors = self._readings(values) - self.exact
        return np.where(self._wraps, (errors + 180) % 360 - 180, errors)

    def samples(self, pencil: Pencil, runs: int) -> tuple[FloatArray, dict[int, int]]:
        rows, failures, first_failure = [], Counter[int](), None
        values = list(self._values)
        for run in range(runs):
            hand = replace(pencil, seed=pencil.seed * RUN_LIMIT + run).hand(*self._setting)
            try:
                self._redo(self._steps, values, Paper(hand))
            except StepError as error:
                failures[error.step] += 1
                first_failure = first_failure or error
            else:
                rows.append(self.exact + self._errors(values))
        if first_failure and len(rows) < 2:
            raise StepError(f"by pencil the replays fail at {first_failure}", first_failure.step)
        return np.array(rows), dict(failures.most_common())

    def variance_shares(self, pencil: Pencil) -> dict[int, list[float]]:
        """For each step with a slip in it, its share of each target's variance, to first order."""
        children: dict[int, list[int]] = {step.number: [] for step in self._steps}
        for step in self._steps:
            for parent in self._parents[step.number]:
                children[parent].append(step.number)
        by_number = {step.number: step for step in self._steps}
        variances = {}
        for step in self._steps:
            slips = _OneSlip(None)
            carry_out(
                step, self._values, self._paper.fork(PencilHand(pencil, *self._setting, slips))
            )
            if slips.count:
                affected = [by_number[n] for n in _descendants(step.number, children)]
                effects = [self._effect(affected, pencil, slip) for slip in range(slips.count)]
                variances[step.number] = np.sum(np.square(effects), axis=0)
        total = sum(variances.values(), np.zeros(len(self._targets)))
        total[total == 0] = math.inf
        return {number: (variance / total).tolist() for number, variance in variances.items()}

    def _effect(self, affected: Sequence[Step], pencil: Pencil, slip: int) -> FloatArray:
        for size in (_PROBE, -_PROBE):  # where curves touch, only one way has a solution
            values = list(self._values)
            paper = self._paper.fork(PencilHand(pencil, *self._setting, _OneSlip(slip, size)))
            try:
                self._redo(affected, values, paper)
            except StepError:
                continue
            return self._errors(values) / size
        return np.zeros(len(self._targets))


class _OneSlip:
    """A source of slips that are all zero but the one at `index`."""

    def __init__(self, index: int | None, size: float = 0.0) -> None:
        self._index = index
        self._size = size
        self.count = 0

    def __call__(self) -> float:
        self.count += 1
        return self._size if self.count - 1 == self._index else 0.0


def _descendants(number: int, children: dict[int, list[int]]) -> list[int]:
    found, waiting = {number}, [number]
    while waiting:
        fresh = set(children[waiting.pop()]) - found
        found |= fresh
        waiting.extend(fresh)
    return sorted(found)
