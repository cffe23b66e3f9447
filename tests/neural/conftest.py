import dataclasses

import pytest
from samples import tiny_encoder, toy_corpus

from coordcli.methods.chart.linear import LinearMethod
from coordcli.methods.chart.options import LinearOptions
from coordcli.methods.neural.cascade import Cascade
from coordcli.methods.neural.options import NeuralOptions


@pytest.fixture(scope="package")
def options(tmp_path_factory):
    pytest.importorskip("torch").set_num_threads(1)
    encoder = tiny_encoder(tmp_path_factory.mktemp("encoder"), layers=2)
    return NeuralOptions(encoder=encoder, epochs=2, batch_pieces=60)


@pytest.fixture(scope="package")
def make_distiller(options):
    """Distillers of one teacher, on gold sentences with flat trees and on plain text."""
    from coordcli.methods.neural.distiller import Distiller
    from coordcli.methods.neural.trainer import Trainer

    gold, dev = toy_corpus(30), toy_corpus(6, seed=2)
    for sentence in gold:
        leaves = (f"({tag} {word})" for tag, word in zip(sentence.pos, sentence.tokens, strict=True))
        sentence.tree = f"(S {' '.join(leaves)})"
    teacher = Trainer(gold, dev, options).run()
    cascade = Cascade(LinearMethod.train(gold, [], LinearOptions()), 0.0)

    def make(second_teacher=None, **changes):
        settings = dataclasses.replace(options, distil_epochs=2, **changes)
        return Distiller(gold, dev, settings, teacher, cascade, toy_corpus(600, seed=3), second_teacher)

    return make
