"""The shallow features of a candidate border, hashed a column at a time.

A template is one or more atoms. `tag@edge` is the tag of the candidate's outermost token, and `tag@edge+1`
that of the next token outwards. `near` is the candidate's token beside the conjunction, and `twin` the token
across it, which stands in the other conjunct as `edge` does in this one.
"""

from __future__ import annotations

import re
import zlib
from functools import lru_cache

import numpy as np

from coordcli.methods.boundary.conjunctions import Conjunctions
from coordcli.sentence import LEFT, SIDES

BITS = 20

# What the paper names: tags, word and character n-grams, word shape and distance.
_PLAIN = """
    coordinator, distance, word@gap coordinator,
    tag@edge-2, tag@edge-1, tag@edge, tag@edge+1, tag@edge+2,
    tag@edge-1 tag@edge, tag@edge tag@edge+1, tag@edge+1 tag@edge+2,
    tag@edge-1 tag@edge tag@edge+1, tag@edge tag@edge+1 tag@edge+2,
    word@edge-1, word@edge, word@edge+1, word@edge+2,
    word@edge-1 word@edge, word@edge word@edge+1, word@edge+1 word@edge+2,
    prefix@edge, ending@edge, suffix@edge, suffix@edge+1, shape@edge, shape@edge+1,
    tag@near, tag@twin, word@twin
"""
# A linear classifier cannot see that two tokens are alike, or what lies between them, unless it is told.
_PAIRED = """
    tag@edge tag@twin, tag@edge word@twin, word@edge tag@twin, word@edge+1 tag@twin,
    tag@edge+1 tag@edge tag@twin, class@edge class@edge-1 class@twin class@twin-1,
    class@edge+1 class@edge class@twin class@near, shape@edge shape@twin,
    same:word tag@edge, same:word distance, same:suffix same:prefix same:shape same:tag,
    same:tag same:tag-1 same:word-1 same:word, same:word-1 class@edge-1,
    same:tag distance, distance class@edge class@twin, distance tag@edge+1, distance class@near class@twin,
    coordinator tag@edge+1 word@gap, word@edge+1 coordinator, word@gap tag@edge+1 count:commas,
    count:verbs class@edge class@twin, count:verbs tag@edge+1 word@gap, count:commas tag@edge+1 same:class,
    count:prepositions class@edge+1 class@twin, count:coordinators class@edge+1 same:class,
    count:likes same:class class@twin, count:verbs count:prepositions count:commas word@gap
"""
PLAIN_TEMPLATES, PAIRED_TEMPLATES = ([t.split() for t in text.split(",")] for text in (_PLAIN, _PAIRED))
TEMPLATES = PLAIN_TEMPLATES + PAIRED_TEMPLATES

_WORD_ATTRIBUTES = ("word", "prefix", "ending", "suffix", "shape")
_TAG_ATTRIBUTES = ("tag", "class")
_COUNTED = {
    "commas": (",", ":"),
    "coordinators": ("CC",),
    "prepositions": ("IN", "TO"),
    "verbs": ("VBD", "VBP", "VBZ", "MD"),
}
_DISTANCES = np.array([2, 3, 4, 5, 6, 8, 11, 15, 21, 30])  # where each bucket after the first begins
_MARGIN = [""] * 3  # around each sentence, so that no template sees the next one
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def extract(conjunctions: Conjunctions) -> list[np.ndarray]:
    """For each side, a row of feature numbers for each candidate."""
    words, tags, starts = list(_MARGIN), list(_MARGIN), []
    for index, sentence in enumerate(conjunctions.sentences):
        starts.append(len(words))
        if index in conjunctions.list_gaps:
            words += sentence.tokens + _MARGIN
            tags += sentence.pos + _MARGIN
    columns = dict(zip(_WORD_ATTRIBUTES, np.array(list(map(_describe_word, words))).T, strict=True))
    columns.update(
        zip((*_TAG_ATTRIBUTES, *_COUNTED), np.array(list(map(_describe_tag, tags))).T, strict=True)
    )
    origins = np.array(starts)[conjunctions.sentence]
    return [_hash_templates(_Atoms(columns, conjunctions, origins, side)) for side in SIDES]


class _Atoms(dict[str, np.ndarray]):
    """Each atom's value for every candidate on a side, worked out when it is first asked for."""

    def __init__(
        self, columns: dict[str, np.ndarray], conjunctions: Conjunctions, origins: np.ndarray, side: int
    ) -> None:
        owners, edges = conjunctions.borders[side]
        origins = origins[owners]
        gap_start, gap_end = conjunctions.gaps[owners].T + origins
        before, after = gap_start - 1, gap_end
        if side == LEFT:
            self._outwards, self._places = -1, {"edge": origins + edges, "near": before, "twin": after}
        else:
            self._outwards, self._places = 1, {"edge": origins + edges - 1, "near": after, "twin": before}
        self._places["gap"] = gap_start
        self._columns = columns
        self._first, self._last = np.sort([self._places["edge"], self._places["near"]], axis=0)
        self["distance"] = np.searchsorted(_DISTANCES, self._last - self._first + 1, "right")
        self["coordinator"] = columns["word"][conjunctions.coordinators[owners, 0] + origins]

    def __missing__(self, atom: str) -> np.ndarray:
        kind, name, steps = re.split(r"[@:]|(?=[+-]|$)", atom)[:3]
        if kind == "same":
            value = self[f"{name}@edge{steps}"] == self[f"{name}@twin{steps}"]
        elif kind == "count":
            value = self._count(name).clip(max=2)
        else:
            value = self._columns[kind][self._places[name] + int(steps or 0) * self._outwards]
        self[atom] = value
        return value

    def _count(self, name: str) -> np.ndarray:
        """How many tokens of a kind the candidate holds. Its `likes` are those of the twin's class."""
        if name != "likes":
            before = self._columns[name].cumsum()
            return before[self._last] - before[self._first - 1]
        classes = self._columns["class"]
        places = np.sort(classes * len(classes) + np.arange(len(classes)))
        like = self["class@twin"] * len(classes)
        return np.searchsorted(places, like + self._last, "right") - np.searchsorted(
            places, like + self._first
        )


def _hash_templates(atoms: _Atoms) -> np.ndarray:
    features = np.empty((len(atoms["distance"]), len(TEMPLATES)), np.int32)
    for column, template in enumerate(TEMPLATES):
        mixed = np.full(len(features), _hash(" ".join(template)), np.uint64)
        for atom in template:
            mixed = (mixed ^ (mixed >> np.uint64(29)) ^ atoms[atom].astype(np.uint64)) * _MIXER
        features[:, column] = mixed >> np.uint64(64 - BITS)
    return features


@lru_cache(maxsize=100_000)
def _describe_word(token: str) -> tuple[int, ...]:
    word = token.lower()
    kinds = "".join("A" if c.isupper() else "a" if c.isalpha() else "0" if c.isdigit() else c for c in token)
    return tuple(map(_hash, (word, word[:3], word[-2:], word[-3:], re.sub(r"(.)\1+", r"\1", kinds))))


@lru_cache(maxsize=1000)
def _describe_tag(tag: str) -> tuple[int, ...]:
    return _hash(tag), _hash(tag[:2]), *(tag in tags for tags in _COUNTED.values())


def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))
