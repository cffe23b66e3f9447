"""The models that come with the package."""

from __future__ import annotations

from pathlib import Path

from coordcli.errors import input_error

BUNDLED = ("accurate", "fast", "ja")
DEFAULT_MODEL = "accurate"


def as_path(name: str) -> Path:
    """`Path` alone drops the `./` that tells a file from the bundled model of its name."""
    path = Path(name)
    return path.absolute() if str(path) in BUNDLED and name not in BUNDLED else path


def resolve_model(name: str | Path) -> Path:
    """The file of a bundled model's name, or of a path. `./fast` is a path."""
    path = Path(__file__).parent / "models" / f"{name}.model" if name in BUNDLED else Path(name)
    if not path.is_file():
        raise input_error(name, None, f"no such model file; the bundled models are {', '.join(BUNDLED)}")
    return path
