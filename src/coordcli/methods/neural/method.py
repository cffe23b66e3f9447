"""An encoder's scores on the coordination chart, averaged with those of `linear`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from coordcli.archive import Parts, Section, nest
from coordcli.errors import input_error, require
from coordcli.methods.chart.calibration import Calibration
from coordcli.methods.chart.linear import LinearMethod
from coordcli.methods.chart.method import ChartMethod, Scored
from coordcli.methods.chart.options import LinearOptions
from coordcli.methods.neural.cascade import Cascade
from coordcli.methods.neural.options import NeuralOptions
from coordcli.methods.neural.scorer import Scorer
from coordcli.model import load_model
from coordcli.sentence import Sentence


class NeuralMethod(ChartMethod):
    def __init__(self, scorer: Scorer, cascade: Cascade, calibration: Calibration) -> None:
        self.scorer, self.cascade, self.calibration = scorer, cascade, calibration

    @classmethod
    def check_installed(cls, options: NeuralOptions) -> None:
        for module in ("trainer", "export"):
            require(f"coordcli.methods.neural.{module}", "torch", "training with --method neural")

    @classmethod
    def train(
        cls,
        sentences: Sequence[Sentence],
        dev: Sequence[Sentence],
        options: NeuralOptions,
        text: Iterable[Sentence] = (),
    ) -> NeuralMethod:
        from coordcli.methods.neural.distiller import Distiller
        from coordcli.methods.neural.export import make_scorer
        from coordcli.methods.neural.slimming import find_blocks
        from coordcli.methods.neural.trainer import Trainer

        second_teacher = load_scorer(options.teacher, "--teacher")[0] if options.teacher else None
        trainer = Trainer(sentences, dev, options)
        if options.width < 1 or options.piece_layers:
            find_blocks(trainer.network.encoder)  # fails now, not after hours
        linear = LinearMethod.train(sentences, [], LinearOptions(seed=options.seed))
        cascade, network = Cascade(linear, options.linear_weight), trainer.run()
        if options.distil_epochs:
            network = Distiller(sentences, dev, options, network, cascade, text, second_teacher).run()
        method = cls(make_scorer(network, trainer.cutter, sentences), cascade, Calibration())
        method.calibrate(dev)
        return method

    def score(self, sentence: Sentence, links: np.ndarray) -> Scored:
        candidates, *first = scored = self.cascade.first_scores(sentence, links)
        if not self.cascade.needs_encoder(scored):
            return scored
        return Scored(
            candidates, *map(self.cascade.mix, first, self.scorer.score(sentence.tokens, candidates))
        )

    def save(self) -> Parts:
        linear = self.cascade.linear
        return super().save() | nest("network", self.scorer.save()) | nest("linear", linear.save())

    @classmethod
    def load(cls, section: Section, options: NeuralOptions) -> NeuralMethod:
        cascade = Cascade(
            LinearMethod.load(section.section("linear"), LinearOptions()), options.linear_weight
        )
        return cls(Scorer.load(section.section("network")), cascade, Calibration.load(section))


def load_scorer(path: Path, flag: str) -> tuple[Scorer, dict[str, Any]]:
    """The network of the model that `flag` names, and the options that it was trained with."""
    model = load_model(str(path))
    if not isinstance(model.method, NeuralMethod):
        raise input_error(path, None, f"{flag} needs the method neural, not {model.info['method']}")
    return model.method.scorer, model.info["options"]
