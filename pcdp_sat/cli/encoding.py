"""`encode`."""

from dataclasses import replace
from typing import Any

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import INVALID, UNKNOWN, tell
from pcdp_sat.cli.options import INPUT
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.radio import Radio, radio_options
from pcdp_sat.cli.teaching import GroupWithDefault, OptionSection
from pcdp_sat.designs.matrix_request import KINDS
from pcdp_sat.exporting import MODEL_FORMATS, SolverModel
from pcdp_sat.reading.text import read_text
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.writing.matrices import MATRIX_FORMATS
from pcdp_sat.writing.sequences import DESIGN_FORMATS
from pcdp_sat.writing.systems import SYSTEM_FORMATS

_model_option = OptionSection("Reading a solution back").option(
    "--model",
    "solution",
    type=INPUT,
    help="What a solver printed for this model. It is verified, and written as an answer.",
)

_MATRIX_NAMES = {"cdm": "a cyclic", "hdm": "a holey", "pdm": "an extendible partial"}
_MATRIX_HELP = """Write a model of {name} difference matrix over Z_N.

`pcdp ingredient --help` defines these matrices.

Examples:
    # For a SAT solver.
    pcdp encode {kind} {n} -o matrix.cnf

    # For CP-SAT.
    pcdp encode {kind} {n} -o matrix.pbtxt
"""


@click.group(cls=GroupWithDefault)
def encode() -> None:
    """Write a question as a model for an outside solver, or read its solution back.

    The model is DIMACS CNF for a SAT solver, or a text proto for CP-SAT. To read a solution,
    repeat the command that wrote the model, and add --model FILE.

    Examples:
        # Is there a partition of Z_13 into 4 blocks, of index 3?
        pcdp encode 13 4 --index 3 -o design.cnf

        # A cyclic difference matrix over Z_7, for CP-SAT.
        pcdp encode cdm 7 -o matrix.pbtxt
    """


def _write_or_read(model: SolverModel, solution: str | None, output: Output) -> int:
    if solution is None:
        return output.write(model.text(output.form))
    try:
        answer = model.read(read_text(solution))
    except InvalidDesignError as fault:
        tell(f"invalid: {fault}")
        return INVALID
    if answer is None:
        tell("unknown: the solver reports no solution, which only a proof can confirm")
        return UNKNOWN
    return (replace(output, form="text") if output.form in MODEL_FORMATS else output).show(answer)


@encode.command("find")
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@options.REQUEST.option(
    "--index", metavar="L", type=int, help="The highest index allowed. Default: the counting bound."
)
@options.REQUEST.option(
    "--collisions",
    metavar="C",
    type=int,
    help="The most allowed, as --zone, --neighbours and --window count. Default: their bound, "
    "and the index is then free unless --index is given.",
)
@options.count_option
@radio_options
@options.symmetry_option
@options.THEORY.option(
    "--orbits",
    is_flag=True,
    help="With --symmetry, give each orbit a variable, and not each point.",
)
@_model_option
@options.output_options(*MODEL_FORMATS, *DESIGN_FORMATS)
def design(
    n: int, m: int | None, radio: Radio, solution: str | None, output: Output, **request: Any
) -> int:
    """Write a model of a sequence of length N on M channels, or of a set.

    Its solutions are the designs of `pcdp find` with at most the given index: the most slots in
    which a sequence agrees with a shifted copy. The word find may be left out.

    Examples:
        # Is there a partition of Z_13 into 4 blocks, of index 3?
        pcdp encode 13 4 --index 3 -o design.cnf

        # Two sequences with wide hops, for CP-SAT.
        pcdp encode 10 5 --count 2 --min-gap 2 --index 4 -o links.pbtxt

        # A much smaller model, if x -> 5x is to permute the blocks.
        pcdp encode 31 4 --symmetry 5,0,3 --orbits -o orbits.cnf
    """
    return _write_or_read(
        pcdp_sat.encode("pcdp", n, m, **request, **radio.arguments(n, m)), solution, output
    )


def _add_matrix_command(kind: str) -> None:
    @encode.command(
        kind,
        help=_MATRIX_HELP.format(kind=kind, name=_MATRIX_NAMES[kind], n=7 if kind == "cdm" else 8),
    )
    @click.argument("n", type=int)
    @options.hole_option(hidden=kind != "hdm")
    @options.rows_option(hidden=kind == "pdm")
    @_model_option
    @options.output_options(*MODEL_FORMATS, *MATRIX_FORMATS)
    def matrix(
        n: int, hole: int | None, rows: int | None, solution: str | None, output: Output
    ) -> int:
        return _write_or_read(pcdp_sat.encode(kind, n, hole=hole, rows=rows), solution, output)


for _kind in KINDS:
    _add_matrix_command(_kind)


@encode.command()
@click.argument("n", type=int)
@click.argument("alphabet", type=int)
@options.comma_free_index_option
@options.REQUEST.option(
    "--redundancy",
    metavar="R",
    type=int,
    required=True,
    help="The most symbols of a frame that the marker may fix.",
)
@_model_option
@options.output_options(*MODEL_FORMATS, *SYSTEM_FORMATS)
def dss(
    n: int, alphabet: int, index: int, redundancy: int, solution: str | None, output: Output
) -> int:
    """Write a model of a difference system of sets: a marker for frames of N symbols.

    `pcdp sync --help` defines these. ALPHABET is the number of different symbols.

    Examples:
        # A binary marker that fixes at most 12 of 25 symbols, for a SAT solver.
        pcdp encode dss 25 2 --index 3 --redundancy 12 -o marker.cnf

        # The same, for CP-SAT.
        pcdp encode dss 25 2 --index 3 --redundancy 12 -o marker.pbtxt
    """
    return _write_or_read(
        pcdp_sat.encode("dss", n, alphabet, index=index, redundancy=redundancy), solution, output
    )
