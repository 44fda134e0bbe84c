"""The options that several commands share."""

import glob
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
from pcdp_sat.cli.teaching import OptionSection
from pcdp_sat.reading.hints import BYTE_ORDERS, LAYOUTS
from pcdp_sat.support.effort import METHODS
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.destinations import check_destination
from pcdp_sat.writing.saving import format_for
from pcdp_sat.writing.text import check_identifier

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
Keywords = dict[str, Any]

REQUEST = OptionSection("What to find")
CHECKS = OptionSection("What to check")
CELLS = OptionSection("Which cells")
THEORY = OptionSection("Constructions, symmetries and proofs")
EFFORT = OptionSection("How hard to try")
READING = OptionSection("How to read a file, where that is in doubt")
OUTPUT = OptionSection("Output")

_METHOD_HELP = {
    "auto": "auto, the default, tries everything",
    "construct": "construct uses algebra only",
    "stored": "stored looks up the shipped designs",
    "search": "search runs pcdp's own engines",
    "sat": "sat runs CaDiCaL",
    "cpsat": "cpsat runs CP-SAT",
}


class _InputFile(click.ParamType):  # type: ignore[type-arg]
    """The name of a file that the command reads, and that no output may therefore replace."""

    name = "file"

    def convert(self, value: Any, param: object, ctx: click.Context | None) -> str:
        if ctx:
            ctx.meta.setdefault("inputs", []).append(value)
        return str(value)


INPUT = _InputFile()


def files_argument(kind: Any = INPUT, name: str = "files", metavar: str = "FILE...") -> Decorator:
    """Declare the argument that takes one or more files."""

    def expand(ctx: click.Context, _: object, patterns: Iterable[str]) -> tuple[str, ...]:
        files = (file for pattern in patterns for file in _matching_files(pattern))
        return tuple(kind.convert(file, None, ctx) for file in files)

    return click.argument(name, metavar=metavar, nargs=-1, required=True, callback=expand)


def _matching_files(pattern: str) -> list[str]:
    """Expand a pattern such as *.h on Windows, whose shells leave that to the program."""
    if sys.platform != "win32" or os.path.exists(pattern):
        return [pattern]
    return sorted(glob.glob(os.path.expanduser(pattern), recursive=True)) or [pattern]


def is_same_file(first: str | Path, second: str | Path) -> bool:
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(sys.stdin.fileno()) if first == "-" else os.stat(first)
        return os.path.samestat(status, os.stat(second)) and os.path.isfile(second)
    return os.path.abspath(first) == os.path.abspath(second)


def refuse_to_overwrite(destination: Path | None, more: Iterable[str | Path] = ()) -> None:
    inputs = click.get_current_context().meta.get("inputs", [])
    if destination and any(is_same_file(name, destination) for name in [*inputs, *more]):
        raise InputError(f"that would overwrite {destination}, which this command also uses")


