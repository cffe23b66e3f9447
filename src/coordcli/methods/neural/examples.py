"""Sentences as batches for the network."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from coordcli.methods.chart.candidates import Candidates, Chain, supervised
from coordcli.methods.neural.inputs import PieceCutter, Pieces, chart_inputs
from coordcli.sentence import Sentence
from coordcli.trees import parse_tree

LABELS = {
    label: number
    for number, labels in enumerate(
        ["NP NML NX NAC WHNP", "VP", "PP WHPP", "S SINV SQ", "SBAR SBARQ", "ADJP WHADJP", "ADVP WHADVP",
         "PRN", "QP", "UCP", "CONJP", "conjunct", "coordination"]
    )
    for label in labels.split()
}  # fmt: skip
LABEL_COUNT = max(LABELS.values()) + 1
NO_TAG = -100  # what PyTorch's cross entropy skips
_PLAIN_SHARE = 0.3  # of the sentences without a coordinator, how many an epoch sees


@dataclass(slots=True)
class Example:
    tokens: list[str]
    pieces: Pieces
    links: np.ndarray
    gold: list[Chain]
    tags: np.ndarray
    constituents: np.ndarray  # rows of (start, end, a bit for each label); none without a tree


@dataclass(slots=True)
class Unlabelled(Example):
    """A sentence of plain text, whose targets a teacher will give."""

    sentence: Sentence

    @classmethod
    def of(cls, sentence: Sentence, cutter: PieceCutter, links: np.ndarray) -> Unlabelled:
        tokens = sentence.tokens
        no_tree = np.full(len(tokens), NO_TAG), np.zeros((0, 3), np.int64)
        return cls(tokens, cutter.cut(tokens), links, [], *no_tree, sentence)


def make_example(sentence: Sentence, cutter: PieceCutter, tag_numbers: dict[str, int]) -> Example:
    links, gold = supervised(sentence)
    candidates = Candidates.unpruned(sentence.tokens, links)
    tags = np.full(len(sentence.tokens), NO_TAG)
    labelled: dict[tuple[int, int], int] = {}
    if sentence.tree:
        nodes = [(found.span, "coordination") for found in sentence.coordinations]
        nodes += [(span, "conjunct") for found in sentence.coordinations for span in found.conjuncts]
        for node in parse_tree(sentence.tree).walk():
            nodes.append(((node.start, node.end), node.label if node.children else ""))  # type: ignore[arg-type]
            if not node.children:
                tags[node.start] = tag_numbers.get(node.label, NO_TAG)
        for span, label in nodes:
            labelled[span] = labelled.get(span, 0) | (1 << LABELS[label] if label in LABELS else 0)
    return Example(
        sentence.tokens,
        cutter.cut(sentence.tokens),
        links,
        [chain for found in gold if (chain := candidates.locate(found))],
        tags,
        np.array([(*span, bits) for span, bits in labelled.items()], np.int64).reshape(-1, 3),
    )


def plan_batches(
    examples: Sequence[Example], batch_pieces: int, rng: np.random.Generator
) -> list[list[Example]]:
    """One epoch in batches of like length in pieces and in words, shuffled."""
    chosen = [e for e in examples if len(e.links) or (len(e.constituents) and rng.random() < _PLAIN_SHARE)]
    order = np.lexsort(([len(e.tokens) + rng.random() for e in chosen], [e.pieces.ids.size for e in chosen]))
    batches: list[list[Example]] = []
    for example in (chosen[i] for i in order):
        if not batches or (len(batches[-1]) + 1) * example.pieces.ids.size > batch_pieces:
            batches.append([])
        batches[-1].append(example)
    return [batches[i] for i in rng.permutation(len(batches))]


def collate(examples: Sequence[Example], charts: Sequence[Candidates]) -> dict[str, np.ndarray]:
    """The network's inputs and the treebank's targets, with the sentences' words laid end to end."""
    width = max(example.pieces.ids.shape[1] for example in examples)
    most_words = max(len(example.pieces.words) for example in examples)
    parts: dict[str, list[np.ndarray]] = {}
    window = word = left = right = 0
    for example, candidates in zip(examples, charts, strict=True):
        (windows, length), words = example.pieces.ids.shape, example.pieces.words
        padded = np.zeros((3, windows, width), np.int64)
        padded[0, :, :length], padded[1, :, :length], padded[2, :, :length] = *example.pieces[:2], 1
        chart = chart_inputs(candidates)
        side = len(example.tokens) + 1 if len(example.constituents) or isinstance(example, Unlabelled) else 0
        is_constituent = np.zeros((side, side), np.float32)
        is_constituent[example.constituents[:, 0], example.constituents[:, 1]] = 1
        every_span = np.triu_indices(side, 1)
        right_pairs, right_spans = (np.zeros(len(chart[name]), np.float32) for name in ("pairs", "spans"))
        for span, pairs in example.gold:
            right_spans[span] = right_pairs[pairs] = 1
        arrays = {
            **dict(zip(("ids", "shapes", "mask"), padded, strict=True)),
            "words": (window + words // length) * width + words % length,
            "word_mask": np.arange(most_words)[None] < len(words),
            **{name: chart[name] + word for name in ("lefts", "rights", "spans")},
            "pairs": np.add(chart["pairs"], (left, right, 0)),
            "right_pairs": right_pairs,
            "right_spans": right_spans,
            "tags": np.concatenate([[NO_TAG], example.tags, [NO_TAG]]),
            "every_span": np.column_stack(every_span) + word,
            "is_constituent": is_constituent[every_span][:, None],
            "constituents": example.constituents[:, :2] + word,
            "labels": (example.constituents[:, 2:] >> np.arange(LABEL_COUNT) & 1).astype(np.float32),
        }
        for name, array in arrays.items():
            parts.setdefault(name, []).append(array)
        window, word = window + windows, word + len(words)
        left, right = left + len(chart["lefts"]), right + len(chart["rights"])
    return {name: np.concatenate(arrays) for name, arrays in parts.items()}
