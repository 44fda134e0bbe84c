"""The line on a terminal that shows that a long command is at work."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from pcdp_sat.support.verifying_progress import verification

if TYPE_CHECKING:
    from rich.live import Live

_QUIET_SECONDS = 0.7
"""Work that is done by then shows nothing, and does not pay for loading the display."""


class _StatusLine:
    """It appears by itself after a moment, and a thread keeps it moving."""

    def __init__(self) -> None:
        self.text = "working"
        self.is_stopping = False
        self._started = 0.0
        self._timer: threading.Timer | None = None
        self._live: Live | None = None
        self._lock = threading.RLock()

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Show the line during the block, if standard error is a terminal."""
        self.text, self._started = "working", time.monotonic()
        if sys.stderr.isatty():
            self._appear_soon()
        try:
            yield
        finally:
            self.end()

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Keep the line away while the block uses the terminal."""
        was_showing = self._timer is not None
        self.end()
        yield
        if was_showing:
            self._appear_soon()

    def end(self) -> None:
        """Erase the line, and give the terminal its cursor back."""
        with self._lock, suppress(OSError):
            timer, live, self._timer, self._live = self._timer, self._live, None, None
            if timer:
                timer.cancel()
            if live:
                live.stop()

    def _appear_soon(self) -> None:
        self._timer = threading.Timer(_QUIET_SECONDS, self._appear)
        self._timer.daemon = True
        self._timer.start()

    def _appear(self) -> None:
        from rich.console import Console  # slow to load
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner = Spinner("line")

        def drawn() -> Spinner:
            spinner.update(text=Text(self._line, no_wrap=True))
            return spinner

        with self._lock, suppress(OSError):
            if self._timer is threading.current_thread():
                self._live = Live(
                    console=Console(stderr=True),
                    get_renderable=drawn,
                    transient=True,
                    redirect_stdout=False,
                )
                self._live.start(refresh=True)

    @property
    def _line(self) -> str:
        parts = ["stopping. Ctrl-C again quits at once" if self.is_stopping else self.text]
        if (share := verification.share_done) is not None:
            parts.append(f"verifying: {share:.0%} done")
        return f"{time.monotonic() - self._started:.0f} s  {'; '.join(parts)}"


status_line = _StatusLine()


def progress(describe: Callable[[Any], str]) -> Callable[[Any], None] | None:
    """Make a `progress` argument that puts each state on the status line. None off a terminal."""

    def update(state: object) -> None:
        status_line.text = describe(state)

    return update if sys.stderr.isatty() else None
