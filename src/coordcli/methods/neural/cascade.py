"""What `linear` does for the encoder: it prunes the chart, settles easy sentences, and has a vote."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from coordcli.methods.chart.linear import LinearMethod
from coordcli.methods.chart.method import Scored
from coordcli.sentence import Sentence

PRUNE_BELOW = 0.001
SURE = 0.95  # where `linear` is surer than this of a whole sentence, the encoder seldom differs
LONG_LIST = 50  # links; the encoder has hardly met such lists, and cuts them short


class Cascade(NamedTuple):
    linear: LinearMethod
    weight: float  # of its scores, where the encoder's have 1; at 0 it does nothing

    def first_scores(self, sentence: Sentence, links: np.ndarray) -> Scored:
        return self.linear.score(sentence, links, PRUNE_BELOW if self.weight else 0)

    def needs_encoder(self, scored: Scored) -> bool:
        candidates, *scores = scored
        if not len(candidates.pairs):
            return False
        best, total = candidates.chart.best(*scores)[0], candidates.chart.marginals(*scores)[0]
        sure = 0.5 if len(candidates.links) > LONG_LIST else SURE
        return not self.weight or math.exp(best - total) <= sure

    def mix(self, linear: np.ndarray, neural: np.ndarray) -> np.ndarray:
        """A mean, since the marginals of a sum would be too near 1 to calibrate."""
        return linear + np.float32(1 / (1 + self.weight)) * (neural - linear)
