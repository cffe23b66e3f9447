"""The encoder, and the heads that turn its vectors into the chart's scores."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import torch
from torch import Tensor, nn

from coordcli.methods.neural.inputs import SHAPES

FENCE_SIZE, SPAN_SIZE, PAIR_SIZE, SIMILARITY_SIZE = 384, 192, 128, 64
WIDTHS = 24  # longer spans share the last embedding

Fences = tuple[Tensor, Tensor, Tensor]


class Network(nn.Module):
    """Scores spans from their two fences: the vectors of the gaps between words.

    Training also asks it for the treebank's constituents and tags, which hold far more signal than
    the coordinations alone. How much a span looks like a constituent is part of its score on the chart.
    """

    def __init__(self, encoder: Any, labels: int, tags: int) -> None:
        super().__init__()
        self.encoder = encoder
        self.piece_layers: int | None = None  # where set, the layers above these read whole words
        size = encoder.config.hidden_size
        # Case and word starts, which an uncased vocabulary loses.
        self.shape = nn.Embedding(SHAPES, encoder.get_input_embeddings().embedding_dim)
        self.fence = nn.Sequential(nn.Dropout(0.1), nn.Linear(2 * size, FENCE_SIZE), nn.GELU())
        self.span_start = nn.Linear(FENCE_SIZE, SPAN_SIZE)
        self.span_end = nn.Linear(FENCE_SIZE, SPAN_SIZE, bias=False)
        self.width = nn.Embedding(WIDTHS, SPAN_SIZE)
        self.constituent = nn.Linear(SPAN_SIZE, 1)
        self.constituent_weight = nn.Parameter(torch.full((3,), 0.3))
        self.whole = nn.Linear(SPAN_SIZE, 1)
        self.left = nn.Linear(SPAN_SIZE + 2 * FENCE_SIZE, PAIR_SIZE + SIMILARITY_SIZE + 1)
        self.right = nn.Linear(SPAN_SIZE + 2 * FENCE_SIZE, PAIR_SIZE + SIMILARITY_SIZE + 1)
        self.pair = nn.Linear(PAIR_SIZE, 2)  # within a list, and closing it
        self.label = nn.Linear(SPAN_SIZE, max(labels, 1))
        self.tag = nn.Linear(size, max(tags, 1))
        nn.init.zeros_(self.shape.weight)
        nn.init.zeros_(self.width.weight)
        nn.init.constant_(self.constituent.bias, -2)

    def read(
        self,
        ids: Tensor,
        shapes: Tensor,
        words: Tensor,
        mask: Tensor | None = None,
        word_mask: Tensor | None = None,
    ) -> Tensor:
        """A vector for each word, from its first and last piece. A batch of sentences needs the masks."""
        encoder = self.encoder
        embedded = encoder.get_input_embeddings()(ids) + self.shape(shapes)
        if self.piece_layers is None:
            return _join(encoder(inputs_embeds=embedded, attention_mask=mask)[0], words)
        pieces = encoder.embeddings(inputs_embeds=embedded)
        if hasattr(encoder, "embeddings_project"):  # ELECTRA
            pieces = encoder.embeddings_project(pieces)
        lower, upper = encoder.encoder.layer[: self.piece_layers], encoder.encoder.layer[self.piece_layers :]
        joined = _join(_through(lower, pieces, mask), words) / 2
        if word_mask is None:
            return _through(upper, joined[None], None).flatten(0, 1) * 2
        padded = joined.new_zeros(*word_mask.shape, joined.shape[1]).index_put((word_mask,), joined)
        return _through(upper, padded, word_mask)[word_mask] * 2

    def fences(self, words: Tensor) -> Fences:
        """Each fence, and what it gives to a span that starts there and to one that ends there."""
        fences = self.fence(torch.cat([words[:-1], words[1:]], 1))
        return fences, self.span_start(fences).float(), self.span_end(fences).float()

    def span_vectors(self, fences: Fences, spans: Tensor) -> Tensor:
        start, end = spans[:, 0], spans[:, 1]
        width = self.width.weight.index_select(0, (end - start).clamp(max=WIDTHS - 1))
        return width.add_(fences[1].index_select(0, start)).add_(fences[2].index_select(0, end)).relu_()

    def _side(self, fences: Fences, spans: Tensor, right: bool) -> tuple[Tensor, ...]:
        vectors = self.span_vectors(fences, spans)
        edges = [fences[0].index_select(0, spans[:, edge]).float() for edge in (0, 1)]
        side = (self.right if right else self.left)(torch.cat([vectors, *edges], 1)).float()
        hidden, similarity, score = side.split([PAIR_SIZE, SIMILARITY_SIZE, 1], 1)
        return (
            hidden,
            similarity,
            (score + self.constituent_weight[int(right)] * self.constituent(vectors))[:, 0],
        )

    def score(
        self,
        fences: Fences,
        lefts: Tensor,
        rights: Tensor,
        pairs: Tensor,
        spans: Tensor,
    ) -> tuple[Tensor, Tensor]:
        """The scores of the chart's pairs and spans."""
        left = [part.index_select(0, pairs[:, 0]) for part in self._side(fences, lefts, right=False)]
        right = [part.index_select(0, pairs[:, 1]) for part in self._side(fences, rights, right=True)]
        joint = self.pair(torch.relu(left[0] + right[0])).gather(1, pairs[:, 2:])[:, 0]
        similarity = (left[1] * right[1]).sum(1) / SIMILARITY_SIZE**0.5
        vectors = self.span_vectors(fences, spans)
        whole = self.whole(vectors) + self.constituent_weight[2] * self.constituent(vectors)
        return joint + similarity + left[2] + right[2], whole[:, 0].float()

    def forward(self, ids: Tensor, shapes: Tensor, words: Tensor, *chart: Tensor) -> tuple[Tensor, Tensor]:
        return self.score(self.fences(self.read(ids, shapes, words)), *chart)


def _join(pieces: Tensor, words: Tensor) -> Tensor:
    pieces = pieces.flatten(0, 1)
    return pieces.index_select(0, words[:, 0]) + pieces.index_select(0, words[:, 1])


def _through(layers: Iterable[nn.Module], hidden: Tensor, mask: Tensor | None) -> Tensor:
    bias = None if mask is None else (mask[:, None, None].to(hidden.dtype) - 1) * 1e4
    for layer in layers:
        output = layer(hidden, bias)
        hidden = output[0] if isinstance(output, tuple) else output  # a tuple in transformers 4
    return hidden
