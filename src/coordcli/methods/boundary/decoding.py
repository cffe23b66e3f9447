"""From the margins of single borders to coordinations that do not cross."""

from __future__ import annotations

from collections.abc import Iterator
from heapq import nlargest
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from coordcli.methods.boundary.conjunctions import Conjunctions, Gap
from coordcli.sentence import SIDES, Coordination, Span, in_order

LOWEST_SCORE = -2.0  # below this a conjunction is taken to join nothing
LIST_BONUS = 0.3  # for each conjunct past two: true borders are rare, so their margins run low
_KEPT = 6  # readings of each side of a conjunction


class Reading(NamedTuple):
    """One coordination that a conjunction may close. Its score is the sum of its borders' margins."""

    score: float
    conjunction: int
    starts: tuple[int, ...]  # of the conjuncts to the left
    end: int


def decode(conjunctions: Conjunctions, margins: list[np.ndarray]) -> None:
    """Set each sentence's coordinations: best reading first, each unless it crosses one already taken."""
    for sentence, candidates in zip(conjunctions.sentences, readings(conjunctions, margins), strict=True):
        taken: list[Coordination] = []
        settled: set[int] = set()
        for reading in candidates:
            if reading.conjunction not in settled and reading.score > LOWEST_SCORE:
                found = coordination(conjunctions, reading)
                if not any(map(found.conflicts_with, taken)):
                    taken.append(found)
                    settled.add(reading.conjunction)
        sentence.coordinations = in_order(taken)


def readings(conjunctions: Conjunctions, margins: list[np.ndarray]) -> list[list[Reading]]:
    """For each sentence, the likely readings of all its conjunctions, best first."""
    found: list[list[Reading]] = [[] for _ in conjunctions.sentences]
    sides = [_by_conjunction(conjunctions, side, margins[side]) for side in SIDES]
    for conjunction, (sentence, starts, ends) in enumerate(zip(conjunctions.sentence, *sides, strict=True)):
        lefts = nlargest(_KEPT, _left_readings(starts, conjunctions.list_gaps[sentence]))
        rights = nlargest(_KEPT, ends)
        found[sentence] += [Reading(a + b, conjunction, left, end) for a, left in lefts for b, end in rights]
    return [sorted(each, reverse=True) for each in found]


def coordination(conjunctions: Conjunctions, reading: Reading) -> Coordination:
    list_gaps = conjunctions.list_gaps[conjunctions.sentence[reading.conjunction]]
    gaps = [*(list_gaps[start] for start in reading.starts[1:]), conjunctions.gap(reading.conjunction)]
    conjuncts = [Span(start, gap.start) for start, gap in zip(reading.starts, gaps, strict=True)]
    coordinators = [gap.coordinator for gap in gaps if gap.coordinator]
    return Coordination([*conjuncts, Span(gaps[-1].end, reading.end)], coordinators)


def _by_conjunction(
    conjunctions: Conjunctions, side: int, margins: np.ndarray
) -> Iterator[list[tuple[float, int]]]:
    owners, edges = conjunctions.borders[side]
    scored = list(zip(margins.tolist(), edges.tolist(), strict=True))
    for first, last in pairwise(np.searchsorted(owners, np.arange(len(conjunctions) + 1)).tolist()):
        yield scored[first:last]


def _left_readings(
    starts: list[tuple[float, int]], list_gaps: dict[int, Gap]
) -> list[tuple[float, tuple[int, ...]]]:
    """Each start by itself and, if a separator precedes it, after the best run of earlier conjuncts."""
    found: list[tuple[float, tuple[int, ...]]] = []
    leaders: list[tuple[float, tuple[int, ...]]] = []  # each reading that was the best so far
    for margin, start in reversed(starts):
        own: list[tuple[float, tuple[int, ...]]] = [(margin, (start,))]
        if gap := list_gaps.get(start):
            earlier = next((leader for leader in reversed(leaders) if leader[1][-1] < gap.start), None)
            if earlier:
                own.append((earlier[0] + margin + LIST_BONUS, (*earlier[1], start)))
        found += own
        if not leaders or max(own) > leaders[-1]:
            leaders.append(max(own))
    return found