def bundle(argument: str, make: Callable[..., object], **options: Decorator) -> Decorator:
    """Hand several options to a command as one argument."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(command)
        def with_bundle(**given: Any) -> Any:
            values = {name: given.pop(name) for name in options}
            return command(**given, **{argument: make(**values)})

        decorated: Callable[..., Any] = with_bundle
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


def effort_options(methods: Sequence[str] = METHODS) -> Decorator:
    return bundle(
        "effort",
        dict,
        method=EFFORT.option(
            "--method",
            type=click.Choice(methods),
            metavar="METHOD",
            default="auto",
            help="; ".join(_METHOD_HELP[method] for method in methods) + ".",
        ),
        time_limit=time_limit_option,
        seed=EFFORT.option(
            "--seed",
            metavar="S",
            default=0,
            show_default=True,
            help="The same seed gives the same result, if time does not run out.",
        ),
        workers=EFFORT.option(
            "--workers", metavar="K", type=int, help="How many cores to use. Default: all."
        ),
    )


_READING_OPTIONS = {
    "layout": READING.option(
        "--as",
        "layout",
        type=click.Choice(LAYOUTS),
        metavar="LAYOUT",
        help="What the numbers are: sequence, blocks (of slots), digits (a hop each), set (a "
        "sequence in each row), tuples (a hop in each row), or cdm, hdm or pdm (a matrix).",
    ),
    "name": READING.option(
        "--name", metavar="NAME", help="Read the array or the key of this name."
    ),
    "line": READING.option(
        "--line", metavar="L", type=click.IntRange(1), help="Read the table on this line."
    ),
    "sheet": READING.option("--sheet", metavar="NAME", help="Read this sheet of a workbook."),
    "column": READING.option(
        "--column",
        metavar="COLUMN",
        help="The column of hops: a heading, a position from 1, or all for a set.",
    ),
    "length": READING.option(
        "--length", metavar="N", type=int, help="The number of hops, whatever the file declares."
    ),
    "count": READING.option(
        "--count", metavar="K", type=int, help="Split a flat array into a set of K sequences."
    ),
    "end_marker": READING.option(
        "--end-marker", metavar="V", help="The list ends at the value V, which is no hop."
    ),
    "byte_order": READING.option(
        "--byte-order",
        type=click.Choice(BYTE_ORDERS),
        help="With --as tuples: is the most significant number the first, as by default, or the "
        "last? That orders the channels.",
    ),
    "decimal": READING.option(
        "--decimal", type=click.Choice(("point", "comma")), help="The mark in 902.3 or 902,3."
    ),
    "define": READING.option(
        "--define", metavar="NAME[=VALUE]", multiple=True, help="Define a macro of C, as -D does."
    ),
    "undefine": READING.option(
        "--undefine", metavar="NAME", multiple=True, help="Take a macro of C as not defined."
    ),
}
reading_options = bundle("reading", dict, **_READING_OPTIONS)
reading_options_without_count = bundle(
    "reading",
    dict,
    **{name: option for name, option in _READING_OPTIONS.items() if name != "count"},
)

time_limit_option = EFFORT.option(
    "--time-limit",
    metavar="SECONDS",
    default=10.0,
    show_default=True,
    help="Stop after so long, and give what has been found.",
)
index_option = REQUEST.option(
    "--index", metavar="L", type=int, help="Settle for an index of at most L. Default: the least."
)
collisions_option = REQUEST.option(
    "--collisions",
    metavar="C",
    type=int,
    help="Settle for at most C, as --zone, --neighbours and --window count. Default: the fewest.",
)
count_option = REQUEST.option(
    "--count", metavar="K", type=int, help="A set of K sequences, one for each of K links."
)
comma_free_index_option = REQUEST.option(
    "--index",
    metavar="L",
    type=int,
    required=True,
    help="The comma-free index: a window that is out of step differs from any frame in at least "
    "L places.",
)
stored_cells_option = CELLS.option(
    "--store", type=INPUT, help="A file that `pcdp grid` has filled. Default: the shipped atlas."
)
family_option = THEORY.option(
    "--family", metavar="NAME", help="Construct by this family only, such as cyclotomic."
)
symmetry_option = THEORY.option(
    "--symmetry",
    metavar="A,B,CYCLES",
    callback=lambda _, __, text: lists.parse_symmetry(text) if text else None,
    help="Require x -> Ax + B to permute the blocks, in cycles of these lengths, as in 5,0,3. "
    "A failure then proves nothing.",
)


def hole_option(hidden: bool = False) -> Decorator:
    return REQUEST.option(
        "--hole",
        metavar="W",
        type=int,
        hidden=hidden,
        help="For hdm, the order of the subgroup that is left out. Default: 2, 4 or 6, as in "
        "Theorem 6.2 of the paper.",
    )


def rows_option(hidden: bool = False) -> Decorator:
    return REQUEST.option(
        "--rows",
        metavar="K",
        type=int,
        hidden=hidden,
        help="For cdm and hdm, the number of rows, with the row of zeros. Default: 4.",
    )


def range_option(letter: str, required: bool = False) -> Decorator:
    meaning = {"n": "lengths n", "m": "numbers m of blocks"}[letter]
    return CELLS.option(
        f"--{letter}",
        metavar="A:B",
        required=required,
        callback=lambda _, __, text: lists.parse_range(f"--{letter}", text) if text else None,
        help=f"The {meaning}: one, or from A to B." + ("" if required else " Default: all."),
    )


def counts_option(default: str) -> Decorator:
    def parse(text: str) -> list[int]:
        return lists.parse_whole_numbers("--count", text, 1, lists.MAX_LISTED)

    return CELLS.option(
        "--count",
        metavar="LIST",
        callback=lambda _, __, text: None if text is None else parse(text),
        help=f"The numbers K of sequences in a set, such as 2,4,8 or 2:16. Default: {default}.",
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

    options = {
        "output": OUTPUT.option(
            "-o",
            "--output",
            metavar="FILE",
            type=Path,
            help="Write to this file, and not to standard output.",
        ),
        "form": OUTPUT.option(
            "--format",
            "form",
            type=click.Choice(forms),
            metavar="FORMAT",
            help=f"One of {', '.join(forms)}. Default: by the file's suffix, or else {forms[0]}.",
        ),
    }
    if "sage" in forms:
        options["identifier"] = OUTPUT.option(
            "--identifier", metavar="NAME", help="The name of the array, in a language."
        )
    return bundle("output", output, **options)
