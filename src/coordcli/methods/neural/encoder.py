"""A pretrained encoder from Hugging Face, set up for fine-tuning."""

from __future__ import annotations

from typing import Any

import transformers
from torch import Tensor

from coordcli.errors import CoordError
from coordcli.methods.neural.inputs import PieceCutter
from coordcli.methods.neural.options import DEFAULT_ENCODER, DEFAULT_LAYERS


def load_encoder(name: str, layers: int | None = None) -> tuple[Any, PieceCutter]:
    transformers.logging.set_verbosity_error()
    transformers.logging.disable_progress_bar()
    try:
        tokenizer = transformers.AutoTokenizer.from_pretrained(name)
        config = transformers.AutoConfig.from_pretrained(name)
        if layers := layers or (DEFAULT_LAYERS if name == DEFAULT_ENCODER else None):
            if layers > config.num_hidden_layers:
                raise CoordError(f"--layers is {layers}, but {name} has {config.num_hidden_layers}")
            config.num_hidden_layers = layers
        # Dropout takes a tenth of a CPU's time; word pieces are dropped instead.
        config.attention_probs_dropout_prob = config.hidden_dropout_prob = 0.0
        # On sentences, plain attention trains six times as fast as the CPU's fused bfloat16 kernel.
        encoder = transformers.AutoModel.from_pretrained(name, config=config, attn_implementation="eager")
    except (OSError, ValueError) as error:
        raise CoordError(f"cannot load the encoder {name}: {str(error).splitlines()[0]}") from None
    specials = tokenizer.cls_token_id, tokenizer.sep_token_id, tokenizer.unk_token_id
    if None in specials or not tokenizer.is_fast:
        raise CoordError(f"{name} is not a BERT-style encoder with a fast tokenizer")
    # RoBERTa keeps two positions for itself.
    window = min(getattr(config, "max_position_embeddings", 512) - 2, 256)
    return encoder.float(), PieceCutter(tokenizer.backend_tokenizer.to_str(), *specials, window)


def has_plain_attention(module: Any) -> bool:
    """Whether this is scaled dot-product attention as in BERT, which can be fused and slimmed."""
    kinds = ("BertSelfAttention", "RobertaSelfAttention", "XLMRobertaSelfAttention", "ElectraSelfAttention")
    return type(module).__name__ in kinds and (
        getattr(module.config, "position_embedding_type", None) in (None, "absolute")
    )


def freeze(encoder: Any, layers: int) -> None:
    """No gradient flows below the layers that learn, so the frozen ones cost a third as much."""
    depth = encoder.config.num_hidden_layers
    if layers >= depth:
        raise CoordError(f"--frozen-layers must be less than the encoder's {depth} layers")
    for above, parameters in parameters_by_depth(encoder, None).items():
        for parameter in parameters:
            parameter.requires_grad_(above < depth - layers)


def parameters_by_depth(encoder: Any, left_out: Tensor | None) -> dict[int, list[Tensor]]:
    """The encoder's parameters by how many layers lie above them; those of no layer count as lowest."""
    depths: dict[int, list[Tensor]] = {}
    for name, parameter in encoder.named_parameters():
        if parameter is not left_out:
            layer = next((int(part) for part in name.split(".") if part.isdecimal()), -1)
            depths.setdefault(encoder.config.num_hidden_layers - 1 - layer, []).append(parameter)
    return depths
