import itertools
import random
from dataclasses import replace

import numpy as np
import pytest
from samples import marked, toy_corpus

from coordcli.archive import Section
from coordcli.errors import CoordError
from coordcli.evaluation import evaluate
from coordcli.lm import train_language_model, write_arpa
from coordcli.lm.evidence import Evidence
from coordcli.methods.boundary.classifier import WEIGHTS, Batch
from coordcli.methods.boundary.conjunctions import Conjunctions
from coordcli.methods.boundary.decoding import LIST_BONUS, decode, readings
from coordcli.methods.boundary.method import BoundaryMethod
from coordcli.methods.boundary.options import BoundaryOptions
from coordcli.model import load_model
from coordcli.sentence import LEFT, RIGHT, SIDES, Sentence
from coordcli.training import train_model


def random_sentences(count, seed=0):
    rng, words = random.Random(seed), [*"aabbcc,,;()", "and", "and", "or", "but", "not"]
    lines = [rng.choices(words, k=rng.randint(1, 18)) for _ in range(count)]
    return [Sentence.from_tokens(line, pos=[word.upper() for word in line]) for line in lines]


def random_margins(conjunctions):
    rng = np.random.default_rng(0)
    return [rng.normal(size=len(borders.edges)) for borders in conjunctions.borders]


def write_lm(path, sentences, **options):
    with path.open("wb") as stream:
        write_arpa(train_language_model(sentences, **options), stream)
    return path


@pytest.mark.parametrize("tagged", [None, False, True])
def test_the_model_file_is_enough(tmp_path, tagged):
    lm = None if tagged is None else write_lm(tmp_path / "lm.arpa", toy_corpus(seed=2), tagged=tagged)
    train_model(toy_corpus(), "boundary", lm=lm).save(tmp_path / "toy.model")
    if lm:
        lm.unlink()
    gold = toy_corpus(30, seed=1)
    predicted = load_model(tmp_path / "toy.model").annotate(Sentence(s.id, s.text) for s in gold)
    assert evaluate(gold, predicted).scores["exact"].f1 == 100


def test_the_language_model_settles_what_the_features_cannot(tmp_path):
    """Training and test share no word, and the tags say nothing: only the text knows the compounds."""
    rng = random.Random(0)
    names = iter(rng.sample(["".join(letters) for letters in itertools.product("bcdfghkl", repeat=4)], 1200))
    gold, text = [], []
    for a, b, c in zip(names, names, names, strict=True):
        shared = rng.random() < 0.5
        left = f"{a}/X {{ [ {b}/X ]" if shared else f"{{ [ {a}/X {b}/X ]"
        gold.append(marked(f"see/V {left} and/CC [ {c}/X ] }} now/R"))
        text += [["see", a, b, "now"], ["see", a, c, "now"] if shared else ["see", c, "now"]] * 2
    scores = []
    for lm in (None, write_lm(tmp_path / "lm.arpa", map(Sentence.from_tokens, text))):
        model = train_model(gold[:300], "boundary", lm=lm, tags="gold", cost=1.0)
        scores.append(evaluate(gold[300:], model.annotate(gold[300:])).scores["exact"].f1)
    assert scores[0] < 70 and scores[1] > 90


def test_evidence_ranks_the_rewritten_sentences():
    lm = train_language_model(toy_corpus())
    sentence = marked("She fed the cats , and heard the owls .")
    found = Conjunctions([marked("cats or dogs"), sentence])
    evidence, tokens = Evidence(lm, found.sentences, found.sentence, found.gaps), sentence.tokens
    rewrites = {
        LEFT: {edge: (tokens[:edge] + tokens[6:], tokens[edge:4]) for edge in range(4)},
        RIGHT: {edge: (tokens[:4] + tokens[edge:], tokens[6:edge]) for edge in range(7, 11)},
    }
    for side, by_edge in rewrites.items():
        scores = [
            lm.score([Sentence.from_tokens(rest)])[0]
            + lm.score_stream(lm.vocabulary.encode([Sentence.from_tokens(conjunct)])[2:-1]).sum()
            for rest, conjunct in by_edge.values()
        ]
        expected = [100 * (sum(other < score + 1e-5 for other in scores) - 1) / 3 for score in scores]
        assert evidence.percentiles(side, np.ones(4, int), np.array([*by_edge])) == pytest.approx(expected)


