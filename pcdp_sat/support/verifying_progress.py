"""How far a long verification has come, for whoever shows progress."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

_Part = TypeVar("_Part")


class _Verification:
    _span: tuple[float, float] | None = None
    """The share of the whole at which the present part starts, and the share that it takes."""

    def in_parts(self, parts: Sequence[_Part]) -> Iterator[_Part]:
        """Go through the parts of a verification, or of one of its parts, and note the progress."""
        outer = self._span
        start, width = outer or (0.0, 1.0)
        try:
            for done, part in enumerate(parts):
                self._span = start + width * done / len(parts), width / len(parts)
                yield part
        finally:
            self._span = outer

    @property
    def share_done(self) -> float | None:
        """From 0 to 1, or None if no verification is under way."""
        span = self._span
        return span[0] if span else None


verification = _Verification()
