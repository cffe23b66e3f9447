"""The file from which a killed run resumes."""

from __future__ import annotations

import hashlib
from pathlib import Path
from typing import Any

import torch

from coordcli.errors import input_error
from coordcli.files import open_output


class Checkpoint:
    """The state of one stage of training. The file keeps the other stages' beside it."""

    def __init__(self, path: Path | None, stage: str, identity: object) -> None:
        self.path, self.stage = path, stage
        self.run = hashlib.sha256(repr(identity).encode()).hexdigest()
        self._others: dict[str, Any] = {}

    def read(self) -> dict[str, Any] | None:
        if not (self.path and self.path.exists()):
            return None
        try:
            self._others = torch.load(self.path, map_location="cpu", weights_only=True)["stages"]
            run, state = self._others.pop(self.stage, (self.run, None))
        except Exception:  # PyTorch raises whatever its reader meets
            raise input_error(self.path, None, "not a checkpoint; remove it to train afresh") from None
        if run != self.run:
            cause = "a checkpoint of other data or options; remove it to train afresh"
            raise input_error(self.path, None, cause)
        return state

    def write(self, state: dict[str, Any]) -> None:
        if self.path:
            with open_output(self.path) as stream:
                torch.save({"stages": self._others | {self.stage: (self.run, state)}}, stream)
