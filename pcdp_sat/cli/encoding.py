"""`encode`."""

from dataclasses import replace
from typing import Any

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import INVALID, UNKNOWN, tell
from pcdp_sat.cli.options import INPUT, Radio
from pcdp_sat.cli.output import Output
from pcdp_sat.designs.matrix_request import KINDS
from pcdp_sat.exporting import MODEL_FORMATS, SolverModel
from pcdp_sat.reading.text import read_text
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.writing.matrices import MATRIX_FORMATS
from pcdp_sat.writing.sequences import DESIGN_FORMATS
from pcdp_sat.writing.systems import SYSTEM_FORMATS

_model_option = click.option(
    "--model", "solution", type=INPUT, help="Read a solver's output for this model, and verify it."
)


@click.group(cls=options.GroupWithDefault)
def encode() -> None:
    """Write a DIMACS or CP-SAT model, or read a solver's solution back.

    To read a solution, repeat the command that wrote the model, and add --model FILE.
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


@encode.command("find", context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@click.option("--index", metavar="L", type=int, help="Default: the counting bound.")
@options.count_option
@options.radio_options
@options.symmetry_option
@click.option(
    "--orbits", is_flag=True, help="With --symmetry: a variable for each orbit, not each point."
)
@_model_option
@options.output_options(*MODEL_FORMATS, *DESIGN_FORMATS)
def design(
    n: int, m: int | None, radio: Radio, solution: str | None, output: Output, **request: Any
) -> int:
    """A design of length N with M blocks. The word find may be left out."""
    return _write_or_read(
        pcdp_sat.encode("pcdp", n, m, **request, **radio.arguments(n, m)), solution, output
    )


def _add_matrix_command(kind: str) -> None:
    @encode.command(kind, help=f"The matrix of `pcdp ingredient {kind}`.")
    @click.argument("n", type=int)
    @click.option("--hole", metavar="W", type=int, hidden=kind != "hdm")
    @click.option("--rows", metavar="K", default=4, hidden=kind == "pdm")
    @_model_option
    @options.output_options(*MODEL_FORMATS, *MATRIX_FORMATS)
    def matrix(n: int, hole: int | None, rows: int, solution: str | None, output: Output) -> int:
        return _write_or_read(pcdp_sat.encode(kind, n, hole=hole, rows=rows), solution, output)


for _kind in KINDS:
    _add_matrix_command(_kind)


@encode.command()
@click.argument("n", type=int)
@click.argument("alphabet", type=int)
@click.option("--index", type=int, required=True, help="The comma-free index.")
@click.option("--redundancy", type=int, required=True, help="The most fixed symbols.")
@_model_option
@options.output_options(*MODEL_FORMATS, *SYSTEM_FORMATS)
def dss(
    n: int, alphabet: int, index: int, redundancy: int, solution: str | None, output: Output
) -> int:
    """A difference system of sets, as in `pcdp sync find`."""
    return _write_or_read(
        pcdp_sat.encode("dss", n, alphabet, index=index, redundancy=redundancy), solution, output
    )
