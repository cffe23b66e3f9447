import dataclasses

import numpy as np
import pytest
from samples import toy_corpus

from coordcli.errors import CoordError
from coordcli.evaluation import evaluate
from coordcli.methods.chart._links import find_links
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.neural.inputs import chart_inputs
from coordcli.methods.neural.scorer import Scorer
from coordcli.model import load_model
from coordcli.training import train_model

torch = pytest.importorskip("torch")
encoder = pytest.importorskip("coordcli.methods.neural.encoder")
export = pytest.importorskip("coordcli.methods.neural.export")
trainer = pytest.importorskip("coordcli.methods.neural.trainer")

LONG = ("we fed cats and dogs , " * 12).split()


@pytest.mark.parametrize("slimmed", [{}, {"width": 0.4}, {"piece_layers": 1}], ids=str)
def test_pytorch_and_onnxruntime_agree(options, make_distiller, slimmed):
    training = make_distiller(**slimmed) if slimmed else trainer.Trainer(toy_corpus(60), [], options)
    network, cutter = training.run(), training.cutter
    graph = export.export(network, cutter, toy_corpus(9))
    assert b"com.microsoft" in graph
    scorers = {1e-4: Scorer(graph, cutter), 0.3: Scorer(export.quantise(graph), cutter)}
    for tokens in (["cats", "or", "hens"], toy_corpus()[4].tokens, LONG):
        candidates = Candidates.unpruned(tokens, find_links(tokens))
        inputs = cutter.cut(tokens)._asdict() | chart_inputs(candidates)
        wanted = network(*map(torch.from_numpy, inputs.values()))
        for tolerance, scorer in scorers.items():
            for ours, theirs in zip(scorer.score(tokens, candidates), wanted, strict=True):
                assert np.abs(ours - theirs.detach().numpy()).max() < tolerance


def test_windows_give_every_word_its_own_piece(options):
    _, cutter = encoder.load_encoder(options.encoder)
    for length in range(19, len(LONG)):
        ids, _, words = cutter.cut(LONG[:length])
        assert ids.shape[1] <= 22
        assert [cutter.tokenizer.id_to_token(i) for i in ids.ravel()[words[:, 0]]] == [
            "[CLS]",
            *LONG[:length],
            "[SEP]",
        ]


def test_the_encoder_alone_learns_and_its_file_parses(options, tmp_path):
    settings = dataclasses.asdict(options) | {"epochs": 6, "learning_rate": 3e-3, "linear_weight": 0.0}
    train_model(toy_corpus(), "neural", toy_corpus(12, seed=2), **settings).save(tmp_path / "model")
    gold = toy_corpus(30, seed=1)
    assert evaluate(gold, load_model(tmp_path / "model").annotate(gold)).scores["exact"].f1 > 95


def test_the_later_epochs_are_averaged(options, monkeypatch):
    training, ends = trainer.Trainer(toy_corpus(12), [], dataclasses.replace(options, epochs=4)), []
    monkeypatch.setattr(training, "_save", lambda: ends.append(training.network.pair.weight.detach().clone()))
    assert torch.allclose(training.run().pair.weight, sum(ends[1:]) / 3)
    assert not torch.equal(ends[1], ends[3])


def test_a_folder_that_is_no_encoder_gets_one_line(tmp_path):
    with pytest.raises(CoordError, match=r"^cannot load the encoder .*$"):
        encoder.load_encoder(str(tmp_path))


def test_layers_keeps_the_lowest(options):
    whole, cut = (encoder.load_encoder(options.encoder, layers)[0].encoder.layer for layers in (None, 1))
    assert (len(whole), len(cut)) == (2, 1)
    assert torch.equal(whole[0].output.dense.weight, cut[0].output.dense.weight)
    with pytest.raises(CoordError, match=r"--layers is 3, but .* has 2"):
        encoder.load_encoder(options.encoder, 3)


def test_frozen_layers_and_embeddings_get_no_gradient_and_the_rest_learn(options):
    training = trainer.Trainer(toy_corpus(12), [], dataclasses.replace(options, frozen_layers=1))
    before, after = training._weights(), training.run().state_dict()
    changed = [name for name in before if not torch.equal(before[name], after[name])]
    assert "encoder.encoder.layer.1.output.dense.weight" in changed
    assert not [
        name for name in changed if name.startswith("shape") or "embeddings" in name or "layer.0" in name
    ]
    with pytest.raises(CoordError, match="less than the encoder's 2 layers"):
        trainer.Trainer(toy_corpus(6), [], dataclasses.replace(options, frozen_layers=2))


def test_a_network_may_not_read_other_files(options):
    import onnx

    tensor = onnx.numpy_helper.from_array(np.zeros(4, np.float32), "weight")
    onnx.external_data_helper.set_external_data(tensor, "weights.bin")
    graph = onnx.helper.make_model(onnx.helper.make_graph([], "graph", [], [], [tensor]))
    with pytest.raises(ValueError, match="other files"):
        Scorer(graph.SerializeToString(), encoder.load_encoder(options.encoder)[1])
