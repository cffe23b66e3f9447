"""The conjunctions of a batch of sentences, and the tokens at which their conjuncts may start and end."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from coordcli.methods.chart._links import find_links, find_sides
from coordcli.sentence import LEFT, SIDES, Sentence, Span


class Gap(NamedTuple):
    """What lies between two conjuncts: punctuation, a coordinator, or both."""

    start: int
    end: int
    coordinator: Span | None


class Borders(NamedTuple):
    """The candidates on one side, by conjunction and then nearest first."""

    conjunctions: np.ndarray
    edges: np.ndarray  # on the left a conjunct's start, on the right its end


class Conjunctions:
    """No candidate leaves its conjunction's parentheses, or splits another pair."""

    def __init__(self, sentences: Sequence[Sentence]) -> None:
        self.sentences = sentences
        self.list_gaps: dict[int, dict[int, Gap]] = {}  # by sentence and end: those that more may follow
        rows: list[tuple[int, ...]] = []
        sides = [[np.empty((0, 2), np.int64)] for _ in SIDES]
        for index, sentence in enumerate(sentences):
            links = find_links(sentence.tokens).tolist()
            if not (closing := _closing_links(links)):
                continue
            for found, side in zip(
                sides, find_sides(sentence.tokens, np.array(closing, np.intc)), strict=True
            ):
                found.append(np.add(side, (len(rows), 0)))
            rows += [(index, start, end, *word) for start, end, _, *word in closing]
            self.list_gaps[index] = {
                end: Gap(start, end, Span(*word) if word[0] < word[1] else None)
                for start, end, is_last, *word in links
                if not is_last
            }
        table = np.array(rows, np.int64).reshape(-1, 5)
        self.sentence, self.gaps, self.coordinators = table[:, 0], table[:, 1:3], table[:, 3:]
        self.borders = [Borders(*np.concatenate(found).T) for found in sides]

    def __len__(self) -> int:
        return len(self.sentence)

    def gap(self, conjunction: int) -> Gap:
        start, end = self.gaps[conjunction].tolist()
        return Gap(start, end, Span(*self.coordinators[conjunction].tolist()))

    def gold_edges(self, conjunction: int, side: int) -> list[int] | None:
        """The starts of the conjuncts to the left, or the end of the next; None where unannotated."""
        sentence, word = self.sentences[self.sentence[conjunction]], int(self.coordinators[conjunction, 0])
        for found in sentence.coordinations:
            if any(start <= word < end for start, end in found.coordinators):
                if side == LEFT:
                    return [start for start, _ in found.conjuncts if start < word]
                return [end for _, end in found.conjuncts if end > word][:1]
        return None if word in sentence.unannotated else []

    def labels(self, side: int) -> np.ndarray:
        """For each candidate, 1 at a gold border, -1 elsewhere, and 0 where the treebank does not say."""
        gold = [self.gold_edges(conjunction, side) for conjunction in range(len(self))]
        candidates = zip(*(column.tolist() for column in self.borders[side]), strict=True)
        return np.array(
            [0 if (edges := gold[at]) is None else 1 if edge in edges else -1 for at, edge in candidates],
            np.int8,
        )


def _closing_links(links: list[list[int]]) -> list[list[int]]:
    """One link for each coordinator, at its longest. As in the paper, the next word starts a conjunct."""
    chosen: dict[int, list[int]] = {}
    for link in links:
        _, _, is_last, word_start, word_end = link
        if is_last and (word_start not in chosen or word_end > chosen[word_start][-1]):
            chosen[word_start] = link
    return list(chosen.values())