def test_labels_and_unannotated_conjunctions():
    sentence = marked("see { [ a ] , [ b c ] but not [ d ] } e or f")
    conjunctions = Conjunctions([replace(sentence, unannotated=[9])])
    for side, borders in zip(SIDES, ([3, 1], [8]), strict=True):
        (owners, edges), labels = conjunctions.borders[side], conjunctions.labels(side)
        assert edges[labels > 0].tolist() == borders
        assert ((labels == 0) == (owners == 1)).all()


def test_no_crossing_and_no_leaving_parentheses():
    sentences = random_sentences(600)
    conjunctions = Conjunctions(sentences)
    decode(conjunctions, random_margins(conjunctions))
    assert sum(len(sentence.coordinations) > 1 for sentence in sentences) > 30
    for sentence in sentences:
        sentence.check()
        opened, pairs = [], []
        for at, token in enumerate(sentence.tokens):
            if token == "(":
                opened.append(at)
            elif token == ")" and opened:
                pairs.append((opened.pop(), at))
        for found, pair in itertools.product(sentence.coordinations, pairs):
            assert all((start <= pair[0] < end) == (start <= pair[1] < end) for start, end in found.conjuncts)


def test_the_best_reading_equals_brute_force():
    conjunctions = Conjunctions(random_sentences(150))
    margins = random_margins(conjunctions)
    best = {r.conjunction: r.score for each in readings(conjunctions, margins) for r in reversed(each)}
    assert len(best) > 100
    for conjunction, score in best.items():
        gaps = conjunctions.list_gaps[conjunctions.sentence[conjunction]]
        left, right = (
            dict(zip(edges[owners == conjunction], values[owners == conjunction], strict=True))
            for (owners, edges), values in zip(conjunctions.borders, margins, strict=True)
        )
        lists = [
            sum(map(left.get, starts)) + LIST_BONUS * (size - 1)
            for size in range(1, 8)
            for starts in itertools.combinations(sorted(left), size)
            if all(b in gaps and a < gaps[b].start for a, b in itertools.pairwise(starts))
        ]
        assert score == pytest.approx(max(lists) + max(right.values()))


def test_margins_do_not_depend_on_the_batch():
    sentences = random_sentences(60)
    lm, weights = train_language_model(sentences), np.random.default_rng(0).normal(size=(2, WEIGHTS))
    together, apart = (
        Batch(sentences, lm).margins(weights),
        [Batch([s], lm).margins(weights) for s in sentences],
    )
    for side in SIDES:
        assert together[side].tolist() == np.concatenate([margins[side] for margins in apart]).tolist()


def test_explanations_list_worse_rivals():
    model = train_model(toy_corpus(), "boundary")
    [sentence] = model.annotate([Sentence("1", "We fed cats, dogs, and owls.")])
    [explanation] = model.explain(sentence, 2)
    assert len(explanation.coordination.conjuncts) == 3
    assert explanation.score > explanation.rivals[0][1] >= explanation.rivals[1][1]


def test_what_cannot_be_trained_or_loaded(tmp_path, monkeypatch):
    with pytest.raises(CoordError, match="too few coordinations"):
        train_model([marked("{ [ cats/NNS ] and/CC [ dogs/NNS ] }")], "boundary", tags="gold")
    with pytest.raises(CoordError, match="no such file"):
        train_model(toy_corpus(), "boundary", lm=tmp_path / "absent.arpa")
    monkeypatch.setattr("coordcli.methods.boundary.method._MAX_LM_BYTES", 100)
    with pytest.raises(CoordError, match="more than the limit"):
        train_model(toy_corpus(), "boundary", lm=write_lm(tmp_path / "lm.arpa", toy_corpus()))
    with pytest.raises(ValueError, match="shape"):
        BoundaryMethod.load(Section({"weights": np.zeros((2, 5), np.float32)}), BoundaryOptions())
