"""What every method provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from coordcli.archive import Parts, Section
from coordcli.sentence import Coordination, Sentence


@dataclass
class Explanation:
    """Why a coordination was chosen. Scores compare only within one explanation."""

    coordination: Coordination
    score: float | None = None
    rivals: list[tuple[Coordination, float]] = field(default_factory=list)  # best first
    # For each two neighbouring conjuncts, their tokens side by side; None faces a skipped token.
    alignments: list[list[tuple[int | None, int | None]]] = field(default_factory=list)


class Method(ABC):
    """Finds coordinations in sentences that have tokens and tags (and, in Japanese, chunks)."""

    languages: ClassVar[tuple[str, ...]] = ("en",)

    @classmethod  # noqa: B027
    def check_installed(cls, options: Any) -> None:
        """Fail now, not after the front end has trained, if `train` needs a missing extra."""

    @classmethod
    @abstractmethod
    def train(cls, sentences: Sequence[Sentence], dev: Sequence[Sentence], options: Any) -> Method:
        """Learn from gold coordinations. `dev` may be empty.

        A method with the option `text` also gets that file's sentences, tagged, as the keyword `text`.
        """

    @abstractmethod
    def predict(self, sentences: Sequence[Sentence]) -> None:
        """Set each sentence's `coordinations`, in order; the model adds any category left as None.

        A result does not depend on the rest of the batch, and threads may share the method.
        """

    @abstractmethod
    def save(self) -> Parts: ...

    @classmethod
    @abstractmethod
    def load(cls, section: Section, options: Any) -> Method:
        """The inverse of `save`. Raises ValueError for parts that a kernel could not safely read."""

    def explain(self, sentence: Sentence, rivals: int) -> list[Explanation]:
        """One explanation for each coordination that `predict` has put on `sentence`."""
        return [Explanation(found) for found in sentence.coordinations]
