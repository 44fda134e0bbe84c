"""`sync`."""

from dataclasses import replace

import click

import pcdp_sat
from pcdp_sat.claims.systems import system_of
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.exits import INVALID, UNKNOWN, exit_code, tell
from pcdp_sat.cli.options import INPUT, Keywords
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.progress import progress
from pcdp_sat.cli.teaching import GroupWithDefault
from pcdp_sat.designs.records import record
from pcdp_sat.designs.system import DifferenceSystem, SystemAnswer
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.interpreting import MAY_BE_A_SET
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.writing.systems import SYSTEM_FORMATS, system_record, write_system
from pcdp_sat.writing.text import joined


@click.group(cls=GroupWithDefault)
def sync() -> None:
    """Find and use comma-free codes, which let a receiver find where each frame starts.

    A marker fixes some symbols of every frame, and leaves the others for data. The number that it
    fixes is its redundancy. Its comma-free index is the fewest places in which a window that is
    out of step differs from any frame. The places of each fixed symbol form a set, which makes
    the marker a difference system of sets (DSS).

    Examples:
        # The least binary marker of index 3 for frames of 25 bits.
        pcdp sync find 25 2 --index 3

        # Any partition of Z_n gives a marker too.
        pcdp find 21 7 -o design.txt
        pcdp sync design.txt
    """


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
@options.CHECKS.option(
    "--index", metavar="L", type=click.IntRange(0), help="Demand a comma-free index of at least L."
)
@options.CHECKS.option(
    "--alphabet",
    metavar="Q",
    type=click.IntRange(2),
    help="The number of different symbols. Default: those in the marker.",
)
@options.reading_options_without_count
@options.output_options(*SYSTEM_FORMATS)
def verify(
    file: str, index: int | None, alphabet: int | None, reading: Keywords, output: Output
) -> int:
    """Measure a marker, or the marker that a design gives.

    It gives the comma-free index: the fewest places in which a window that is out of step differs
    from any frame. A marker has * where data goes. Sets in brackets that leave room for data
    need --length. The word verify may be left out.

    Examples:
        # Demand an index of 3.
        pcdp sync find 25 2 --index 3 -o marker.txt
        pcdp sync verify marker.txt --index 3

        # The marker of a partition of Z_21.
        pcdp find 21 7 -o design.txt
        pcdp sync verify design.txt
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


@sync.command()
@click.argument("n", type=int)
@click.argument("alphabet", type=int)
@options.comma_free_index_option
@options.effort_options(methods=("auto", "search", "sat", "cpsat"))
@options.output_options(*SYSTEM_FORMATS)
def find(n: int, alphabet: int, index: int, effort: Keywords, output: Output) -> int:
    """Find a marker that fixes as few symbols as possible, for frames of N symbols.

    ALPHABET is the number of different symbols. The result has * where data goes.

    Examples:
        # Frames of 25 bits, which survive one wrong bit.
        pcdp sync find 25 2 --index 3

        # Frames of 16 symbols from an alphabet of 4, kept for `pcdp sync frame`.
        pcdp sync find 16 4 --index 2 -o marker.txt
    """

    def describe(answer: SystemAnswer) -> str:
        best = f"best redundancy {answer.system.redundancy}" if answer.system else "searching"
        return f"{best}, lower bound {answer.bound.value}"

    answer = pcdp_sat.find_system(n, alphabet, index, **effort, progress=progress(describe))
    return output.show(answer, exit_code(answer.status, answer.interrupted))


_digits_option = options.READING.option(
    "--digits", is_flag=True, help="Read each digit as one symbol, as in 0110100."
)


@sync.command()
@click.argument("code", type=INPUT)
@click.argument("data", type=INPUT)
@_digits_option
@options.output_options("text", "json")
def frame(code: str, data: str, digits: bool, output: Output) -> int:
    """Put the symbols in the file DATA into frames with the marker in the file CODE.

    Zeros fill up the last frame.

    Examples:
        # Any list of symbols will do as data, so take a binary sequence.
        pcdp sync find 25 2 --index 3 -o marker.txt
        pcdp find 40 2 -o data.txt
        pcdp sync frame marker.txt data.txt

        # Data of four symbols, and the stream as JSON.
        pcdp sync find 16 4 --index 2 -o marker.txt
        pcdp find 40 4 -o data.txt
        pcdp sync frame marker.txt data.txt -o stream.json
    """
    stream = _read_code(code).frame(_read_symbols(data, digits))
    return output.either(record("stream", stream=stream), joined(stream) + "\n")


@sync.command()
@click.argument("code", type=INPUT)
@click.argument("stream", type=INPUT)
@_digits_option
@options.output_options("text", "json")
def recover(code: str, stream: str, digits: bool, output: Output) -> int:
    """Find where the frames start in the file STREAM, and take out their data.

    The stream may begin anywhere in a frame. CODE is the file of the marker.

    Examples:
        # Frame some data, and get it back.
        pcdp sync find 25 2 --index 3 -o marker.txt
        pcdp find 40 2 -o data.txt
        pcdp sync frame marker.txt data.txt -o stream.txt
        pcdp sync recover marker.txt stream.txt

        # Symbols that were never framed: the mismatches with the marker show it.
        pcdp sync find 16 4 --index 2 -o marker.txt
        pcdp find 63 4 -o noise.txt
        pcdp sync recover marker.txt noise.txt --format json
    """
    found = _read_code(code).recover(_read_symbols(stream, digits))
    if found.offset is None:
        fields = record("recovery", status="unknown", **found._asdict())
        return output.either(fields, "# unknown: several offsets fit equally well\n", UNKNOWN)
    text = f"# offset {found.offset}, mismatches {found.mismatches}\n{joined(found.data)}\n"
    return output.either(record("recovery", status="found", **found._asdict()), text)
