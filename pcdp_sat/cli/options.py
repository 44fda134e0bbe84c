"""The options that several commands share."""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Any

import click

from pcdp_sat.cli import lists
from pcdp_sat.cli.output import Output
from pcdp_sat.designs.channels import Channels
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.options import resolved
from pcdp_sat.reading.hints import LAYOUTS
from pcdp_sat.support.effort import METHODS
from pcdp_sat.support.errors import InputError, whole_number
from pcdp_sat.writing.files import check_destination
from pcdp_sat.writing.saving import format_for
from pcdp_sat.writing.text import check_identifier

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]
Keywords = dict[str, Any]

NUMBERS_MAY_BE_NEGATIVE = {"ignore_unknown_options": True}
"""So that `find -5 2` is told that n is too small, and not that there is no option -5."""


class _InputFile(click.ParamType):  # type: ignore[type-arg]
    """The name of a file that the command reads, and that no output may therefore replace."""

    name = "file"

    def convert(self, value: Any, param: object, ctx: click.Context | None) -> str:
        if ctx:
            ctx.meta.setdefault("inputs", []).append(value)
        return str(value)


INPUT = _InputFile()


def is_same_file(first: str | Path, second: str | Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(sys.stdin.fileno()) if first == "-" else os.stat(first)
        return os.path.samestat(status, os.stat(second)) and os.path.isfile(second)
    return os.path.abspath(first) == os.path.abspath(second)


def refuse_to_overwrite(destination: Path | None, more: Iterable[str | Path] = ()) -> None:
    inputs = click.get_current_context().meta.get("inputs", [])
    if destination and any(is_same_file(name, destination) for name in [*inputs, *more]):
        raise InputError(f"that would overwrite {destination}, which this command also uses")


def _bundle(argument: str, make: Callable[..., object], **options: Decorator) -> Decorator:
    """Hand several options to a command as one argument."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_bundle(**given: Any) -> Any:
            values = {name: given.pop(name) for name in options}
            return command(**given, **{argument: make(**values)})

        decorated: Command = with_bundle
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


def effort_options(methods: Sequence[str] = METHODS) -> Decorator:
    return _bundle(
        "effort",
        dict,
        method=click.option(
            "--method", type=click.Choice(methods), default="auto", show_default=True
        ),
        time_limit=time_limit_option,
        seed=click.option(
            "--seed", default=0, show_default=True, help="The same seed gives the same result."
        ),
        workers=click.option("--workers", type=int, help="Default: one for each core."),
    )


reading_options = _bundle(
    "reading",
    dict,
    layout=click.option("--as", "layout", type=click.Choice(LAYOUTS), help="What the numbers are."),
    name=click.option("--name", help="The array or key to read."),
    line=click.option(
        "--line", metavar="L", type=click.IntRange(1), help="The table on this line."
    ),
    sheet=click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    column=click.option(
        "--column", help="The column of hops: a heading, a position from 1, or all."
    ),
    length=click.option(
        "--length", type=int, help="The number of hops, whatever the file declares."
    ),
    decimal=click.option(
        "--decimal", type=click.Choice(("point", "comma")), help="The decimal mark."
    ),
    define=click.option("--define", metavar="NAME[=VALUE]", multiple=True, help="A macro for C."),
    undefine=click.option(
        "--undefine", metavar="NAME", multiple=True, help="A macro that is not defined."
    ),
)


class Radio:
    """The radio options as they were typed. Some can be read only once n and m are known."""

    def __init__(self, **typed: Any) -> None:
        self._typed = {keyword: text for keyword, text in typed.items() if text}

    def arguments(self, n: int, m: int | None, own: Callable[[], Channels] = tuple) -> Keywords:
        """As keyword arguments. `own` gives the channels of the table that the command has read."""
        whole_number("n", n, 1, MAX_LENGTH)
        options = dict(self._typed)
        for keyword in "channels", "exclude":
            if keyword in options:
                options[keyword] = lists.parse_channels(options[keyword], n)
        if "pins" in options:
            options["pins"] = lists.parse_pins(options["pins"], n)
        if "sizes" in options:
            if m is None:
                chosen = resolved(options, own())
                m = len(set(chosen.get("channels") or own()) - chosen["exclude"])
            options["sizes"] = lists.parse_sizes(options["sizes"], n, min(m or 1, n))
        return options


radio_options = _bundle(
    "radio",
    Radio,
    sizes=click.option("--sizes", metavar="K", help="Block sizes: 3,3,4 or 3^2,4."),
    balanced=click.option(
        "--balanced", is_flag=True, help="Use the channels equally, to within 1."
    ),
    channels=click.option(
        "--channels", metavar="LIST", type=INPUT, help="Such as 0:39, 902.3:914.9:0.2, or a file."
    ),
    exclude=click.option("--exclude", metavar="LIST", type=INPUT, help="Channels to leave out."),
    mask=click.option(
        "--mask", metavar="HEX", help="Bit i, from the lowest, enables the i-th channel."
    ),
    min_gap=click.option("--min-gap", metavar="G", help="Least distance between consecutive hops."),
    pins=click.option(
        "--pin", "pins", metavar="SLOTS=CHANNEL", multiple=True, help="Such as 0=20 or 0::40=20."
    ),
    rounds=click.option(
        "--rounds", is_flag=True, help="Every channel once in each round of M hops."
    ),
)

time_limit_option = click.option(
    "--time-limit", metavar="S", default=10.0, show_default=True, help="In seconds."
)
index_option = click.option("--index", metavar="L", type=int, help="An index of at most L.")
count_option = click.option(
    "--count", metavar="K", type=int, help="A set of K sequences, for K links."
)
family_option = click.option("--family", metavar="NAME", help="Construct by this family only.")
symmetry_option = click.option(
    "--symmetry",
    metavar="A,B,CYCLES",
    callback=lambda _, __, text: lists.parse_symmetry(text) if text else None,
    help="Require x -> Ax + B to permute the blocks, in cycles of these lengths.",
)


def range_option(letter: str, required: bool = False) -> Decorator:
    return click.option(
        f"--{letter}",
        metavar="A:B",
        required=required,
        callback=lambda _, __, text: lists.parse_range(f"--{letter}", text) if text else None,
        help=f"The values of {letter}, ends included.",
    )


def output_options(*forms: str) -> Decorator:
    """--format and --output. Without a format, the file's suffix decides, or else the first."""

    def output(form: str | None, output: Path | None, identifier: str | None = None) -> Output:
        path = None if str(output) == "-" else output
        form = format_for(form, path, forms)
        if path:
            refuse_to_overwrite(path)
            check_destination(path)
        if identifier is not None:
            check_identifier(identifier, form)
        return Output(form, path, identifier)

    default = f"Default: by the suffix of --output, or {forms[0]}."
    identifier = click.option("--identifier", help="The name of the array in C, Sage or GAP.")
    return _bundle(
        "output",
        output,
        **({"identifier": identifier} if "sage" in forms else {}),
        form=click.option("--format", "form", type=click.Choice(forms), help=default),
        output=click.option(
            "-o", "--output", metavar="FILE", type=Path, help="Default: standard output."
        ),
    )


class GroupWithDefault(click.Group):
    """Arguments that name no subcommand go to the first one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *ctx.help_option_names):
            args = [next(iter(self.commands)), *args]
        return super().parse_args(ctx, args)
