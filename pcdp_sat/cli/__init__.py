"""The `pcdp` command: parse, call the API, print."""

import sys
from importlib import import_module

import click

from pcdp_sat.cli.output import INTERRUPTED
from pcdp_sat.errors import InputError, InvalidDesignError

_MODULES = {
    "find": "finding",
    "improve": "finding",
    "plan": "finding",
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


class _LazyGroup(click.Group):
    """Loads only the command that is run, to keep the start quick."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(
            import_module(f"{__name__}.{_MODULES[cmd_name]}"), cmd_name
        )
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="pcdp-sat")
def pcdp() -> None:
    """Find and verify partitioned cyclic difference packings: frequency-hopping sequences
    with the least Hamming autocorrelation.

    Exit codes: 0 optimal or found, 1 impossible or invalid, 2 bad input, 3 unknown, 130 Ctrl-C.
    """


def run(arguments: list[str] | None = None) -> int:
    """Run a command, and return its exit code."""
    try:
        return int(pcdp.main(arguments, "pcdp", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return 2
    except InputError as error:
        click.echo(f"Error: {error}", err=True)
        return 2
    except InvalidDesignError as fault:
        click.echo(f"invalid: {fault}", err=True)
        return 1
    except (ChildProcessError, MemoryError) as error:
        click.echo(f"unknown: {str(error) or 'out of memory'}", err=True)
        return 3
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED


def main() -> None:
    sys.exit(run())
