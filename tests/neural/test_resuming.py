import dataclasses

import pytest
from samples import toy_corpus

from coordcli.errors import CoordError

torch = pytest.importorskip("torch")
trainer = pytest.importorskip("coordcli.methods.neural.trainer")


def kill(training, after, monkeypatch):
    step, steps = training._step, []

    def step_or_die(*arguments):
        steps.append(step(*arguments))
        if len(steps) == after:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(trainer, "CHECKPOINT_SECONDS", -1)
        patch.setattr(training, "_step", step_or_die)
        training.run()


def same_weights(first, second):
    return all(map(torch.equal, first.parameters(), second.parameters()))


def test_a_killed_run_resumes_to_the_same_weights(options, tmp_path, monkeypatch):
    data, dev = toy_corpus(30), toy_corpus(6, seed=2)
    whole = trainer.Trainer(data, dev, options).run()
    options = dataclasses.replace(options, checkpoint=tmp_path / "checkpoint")
    kill(trainer.Trainer(data, dev, options), 8, monkeypatch)
    resumed = trainer.Trainer(data, dev, options)
    assert resumed.checkpoint.read()["epoch"] == 1
    assert same_weights(whole, resumed.run())
    with pytest.raises(CoordError, match="other data or options"):
        trainer.Trainer(data[1:], dev, options).run()


def test_a_run_killed_while_it_slims_resumes_to_the_same_weights(make_distiller, tmp_path, monkeypatch):
    whole = make_distiller(width=0.4).run()
    kill(make_distiller(width=0.4, checkpoint=tmp_path / "checkpoint"), 4, monkeypatch)
    resumed = make_distiller(width=0.4, checkpoint=tmp_path / "checkpoint")
    assert 0 < resumed.checkpoint.read()["cuts"] < 30
    assert same_weights(whole, resumed.run())


def test_finished_stages_are_not_trained_again(options, make_distiller, tmp_path, monkeypatch):
    options = dataclasses.replace(options, checkpoint=tmp_path / "checkpoint")

    def run_both():
        first = trainer.Trainer(toy_corpus(12), [], options).run()
        return first, make_distiller(width=0.4, checkpoint=options.checkpoint).run()

    trained = run_both()
    monkeypatch.delattr(trainer.Trainer, "_steps")
    assert all(map(same_weights, trained, run_both()))


def test_another_file_is_no_checkpoint(options, tmp_path):
    (path := tmp_path / "notes").write_text("keep me")
    with pytest.raises(CoordError, match="not a checkpoint"):
        trainer.Trainer(toy_corpus(6), [], dataclasses.replace(options, checkpoint=path)).run()
    assert path.read_text() == "keep me"
