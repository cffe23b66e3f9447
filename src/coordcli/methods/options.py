"""Training options. Each field becomes a flag of `train` and `crossval`, and is stored in the model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin, get_type_hints

from coordcli.bundled import as_path
from coordcli.errors import UsageError


def option(default: Any, help: str, *, minimum: float | None = None, at_decode: bool = False) -> Any:
    """A field of type bool, int, float, str, Path or Literal, any of them optional.

    `at_decode` marks one that `decode` and `parse` may override in a trained model.
    """
    return field(default=default, metadata={"help": help, "minimum": minimum, "at_decode": at_decode})


@dataclass(frozen=True)
class Options:
    seed: int = option(0, "The same seed gives the same model.", minimum=0)
    epochs: int = option(10, "Passes over the training data.", minimum=1)
    tags: Literal["predicted", "gold"] = option(
        "predicted", "Train on tokens and tags as `parse` will make them, or as the records give them."
    )


AnyOptions = TypeVar("AnyOptions", bound=Options)


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def make_options(kind: type[AnyOptions], values: Mapping[str, Any], method: str = "") -> AnyOptions:
    """Checked options, from flags, from Python or from a model file."""
    hints, known = get_type_hints(kind), {f.name: f for f in fields(kind)}
    checked = {}
    for name, value in values.items():
        if name not in known:
            raise UsageError(f"{flag(name)} does not apply to the method {method}".rstrip())
        choices = () if get_origin(hints[name]) is Literal else get_args(hints[name])
        choices = choices or (hints[name],)
        if isinstance(value, str) and Path in choices:
            value = as_path(value)
        if not any(_is_of_type(value, choice) for choice in choices):
            raise UsageError(f"{flag(name)} cannot be {value!r}")
        minimum = known[name].metadata["minimum"]
        if minimum is not None and value is not None and not value >= minimum:
            raise UsageError(f"{flag(name)} must be at least {minimum}")
        checked[name] = value
    return kind(**checked)


def _is_of_type(value: object, kind: Any) -> bool:
    if get_origin(kind) is Literal:
        return value in get_args(kind)
    return isinstance(value, (int, float) if kind is float else kind)
