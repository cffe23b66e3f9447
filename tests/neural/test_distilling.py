import dataclasses

import numpy as np
import pytest
from samples import toy_corpus

from coordcli.errors import CoordError
from coordcli.evaluation import evaluate
from coordcli.methods.neural.examples import Unlabelled, make_example
from coordcli.model import load_model
from coordcli.sentence import Sentence
from coordcli.training import train_model

torch = pytest.importorskip("torch")
encoder = pytest.importorskip("coordcli.methods.neural.encoder")
slimming = pytest.importorskip("coordcli.methods.neural.slimming")


def test_slimming_cuts_the_units_that_do_nothing(options):
    bert, ids = encoder.load_encoder(options.encoder)[0], torch.arange(5, 15)[None]
    blocks = slimming.find_blocks(bert)
    with torch.no_grad():
        blocks[0].out.weight[:, :16] = 0  # the first head
        blocks[3].out.weight[:, ::2] = 0
    before = bert(ids)[0]
    (before * torch.randn_like(before)).sum().backward()
    wanted = sum(block.weights for block in blocks) - (blocks[0].weights + blocks[3].weights) / 2
    slimming.slim(blocks, [block.worth() for block in blocks], wanted, torch.optim.AdamW(bert.parameters()))
    assert [block.out.weight.shape[1] for block in blocks] == [16, 64, 32, 32]
    assert torch.allclose(bert(ids)[0], before, atol=1e-5)


def test_the_student_ends_at_its_width_and_the_teacher_stays_whole(make_distiller):
    distiller = make_distiller(width=0.5)
    student = distiller.run()
    slim, whole = (
        sum(block.weights for block in slimming.find_blocks(network.encoder))
        for network in (student, distiller.teacher)
    )
    assert 0.37 < slim / whole <= 0.5


@torch.no_grad()
def test_upper_layers_read_whole_words_and_a_batch_changes_nothing(make_distiller):
    distiller = make_distiller(piece_layers=1)
    network, cutter, lengths = distiller.network.eval(), distiller.cutter, []
    sentences = [Sentence(tokens=text.split()) for text in ("catss or hens", "catss and dogss , " * 7)]
    batch = [make_example(sentence, cutter, {}) for sentence in sentences]
    together = distiller._forward(network, distiller._lesson(batch)[1])[0]
    for layer in network.encoder.encoder.layer:
        layer.register_forward_pre_hook(lambda _, inputs: lengths.append(inputs[0].shape[1]))
    alone = [network.read(*map(torch.from_numpy, example.pieces)) for example in batch]
    assert lengths == [6, 5, 22, 30]
    assert torch.allclose(together, torch.cat(alone), atol=1e-4)


def test_on_plain_text_a_copy_of_the_teacher_has_nothing_to_learn(make_distiller):
    distiller = make_distiller()
    assert 0 < len(distiller.text) < 100
    distiller.network.eval()
    charts, given = distiller._lesson(distiller.text[:5])
    scores = distiller._forward(distiller.network, given)[2]
    assert torch.allclose(distiller._marginals(charts, scores)[0], given["right_pairs"], atol=1e-5)
    distiller._backward(distiller.text[:5])
    assert distiller.network.tag.weight.grad.abs().max() < 1e-5
    assert distiller.network.constituent.weight.grad.abs().max() < 1e-3


def test_each_epoch_has_its_share_of_fresh_text_until_the_text_runs_out(make_distiller):
    def text_by_epoch(distiller):
        for epoch in (0, 1):
            distiller.state["epoch"] = epoch
            batches = distiller._plan(np.random.default_rng(0))
            yield [id(e) for batch in batches for e in batch if isinstance(e, Unlabelled)]

    first, second = text_by_epoch(distiller := make_distiller(text_share=2.0))
    assert 1.7 < len(first) / len(distiller.examples) < 2.3
    assert set(first).isdisjoint(second)
    first, second = text_by_epoch(distiller := make_distiller(text_share=1000.0))
    assert sorted(first) == sorted(second) == sorted(map(id, distiller.text))


def test_a_distilled_model_parses_from_its_file(options, tmp_path):
    text = tmp_path / "text.txt"
    text.write_text("\n".join(["", "or " * 3000, *(s.text for s in toy_corpus(90, seed=3))]))
    changes = {"epochs": 5, "learning_rate": 3e-3, "linear_weight": 0.0, "distil_epochs": 3, "width": 0.5}
    settings = dataclasses.asdict(options) | changes | {"text": text, "piece_layers": 1}
    train_model(toy_corpus(), "neural", toy_corpus(12, seed=2), **settings).save(tmp_path / "model")
    model, gold = load_model(tmp_path / "model"), toy_corpus(30, seed=1)
    assert evaluate(gold, model.annotate(gold)).scores["exact"].f1 > 95
    assert model.info["options"]["text"] == "text.txt"


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"width": 0.5}, "need --distil-epochs"),
        ({"text": "blank.txt"}, "need --distil-epochs"),
        ({"piece_layers": 1}, "need --distil-epochs"),
        ({"teacher": "accurate"}, "--teacher needs --text"),
        ({"epochs": 0}, "--epochs 0 needs --start"),
        ({"frozen_layers": 1, "width": 0.5, "distil_epochs": 1}, "cannot slim --frozen-layers"),
        ({"dropout": 1.5}, "--dropout must be at most 1"),
        ({"width": 1.5, "distil_epochs": 1}, "at most 1"),
        ({"text": "blank.txt", "distil_epochs": 1}, "blank.txt: has no text"),
    ],
)
def test_wrong_options_fail_before_training(given, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blank.txt").write_text("\n \n")
    with pytest.raises(CoordError, match=cause):
        train_model(toy_corpus(6), "neural", encoder="never loaded", **given)


def test_an_encoder_of_another_build_cannot_be_slimmed():
    import transformers

    config = transformers.DistilBertConfig(vocab_size=9, dim=8, n_layers=1, n_heads=2, hidden_dim=8)
    with pytest.raises(CoordError, match="need a BERT"):
        slimming.find_blocks(transformers.DistilBertModel(config))
