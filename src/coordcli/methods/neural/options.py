from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from coordcli.errors import UsageError
from coordcli.methods.options import Options, option

DEFAULT_ENCODER = "sentence-transformers/all-MiniLM-L12-v2"
DEFAULT_LAYERS = 8  # the top ones of a sentence embedder blur the words into the sentence's meaning


@dataclass(frozen=True)
class NeuralOptions(Options):
    epochs: int = option(10, "Passes over the training data.", minimum=0)
    encoder: str = option(DEFAULT_ENCODER, "A Hugging Face name or folder.")
    layers: int | None = option(
        None, f"Keep the encoder's lowest layers: {DEFAULT_LAYERS} of the default, all of another.", minimum=1
    )
    frozen_layers: int = option(0, "Leave the lowest layers as they are, which trains faster.", minimum=0)
    start: Path | None = option(None, "A `neural` model of the same encoder to go on from, such as accurate.")
    device: str = option("cpu", "Where PyTorch trains: cpu, cuda, cuda:1, mps.")
    learning_rate: float = option(2.5e-4, "The encoder's peak; try 5e-5 for a base-size one.", minimum=0)
    dropout: float = option(0.07, "The share of word pieces that training hides.", minimum=0)
    batch_pieces: int = option(1000, "Word pieces in a batch.", minimum=1)
    linear_weight: float = option(
        1.0, "What the scores of `linear` count; 0 is the encoder alone.", minimum=0
    )
    distil_epochs: int = option(
        0, "Further passes, which --width, --piece-layers and --text need.", minimum=0
    )
    width: float = option(1.0, "The share of the layers' weights that distilling keeps.", minimum=0.01)
    piece_layers: int | None = option(
        None, "After distilling, the layers that read word pieces; the rest read whole words.", minimum=1
    )
    text: Path | None = option(None, "Plain text to distil on, one sentence a line.")
    text_share: float = option(0.75, "Word pieces of --text in a pass, for each one of gold.", minimum=0.01)
    teacher: Path | None = option(None, "A `neural` model of any encoder that helps to label --text.")
    checkpoint: Path | None = option(
        None, "Where training is saved and resumed; OUTPUT.checkpoint in `train`."
    )

    def __post_init__(self) -> None:
        for name in ("width", "dropout"):
            if getattr(self, name) > 1:
                raise UsageError(f"--{name} must be at most 1")
        if (self.width < 1 or self.piece_layers or self.text) and not self.distil_epochs:
            raise UsageError("--width, --piece-layers and --text need --distil-epochs")
        if self.teacher and not self.text:
            raise UsageError("--teacher needs --text")
        if not self.epochs and not self.start:
            raise UsageError("--epochs 0 needs --start")
        if self.frozen_layers and self.width < 1:
            raise UsageError("--width cannot slim --frozen-layers")
