"""The chart with rich features and pruning, trained as a conditional random field."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from coordcli.archive import Parts, Section, nest
from coordcli.methods.chart._linear_features import LinearFeatures
from coordcli.methods.chart._links import find_sides
from coordcli.methods.chart._pruning import prune
from coordcli.methods.chart._weights import Learner, Weights
from coordcli.methods.chart.calibration import Calibration
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.chart.featured import (
    Example,
    FeaturedMethod,
    load_vectors,
    make_examples,
    read_vectors,
    shuffled_epochs,
    table_bits,
)
from coordcli.methods.chart.method import Scored
from coordcli.methods.chart.options import LinearOptions
from coordcli.sentence import LEFT, RIGHT, Sentence

if TYPE_CHECKING:
    from coordcli.lm import LanguageModel
    from coordcli.vectors import WordVectors

PRUNE_BELOW = 0.01
ROUGH_RATE, RATE, DAMPING = 0.2, 0.05, 1.0
TYPICAL_PERCENTILE = 75
COST = 1.5  # what a wrong pair gains in training, so that the right one must win by a margin


class LinearMethod(FeaturedMethod):
    templates = LinearFeatures
    lm: LanguageModel | None = None

    def __init__(
        self, weights: Weights, vectors: WordVectors | None, rough: Weights, calibration: Calibration
    ) -> None:
        super().__init__(weights, vectors)
        self.rough, self.calibration = rough, calibration

    @classmethod
    def train(
        cls, sentences: Sequence[Sentence], dev: Sequence[Sentence], options: LinearOptions
    ) -> LinearMethod:
        examples = make_examples(sentences)
        learner, rough = Learner(table_bits(examples)), Learner(table_bits(examples) - 3)
        method = cls(learner, read_vectors(sentences, options), rough, Calibration())
        if options.lm:
            from coordcli.lm import read_arpa

            method.lm = read_arpa(options.lm)
        for example in shuffled_epochs(examples, options.epochs, options.seed):
            tokens, links = example.sentence.tokens, example.links
            features = method.features(example.sentence, links)
            sides = prune(features, rough, *find_sides(tokens, links), PRUNE_BELOW, _gold_sides(example))
            candidates = Candidates(len(tokens), links, *sides)
            pair_scores, span_scores = features.score(learner, candidates)
            chains = list(filter(None, map(candidates.locate, example.gold)))
            gold_spans, gold_pairs = [span for span, _ in chains], [p for _, pairs in chains for p in pairs]
            pair_scores += COST
            pair_scores[gold_pairs] -= COST
            _, pair_gradient, span_gradient = candidates.chart.marginals(pair_scores, span_scores)
            pair_gradient[gold_pairs] -= 1
            span_gradient[gold_spans] -= 1
            features.learn(learner, candidates, pair_gradient, span_gradient)
            learner.adagrad_step(RATE, DAMPING)
            rough.adagrad_step(ROUGH_RATE, DAMPING)
        method.weights, method.rough = learner.finish(), rough.finish()
        method.calibrate(dev)
        return method

    def score(self, sentence: Sentence, links: np.ndarray, prune_below: float = PRUNE_BELOW) -> Scored:
        features = self.features(sentence, links)
        sides = prune(features, self.rough, *find_sides(sentence.tokens, links), prune_below)
        candidates = Candidates(len(sentence.tokens), links, *sides)
        pairs, spans = features.score(self.weights, candidates)
        if self.lm and len(pairs):
            pairs += _lm_scores(self.lm, sentence, candidates)
        return Scored(candidates, pairs, spans)

    def save(self) -> Parts:
        parts = super().save() | nest("rough", self.rough.save())
        return parts | nest("lm", self.lm.save()) if self.lm else parts

    @classmethod
    def load(cls, section: Section, options: LinearOptions) -> LinearMethod:
        weights, rough = (Weights.load(section.section(name)) for name in ("weights", "rough"))
        method = cls(weights, load_vectors(section), rough, Calibration.load(section))
        if "lm" in section:
            from coordcli.lm import LanguageModel

            method.lm = LanguageModel.load(section.section("lm"))
        return method


def _lm_scores(lm: LanguageModel, sentence: Sentence, candidates: Candidates) -> np.ndarray:
    """For each pair, how much better the language model ranks its conjuncts than a typical true one."""
    from coordcli.lm.evidence import Evidence

    gaps = candidates.links[:, :2].astype(np.intp)
    evidence = Evidence(lm, [sentence], np.zeros(len(gaps), np.intp), gaps)
    links = candidates.lefts[candidates.pair_sides[:, 0], 0]
    left = evidence.percentiles(LEFT, links, candidates.pairs[:, 0])
    right = evidence.percentiles(RIGHT, links, candidates.pairs[:, 3])
    return (left + right - 2 * TYPICAL_PERCENTILE) / 100


def _gold_sides(example: Example) -> set[tuple[int, int]]:
    rows = {(start, end, last): row for row, (start, end, last, _, _) in enumerate(example.links.tolist())}
    sides = set()
    for found in example.gold:
        for left, right in pairwise(found.conjuncts):
            link = rows[left.end, right.start, right is found.conjuncts[-1]]
            sides |= {(link, left.start), (link, right.end)}
    return sides
