"""What a benchmark reports, and how it takes times."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """Our time and a peer's, in seconds. `target` is the largest ratio allowed, if there is one.

    `correct` is false when the result that was timed failed its independent check.
    """

    name: str
    ours: float
    peer_name: str = ""
    peer: float | None = None
    target: float | None = None
    note: str = ""
    correct: bool = True

    @property
    def ratio(self) -> float | None:
        return self.ours / self.peer if self.peer else None

    @property
    def met(self) -> bool:
        return self.correct and (self.target is None or (self.ratio or math.inf) <= self.target)


def best_times(*jobs: Callable[[], object], rounds: int = 7, least: float = 0.05) -> list[float]:
    """The best CPU seconds a call of each job. They take turns, so that load hits all alike.

    A job is repeated until it has run for `least` seconds: Windows counts CPU time in 16 ms ticks.
    """
    best = [math.inf] * len(jobs)
    for _ in range(rounds):
        for number, job in enumerate(jobs):
            calls, start = 0, time.process_time()
            while (spent := time.process_time() - start) < least or not calls:
                job()
                calls += 1
            best[number] = min(best[number], spent / calls)
    return best
