"""Two linear SVMs: does a conjunct start at this token, and does one end at it?"""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from coordcli.errors import CoordError
from coordcli.lm import LanguageModel
from coordcli.lm.evidence import Evidence
from coordcli.methods.boundary.conjunctions import Conjunctions
from coordcli.methods.boundary.features import BITS, extract
from coordcli.methods.boundary.options import BoundaryOptions
from coordcli.sentence import SIDES, Sentence

WEIGHTS = 2**BITS + 1  # a side's: the hashed features, and last the language model's
_BATCH_TOKENS = 5000


class Batch:
    """Some sentences' candidates as the SVMs see them. Each list has an item for each side."""

    def __init__(self, sentences: Sequence[Sentence], lm: LanguageModel | None) -> None:
        self.conjunctions = Conjunctions(sentences)
        self.features = extract(self.conjunctions)
        self.ranks = [np.zeros(len(features)) for features in self.features]
        if lm:
            found = self.conjunctions
            evidence, borders = Evidence(lm, found.sentences, found.sentence, found.gaps), found.borders
            self.ranks = [evidence.percentiles(side, *borders[side]) / 100 for side in SIDES]

    @cached_property
    def labels(self) -> list[np.ndarray]:
        return [self.conjunctions.labels(side) for side in SIDES]

    def margins(self, weights: np.ndarray) -> list[np.ndarray]:
        return [
            own[features].sum(1, dtype=np.float64) + own[-1] * ranks
            for own, features, ranks in zip(weights, self.features, self.ranks, strict=True)
        ]


def batches(sentences: Sequence[Sentence], lm: LanguageModel | None) -> Iterator[Batch]:
    start = tokens = 0
    for end, sentence in enumerate(sentences, 1):
        tokens += len(sentence.tokens)
        if tokens >= _BATCH_TOKENS or end == len(sentences):
            yield Batch(sentences[start:end], lm)
            start, tokens = end, 0


def fit(training: Sequence[Batch], options: BoundaryOptions) -> np.ndarray:
    """A row of weights for each side."""
    return np.array([_fit_side(training, side, options) for side in SIDES], np.float32)


def _fit_side(training: Sequence[Batch], side: int, options: BoundaryOptions) -> np.ndarray:
    from scipy.sparse import csr_matrix
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.svm import LinearSVC

    labels = np.concatenate([batch.labels[side] for batch in training])
    known = labels != 0
    if not ((labels > 0).any() and (labels < 0).any()):
        raise CoordError("too few coordinations to train on: it takes both true and false conjunct borders")
    columns = np.full((known.sum(), training[0].features[side].shape[1] + 1), WEIGHTS - 1, np.int32)
    columns[:, :-1] = np.concatenate([batch.features[side] for batch in training])[known]
    values = np.ones(columns.shape)
    values[:, -1] = np.concatenate([batch.ranks[side] for batch in training])[known]
    row_starts = np.arange(0, columns.size + 1, columns.shape[1])
    matrix = csr_matrix((values.ravel(), columns.ravel(), row_starts), (len(columns), WEIGHTS))
    # The features that every candidate has do the work of an intercept.
    svm = LinearSVC(
        C=options.cost,
        loss="hinge",
        dual=True,
        fit_intercept=False,
        max_iter=options.epochs,
        random_state=options.seed % 2**32,
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        return svm.fit(matrix, labels[known]).coef_[0]
