"""The files that a run has changed, so that it can say so whatever happens next."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

Listener = Callable[[Path, str | None], None]
"""It is given each file that has changed, and any warning about that."""

_listeners: list[Listener] = []


@contextmanager
def listening_for_changes(listener: Listener) -> Iterator[None]:
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def note_change(path: Path, warning: str | None = None) -> None:
    """Tell the listeners that a file has changed. With none, a warning is one of Python's."""
    for listener in _listeners:
        listener(path, warning)
    if warning and not _listeners:
        warnings.warn(warning, stacklevel=2)
