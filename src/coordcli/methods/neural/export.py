"""The trained network as a fused, quantised ONNX graph."""

from __future__ import annotations

import copy
import io
import logging
import re
import tempfile
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import onnx
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import Tensor, nn

from coordcli.methods.chart._links import find_links
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.neural.encoder import has_plain_attention
from coordcli.methods.neural.inputs import PieceCutter, Pieces, chart_inputs
from coordcli.methods.neural.network import Network
from coordcli.methods.neural.scorer import Scorer
from coordcli.sentence import Sentence

_OUTLYING = 6  # times the median channel's width
_SAMPLES = 200  # sentences that show how wide each channel is
# The last layers and the small embeddings cost little, and their rounding would reach every score.
_KEPT_IN_FLOAT = re.compile(r"^/(pair/|whole/|constituent|shape/)|/(position|token_type)_embeddings/")


class _AttentionOperator(torch.autograd.Function):
    """Stands for onnxruntime's attention while the network is traced, where only the shape matters."""

    @staticmethod
    def forward(context: Any, query: Tensor, key: Tensor, value: Tensor, heads: int) -> Tensor:
        return query.clone()

    @staticmethod
    def symbolic(graph: Any, query: Any, key: Any, value: Any, heads: int) -> Any:
        output = graph.op("com.microsoft::MultiHeadAttention", query, key, value, num_heads_i=heads)
        return output.setType(query.type())


class _Smoothed(nn.Module):
    """A linear layer, or the three of an attention, with the input's outlying channels scaled down.

    One wide channel would take up the range of all eight bits, so part of its width moves into the
    weights (the idea of SmoothQuant). In floating point nothing changes.
    """

    def __init__(self, layers: list[nn.Linear], input_range: Tensor, heads: int = 0) -> None:
        super().__init__()
        excess = (input_range / input_range.median().clamp(min=1e-6)).clamp(min=1)
        self.scale = nn.Parameter(excess.rsqrt()) if excess.max() > _OUTLYING else None
        weight = torch.cat([layer.weight for layer in layers])
        self.weight = nn.Parameter((weight if self.scale is None else weight / self.scale).T.contiguous())
        self.bias = nn.Parameter(torch.cat([layer.bias for layer in layers]))
        self.heads, self.size = heads, len(layers[0].weight)

    def forward(self, hidden: Tensor, *_: Any, **__: Any) -> Tensor | tuple[Tensor, None]:
        output = (hidden if self.scale is None else hidden * self.scale) @ self.weight + self.bias
        if not self.heads:
            return output
        return _AttentionOperator.apply(*output.split([self.size] * 3, 2), self.heads), None


@torch.no_grad()
def _for_inference(network: Network, samples: Iterable[Pieces]) -> Network:
    """A copy with fused attention, and with layers smoothed for what they see of `samples`."""
    network = copy.deepcopy(network).eval()
    ranges: dict[nn.Module, Tensor] = {}

    def note_range(layer: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        seen = inputs[0].abs().flatten(0, -2).amax(0)
        ranges[layer] = seen.maximum(ranges.get(layer, seen))

    for layer in network.encoder.modules():
        if isinstance(layer, nn.Linear) and layer.bias is not None:
            layer.register_forward_pre_hook(note_range)
    for pieces in samples:
        network.read(*map(torch.from_numpy, pieces))

    def replace_within(parent: nn.Module) -> None:
        child: Any
        for name, child in list(parent.named_children()):
            if has_plain_attention(child):
                layers = [child.query, child.key, child.value]
                heads = len(child.query.weight) // child.attention_head_size
                setattr(parent, name, _Smoothed(layers, ranges[child.query], heads))
            elif child in ranges:
                setattr(parent, name, _Smoothed([child], ranges[child]))
            else:
                replace_within(child)

    replace_within(network.encoder)
    return network


def export(network: Network, cutter: PieceCutter, sentences: Sequence[Sentence]) -> bytes:
    """The graph in float32. It takes one sentence, whose windows need no mask."""
    samples = sentences[:: len(sentences) // _SAMPLES + 1]
    network = _for_inference(network, (cutter.cut(sentence.tokens) for sentence in samples))
    tokens = ["Old", "maps", ",", "charts", "and", "globes", "were", "sold", "."]
    inputs = cutter.cut(tokens)._asdict() | chart_inputs(Candidates.unpruned(tokens, find_links(tokens)))
    axes = {name: {0: name} for name in inputs} | {
        name: {0: "windows", 1: "pieces"} for name in ("ids", "shapes")
    }
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            network,
            tuple(map(torch.from_numpy, inputs.values())),
            buffer,  # type: ignore[arg-type]
            input_names=list(inputs),
            output_names=["pair_scores", "span_scores"],
            dynamic_axes=axes,
            opset_version=17,
            dynamo=False,
        )
    graph = onnx.load_from_string(buffer.getvalue())
    for node in graph.graph.node:
        node.doc_string = ""  # a stack trace, with this machine's paths
    if network.piece_layers:
        graph.metadata_props.add(key="piece_layers", value=str(network.piece_layers))
    return graph.SerializeToString()


def quantise(graph: bytes) -> bytes:
    """Weights of seven bits: with eight, products can saturate on x86 processors without VNNI."""
    model = onnx.load_from_string(graph)
    exact = [node.name for node in model.graph.node if _KEPT_IN_FLOAT.search(node.name)]
    disabled = logging.root.manager.disable
    logging.disable(logging.WARNING)  # the quantiser talks on the root logger
    try:
        with tempfile.TemporaryDirectory() as folder:
            source, target = Path(folder, "float.onnx"), Path(folder, "int8.onnx")
            source.write_bytes(graph)
            quantize_dynamic(
                source,
                target,
                op_types_to_quantize=["MatMul", "Gather"],
                per_channel=True,
                reduce_range=True,
                weight_type=QuantType.QInt8,
                nodes_to_exclude=exact + [f"{name}_MatMul" for name in exact],
                extra_options={"DefaultTensorType": onnx.TensorProto.FLOAT},
            )
            return target.read_bytes()
    finally:
        logging.disable(disabled)


def make_scorer(network: Network, cutter: PieceCutter, sentences: Sequence[Sentence]) -> Scorer:
    """The network as it runs from a model file."""
    return Scorer(quantise(export(network, cutter, sentences)), cutter)
