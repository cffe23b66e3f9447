"""`--method boundary`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import numpy as np

from coordcli.archive import Parts, Section, nest
from coordcli.errors import input_error, require
from coordcli.limits import MAX_MODEL_BYTES
from coordcli.lm import LanguageModel, read_arpa
from coordcli.methods.base import Explanation, Method
from coordcli.methods.boundary.classifier import WEIGHTS, Batch, batches, fit
from coordcli.methods.boundary.decoding import coordination, decode, readings
from coordcli.methods.boundary.options import BoundaryOptions
from coordcli.sentence import SIDES, Sentence

_MAX_LM_BYTES = MAX_MODEL_BYTES * 9 // 10  # leaves room for the rest of the model file


class BoundaryMethod(Method):
    def __init__(self, weights: np.ndarray, lm: LanguageModel | None) -> None:
        self._weights, self._lm = weights, lm

    @classmethod
    def check_installed(cls, options: BoundaryOptions) -> None:
        require("sklearn", "boundary", "training the boundary method")
        if options.lm and not options.lm.exists():
            raise input_error(options.lm, None, "no such file")

    @classmethod
    def train(
        cls, sentences: Sequence[Sentence], dev: Sequence[Sentence], options: BoundaryOptions
    ) -> BoundaryMethod:
        lm = read_arpa(options.lm) if options.lm else None
        if lm and sum(array.nbytes for level in lm.levels for array in level) > _MAX_LM_BYTES:
            raise input_error(options.lm, None, f"needs more than the limit of {_MAX_LM_BYTES:,} bytes")
        return cls(fit(list(batches(sentences, lm)), options), lm)

    def predict(self, sentences: Sequence[Sentence]) -> None:
        for batch in batches(sentences, self._lm):
            decode(batch.conjunctions, batch.margins(self._weights))

    def explain(self, sentence: Sentence, rivals: int) -> list[Explanation]:
        batch = Batch([sentence], self._lm)
        [ranked] = readings(batch.conjunctions, batch.margins(self._weights))
        scored = [(coordination(batch.conjunctions, reading), reading.score) for reading in ranked]
        explanations = []
        for found in sentence.coordinations:
            same_word = [pair for pair in scored if pair[0].coordinators[-1:] == found.coordinators[-1:]]
            score = next((score for other, score in same_word if other.conjuncts == found.conjuncts), None)
            others = (pair for pair in same_word if pair[0].conjuncts != found.conjuncts)
            explanations.append(Explanation(found, score, list(islice(others, rivals))))
        return explanations

    def save(self) -> Parts:
        return {"weights": self._weights} | (nest("lm", self._lm.save()) if self._lm else {})

    @classmethod
    def load(cls, section: Section, options: BoundaryOptions) -> BoundaryMethod:
        lm = LanguageModel.load(section.section("lm")) if "lm" in section else None
        return cls(section.array("weights", np.float32, (len(SIDES), WEIGHTS)), lm)
