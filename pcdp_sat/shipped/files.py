"""Where the shipped data lies."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


def instance_path(name: str) -> Path:
    """A wheel holds `instances/` inside the package, and a checkout holds it beside it."""
    inside = _PACKAGE / "instances"
    return (inside if inside.is_dir() else _PACKAGE.parent / "instances") / name
