"""The options that several commands share."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Any

import click

from pcdp_sat.designs.constraints import Constraints, Number, channel_list
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.errors import InputError, whole_number
from pcdp_sat.formats import ranges
from pcdp_sat.formats.table import LAYOUTS, Hints
from pcdp_sat.formats.writers import check_identifier
from pcdp_sat.search.effort import METHODS, Effort

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

NUMBERS_MAY_BE_NEGATIVE = {"ignore_unknown_options": True}
"""So that `find -5 2` is told that n is too small, and not that there is no option -5."""

_SUFFIXES = {".h": "c", ".tex": "latex", ".g": "gap", ".cnf": "dimacs", ".pbtxt": "cpsat"}


def _bundle(argument: str, bundle: Any, *options: Decorator) -> Decorator:
    """Hand several options to a command as one dataclass."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_bundle(**given: Any) -> Any:
            values = {field.name: given.pop(field.name) for field in fields(bundle)}
            return command(**given, **{argument: bundle(**values)})

        decorated: Command = with_bundle
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def effort_options(time_limit: float = 10, methods: Sequence[str] = METHODS) -> Decorator:
    return _bundle(
        "effort",
        Effort,
        click.option("--method", type=click.Choice(methods), default="auto", show_default=True),
        click.option(
            "--time-limit",
            metavar="S",
            default=float(time_limit),
            show_default=True,
            help="In seconds.",
        ),
        click.option(
            "--seed", default=0, show_default=True, help="The same seed gives the same result."
        ),
        click.option("--workers", type=int, help="Default: one for each core."),
    )


reading_options = _bundle(
    "hints",
    Hints,
    click.option("--as", "layout", type=click.Choice(LAYOUTS), help="What the numbers are."),
    click.option("--column", help="The column of hops: a heading, or a position from 1."),
    click.option("--name", help="The array or key to read."),
    click.option("--length", type=int, help="The number of hops, whatever the file declares."),
    click.option("--decimal", type=click.Choice(("point", "comma")), help="The decimal mark."),
)


@dataclass(frozen=True)
class Radio:
    """The constraints, as they were typed."""

    sizes: str | None
    balanced: bool
    channels: str | None
    exclude: str | None
    min_gap: str
    pin: tuple[str, ...]
    rounds: bool

    def labels(self, default: Sequence[Number] | None) -> Sequence[Number] | None:
        """The channels that remain of those listed, or else of the default."""
        listed = ranges.parse_channels(self.channels) if self.channels else default
        return listed if listed is None else channel_list(listed, self.excluded)

    @property
    def excluded(self) -> list[Number]:
        return ranges.parse_channels(self.exclude) if self.exclude else []

    def arguments(self, n: int, m: int) -> dict[str, Any]:
        """As keyword arguments, all but the channels."""
        return {
            "sizes": ranges.parse_sizes(self.sizes, m) if self.sizes else None,
            "balanced": self.balanced,
            "min_gap": self.min_gap,
            "pins": ranges.parse_pins(self.pin, n),
            "rounds": self.rounds,
        }

    def constraints(
        self, n: int, m: int | None, default: Sequence[Number] | None = None
    ) -> Constraints:
        if m is not None and self.exclude and default is None:
            default = range(whole_number("m", m, 1, MAX_LENGTH) + len(set(self.excluded)))
        channels = self.labels(default)
        if m is None:
            if channels is None:
                raise InputError("give M, the number of channels, or list them with --channels")
            m = len(channels)
        return Constraints.of(n, m, channels=channels, **self.arguments(n, m))


radio_options = _bundle(
    "radio",
    Radio,
    click.option("--sizes", metavar="K", help="Block sizes: 3,3,4 or 3^2,4."),
    click.option("--balanced", is_flag=True, help="Use the channels equally, to within 1."),
    click.option("--channels", metavar="LIST", help="Such as 0:39, 902.3:914.9:0.2, or a file."),
    click.option("--exclude", metavar="LIST", help="Channels to leave out."),
    click.option(
        "--min-gap", metavar="G", default="0", help="Least distance between consecutive hops."
    ),
    click.option("--pin", metavar="SLOTS=CHANNEL", multiple=True, help="Such as 0=20 or 0::40=20."),
    click.option("--rounds", is_flag=True, help="Every channel once in each round of M hops."),
)

index_option = click.option("--index", metavar="L", type=int, help="An index of at most L.")
symmetry_option = click.option(
    "--symmetry",
    metavar="A,B,CYCLES",
    callback=lambda _, __, text: ranges.parse_symmetry(text) if text else None,
    help="Require x -> Ax + B to permute the blocks, in cycles of these lengths.",
)
identifier_option = click.option(
    "--identifier",
    callback=lambda _, __, name: check_identifier(name) if name else None,
    help="The name of the array in C, Sage or GAP.",
)


def writable(_context: object, _parameter: object, path: Path | None) -> Path | None:
    """Refuse a bad destination before the work, not after it."""
    if path is None or str(path) == "-":
        return None
    if not os.access(path if path.exists() else path.parent, os.W_OK) or path.is_dir():
        raise InputError(
            f"cannot write {path}: its folder must exist and be writable, and it must not be one"
        )
    return path


def output_options(*forms: str) -> Decorator:
    """--format and --output. Without a format, the file's suffix decides, or else the first."""

    def decorate(command: Command) -> Command:
        @click.option(
            "--format",
            "form",
            type=click.Choice(forms),
            help=f"Default: by the suffix of --output, or {forms[0]}.",
        )
        @click.option(
            "-o",
            "--output",
            metavar="FILE",
            type=Path,
            callback=writable,
            help="Default: standard output.",
        )
        @wraps(command)
        def with_format(form: str | None, output: Path | None, **given: Any) -> Any:
            suffix = output.suffix.lower() if output else ""
            implied = _SUFFIXES.get(suffix, suffix[1:])
            return command(
                form=form or (implied if implied in forms else forms[0]), output=output, **given
            )

        return with_format

    return decorate


class GroupWithDefault(click.Group):
    """Arguments that name no subcommand go to the first one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *ctx.help_option_names):
            args = [next(iter(self.commands)), *args]
        return super().parse_args(ctx, args)
