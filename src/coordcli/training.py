"""Gold sentences to a model."""

from __future__ import annotations

import dataclasses
import random
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from coordcli._classifier import Classifier, Perceptron
from coordcli.errors import CoordError, UsageError, input_error
from coordcli.files import read_lines
from coordcli.methods._category import categorise
from coordcli.methods.options import make_options
from coordcli.methods.registry import find_method
from coordcli.model import FORMAT_VERSION, Model, exceeded_limit
from coordcli.progress import log
from coordcli.sentence import Sentence
from coordcli.text.frontend import Frontend, find_frontend
from coordcli.version import VERSION

_LANGUAGES = {"en": "English records", "ja": "Japanese records, which have 'chunks'"}


def train_model(
    sentences: Iterable[Sentence],
    method: str = "linear",
    dev: Iterable[Sentence] = (),
    *,
    data: Sequence[str] = (),
    licence: str | None = None,
    **options: Any,
) -> Model:
    """Train `method` with its `options`. `data` names the corpora and `licence` the model's terms."""
    entry = find_method(method)
    settings = make_options(entry.options, options, method)
    implementation = entry.implementation
    sentences, dev = _within_limits(sentences), _within_limits(dev)
    coordinations = sum(len(sentence.coordinations) for sentence in sentences)
    if not coordinations:
        raise CoordError("the training data has no coordinations")
    languages = {"ja" if sentence.chunks else "en" for sentence in (*sentences, *dev)}
    if len(languages) > 1:
        raise CoordError("some records have 'chunks' and some do not; a model is for Japanese or for English")
    language = languages.pop()
    if language not in implementation.languages:
        raise UsageError(f"the method {method} is for {_LANGUAGES[implementation.languages[0]]}")
    implementation.check_installed(settings)
    text = _shuffled_lines(path, settings.seed) if (path := getattr(settings, "text", None)) else []

    as_parsed = settings.tags == "predicted"
    frontend, sentences = find_frontend(language).train(sentences, settings.seed, as_parsed)
    dev = [
        dataclasses.replace(frontend.as_parsed(s), pos=[]) if as_parsed else dataclasses.replace(s)
        for s in dev
    ]
    for sentence in dev:
        frontend.tag(sentence)
    info = {
        "format": FORMAT_VERSION,
        "version": VERSION,
        "method": method,
        "language": language,
        # A file is kept by its name alone, since models are passed on.
        "options": {k: v.name if isinstance(v, Path) else v for k, v in dataclasses.asdict(settings).items()},
        "data": {"sources": list(data), "sentences": len(sentences), "coordinations": coordinations},
        "licence": licence,
    }
    unlabelled = {"text": _tagged(text, frontend)} if text else {}
    trained = implementation.train(_within_limits(sentences), _within_limits(dev), settings, **unlabelled)
    categories = _train_categories(sentences, settings.seed) if language == "en" else None
    return Model(info, frontend, trained, categories)


def _within_limits(sentences: Iterable[Sentence]) -> list[Sentence]:
    given = [sentence for sentence in sentences if sentence.tokens]
    kept = [sentence for sentence in given if not exceeded_limit(sentence.tokens)]
    if len(kept) < len(given):
        log.warning("left out %d sentences that are past a limit", len(given) - len(kept))
    return kept


def _shuffled_lines(path: Path, seed: int) -> list[str]:
    """A method may read only the first few, and those should not be all of one document."""
    lines = [line for _, line in read_lines(path) if line.strip()]
    if not lines:
        raise input_error(path, None, "has no text")
    random.Random(seed).shuffle(lines)
    return lines


def _tagged(lines: Iterable[str], frontend: Frontend) -> Iterator[Sentence]:
    for line in lines:
        sentence = Sentence(text=line)
        frontend.tokenize(sentence)
        if sentence.tokens and not exceeded_limit(sentence.tokens):
            frontend.tag(sentence)
            yield sentence


def _train_categories(sentences: Sequence[Sentence], seed: int) -> Classifier | None:
    examples = [
        (s, found.conjuncts, found.category) for s in sentences for found in s.coordinations if found.category
    ]
    if not examples:
        return None
    labels = sorted({category for *_, category in examples})
    try:
        learner = Perceptron(labels, min(18, len(examples).bit_length() + 5))
    except ValueError as error:
        raise CoordError(f"the training data has too many categories: {error}") from None
    rng = random.Random(seed)
    for _ in range(8):
        rng.shuffle(examples)
        for sentence, conjuncts, category in examples:
            categorise(learner, sentence.tokens, sentence.pos, conjuncts, labels.index(category))
    return learner.averaged()
