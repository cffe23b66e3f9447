"""Cutting attention heads and feed-forward units out of an encoder while it trains."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import torch
from torch import Tensor, nn

from coordcli.errors import CoordError
from coordcli.methods.neural.encoder import has_plain_attention

_UNITS_AT_ONCE = 16  # matrix products are fastest in multiples of this


class Block(NamedTuple):
    """An attention or a feed-forward layer. A unit is `size` rows of `into` and as many columns of `out`."""

    into: list[nn.Linear]
    out: nn.Linear
    size: int

    @property
    def weights(self) -> int:
        return self.out.weight.numel() * (len(self.into) + 1)

    @torch.no_grad()
    def worth(self) -> Tensor:
        """What the loss would gain without each unit, by the last gradient (its Fisher information)."""
        assert self.out.weight.grad is not None
        return (self.out.weight * self.out.weight.grad).sum(0).view(-1, self.size).sum(1).square().cpu()

    def keep(self, units: Tensor, optimizer: torch.optim.Optimizer) -> None:
        rows = (units.sort()[0][:, None] * self.size + torch.arange(self.size)).flatten()
        rows = rows.to(self.out.weight.device)
        cut = [(self.out.weight, 1), *((p, 0) for layer in self.into for p in layer.parameters())]
        for parameter, axis in cut:
            parameter.data = parameter.data.index_select(axis, rows)
            moments = optimizer.state[parameter]
            moments.update({name: m.index_select(axis, rows) for name, m in moments.items() if m.ndim})


def find_blocks(encoder: Any) -> list[Block]:
    layers = getattr(getattr(encoder, "encoder", None), "layer", [])
    if not layers or not has_plain_attention(getattr(layers[0].attention, "self", None)):
        raise CoordError("--width and --piece-layers need a BERT, RoBERTa or ELECTRA encoder")
    blocks = []
    for layer in layers:
        heads = layer.attention.self
        into = [heads.query, heads.key, heads.value]
        blocks.append(Block(into, layer.attention.output.dense, heads.attention_head_size))
        blocks.append(Block([layer.intermediate.dense], layer.output.dense, 1))
    return blocks


def slim(
    blocks: Sequence[Block], worths: Sequence[Tensor], weights: float, optimizer: torch.optim.Optimizer
) -> None:
    """Cut the units that are worth least for their size, in whichever block, until `weights` are left."""
    rankings, offers = [worth.argsort(descending=True) for worth in worths], []
    for number, (block, worth, ranking) in enumerate(zip(blocks, worths, rankings, strict=True)):
        groups = worth[ranking].split(max(1, _UNITS_AT_ONCE // block.size))
        for group in groups[1:]:  # every block keeps its best
            cost = block.weights * len(group) / len(worth)
            offers.append((group.sum().item() / cost, number, len(group), cost))
    excess: float = sum(block.weights for block in blocks) - weights
    kept = [len(ranking) for ranking in rankings]
    for _, number, units, cost in sorted(offers):
        if excess <= 0:
            break
        kept[number] -= units
        excess -= cost
    for block, ranking, count in zip(blocks, rankings, kept, strict=True):
        block.keep(ranking[:count], optimizer)


def load_weights(network: nn.Module, weights: Mapping[str, Tensor]) -> None:
    """Like `load_state_dict`, but the weights may be of a slimmer network."""
    for name, parameter in network.named_parameters():
        parameter.data = parameter.data.new_empty(weights[name].shape)
    network.load_state_dict(weights)
