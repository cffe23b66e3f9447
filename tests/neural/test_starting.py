import dataclasses
import json

import pytest
from samples import toy_corpus

from coordcli.errors import CoordError
from coordcli.evaluation import evaluate
from coordcli.training import train_model

torch = pytest.importorskip("torch")
export = pytest.importorskip("coordcli.methods.neural.export")
restore = pytest.importorskip("coordcli.methods.neural.restore")
trainer = pytest.importorskip("coordcli.methods.neural.trainer")


@pytest.fixture(scope="module")
def settings(options):
    return dataclasses.asdict(options) | {"linear_weight": 0.0}


@pytest.fixture(scope="module")
def trained(settings, tmp_path_factory):
    path = tmp_path_factory.mktemp("start") / "trained.model"
    train_model(toy_corpus(), "neural", **settings | {"epochs": 6, "learning_rate": 3e-3}).save(path)
    return path


def test_a_graph_gives_back_its_network_but_for_rounding(make_distiller, monkeypatch):
    monkeypatch.setattr(export, "_OUTLYING", 0)  # so that every layer is smoothed
    distiller, fresh = make_distiller(width=0.4, piece_layers=1), make_distiller().network
    network = distiller.run()
    restore.restore(fresh, export.quantise(export.export(network, distiller.cutter, toy_corpus(9))))
    assert fresh.piece_layers == 1
    restored = fresh.state_dict()
    for name, weight in network.state_dict().items():
        if not name.startswith(("label.", "tag.", "encoder.pooler.")):
            assert (restored[name] - weight).norm() <= 0.02 * weight.norm(), name


def test_training_keeps_what_its_start_has_learnt(settings, trained):
    gold, frozen = toy_corpus(30, seed=1), settings | {"epochs": 1, "learning_rate": 0.0}
    models = (train_model(toy_corpus(6), "neural", **frozen | {"start": start}) for start in (trained, None))
    started, fresh = (evaluate(gold, model.annotate(gold)).scores["exact"].f1 for model in models)
    assert fresh < 80 < 95 < started


def test_a_start_goes_straight_to_distilling_from_a_teacher(settings, trained, tmp_path):
    (text := tmp_path / "text.txt").write_text("\n".join(s.text for s in toy_corpus(30, seed=3)))
    changes = {
        "epochs": 0,
        "distil_epochs": 1,
        "start": trained,
        "text": text,
        "checkpoint": tmp_path / "saved",
    }
    model = train_model(toy_corpus(30), "neural", **settings | changes | {"teacher": "accurate"})
    gold = toy_corpus(30, seed=1)
    assert evaluate(gold, model.annotate(gold)).scores["exact"].f1 > 95
    with pytest.raises(CoordError, match="other data or options"):
        train_model(toy_corpus(30), "neural", **settings | changes | {"teacher": trained})
    with pytest.raises(CoordError, match="fast: --teacher needs the method neural"):
        train_model(toy_corpus(30), "neural", **settings | changes | {"teacher": "fast"})


def test_the_mean_with_the_start_is_offered_to_dev(options, trained, monkeypatch):
    options = dataclasses.replace(options, start=trained, epochs=1)
    training, offered = trainer.Trainer(toy_corpus(12), toy_corpus(6, seed=2), options), []
    start, keep_if_best = training.network.pair.weight.detach().clone(), training._keep_if_best

    def note(name):
        offered.append(training.network.pair.weight.detach().clone())
        keep_if_best(name)

    monkeypatch.setattr(training, "_keep_if_best", note)
    training.run()
    assert not torch.allclose(offered[0], start)
    assert torch.allclose(offered[-1], (offered[0] + start) / 2)


def test_the_flag_tells_a_file_from_the_bundled_model_of_its_name(cli, options, tmp_path):
    (tmp_path / "accurate").write_text("notes")
    records = "".join(json.dumps(sentence.to_record()) + "\n" for sentence in toy_corpus(6))
    flags = "--method", "neural", "--encoder", options.encoder, "--start", "./accurate"
    done = cli("train", "-o", "m", *flags, stdin=records, status=1, cwd=tmp_path)
    assert "accurate: not a coordcli model" in done.stderr


def test_a_checkpoint_is_of_one_start(options, trained, tmp_path):
    options = dataclasses.replace(options, checkpoint=tmp_path / "checkpoint")
    trainer.Trainer(toy_corpus(6), [], options).run()
    with pytest.raises(CoordError, match="other data or options"):
        trainer.Trainer(toy_corpus(6), [], dataclasses.replace(options, start=trained)).run()


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"start": "fast"}, "fast: --start needs the method neural, not linear"),
        ({"start": "./accurate"}, "/accurate: no such model file"),
        ({"start": "absent"}, "absent: no such model file"),
        ({"start": "accurate"}, "accurate: .* does not fit .* made with --encoder .*MiniLM"),
        ({"layers": 1}, "trained.model: .* does not fit"),
    ],
)
def test_a_start_that_does_not_fit_gets_one_line(settings, trained, given, cause):
    with pytest.raises(CoordError, match=cause):
        train_model(toy_corpus(6), "neural", **settings | {"start": trained} | given)
