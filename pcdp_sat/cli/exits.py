"""The exit codes, and messages that cannot fail."""

import sys
from contextlib import suppress

from pcdp_sat.cli.progress import status_line

INVALID, BAD_INPUT, UNKNOWN, FAILED, INTERRUPTED, CLOSED_PIPE = 1, 2, 3, 4, 130, 141
_BY_STATUS = {"optimal": 0, "found": 0, "impossible": 1, "unknown": UNKNOWN}


def exit_code(status: str, interrupted: bool = False) -> int:
    return INTERRUPTED if interrupted else _BY_STATUS[status]


def tell(message: str) -> None:
    """A standard error that is full or closed does not change the outcome."""
    with status_line.hidden(), suppress(OSError, ValueError):
        print(message, file=sys.stderr, flush=True)
