"""The `pcdp` command: parse, call the API, print."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from pcdp_sat.cli import exits
from pcdp_sat.cli.changes import changes
from pcdp_sat.cli.progress import status_line
from pcdp_sat.cli.quitting import quit_on_second_interrupt
from pcdp_sat.cli.teaching import Group
from pcdp_sat.support.errors import InputError, RunError
from pcdp_sat.support.interrupts import has_abandoned_work
from pcdp_sat.writing.changed_files import listening_for_changes

_MODULES = {
    "find": "finding",
    "improve": "improving",
    "plan": "planning",
    "enumerate": "enumerating",
    "verify": "verifying",
    "plot": "verifying",
    "ingredient": "ingredients",
    "encode": "encoding",
    "grid": "grids",
    "merge": "grids",
    "table": "grids",
    "check": "checking",
    "crosscheck": "checking",
    "sync": "syncing",
}


@contextmanager
def _failures_as_exits() -> Iterator[None]:
    """Click would exit 1 on a closed pipe, and take any EOFError for Ctrl-C. So it sees neither."""
    try:
        yield
    except click.exceptions.Exit:
        raise
    except BaseException as error:
        code = _report(error)
        changes.tell()
        raise click.exceptions.Exit(code) from None


def _report(error: BaseException) -> int:
    """Say what went wrong, in one message. No exception is ever a verdict."""
    causes = [error, error.__cause__, error.__context__]
    if any(isinstance(cause, KeyboardInterrupt | click.Abort) for cause in causes):
        return exits.INTERRUPTED
    if isinstance(error, BrokenPipeError):
        return exits.CLOSED_PIPE
    if isinstance(error, click.ClickException):
        with suppress(OSError):
            error.show()
        return exits.BAD_INPUT
    if isinstance(error, InputError | RunError | OSError):
        exits.tell(f"Error: {error}")
    elif isinstance(error, MemoryError):
        exits.tell("Error: out of memory")
    elif os.environ.get("PCDP_TRACEBACK"):
        sys.excepthook(type(error), error, error.__traceback__)
    else:
        exits.tell(f"Error: pcdp failed with {error!r}. PCDP_TRACEBACK=1 shows where")
    return exits.BAD_INPUT if isinstance(error, InputError) else exits.FAILED


class _Commands(Group):
    """Loads only the command that is run, to keep the start quick."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        members = vars(import_module(f"{__name__}.{_MODULES[cmd_name]}")).values()
        return next(c for c in members if isinstance(c, click.Command) and c.name == cmd_name)

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with _failures_as_exits():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with _failures_as_exits():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pcdp-sat")
def pcdp() -> None:
    """Find and verify frequency-hopping sequences that seldom collide.

    A sequence gives each of N time slots one of M channels, and then repeats. Its index is the
    most slots in which it agrees with a shifted copy of itself, so lower is better. The slots of
    each channel form a block, which makes the sequence a partitioned cyclic difference packing
    (PCDP) of Z_N. "Optimal" always comes with a proof that no index is lower.

    Exit codes: 0 optimal, found or valid; 1 impossible or invalid; 2 bad input; 3 unknown; 4 the
    program or its surroundings failed; 130 Ctrl-C; 141 a closed pipe.

    Examples:
        # The best partition of Z_21 into 7 blocks.
        pcdp find 21 7

        # Hop tables for eight links on 41 channels, as a C header. Then measure them.
        pcdp find 41 41 --count 8 -o links.h
        pcdp verify links.h

        # Each command explains its options.
        pcdp find --help
    """


def run(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    changes.forget()
    try:
        with listening_for_changes(changes.note):
            # On Windows, click would rewrite $ and % in every argument, and so in a key.
            code = pcdp.main(arguments, "pcdp", standalone_mode=False, windows_expand_args=False)
    except (click.Abort, KeyboardInterrupt):
        code = exits.INTERRUPTED
    if code == exits.INTERRUPTED:
        changes.tell()
    return int(code or 0)


def _before_quitting() -> None:
    status_line.end()
    changes.tell()


def main() -> None:
    if sys.stderr is None:
        # This also takes the closed descriptor, which a store or a table could otherwise get.
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    quit_on_second_interrupt(_before_quitting)
    code = run()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the work is over, and its exit code stands
    is_flushed = False
    with suppress(OSError, AttributeError):
        sys.stderr.flush()
        sys.stdout.flush()
        is_flushed = True
    # Python's own exit would wait for abandoned work or crash in it, or fail on a broken stream.
    if has_abandoned_work() or not is_flushed:
        os._exit(code)
    sys.exit(code)
