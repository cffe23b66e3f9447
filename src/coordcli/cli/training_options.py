"""The methods' options as flags, so that no command names a method."""

from __future__ import annotations

import dataclasses
import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, Optional, get_args, get_type_hints

import typer

from coordcli.bundled import as_path
from coordcli.methods.registry import METHODS

Command = Callable[..., None]
if TYPE_CHECKING:
    MethodName = str
else:
    MethodName = Annotated[Literal[tuple(METHODS)], typer.Option(help="How to find coordinations.")]


def with_training_options(command: Command) -> Command:
    """Add every method's flags to a command, which receives those given as `options: dict`."""
    return _with_flags(command, "options", at_decode=False)


def with_decode_options(command: Command) -> Command:
    """Add the flags that change how a trained model decodes; the command receives `overrides: dict`."""
    return _with_flags(command, "overrides", at_decode=True)


def _with_flags(command: Command, receiver: str, at_decode: bool) -> Command:
    flags = _flags(at_decode)

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        given = {flag.name: value for flag in flags if (value := arguments.pop(flag.name)) is not None}
        command(**arguments, **{receiver: given})

    own = [p for p in inspect.signature(command, eval_str=True).parameters.values() if p.name != receiver]
    run.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in (*own, *flags)}
    return run


def _flags(at_decode: bool) -> list[inspect.Parameter]:
    users: dict[str, dict[str, dataclasses.Field[Any]]] = {}
    for method, entry in METHODS.items():
        for field in dataclasses.fields(entry.options):
            if field.metadata["at_decode"] or not at_decode:
                users.setdefault(field.name, {})[method] = field
    flags = []
    for name, by_method in users.items():
        method, field = next(iter(by_method.items()))
        notes = [] if len(by_method) == len(METHODS) else [", ".join(by_method)]
        defaults = {f.default for f in by_method.values()}
        if not at_decode and defaults != {None}:
            notes.append(f"default: {field.default if len(defaults) == 1 else 'by method'}")
        option = typer.Option(help=f"{field.metadata['help']}  [{'; '.join(notes)}]", show_default=False)
        hint = _hints(METHODS[method].options)[name]
        if Path in get_args(hint):
            option.parser, option.metavar = as_path, "<path>"
        kind = Annotated[Optional[hint], option]  # type: ignore[valid-type]  # noqa: UP045
        flags.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind))
    return flags


_hints: Callable[[type], dict[str, Any]] = functools.cache(get_type_hints)
