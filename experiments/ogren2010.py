"""Ogren 2010 on CRAFT: the boundary classifier with and without a language model.

LM_TEXT names the language model's text, one sentence a line.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain, product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from coordcli.evaluation import compare, document_folds, evaluate
from coordcli.inputs.options import InputOptions
from coordcli.lm import LanguageModel, train_language_model
from coordcli.lm.evidence import Evidence
from coordcli.lm.texts import read_sentences
from coordcli.methods.boundary.classifier import Batch, batches, fit
from coordcli.methods.boundary.decoding import decode
from coordcli.methods.boundary.features import PLAIN_TEMPLATES, TEMPLATES
from coordcli.methods.boundary.options import BoundaryOptions
from coordcli.sentence import SIDES, Sentence
from coordcli.text.english import EnglishFrontend
from coordcli.text.frontend import Frontend
from experiments.common import load_corpus, plain_text, print_table

HISTOGRAM = Path("docs/ogren2010.png")
FOLDS = 10
FEATURES = {"all": len(TEMPLATES), "the paper's kinds only": len(PLAIN_TEMPLATES)}
LEVELS = ("conjunct", "exact")
PAPER = [["the paper, other data", 59.75, 64.64, "+4.9", 40.99, 46.40, "+5.4"]]
PAPER_PERCENTILES = [(81.1, 17), (82.2, 12)]  # by side: the mean, and the median number of candidates

Split = tuple[list[Batch], list[Batch]]  # to train on, and to test on


def language_model(text: Path, frontend: Frontend, held_out: Sequence[Sentence]) -> LanguageModel:
    """A 4-gram model of word and tag pairs, from the sentences of `text` that are not `held_out`."""
    forbidden = {"".join(sentence.tokens) for sentence in held_out}
    kept = dropped = tokens = 0

    def tagged() -> Iterator[Sentence]:
        nonlocal kept, dropped, tokens
        for sentence in chain.from_iterable(read_sentences([text], InputOptions(), tagged=False)):
            if "".join(sentence.tokens) in forbidden:
                dropped += 1
            else:
                kept, tokens = kept + 1, tokens + len(sentence.tokens)
                frontend.tag(sentence)
                yield sentence

    lm = train_language_model(tagged(), tagged=True)
    print(f"Language model: {kept:,} sentences, {tokens:,} tokens; {dropped} left out as they are in CRAFT")
    return lm


def predict(splits: Sequence[Split], templates: int, with_lm: bool) -> list[Sentence]:
    """Each split's test sentences, predicted from the first `templates` feature templates."""

    def reduced(batch: Batch) -> Batch:
        view = copy(batch)
        view.labels = batch.labels
        view.features = [features[:, :templates] for features in batch.features]
        view.ranks = [ranks * with_lm for ranks in batch.ranks]
        return view

    predicted = []
    for training, test in splits:
        weights = fit([*map(reduced, training)], BoundaryOptions())
        for batch in map(reduced, test):
            # Decoding would overwrite the gold coordinations, which other folds train on.
            conjunctions = copy(batch.conjunctions)
            conjunctions.sentences = [replace(sentence) for sentence in conjunctions.sentences]
            decode(conjunctions, batch.margins(weights))
            predicted += conjunctions.sentences
    return predicted


def report(title: str, gold: Sequence[Sentence], splits: Sequence[Split], paper: list[list[object]]) -> None:
    rows = []
    for name, templates in FEATURES.items():
        without, with_lm = (predict(splits, templates, used) for used in (False, True))
        scores, gains = (
            [evaluate(gold, each).scores for each in (without, with_lm)],
            compare(gold, with_lm, without),
        )
        row: list[object] = [name]
        for level in LEVELS:
            gain, (low, high) = gains[level], gains[level].interval
            row += [each[level].f1 for each in scores]
            row.append(f"{gain.f1:+.1f} ({low:+.1f} to {high:+.1f}, p = {gain.p_value:.3f})")
        rows.append(row)
    columns = [column.format(level) for level, column in product(LEVELS, ("`{}` F1", "with LM", "gain"))]
    print_table(title, ["features", *columns], rows + paper)


def true_percentiles(lm: LanguageModel, corpus: Sequence[Batch]) -> list[np.ndarray]:
    """For each side, rows of the outermost true border's rank percentile and its number of candidates."""
    found: list[list[np.ndarray]] = [[] for _ in SIDES]
    for conjunctions in (batch.conjunctions for batch in corpus):
        evidence = Evidence(lm, conjunctions.sentences, conjunctions.sentence, conjunctions.gaps)
        lengths = np.array([len(sentence.tokens) for sentence in conjunctions.sentences])
        candidates = conjunctions.gaps[:, 0], lengths[conjunctions.sentence] - conjunctions.gaps[:, 1]
        for side in SIDES:
            gold = [(at, e[0]) for at in range(len(conjunctions)) if (e := conjunctions.gold_edges(at, side))]
            owners, edges = np.array(gold, int).reshape(-1, 2).T
            found[side].append(
                np.column_stack([evidence.percentiles(side, owners, edges), candidates[side][owners]])
            )
    return [np.concatenate(rows) for rows in found]


def draw(percentiles: Sequence[np.ndarray]) -> None:
    """The paper's Figure 1, for both sides."""
    figure = Figure(figsize=(6.4, 3), layout="constrained")
    axes = figure.subplots()
    for values, name, shift in zip(
        percentiles, ("left conjunct", "right conjunct"), (-0.2, 0.2), strict=True
    ):
        shares = 100 * np.bincount((values // 10).astype(int), minlength=11)[::-1] / len(values)
        axes.bar(np.arange(11) + shift, shares, 0.4, label=f"{name}, mean {values.mean():.1f}")
    axes.set_xticks(range(11), ["top", *(f"{low}+" for low in range(90, -10, -10))])
    axes.set(xlabel="rank percentile of the true conjunct", ylabel="% of conjunctions")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    HISTOGRAM.parent.mkdir(exist_ok=True)
    figure.savefig(HISTOGRAM, dpi=100)


def main() -> None:
    text = plain_text()
    gold, gold_dev = load_corpus("craft/train"), load_corpus("craft/dev")
    # Tags and features are made once for all folds. No sentence is tagged by a tagger that has seen it.
    frontend, train = EnglishFrontend.train(gold, seed=0, as_parsed=True)
    dev = [replace(frontend.as_parsed(sentence), pos=[]) for sentence in gold_dev]
    for sentence in dev:
        frontend.tag(sentence)
    lm = language_model(text, frontend, gold + gold_dev)

    cut = document_folds(gold, FOLDS)
    folds = [list(batches([train[index] for index in fold], lm)) for fold in cut]
    everything = [*chain(*folds)]
    splits = [([batch for batch in everything if batch not in fold], fold) for fold in folds]
    report("craft/train, ten folds by article", [gold[index] for index in chain(*cut)], splits, PAPER)
    report("craft/dev", gold_dev, [(everything, list(batches(dev, lm)))], [])

    sides = true_percentiles(lm, everything)
    print_table(
        "Rank percentile of the true conjunct, craft/train",
        ["side", "mean", "paper", "ranked first, %", "median candidates", "paper"],
        [
            [
                name,
                rows[:, 0].mean(),
                mean,
                100 * (rows[:, 0] == 100).mean(),
                int(np.median(rows[:, 1])),
                median,
            ]
            for name, rows, (mean, median) in zip(("left", "right"), sides, PAPER_PERCENTILES, strict=True)
        ],
    )
    draw([rows[:, 0] for rows in sides])


if __name__ == "__main__":
    main()
