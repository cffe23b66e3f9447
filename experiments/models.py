"""Rebuild the bundled English models: `python -m experiments.models [fast] [accurate]`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import coordcli
from coordcli.progress import report_to_stderr
from coordcli.training import train_model
from experiments.common import ENGLISH, RUNS, load_corpus, plain_text

FOLDER = Path(coordcli.__file__).parent / "models"
DATA = ["GENIA Treebank 1.0", "CRAFT", "MASC"]
LICENCE = "CC BY 3.0; corpus annotations (c) GENIA Project and the CRAFT and MASC projects"
RECIPES: dict[str, dict[str, Any]] = {
    "fast": {"method": "linear", "licence": LICENCE},
    "accurate": {
        "method": "neural",
        "epochs": 5,
        "distil_epochs": 1,
        "width": 0.7,
        "linear_weight": 0.5,
        "checkpoint": RUNS / "accurate.checkpoint",
        "data": [*DATA, "eLife articles, unlabelled"],
        "licence": f"{LICENCE}; the encoder is under Apache-2.0",
    },
}


def main(*names: str) -> None:
    report_to_stderr()
    RUNS.mkdir(exist_ok=True)
    train = load_corpus(*(f"{corpus}/train" for corpus in ENGLISH))
    # Every other sentence, so that `make accuracy` can check the calibration on the rest.
    dev = [sentence for corpus in ENGLISH for sentence in load_corpus(f"{corpus}/dev")][::2]
    for name in names or RECIPES:
        path = FOLDER / f"{name}.model"
        recipe = {"data": DATA} | RECIPES[name]
        if recipe.get("distil_epochs"):
            recipe["text"] = plain_text()
        train_model(train, dev=dev, **recipe).save(path)
        print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
