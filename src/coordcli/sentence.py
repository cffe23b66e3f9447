"""The record that every stage reads and writes, and the rules that it keeps."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

LEFT, RIGHT = SIDES = range(2)  # of a coordinator


class Span(NamedTuple):
    """Tokens from `start` up to, and without, `end`."""

    start: int
    end: int

    def covers(self, other: Span) -> bool:
        return self.start <= other.start and other.end <= self.end


@dataclass(slots=True)
class Coordination:
    conjuncts: list[Span]
    coordinators: list[Span] = field(default_factory=list)
    category: str | None = None
    confidence: float | None = None
    extra: dict[str, Any] = field(default_factory=dict)

    @property
    def span(self) -> Span:
        return Span(self.conjuncts[0].start, self.conjuncts[-1].end)

    def holds(self, other: Coordination) -> bool:
        """Whether `other` lies inside one of the conjuncts."""
        inner = other.span
        return any(conjunct.covers(inner) for conjunct in self.conjuncts)

    def conflicts_with(self, other: Coordination) -> bool:
        mine, theirs = self.span, other.span
        overlap = mine.start < theirs.end and theirs.start < mine.end
        return overlap and not (self.holds(other) or other.holds(self))


def in_order(coordinations: Iterable[Coordination]) -> list[Coordination]:
    """Sorted as a record lists them: by start, outer before inner."""
    return sorted(coordinations, key=lambda found: (found.conjuncts[0].start, -found.conjuncts[-1].end))


def sure_enough(coordinations: Iterable[Coordination], least: float) -> list[Coordination]:
    """Those whose confidence reaches `least`, and those that have none."""
    return [found for found in coordinations if found.confidence is None or found.confidence >= least]


def spaced_offsets(tokens: Iterable[str]) -> list[tuple[int, int]]:
    """Where each token lies in `" ".join(tokens)`."""
    offsets, start = [], 0
    for token in tokens:
        offsets.append((start, start + len(token)))
        start += len(token) + 1
    return offsets


@dataclass(slots=True)
class Sentence:
    """One record. Raw text is a sentence with `text` and, as yet, no `tokens`."""

    id: str = ""
    text: str = ""
    tokens: list[str] = field(default_factory=list)
    offsets: list[tuple[int, int]] = field(default_factory=list)
    pos: list[str] = field(default_factory=list)  # empty until tagged
    coordinations: list[Coordination] = field(default_factory=list)
    document: str | None = None
    tree: str | None = None
    unannotated: list[int] = field(default_factory=list)
    chunks: list[int] | None = None
    error: str | None = None
    extra: dict[str, Any] = field(default_factory=dict)  # unknown fields, passed through

    @classmethod
    def from_tokens(cls, tokens: Sequence[str], **fields: Any) -> Sentence:
        return cls(text=" ".join(tokens), tokens=list(tokens), offsets=spaced_offsets(tokens), **fields)

    def characters(self, span: Span) -> tuple[int, int]:
        return self.offsets[span.start][0], self.offsets[span.end - 1][1]

    def text_of(self, span: Span) -> str:
        return self.text[self.offsets[span[0]][0] : self.offsets[span[1] - 1][1]]

    def to_record(self) -> dict[str, Any]:
        record: dict[str, Any] = {
            "id": self.id,
            "text": self.text,
            "tokens": self.tokens,
            "offsets": self.offsets,
            "pos": self.pos,
            "coordinations": [self._coordination_record(found) for found in self.coordinations],
        }
        if self.document is not None:
            record["document"] = self.document
        if self.tree is not None:
            record["tree"] = self.tree
        if self.unannotated:
            record["unannotated"] = self.unannotated
        if self.chunks is not None:
            record["chunks"] = self.chunks
        if self.error is not None:
            record["error"] = self.error
        for name, value in self.extra.items():
            record.setdefault(name, value)
        return record

    def _coordination_record(self, found: Coordination) -> dict[str, Any]:
        record: dict[str, Any] = {}
        if found.category is not None:
            record["category"] = found.category
        if found.confidence is not None:
            record["confidence"] = found.confidence
        for name, spans in (("coordinators", found.coordinators), ("conjuncts", found.conjuncts)):
            record[name] = [{"start": s[0], "end": s[1], "text": self.text_of(s)} for s in spans]
        record.update(found.extra)
        return record

    @classmethod
    def from_record(cls, record: object, default_id: str = "") -> Sentence:
        """Read and check a record; ValueError names what is wrong with it."""
        if not isinstance(record, dict):
            raise ValueError("a record is a JSON object")
        if "tokens" not in record:
            raise ValueError("the record has no 'tokens'")
        rest = dict(record)
        tokens = _take_list(rest, "tokens", str)
        text, offsets = _locate(tokens, _take(rest, "text", str), _take_list(rest, "offsets", list, tuple))
        identifier, document = _take(rest, "id", str, int), _take(rest, "document", str, int)
        sentence = cls(
            id=default_id if identifier is None else str(identifier),
            text=text,
            tokens=tokens,
            offsets=offsets,
            pos=_take_list(rest, "pos", str),
            coordinations=in_order(map(_read_coordination, _take_list(rest, "coordinations", dict))),
            document=None if document is None else str(document),
            tree=_take(rest, "tree", str),
            unannotated=_take_list(rest, "unannotated", int),
            chunks=_take_list(rest, "chunks", int) or None,
            error=_take(rest, "error", str),
            extra=rest,
        )
        sentence.check()
        return sentence

    def check(self) -> None:
        """Raise ValueError unless the sentence keeps the record's rules."""
        length = len(self.tokens)
        if len(self.offsets) != length:
            raise ValueError(f"{len(self.offsets)} offsets for {length} tokens")
        reached = 0
        for token, (start, end) in zip(self.tokens, self.offsets, strict=True):
            if not token:
                raise ValueError("a token is empty")
            if start < reached or end != start + len(token) or self.text[start:end] != token:
                raise ValueError(f"offsets [{start}, {end}] do not mark the token {token!r} in 'text'")
            reached = end
        if self.pos and len(self.pos) != length:
            raise ValueError(f"{len(self.pos)} tags in 'pos' for {length} tokens")
        if not all(0 <= index < length for index in self.unannotated):
            raise ValueError(f"'unannotated' points outside the {length} tokens")
        if self.chunks and (self.chunks[0] or any(a >= b for a, b in pairwise([*self.chunks, length]))):
            raise ValueError("'chunks' must rise from 0 and stay within the tokens")
        around: list[Coordination] = []
        for found in in_order(self.coordinations):
            _check_coordination(found, length)
            while around and around[-1].span.end <= found.span.start:
                around.pop()
            if around and not around[-1].holds(found):
                raise ValueError(f"the coordinations at {[*around[-1].span]} and {[*found.span]} cross")
            around.append(found)


