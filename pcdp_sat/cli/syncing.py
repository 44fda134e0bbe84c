"""`sync`."""

from dataclasses import replace

import click

import pcdp_sat
from pcdp_sat.claims.systems import system_of
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.exits import INVALID, UNKNOWN, exit_code, tell
from pcdp_sat.cli.options import INPUT, Keywords
from pcdp_sat.cli.output import Output, progress
from pcdp_sat.designs.records import record
from pcdp_sat.designs.system import DifferenceSystem, SystemAnswer
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.interpreting import MAY_BE_A_SET
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.writing.systems import SYSTEM_FORMATS, system_record, write_system
from pcdp_sat.writing.text import joined


@click.group(cls=options.GroupWithDefault)
def sync() -> None:
    """Comma-free codes, from difference systems of sets."""


def _checked_system(table: Table, alphabet: int | None = None) -> DifferenceSystem:
    if table.claims.keys() - {"n"} and not (report := pcdp_sat.verify(table)):
        raise InvalidDesignError(report.fault)
    inputs.tell_remarks(
        replace(table, remarks=tuple(r for r in table.remarks if r not in MAY_BE_A_SET))
    )
    return system_of(table, alphabet)


def _read_code(file: str) -> DifferenceSystem:
    with inputs.usable_input():
        return _checked_system(pcdp_sat.load(file))


def _read_symbols(file: str, digits: bool) -> Ints:
    return integer_array(
        "the symbols", pcdp_sat.load(file, layout="digits" if digits else None).hops
    )


@sync.command()
@click.argument("file", type=INPUT)
@click.option("--index", type=click.IntRange(0), help="A comma-free index of at least this.")
@click.option("--alphabet", type=click.IntRange(2), help="Default: the symbols in the marker.")
@options.reading_options
@options.output_options(*SYSTEM_FORMATS)
def verify(
    file: str, index: int | None, alphabet: int | None, reading: Keywords, output: Output
) -> int:
    """Measure a marker, or the system of a PCDP. The word verify may be left out.

    Sets in brackets that leave room for data need --length.
    """
    reading["layout"] = reading["layout"] or ("blocks" if reading["length"] else None)
    try:
        system = _checked_system(pcdp_sat.load(file, **reading), alphabet)
        if index is not None and system.index < index:
            raise InvalidDesignError(f"the comma-free index is {system.index}, less than {index}")
    except InvalidDesignError as fault:
        tell(f"invalid: {fault}")
        return INVALID
    text = f"# valid: {system}\n{write_system(system, 'text')}"
    return output.either(system_record(system) | {"valid": True}, text)


@sync.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("alphabet", type=int)
@click.option("--index", type=int, required=True, help="The comma-free index to reach.")
@options.effort_options(methods=("auto", "search", "sat", "cpsat"))
@options.output_options(*SYSTEM_FORMATS)
def find(n: int, alphabet: int, index: int, effort: Keywords, output: Output) -> int:
    """A marker of least redundancy, for frames of N symbols."""

    def describe(answer: SystemAnswer) -> str:
        best = f"best redundancy {answer.system.redundancy}" if answer.system else "searching"
        return f"{best}, lower bound {answer.bound.value}"

    with progress(describe) as update:
        answer = pcdp_sat.find_system(n, alphabet, index, **effort, progress=update)
    return output.show(answer, exit_code(answer.status, answer.interrupted))


_digits_option = click.option("--digits", is_flag=True, help="Read each digit as one symbol.")


@sync.command()
@click.argument("code", type=INPUT)
@click.argument("data", type=INPUT)
@_digits_option
@options.output_options("text", "json")
def frame(code: str, data: str, digits: bool, output: Output) -> int:
    """Put the symbols of the file DATA into frames. Zeros fill up the last."""
    stream = _read_code(code).frame(_read_symbols(data, digits))
    return output.either(record("stream", stream=stream), joined(stream) + "\n")


@sync.command()
@click.argument("code", type=INPUT)
@click.argument("stream", type=INPUT)
@_digits_option
@options.output_options("text", "json")
def recover(code: str, stream: str, digits: bool, output: Output) -> int:
    """Find the frame boundary in the file STREAM, and take out the data."""
    found = _read_code(code).recover(_read_symbols(stream, digits))
    if found.offset is None:
        fields = record("recovery", status="unknown", **found._asdict())
        return output.either(fields, "# unknown: several offsets fit equally well\n", UNKNOWN)
    text = f"# offset {found.offset}, mismatches {found.mismatches}\n{joined(found.data)}\n"
    return output.either(record("recovery", status="found", **found._asdict()), text)
