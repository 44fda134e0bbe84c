"""`sync`."""

from dataclasses import asdict
from pathlib import Path

import click

from pcdp_sat.applications.hops import HopTable
from pcdp_sat.applications.synchronization import find_system
from pcdp_sat.arrays import Ints, integer_array
from pcdp_sat.bounds.redundancy import levenshtein_bound
from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit_result, exit_code, progress
from pcdp_sat.designs.answer import Status
from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.errors import InvalidDesignError
from pcdp_sat.formats.reader import parse_table, read_table
from pcdp_sat.formats.records import Record, record
from pcdp_sat.formats.systems import parse_system, system_fields, system_text
from pcdp_sat.formats.table import Hints
from pcdp_sat.formats.text import read_text
from pcdp_sat.formats.writers import commented, joined
from pcdp_sat.search.effort import Effort


@click.group(cls=options.GroupWithDefault)
def sync() -> None:
    """Comma-free codes, from difference systems of sets."""


def _read_system(file: str, hints: Hints, alphabet: int | None = None) -> DifferenceSystem:
    text = read_text(file)
    system = parse_system(text, hints.length, alphabet)
    return system or DifferenceSystem.of(HopTable.of(parse_table(text, hints)).design)


def _read_symbols(file: str, digits: bool) -> Ints:
    return integer_array("the symbols", read_table(file, Hints("digits" if digits else None)).hops)


def _describe(system: DifferenceSystem) -> tuple[Record, str]:
    bound, room = (
        levenshtein_bound(system.n, system.alphabet, system.index),
        system.n - system.redundancy,
    )
    lines = [
        f"comma-free index {system.index}",
        f"errors tolerated in any {system.n} symbols: {system.tolerated_errors}",
        f"redundancy {system.redundancy}, and Levenshtein's bound is {bound}",
        f"a frame carries {room} data symbols"
        if room
        else "the marker fills every position, so the code is one word and carries no data",
    ]
    fields = record("dss", **system_fields(system), levenshtein_bound=bound)
    return fields, commented("#", lines) + system_text(system)


@sync.command()
@click.argument("file")
@click.option("--index", type=click.IntRange(0), help="A comma-free index of at least this.")
@click.option("--alphabet", type=click.IntRange(2), help="Default: the symbols in the marker.")
@options.reading_options
@options.output_options("text", "json")
def verify(
    file: str, index: int | None, alphabet: int | None, hints: Hints, form: str, output: Path | None
) -> None:
    """Measure a marker, or the system of a PCDP. The word verify may be left out.

    Sets in brackets that leave room for data need --length.
    """
    system = _read_system(file, hints, alphabet)
    if index is not None and system.index < index:
        raise InvalidDesignError(f"the comma-free index is {system.index}, less than {index}")
    fields, text = _describe(system)
    emit_result(form, output, fields | {"valid": True}, f"# valid: {system}\n{text}")


@sync.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("alphabet", type=int)
@click.option("--index", type=int, required=True, help="The comma-free index to reach.")
@options.effort_options(methods=("auto", "search", "sat", "cpsat"))
@options.output_options("text", "json")
def find(n: int, alphabet: int, index: int, effort: Effort, form: str, output: Path | None) -> int:
    """A marker of least redundancy, for frames of N symbols."""
    with progress() as update:
        update("searching")
        answer = find_system(n, alphabet, index, **asdict(effort))
    fields, text = (
        _describe(answer.system) if answer.system else (record("dss", n=n, marker=None), "")
    )
    fields |= {
        "status": answer.status,
        "lower_bound": answer.bound.value,
        "bound_reason": answer.bound.reason,
    }
    emit_result(
        form, output, fields | {"derivation": answer.how}, commented("#", [repr(answer)]) + text
    )
    return exit_code(answer.status, answer.interrupted)


_digits_option = click.option("--digits", is_flag=True, help="Read each digit as one symbol.")


@sync.command()
@click.argument("code")
@click.argument("data")
@_digits_option
@options.output_options("text", "json")
def frame(code: str, data: str, digits: bool, form: str, output: Path | None) -> None:
    """Put the symbols of the file DATA into frames. Zeros fill up the last."""
    stream = _read_system(code, Hints()).frame(_read_symbols(data, digits))
    emit_result(form, output, record("stream", stream=stream), joined(stream) + "\n")


@sync.command()
@click.argument("code")
@click.argument("stream")
@_digits_option
@options.output_options("text", "json")
def recover(code: str, stream: str, digits: bool, form: str, output: Path | None) -> int:
    """Find the frame boundary in the file STREAM, and take out the data."""
    found = _read_system(code, Hints()).recover(_read_symbols(stream, digits))
    status = Status.UNKNOWN if found.offset is None else Status.FOUND
    text = f"# offset {found.offset}, mismatches {found.mismatches}\n{joined(found.data)}\n"
    if found.offset is None:
        text = "# unknown: several offsets fit equally well\n"
    emit_result(form, output, record("recovery", status=status, **found._asdict()), text)
    return exit_code(status)
