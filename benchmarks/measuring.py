"""Measures rivals in turns, so that a noisy moment falls on all of them alike."""

import statistics
import time
from collections.abc import Callable, Mapping


def in_turns(rivals: Mapping[str, Callable[[], float]], rounds: int) -> dict[str, float]:
    """Each rival's median figure, after a round to warm up."""
    figures: dict[str, list[float]] = {name: [] for name in rivals}
    for _ in range(rounds + 1):
        for name, measure in rivals.items():
            figures[name].append(measure())
    return {name: statistics.median(each[1:]) for name, each in figures.items()}


def microseconds(work: Callable[[], object], times: int) -> Callable[[], float]:
    def measure() -> float:
        start = time.thread_time()
        for _ in range(times):
            work()
        return (time.thread_time() - start) / times * 1e6

    return measure


def verdict(what: str, figure: str, target: str, is_met: bool) -> None:
    print(f"  {what}: {figure} (target: {target}; {'met' if is_met else 'MISSED'})")
