"""Fine-tuning through the chart."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from coordcli.errors import CoordError
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.neural.checkpoint import Checkpoint
from coordcli.methods.neural.encoder import freeze, load_encoder, parameters_by_depth
from coordcli.methods.neural.examples import LABEL_COUNT, Example, collate, make_example, plan_batches
from coordcli.methods.neural.network import Fences, Network
from coordcli.methods.neural.options import NeuralOptions
from coordcli.methods.neural.restore import start_from
from coordcli.methods.neural.slimming import load_weights
from coordcli.progress import log, track
from coordcli.sentence import Sentence
from coordcli.trees import parse_tree

HEAD_LEARNING_RATE = 1e-3
LAYER_DECAY = 0.9  # each layer learns at this share of the rate of the one above
WARM_UP = 0.03  # of all steps
TREE_WEIGHT, TAG_WEIGHT = 0.3, 0.15
AVERAGE_FROM = 0.4  # the weights at the ends of the epochs past this part of the run are averaged
CHECKPOINT_SECONDS = 180

Arrays = dict[str, Tensor]  # what `collate` makes of a batch, on the device


def _open_device(name: str) -> torch.device:
    try:
        return torch.empty(0, device=name).device
    except (RuntimeError, AssertionError) as error:
        raise CoordError(f"cannot use the device {name}: {str(error).splitlines()[0]}") from None


def _has_bfloat16(device: torch.device) -> bool:
    """Whether the hardware does it: emulated, it is slower than float32."""
    if device.type == "cuda":
        return torch.cuda.is_bf16_supported(including_emulation=False)
    return device.type == "cpu" and torch.cpu._is_avx512_bf16_supported()


class Trainer:
    keep_from = 0.0  # the part of the run before which no epoch may be the best

    def __init__(
        self, sentences: Sequence[Sentence], dev: Sequence[Sentence], options: NeuralOptions
    ) -> None:
        self.options, self.device = options, _open_device(options.device)
        torch.manual_seed(options.seed)
        encoder, self.cutter = load_encoder(options.encoder, options.layers)
        tags = sorted({leaf.label for s in sentences if s.tree for leaf in parse_tree(s.tree).leaves()})
        numbers = {tag: number for number, tag in enumerate(tags)}
        self.examples = [make_example(s, self.cutter, numbers) for s in track(sentences, "preparing")]
        self.has_trees = bool(tags)
        self.dev = [e for s in dev if len((e := make_example(s, self.cutter, numbers)).links)]
        self.network = Network(encoder, LABEL_COUNT, len(tags))
        self.start = start_from(options.start, self.network, self.cutter) if options.start else None
        self.network.to(self.device)
        if options.frozen_layers:
            freeze(encoder, options.frozen_layers)
            self.network.shape.requires_grad_(False)

        # A batch touches few rows of the vocabulary, which is half the weights of a small encoder.
        vocabulary, rate = encoder.get_input_embeddings(), options.learning_rate
        vocabulary.sparse = self.device.type != "mps"
        body = parameters_by_depth(encoder, vocabulary.weight if vocabulary.sparse else None)
        heads = [p for name, p in self.network.named_parameters() if not name.startswith("encoder.")]
        groups: list[dict[str, Any]] = [{"params": heads, "lr": HEAD_LEARNING_RATE}]
        groups += [{"params": body[depth], "lr": rate * LAYER_DECAY**depth} for depth in body]
        self.clipped = [parameter for group in groups for parameter in group["params"]]
        self.optimizers: list[torch.optim.Optimizer] = [
            torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
        ]
        if vocabulary.sparse:
            self.optimizers.append(torch.optim.SparseAdam([{"params": [vocabulary.weight], "lr": rate}]))
        self.peak_rates = [group["lr"] for optimizer in self.optimizers for group in optimizer.param_groups]

        settings = options.encoder, options.layers, options.seed, options.epochs, rate, options.batch_pieces
        data = [(s.tokens, s.coordinations) for s in (*sentences, *dev)]
        identity = settings, options.dropout, options.frozen_layers, self.start and self.start.digest, data
        self.checkpoint = Checkpoint(options.checkpoint, "fine-tuning", identity)
        self.state: dict[str, Any] = {"epoch": 0, "batch": 0, "best_f1": -1.0, "sum": {}, "summed": 0}

    def run(self) -> Network:
        self._resume()
        if "final" not in self.state:
            self.state = {"final": self._train() if self.options.epochs else self._weights()}
            self.checkpoint.write(self.state)  # even with no epochs: it binds the later stage to this start
        load_weights(self.network, self.state["final"])
        return self.network.cpu().eval()

    def _train(self) -> dict[str, Tensor]:
        """The mean weights of the later epochs, unless one epoch does better on dev."""
        saved = time.monotonic()
        for _ in self._steps():
            if time.monotonic() - saved > CHECKPOINT_SECONDS:
                self._save()
                saved = time.monotonic()
        mean = {name: total / self.state["summed"] for name, total in self.state["sum"].items()}
        self.network.load_state_dict(mean)
        if self.dev:
            self._keep_if_best(f"mean of the last {self.state['summed']} epochs")
        if self.dev and self.start:  # the mean of the two can beat either
            best = self.state["best"]
            halfway = {name: (best[name] + w) / 2 for name, w in self.start.weights.items()}
            self.network.load_state_dict(best | halfway)
            self._keep_if_best("halfway back to the start")
        return self.state.get("best", mean)

    def _steps(self) -> Iterator[None]:
        """Train, and pause after each batch."""
        state, epochs = self.state, self.options.epochs
        while state["epoch"] < epochs:
            batches = self._plan(np.random.default_rng([self.options.seed, state["epoch"]]))
            self.network.train()
            for batch in track(batches[state["batch"] :], f"epoch {state['epoch'] + 1}", "batch"):
                state["batch"] += 1
                self._step(batch, (state["epoch"] + (state["batch"] - 0.5) / len(batches)) / epochs)
                yield
            state["epoch"], state["batch"] = state["epoch"] + 1, 0
            if state["epoch"] >= AVERAGE_FROM * epochs:
                state["sum"] = {name: state["sum"].get(name, 0) + w for name, w in self._weights().items()}
                state["summed"] += 1
            if self.dev and state["epoch"] >= self.keep_from * epochs:
                self._keep_if_best(f"epoch {state['epoch']}")
            self._save()

    def _plan(self, rng: np.random.Generator) -> list[list[Example]]:
        return plan_batches(self.examples, self.options.batch_pieces, rng)

    def _collate(self, batch: Sequence[Example], charts: Sequence[Candidates]) -> Arrays:
        return {name: torch.from_numpy(a).to(self.device) for name, a in collate(batch, charts).items()}

    def _lesson(self, batch: Sequence[Example]) -> tuple[list[Candidates], Arrays]:
        """The batch's charts, and the network's inputs and targets."""
        charts = [Candidates.unpruned(example.tokens, example.links) for example in batch]
        return charts, self._collate(batch, charts)

    def _forward(self, network: Network, given: Arrays) -> tuple[Tensor, Fences, tuple[Tensor, Tensor]]:
        """The words' vectors, the fences, and the scores of the charts' pairs and spans."""
        ids = given["ids"]
        if network.training:
            dropped = torch.rand(ids.shape).to(self.device) < self.options.dropout
            ids = ids.masked_fill(dropped & (given["shapes"] > 0), self.cutter.settings["unknown"])
        with torch.autocast(self.device.type, torch.bfloat16, enabled=_has_bfloat16(self.device)):
            words = network.read(ids, given["shapes"], given["words"], given["mask"], given["word_mask"])
            fences = network.fences(words)
        chart = (given[name] for name in ("lefts", "rights", "pairs", "spans"))
        return words.float(), fences, network.score(fences, *chart)

    def _marginals(self, charts: Sequence[Candidates], scores: Sequence[Tensor]) -> list[Tensor]:
        found = [c.chart.marginals(pairs, spans)[1:] for c, pairs, spans in _by_sentence(charts, *scores)]
        return [torch.from_numpy(np.concatenate(part)).to(self.device) for part in zip(*found, strict=True)]

    def _backward(self, batch: Sequence[Example]) -> None:
        network, (charts, given) = self.network, self._lesson(batch)
        words, fences, scores = self._forward(network, given)
        loss = TAG_WEIGHT * functional.cross_entropy(network.tag(words), given["tags"], reduction="sum")
        for head, spans, target in (
            (network.constituent, given["every_span"], given["is_constituent"]),
            (network.label, given["constituents"], given["labels"]),
        ):
            logits = head(network.span_vectors(fences, spans))
            loss += TREE_WEIGHT * functional.binary_cross_entropy_with_logits(logits, target, reduction="sum")
        # The gradient of the chart's log loss is the marginals less the right structure.
        targets = given["right_pairs"], given["right_spans"]
        temperature = float(given.get("temperature", 1))
        found = self._marginals(charts, [values / temperature for values in scores])
        for values, marginals, target in zip(scores, found, targets, strict=True):
            loss += temperature * values @ (marginals - target)
        (loss * (25 / self.options.batch_pieces)).backward()  # about the mean over sentences
        torch.nn.utils.clip_grad_norm_(self.clipped, 5.0, foreach=True)

    def _step(self, batch: Sequence[Example], progress: float) -> None:
        self._backward(batch)
        factor = min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
        groups = [group for optimizer in self.optimizers for group in optimizer.param_groups]
        for group, peak in zip(groups, self.peak_rates, strict=True):
            group["lr"] = peak * factor
        for optimizer in self.optimizers:
            optimizer.step()
            optimizer.zero_grad()

    def _weights(self) -> dict[str, Tensor]:
        return {name: value.cpu().clone() for name, value in self.network.state_dict().items()}

    @torch.no_grad()
    def _keep_if_best(self, name: str) -> None:
        self.network.eval()
        right = total = 0
        for batch in plan_batches(self.dev, self.options.batch_pieces, np.random.default_rng(0)):
            charts, given = self._lesson(batch)
            scored = _by_sentence(charts, *self._forward(self.network, given)[2])
            for example, (candidates, *scores) in zip(batch, scored, strict=True):
                found = candidates.chart.best(*scores)[1]
                right += sum(chain in example.gold for chain in found)
                total += len(found) + len(example.gold)
        f1 = 200 * right / max(total, 1)
        log.info("%s, %s: exact F1 %.1f on dev", self.checkpoint.stage, name, f1)
        if f1 >= self.state["best_f1"]:
            self.state.update(best_f1=f1, best=self._weights())

    def _save(self) -> None:
        optimizers = [optimizer.state_dict() for optimizer in self.optimizers]
        network, random = self.network.state_dict(), torch.get_rng_state()
        self.checkpoint.write(self.state | {"network": network, "optimizers": optimizers, "random": random})

    def _resume(self) -> None:
        state = self.state = self.checkpoint.read() or self.state
        if "network" in state:
            load_weights(self.network, state.pop("network"))
            for optimizer, saved in zip(self.optimizers, state.pop("optimizers"), strict=True):
                optimizer.load_state_dict(saved)
            torch.set_rng_state(state.pop("random"))
            done = self.checkpoint.stage, self.checkpoint.path, state["epoch"], state["batch"]
            log.info("resuming %s from %s after %d epochs and %d batches", *done)


def _by_sentence(
    charts: Sequence[Candidates], pair_scores: Tensor, span_scores: Tensor
) -> Iterator[tuple[Candidates, np.ndarray, np.ndarray]]:
    pairs = np.split(pair_scores.detach().cpu().numpy(), np.cumsum([len(c.pairs) for c in charts])[:-1])
    spans = np.split(span_scores.detach().cpu().numpy(), np.cumsum([len(c.chart.spans) for c in charts])[:-1])
    return zip(charts, pairs, spans, strict=True)
