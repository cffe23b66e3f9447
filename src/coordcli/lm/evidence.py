"""Ogren's (2010) feature: how a candidate conjunct ranks under the language model."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from coordcli.lm.model import LanguageModel
from coordcli.lm.rewrites import Rewrites, rank_percentiles
from coordcli.sentence import LEFT, SIDES, Sentence


class Evidence:
    """The rank percentile of every token among those on its side of a conjunction.

    A candidate's score is the log probability of the sentence without it and the conjunction, plus its own.
    Each word is thus counted once, whatever the candidate's length.
    """

    def __init__(
        self, model: LanguageModel, sentences: Sequence[Sentence], homes: np.ndarray, gaps: np.ndarray
    ) -> None:
        """For each conjunction, `homes` has its sentence and `gaps` the tokens between its conjuncts."""
        self._gaps = gaps
        self._first_rows, self._percentiles = [], []
        rewrites = Rewrites(model, sentences)
        lengths = np.array([len(sentence.tokens) for sentence in sentences])
        for side in SIDES:
            near, across = self._gaps[:, side], self._gaps[:, 1 - side]
            counts = near if side == LEFT else lengths[homes] - near
            first_rows = counts.cumsum() - counts
            owners = np.repeat(np.arange(len(counts)), counts)
            distances = np.arange(len(owners)) - first_rows[owners] + 1
            edges = near[owners] + (-distances if side == LEFT else distances)
            cuts, conjuncts = (np.sort(np.column_stack([edges, at[owners]])) for at in (across, near))
            self._first_rows.append(first_rows)
            self._percentiles.append(rank_percentiles(rewrites.score(homes[owners], cuts, conjuncts), owners))

    def percentiles(self, side: int, conjunctions: np.ndarray, edges: np.ndarray) -> np.ndarray:
        distances = np.abs(edges - self._gaps[conjunctions, side])
        return self._percentiles[side][self._first_rows[side][conjunctions] + distances - 1]
