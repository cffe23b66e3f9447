"""A second stage of training: a copy of the network is slimmed, and learns from the first on plain text."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import cycle, islice
from typing import cast

import numpy as np
import torch

from coordcli.methods.chart._links import find_links
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.neural.cascade import Cascade
from coordcli.methods.neural.checkpoint import Checkpoint
from coordcli.methods.neural.examples import Example, Unlabelled, plan_batches
from coordcli.methods.neural.export import make_scorer
from coordcli.methods.neural.lessons import TEMPERATURE, Lesson, make_lessons
from coordcli.methods.neural.network import Network
from coordcli.methods.neural.options import NeuralOptions
from coordcli.methods.neural.scorer import Scorer
from coordcli.methods.neural.slimming import find_blocks, load_weights, slim
from coordcli.methods.neural.trainer import Arrays, Trainer
from coordcli.progress import log
from coordcli.sentence import Sentence

SLIM_UNTIL, CUTS = 0.3, 30  # the part of the run in which the encoder shrinks, and in how many steps


class Distiller(Trainer):
    """Gold sentences train it as they did its teacher. On plain text, the targets are the teacher's
    probabilities: of tags and constituents, and on the chart together with those of `linear`.
    With a second teacher they are the chart's alone, as lessons.py makes them."""

    keep_from = SLIM_UNTIL

    def __init__(
        self,
        sentences: Sequence[Sentence],
        dev: Sequence[Sentence],
        options: NeuralOptions,
        teacher: Network,
        cascade: Cascade,
        text: Iterable[Sentence],
        second_teacher: Scorer | None = None,
    ) -> None:
        super().__init__(
            sentences, dev, dataclasses.replace(options, start=None, epochs=options.distil_epochs)
        )
        self.teacher, self.second_teacher, self.cascade = teacher.to(self.device), second_teacher, cascade
        self.sentences = sentences
        self.teaches_labels = options.epochs > 0  # a model file holds no heads for tags and labels
        load_weights(self.network, teacher.state_dict())
        self.network.piece_layers = options.piece_layers or teacher.piece_layers
        self.blocks = find_blocks(self.network.encoder) if options.width < 1 else []
        self.full_size = sum(block.weights for block in self.blocks)
        gold = super()._plan(np.random.default_rng(0))
        self.pieces_per_epoch = options.text_share * sum(e.pieces.ids.size for batch in gold for e in batch)
        self.text = self._choose(text, self.pieces_per_epoch * options.distil_epochs)
        settings = dataclasses.replace(options, device="", checkpoint=None, text=None, teacher=None)
        lessons = [example.tokens for example in self.text], second_teacher and second_teacher.digest()
        identity = self.checkpoint.run, settings, lessons
        self.checkpoint = Checkpoint(options.checkpoint, "distilling", identity)
        self.state.update(cuts=0, worths={})

    def _choose(self, text: Iterable[Sentence], wanted: float) -> list[Unlabelled]:
        """Sentences of the kind that will reach the encoder, until they have `wanted` word pieces."""
        chosen = []
        for sentence in text:
            links = find_links(sentence.tokens)
            if len(links) and self.cascade.needs_encoder(self.cascade.first_scores(sentence, links)):
                chosen.append(Unlabelled.of(sentence, self.cutter, links))
                if (wanted := wanted - chosen[-1].pieces.ids.size) <= 0:
                    break
        if self.options.text:
            log.info("distilling on %d sentences of %s", len(chosen), self.options.text)
        return chosen

    @cached_property
    def lessons(self) -> Sequence[Example]:
        """The text to learn from. Labelling is slow, so it waits until the checkpoint has been read."""
        if not self.second_teacher:
            return self.text
        student = make_scorer(self.teacher.cpu(), self.cutter, self.sentences)
        return make_lessons(self.text, self.cascade, student, self.second_teacher, torch.get_num_threads())

    def _plan(self, rng: np.random.Generator) -> list[list[Example]]:
        passes = self.pieces_per_epoch / max(1, sum(example.pieces.ids.size for example in self.lessons))
        # Only a second teacher's lessons are hard enough to repeat within an epoch.
        count = int(len(self.lessons) * (passes if self.second_teacher else min(1, passes)))
        first = self.state["epoch"] * count
        text = list(islice(cycle(self.lessons), first, first + count))
        batches = super()._plan(rng) + plan_batches(text, self.options.batch_pieces, rng)
        return [batches[i] for i in rng.permutation(len(batches))]

    @torch.no_grad()
    def _lesson(self, batch: Sequence[Example]) -> tuple[list[Candidates], Arrays]:
        if isinstance(batch[0], Lesson):
            return self._lesson_of_second_teacher(cast("list[Lesson]", batch))
        if not isinstance(batch[0], Unlabelled):
            return super()._lesson(batch)
        scored = [self.cascade.first_scores(e.sentence, e.links) for e in cast("list[Unlabelled]", batch)]
        charts, *linear_scores = map(list, zip(*scored, strict=True))
        teacher, given = self.teacher, self._collate(batch, charts)
        words, fences, scores = self._forward(teacher, given)
        mixed = [
            torch.from_numpy(self.cascade.mix(np.concatenate(first), second.cpu().numpy()))
            for first, second in zip(linear_scores, scores, strict=True)
        ]
        given["right_pairs"], given["right_spans"] = self._marginals(charts, mixed)
        if self.has_trees:
            spans = teacher.span_vectors(fences, given["every_span"])
            given["is_constituent"] = teacher.constituent(spans).sigmoid()
            if self.teaches_labels:
                likely = given["is_constituent"][:, 0] > 0.5
                given["constituents"] = given["every_span"][likely]
                given["labels"] = teacher.label(spans[likely]).sigmoid()
                given["tags"] = teacher.tag(words).softmax(1)
        else:
            given["every_span"], given["is_constituent"] = (
                given["every_span"][:0],
                given["is_constituent"][:0],
            )
        return charts, given

    def _lesson_of_second_teacher(self, batch: Sequence[Lesson]) -> tuple[list[Candidates], Arrays]:
        charts = [self.cascade.first_scores(e.sentence, e.links).candidates for e in batch]
        given = self._collate(batch, charts)
        for name in ("right_pairs", "right_spans"):
            given[name] = torch.from_numpy(np.concatenate([getattr(e, name) for e in batch])).to(self.device)
        return charts, given | {"temperature": torch.tensor(TEMPERATURE)}

    def _backward(self, batch: Sequence[Example]) -> None:
        super()._backward(batch)
        if self.state["cuts"] < CUTS:
            for number, block in enumerate(self.blocks):
                self.state["worths"][number] = self.state["worths"].get(number, 0) + block.worth()

    def _step(self, batch: Sequence[Example], progress: float) -> None:
        super()._step(batch, progress)
        cuts = min(CUTS, int(CUTS * progress / SLIM_UNTIL))
        if self.blocks and cuts > self.state["cuts"]:
            # The first cuts are the deepest, while there is much to spare.
            width = self.options.width + (1 - self.options.width) * (1 - cuts / CUTS) ** 2
            slim(self.blocks, list(self.state["worths"].values()), width * self.full_size, self.optimizers[0])
            self.state.update(cuts=cuts, worths={})
