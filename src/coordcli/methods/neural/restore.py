"""A quantised graph's weights back in a network, so that training can go on from a model file."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

import numpy as np
import onnx
import torch

from coordcli.errors import input_error
from coordcli.methods.neural.inputs import PieceCutter
from coordcli.methods.neural.method import load_scorer
from coordcli.methods.neural.network import Network
from coordcli.methods.neural.slimming import load_weights

_TRAINING_ONLY = ("label.", "tag.", "encoder.pooler.")


class Start(NamedTuple):
    weights: dict[str, torch.Tensor]
    digest: str


def start_from(path: Path, network: Network, cutter: PieceCutter) -> Start:
    """Give `network` the weights of a model file."""
    scorer, made_with = load_scorer(path, "--start")
    try:
        if scorer.cutter.tokenizer.get_vocab() != cutter.tokenizer.get_vocab():
            raise ValueError("another vocabulary")
        weights = restore(network, bytes(scorer.graph))
    except (KeyError, ValueError):
        layers = f" --layers {made_with['layers']}" if made_with.get("layers") else ""
        cause = f"its network does not fit this encoder; it was made with --encoder {made_with['encoder']}"
        raise input_error(path, None, cause + layers) from None
    return Start(weights, scorer.digest())


def restore(network: Network, graph: bytes) -> dict[str, torch.Tensor]:
    """Undo `export` and `quantise`, but for their rounding. What no graph holds stays as it is."""
    model = onnx.load_from_string(graph)
    stored, weights = _stored_weights(model.graph), network.state_dict()
    norms = {name for name in weights if name.endswith("LayerNorm.bias")}
    if norms != {name for name in stored if name.endswith("LayerNorm.bias")}:
        raise ValueError("another depth")
    if any(stored[name].shape != weights[name].shape for name in norms):
        raise ValueError("another size")
    restored = {
        name: torch.tensor(np.ascontiguousarray(_find(name, stored, network)))
        for name in weights
        if not name.startswith(_TRAINING_ONLY)
    }
    load_weights(network, weights | restored)
    network.piece_layers = next((int(p.value) for p in model.metadata_props if p.key == "piece_layers"), None)
    return restored


def _stored_weights(graph: onnx.GraphProto) -> dict[str, np.ndarray]:
    stored = {tensor.name: onnx.numpy_helper.to_array(tensor) for tensor in graph.initializer}
    for name in [name.removesuffix("_quantized") for name in stored if name.endswith("_quantized")]:
        steps = stored[f"{name}_quantized"].astype(np.float32) - stored[f"{name}_zero_point"]
        stored[name] = steps * stored[f"{name}_scale"]
    # Tracing folds these two into constants, and loses their names.
    [product] = [node for node in graph.node if node.name == "/span_end/MatMul_quant"]
    stored["span_end.weight_Transposed"] = stored[product.input[1].removesuffix("_quantized")]
    factors = [n.input[0] for n in graph.node if n.op_type == "Mul" and n.input[1].startswith("/constituent")]
    stored["constituent_weight"] = np.stack([stored[name] for name in factors])
    return stored


def _find(name: str, stored: dict[str, np.ndarray], network: Network) -> np.ndarray:
    if f"{name}_Transposed" in stored:
        return stored[f"{name}_Transposed"].T
    layer, _, kind = name.rpartition(".")
    if not layer.startswith("encoder.") or not isinstance(network.get_submodule(layer), torch.nn.Linear):
        return stored[name]
    attention, _, part = layer.rpartition(".")
    fused = part in (parts := ["query", "key", "value"]) and name not in stored
    layer = attention if fused else layer
    weight = stored[f"{layer}.{kind}"].T
    if kind == "weight":
        weight = weight * stored.get(f"{layer}.scale", np.float32(1))
    return np.split(weight, 3)[parts.index(part)] if fused else weight
