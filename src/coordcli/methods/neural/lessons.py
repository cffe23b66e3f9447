"""Plain text labelled by a teacher of any encoder, kept where the student has most to learn."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from coordcli.methods.neural.cascade import Cascade
from coordcli.methods.neural.examples import Example, Unlabelled
from coordcli.methods.neural.scorer import Scorer
from coordcli.progress import track
from coordcli.sentence import Sentence

TEACHER_SHARE = 0.7  # of the scores; with the student's own as the rest, they beat the teacher's alone
TEMPERATURE = 2.0  # divides the scores, so that the targets also rank the unlikely readings


@dataclass(slots=True)
class Lesson(Example):
    """A sentence with the marginals to learn, on the chart that the cascade leaves of it."""

    sentence: Sentence
    right_pairs: np.ndarray
    right_spans: np.ndarray
    dispute: float  # how far the student's marginals are from these


def make_lessons(
    text: Sequence[Unlabelled], cascade: Cascade, student: Scorer, teacher: Scorer, threads: int
) -> list[Lesson]:
    """The more disputed half of the text, in its order. `linear` has no vote here: it has one in parsing."""

    def label(example: Unlabelled) -> Lesson:
        tokens, sentence = example.tokens, example.sentence
        candidates = cascade.first_scores(sentence, example.links).candidates
        own, taught = (
            [scores / np.float32(TEMPERATURE) for scores in scorer.score(tokens, candidates)]
            for scorer in (student, teacher)
        )
        mixed = [a + np.float32(TEACHER_SHARE) * (b - a) for a, b in zip(own, taught, strict=True)]
        _, pairs, spans = candidates.chart.marginals(*mixed)
        dispute = float(np.abs(pairs - candidates.chart.marginals(*own)[1]).sum())
        no_tree = example.tags, example.constituents
        return Lesson(tokens, example.pieces, example.links, [], *no_tree, sentence, pairs, spans, dispute)

    with ThreadPoolExecutor(threads) as pool:
        labelled = pool.map(label, text)
        lessons = [next(labelled) for _ in track(text, "labelling")]
    median = np.median([lesson.dispute for lesson in lessons]) if lessons else 0
    return [lesson for lesson in lessons if lesson.dispute >= median]
