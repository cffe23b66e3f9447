"""The exported network under onnxruntime."""

from __future__ import annotations

import hashlib

import numpy as np
import onnxruntime

from coordcli.archive import Parts, Section
from coordcli.errors import CoordError
from coordcli.methods.chart.candidates import Candidates
from coordcli.methods.neural.inputs import PieceCutter, chart_inputs

_EXTERNAL_DATA = b"location"  # the key by which an ONNX tensor names another file as its data
_SLOWER_FUSED = ["SkipLayerNormFusion"]  # on the CPU, several times slower than its two parts


class Scorer:
    """One sentence a run: activations are quantised by their range, which a neighbour would change."""

    def __init__(self, graph: bytes | np.ndarray, cutter: PieceCutter) -> None:
        self.graph, self.cutter = np.frombuffer(graph, np.uint8), cutter
        content = bytes(graph)
        if _EXTERNAL_DATA in content:
            raise ValueError("its network refers to other files")
        settings = onnxruntime.SessionOptions()
        settings.intra_op_num_threads = settings.inter_op_num_threads = 1
        settings.log_severity_level = 4
        try:
            self._session = onnxruntime.InferenceSession(
                content, settings, ["CPUExecutionProvider"], disabled_optimizers=_SLOWER_FUSED
            )
        except Exception as error:  # onnxruntime's errors share no other base
            raise ValueError(f"onnxruntime refuses its network: {str(error).splitlines()[0]}") from None

    def score(self, tokens: list[str], candidates: Candidates) -> tuple[np.ndarray, np.ndarray]:
        """The scores of the pairs and of the spans."""
        try:
            pairs, spans = self._session.run(
                None, self.cutter.cut(tokens)._asdict() | chart_inputs(candidates)
            )
        except Exception as error:
            raise CoordError(f"the model's network failed: {str(error).splitlines()[0]}") from None
        if (pairs.shape, spans.shape) != ((len(candidates.pairs),), (len(candidates.chart.spans),)):
            raise CoordError("the model's network gives the wrong number of scores")
        return pairs.astype(np.float32, copy=False), spans.astype(np.float32, copy=False)

    def digest(self) -> str:
        return hashlib.sha256(self.graph.data).hexdigest()

    def save(self) -> Parts:
        return {
            "graph": self.graph,
            "tokenizer": self.cutter.tokenizer.to_str(),
            "pieces": self.cutter.settings,
        }

    @classmethod
    def load(cls, section: Section) -> Scorer:
        settings = section.json("pieces", dict)
        if not all(type(value) is int for value in settings.values()) or not 4 <= settings["window"] <= 4096:
            raise ValueError("its word pieces are set up wrongly")
        tokenizer = section.json("tokenizer", str)
        try:
            cutter = PieceCutter(tokenizer, **settings)
        except Exception as error:  # tokenizers raises plain Exception
            raise ValueError(f"its tokenizer is unreadable: {error}") from None
        return cls(section.array("graph", np.uint8, (None,)), cutter)