_KIND_NAMES = {str: "text", int: "whole number", float: "number", list: "list", dict: "object"}


def _take(record: dict[str, Any], name: str, *kinds: type) -> Any:
    value = record.pop(name, None)
    if value is not None and type(value) not in kinds:
        raise ValueError(f"'{name}' must be of type {_KIND_NAMES[kinds[0]]}")
    return value


def _take_list(record: dict[str, Any], name: str, *kinds: type) -> list[Any]:
    items = _take(record, name, list) or []
    if not set(map(type, items)) <= set(kinds):
        raise ValueError(f"each item of '{name}' must be of type {_KIND_NAMES[kinds[0]]}")
    return list(items)


def _locate(tokens: list[str], text: str | None, offsets: list[Any]) -> tuple[str, list[tuple[int, int]]]:
    """The text and offsets of a record, worked out where it leaves them out."""
    if text is None:
        if offsets:
            raise ValueError("the record has 'offsets' but no 'text'")
        return " ".join(tokens), spaced_offsets(tokens)
    if offsets:
        if not all(len(pair) == 2 and type(pair[0]) is type(pair[1]) is int for pair in offsets):
            raise ValueError("each item of 'offsets' must be a pair of whole numbers")
        return text, [(start, end) for start, end in offsets]
    located, end = [], 0
    for token in tokens:
        start = text.find(token, end)
        if start < 0:
            raise ValueError(f"the token {token!r} is not in 'text'")
        end = start + len(token)
        located.append((start, end))
    return text, located


def _read_coordination(record: dict[str, Any]) -> Coordination:
    rest = dict(record)
    conjuncts = [_read_span(span) for span in _take_list(rest, "conjuncts", dict)]
    if len(conjuncts) < 2:
        raise ValueError("a coordination needs two or more 'conjuncts'")
    coordinators = [_read_span(span) for span in _take_list(rest, "coordinators", dict)]
    category, confidence = _take(rest, "category", str), _take(rest, "confidence", float, int)
    return Coordination(conjuncts, coordinators, category, confidence, rest)


def _read_span(record: dict[str, Any]) -> Span:
    if not type(record.get("start")) is type(record.get("end")) is int:
        raise ValueError("a span needs whole numbers for 'start' and 'end'")
    return Span(record["start"], record["end"])


def _check_coordination(found: Coordination, length: int) -> None:
    for span in found.conjuncts + found.coordinators:
        if not 0 <= span.start < span.end <= length:
            raise ValueError(f"the span {[*span]} is empty or outside the {length} tokens")
    for spans in (found.conjuncts, sorted(found.conjuncts + found.coordinators)):
        for left, right in pairwise(spans):
            if left.end > right.start:
                raise ValueError(f"the spans {[*left]} and {[*right]} overlap or are out of order")
