import dataclasses

import numpy as np
import pytest

from coordcli.methods.neural.lessons import TEACHER_SHARE, TEMPERATURE, Lesson
from coordcli.model import load_model

torch = pytest.importorskip("torch")


@pytest.fixture(scope="module")
def teacher():
    return load_model("accurate").method.scorer  # of another vocabulary than the student's


@pytest.fixture(scope="module")
def distiller(make_distiller, teacher):
    return make_distiller(teacher, text_share=2.0)


@torch.no_grad()
def own_and_mixed_marginals(distiller, example):
    candidates = distiller.cascade.first_scores(example.sentence, example.links).candidates
    scores = distiller._forward(distiller.teacher, distiller._collate([example], [candidates]))[2]
    own = [part.numpy() / TEMPERATURE for part in scores]
    taught = [part / TEMPERATURE for part in distiller.second_teacher.score(example.tokens, candidates)]
    mixed = [(1 - TEACHER_SHARE) * a + TEACHER_SHARE * b for a, b in zip(own, taught, strict=True)]
    return candidates.chart.marginals(*own)[1], candidates.chart.marginals(*mixed)[1]


def test_the_targets_are_the_softened_marginals_of_both_networks(distiller):
    batch = distiller.lessons[:5]
    own, mixed = map(
        np.concatenate, zip(*(own_and_mixed_marginals(distiller, e) for e in batch), strict=True)
    )
    targets = distiller._lesson(batch)[1]["right_pairs"]
    assert np.allclose(targets, mixed, atol=0.02)  # the student labels in its quantised form
    assert not np.allclose(targets, own, atol=0.1)


def test_the_more_disputed_half_is_kept(distiller):
    kept = {id(lesson.sentence) for lesson in distiller.lessons}
    disputes = {True: [], False: []}
    for example in distiller.text:
        own, mixed = own_and_mixed_marginals(distiller, example)
        disputes[id(example.sentence) in kept].append(np.abs(own - mixed).sum())
    assert 0.5 <= len(kept) / len(distiller.text) < 0.6
    assert min(disputes[True]) > max(disputes[False]) - 0.05


def test_a_student_that_meets_its_targets_has_nothing_to_learn(distiller):
    def gradient(targets):
        lesson.right_pairs, lesson.right_spans = targets
        distiller.network.eval().zero_grad()
        distiller._backward([lesson])
        return distiller.network.pair.weight.grad.abs().max()

    lesson = dataclasses.replace(distiller.lessons[0])
    charts, given = distiller._lesson([lesson])
    scores = [part.detach().numpy() for part in distiller._forward(distiller.network.eval(), given)[2]]
    softened = charts[0].chart.marginals(*(part / TEMPERATURE for part in scores))[1:]
    assert gradient(softened) < 1e-5 < gradient(charts[0].chart.marginals(*scores)[1:])


def test_lessons_are_repeated_until_they_fill_their_share(make_distiller, teacher):
    distiller = make_distiller(teacher, text_share=40.0)
    planned = [
        e for batch in distiller._plan(np.random.default_rng(0)) for e in batch if isinstance(e, Lesson)
    ]
    assert len(planned) > 3 * len(distiller.lessons)
    assert sum(e.pieces.ids.size for e in planned) == pytest.approx(distiller.pieces_per_epoch, rel=0.05)
