"""`encode`."""

from pathlib import Path

import click

from pcdp_sat.arrays import Ints
from pcdp_sat.bounds.counting import constrained_bound, plain_bound
from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit, emit_answer, emit_result, exit_code
from pcdp_sat.designs.answer import Answer, Status, judge
from pcdp_sat.designs.derivation import Derivation, pcdp_name
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.formats.matrices import ingredient_record, ingredient_text
from pcdp_sat.formats.models import MODEL_FORMATS, export_model, read_solution
from pcdp_sat.formats.records import record
from pcdp_sat.formats.systems import system_fields, system_text
from pcdp_sat.formats.text import read_text
from pcdp_sat.formats.writers import DESIGN_FORMATS
from pcdp_sat.ingredients.request import KINDS, Ingredient, IngredientAnswer, theorem_hole
from pcdp_sat.search.exact.model import Encoding, refuse_if_too_large
from pcdp_sat.search.exact.packing import PackingEncoding
from pcdp_sat.search.exact.systems import SystemEncoding
from pcdp_sat.verifier.packing import check_index

_OUTSIDE = "an outside solver's model"
_model_option = click.option(
    "--model",
    "solution",
    metavar="FILE",
    help="Read a solver's output for this model, and verify it.",
)


@click.group(cls=options.GroupWithDefault)
def encode() -> None:
    """Write a DIMACS or CP-SAT model, or read a solver's solution back.

    To read a solution, repeat the command that wrote the model, and add --model FILE.
    """


def _export(encoding: Encoding, form: str, output: Path | None) -> int:
    if form not in MODEL_FORMATS:
        raise InputError(f"a model is written as dimacs or cpsat. Format {form} goes with --model")
    emit(export_model(encoding, form), output)
    return 0


def _decode(encoding: Encoding, solution: str) -> Ints:
    refuse_if_too_large(encoding)
    if (true_variables := read_solution(read_text(solution))) is None:
        click.echo(
            "unknown: the solver reports no solution, which only a proof can confirm", err=True
        )
        raise click.exceptions.Exit(exit_code(Status.UNKNOWN))
    return encoding.decode(true_variables)


@encode.command("find", context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@click.option("--index", metavar="L", type=int, help="Default: the counting bound.")
@options.radio_options
@options.symmetry_option
@_model_option
@options.output_options(*MODEL_FORMATS, *DESIGN_FORMATS)
def design(
    n: int,
    m: int | None,
    index: int | None,
    radio: options.Radio,
    symmetry: Symmetry | None,
    solution: str | None,
    form: str,
    output: Path | None,
) -> int:
    """A design of length N with M blocks. The word find may be left out."""
    constraints = radio.constraints(n, m)
    index = (
        plain_bound(n, constraints.m).value
        if index is None
        else whole_number("the index", index, 0)
    )
    encoding = PackingEncoding(constraints, index, symmetry)
    if solution is None:
        return _export(encoding, form, output)
    sequence = _decode(encoding, solution)
    if sequence.min() < 0:
        raise InvalidDesignError(f"the model puts point {sequence.argmin()} in no block")
    design, bound = Design(sequence), constrained_bound(constraints)
    if design.m != constraints.m:
        raise InvalidDesignError(f"the model has {design.m} blocks, not {constraints.m}")
    check_index(sequence, index)
    constraints.check(sequence)
    derivation = Derivation(pcdp_name(n, design.m, design.index), _OUTSIDE)
    answer = Answer(
        n, design.m, judge(design, bound, index), bound, design, derivation, constraints
    )
    return emit_answer(answer, "text" if form in MODEL_FORMATS else form, output)


def _add_matrix_command(kind: str) -> None:
    @encode.command(kind, help=f"The matrix of `pcdp ingredient {kind}`.")
    @click.argument("n", type=int)
    @click.option("--hole", metavar="W", type=int, hidden=kind != "hdm")
    @click.option("--rows", metavar="K", default=4, hidden=kind == "pdm")
    @_model_option
    @options.output_options(*MODEL_FORMATS, "text", "json")
    def matrix(
        n: int, hole: int | None, rows: int, solution: str | None, form: str, output: Path | None
    ) -> int:
        wanted = Ingredient(
            kind, n, theorem_hole(n) * (kind == "hdm") if hole is None else hole, rows
        )
        if solution is None:
            return _export(wanted.encoding, form, output)
        found = wanted.verified(_decode(wanted.encoding, solution))
        answer = IngredientAnswer(wanted, found, Derivation(str(wanted), _OUTSIDE))
        emit_result(form, output, ingredient_record(answer), ingredient_text(answer))
        return 0


for _kind in KINDS:
    _add_matrix_command(_kind)


@encode.command()
@click.argument("n", type=click.IntRange(2))
@click.argument("alphabet", type=click.IntRange(2))
@click.option("--index", type=click.IntRange(1), required=True, help="The comma-free index.")
@click.option("--redundancy", type=click.IntRange(0), required=True, help="The most fixed symbols.")
@_model_option
@options.output_options(*MODEL_FORMATS, "text", "json")
def dss(
    n: int,
    alphabet: int,
    index: int,
    redundancy: int,
    solution: str | None,
    form: str,
    output: Path | None,
) -> int:
    """A difference system of sets, as in `pcdp sync find`."""
    encoding = SystemEncoding(n, alphabet, index, redundancy)
    if solution is None:
        return _export(encoding, form, output)
    system = DifferenceSystem(_decode(encoding, solution), alphabet)
    if system.index < index or system.redundancy > redundancy:
        raise InvalidDesignError(f"the model gives a {system}, which is no {encoding}")
    emit_result(form, output, record("dss", **system_fields(system)), system_text(system))
    return 0
