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
TITLES = {"genia": "GENIA Treebank 1.0", "craft": "CRAFT", "masc": "MASC"}
LICENCE = "CC BY 3.0; corpus annotations (c) GENIA Project and the CRAFT and MASC projects"
_ACCURATE = {
    "method": "neural",
    "linear_weight": 0.5,
    "licence": f"{LICENCE}; the encoder is under Apache-2.0",
}
_FIRST, _SECOND, _TEACHER = (RUNS / f"accurate-{name}.model" for name in ("first", "second", "teacher"))
# The rounds of training for each model, by the file that each writes.
RECIPES: dict[str, dict[Path, dict[str, Any]]] = {
    "fast": {FOLDER / "fast.model": {"method": "linear", "licence": LICENCE}},
    "accurate": {
        _FIRST: _ACCURATE | {"epochs": 5, "distil_epochs": 1, "width": 0.7},
        _SECOND: _ACCURATE
        | {"start": _FIRST, "epochs": 2, "learning_rate": 1.5e-4, "dropout": 0.12}
        | {"distil_epochs": 3, "text_share": 1.0, "width": 0.85, "piece_layers": 1},
        _TEACHER: _ACCURATE
        | {"corpora": ("genia", "craft"), "licence": f"{LICENCE}; the encoder is under the MIT licence"}
        | {"encoder": "FacebookAI/roberta-base", "layers": 8, "frozen_layers": 3}
        | {"epochs": 2, "learning_rate": 1.2e-4, "dropout": 0.04, "batch_pieces": 600},
        FOLDER / "accurate.model": _ACCURATE
        | {"start": _SECOND, "teacher": _TEACHER, "epochs": 0, "learning_rate": 2e-4}
        | {"distil_epochs": 1, "text_share": 5.0, "linear_weight": 0.25},
    },
}


def complete(recipe: dict[str, Any], path: Path) -> dict[str, Any]:
    """The arguments of `train_model`: the recipe with its sentences and its files."""
    arguments = dict(recipe)
    corpora = arguments.pop("corpora", ENGLISH)
    arguments["sentences"] = load_corpus(*(f"{corpus}/train" for corpus in corpora))
    # Every other sentence, so that `make accuracy` can check the calibration on the rest.
    arguments["dev"] = [sentence for corpus in corpora for sentence in load_corpus(f"{corpus}/dev")][::2]
    arguments["data"] = [TITLES[corpus] for corpus in corpora]
    if recipe["method"] == "neural":
        arguments["checkpoint"] = RUNS / f"{path.stem}.checkpoint"
    if "distil_epochs" in recipe:
        arguments["text"] = text = plain_text()
        source = "eLife articles" if text.parent.name == "elife" else text.name
        arguments["data"].append(f"{source}, unlabelled")
    return arguments


def main(*names: str) -> None:
    report_to_stderr()
    RUNS.mkdir(exist_ok=True)
    for name in names or RECIPES:
        for path, recipe in RECIPES[name].items():
            train_model(**complete(recipe, path)).save(path)
            print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
