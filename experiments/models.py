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
_ACCURATE = {
    "method": "neural",
    "linear_weight": 0.5,
    "licence": f"{LICENCE}; the encoder is under Apache-2.0",
}
_FIRST_ROUND = RUNS / "accurate-first.model"
# The rounds of training for each model, by the file that each writes.
RECIPES: dict[str, dict[Path, dict[str, Any]]] = {
    "fast": {FOLDER / "fast.model": {"method": "linear", "licence": LICENCE}},
    "accurate": {
        _FIRST_ROUND: _ACCURATE | {"epochs": 5, "distil_epochs": 1, "width": 0.7},
        FOLDER / "accurate.model": _ACCURATE
        | {"start": _FIRST_ROUND, "epochs": 2, "learning_rate": 1.5e-4, "dropout": 0.12}
        | {"distil_epochs": 3, "text_share": 1.0, "width": 0.85, "piece_layers": 1},
    },
}


def complete(recipe: dict[str, Any], path: Path) -> dict[str, Any]:
    """The recipe with the files that it reads and writes."""
    if recipe["method"] != "neural":
        return recipe | {"data": DATA}
    text = plain_text()
    source = "eLife articles" if text.parent.name == "elife" else text.name
    files = {"text": text, "checkpoint": RUNS / f"{path.stem}.checkpoint"}
    return recipe | files | {"data": [*DATA, f"{source}, unlabelled"]}


def main(*names: str) -> None:
    report_to_stderr()
    RUNS.mkdir(exist_ok=True)
    train = load_corpus(*(f"{corpus}/train" for corpus in ENGLISH))
    # Every other sentence, so that `make accuracy` can check the calibration on the rest.
    dev = [sentence for corpus in ENGLISH for sentence in load_corpus(f"{corpus}/dev")][::2]
    for name in names or RECIPES:
        for path, recipe in RECIPES[name].items():
            train_model(train, dev=dev, **complete(recipe, path)).save(path)
            print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
