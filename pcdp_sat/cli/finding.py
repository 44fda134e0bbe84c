"""`find` and `improve`."""

from dataclasses import replace
from pathlib import Path

import click

import pcdp_sat
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.exits import tell
from pcdp_sat.cli.options import INPUT, Keywords, Radio
from pcdp_sat.cli.output import Output, describe_search, progress
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.problems.sets import set_request
from pcdp_sat.proofs.certificates import encoding_for
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.sequences import DESIGN_FORMATS


@click.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@options.index_option
@options.count_option
@click.option("--against", type=INPUT, multiple=True, help="Sequences that are in use, and stay.")
@click.option("--key", metavar="TEXT", help="Derive the table from a phrase. It gives no secrecy.")
@options.radio_options
@options.effort_options()
@options.symmetry_option
@options.family_option
@click.option(
    "--proof",
    metavar="FILE",
    type=Path,
    help="Write a DRAT proof of the bound here, and its CNF beside it.",
)
@options.reading_options
@options.output_options(*DESIGN_FORMATS)
def find(
    n: int,
    m: int | None,
    count: int | None,
    against: tuple[str, ...],
    radio: Radio,
    effort: Keywords,
    symmetry: Symmetry | None,
    proof: Path | None,
    reading: Keywords,
    output: Output,
    **request: object,
) -> int:
    """The best design of length N with M blocks (channels), or the best set of them.

    The options for reading a file go with --against.
    """
    fixed = _fleet(against, reading, n)
    asked = radio.arguments(n, m)
    is_set = count is not None or bool(against)
    if is_set and symmetry:
        raise InputError("a symmetry can be prescribed for one sequence only")
    if proof:
        _check_proof_request(proof, output)
    arguments: Keywords = request | asked | effort
    answer: Answer | SetAnswer
    with progress(describe_search) as update:
        if is_set:
            arguments |= {"count": 1 if count is None else count, "against": fixed}
        if proof:
            if is_set:
                checked = set_request(n, m, asked, arguments["count"], fixed)
            else:
                checked = Request.of(n, m, asked)
            encoding_for(checked, n // checked.m)
        if is_set:
            answer = pcdp_sat.find_set(n, m, **arguments, progress=update)
        else:
            answer = pcdp_sat.find(n, m, **arguments, symmetry=symmetry, progress=update)
    code = output.answer(answer)
    if (
        proof
        and not answer.interrupted
        and not pcdp_sat.prove(answer, proof, time_limit=effort["time_limit"])
    ):
        why = "CaDiCaL did not refute the index in time" if answer.lower_bound else "the bound is 0"
        tell(f"No proof was written: {why}.")
    return code


def _fleet(files: tuple[str, ...], reading: Keywords, n: int) -> list[list[Number]]:
    if not files:
        if any(reading.values()):
            raise InputError("the options for reading a file go with --against")
        return []
    from pcdp_sat.reading.loading import load_sequences

    fleet = inputs.joined([load_sequences(file, n, **reading) for file in files])
    inputs.tell_remarks(fleet)
    return list(map(list, fleet.rows))


def _check_proof_request(proof: Path, output: Output) -> None:
    from pcdp_sat.proofs.certificates import certificate_destinations

    for path in certificate_destinations(proof):
        options.refuse_to_overwrite(path, [output.path] if output.path else [])


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option("--repair", is_flag=True, help="Change only as many slots as the options force.")
@options.reading_options
@options.radio_options
@options.index_option
@options.effort_options()
@options.output_options(*DESIGN_FORMATS)
def improve(
    files: tuple[str, ...],
    repair: bool,
    reading: Keywords,
    radio: Radio,
    index: int | None,
    effort: Keywords,
    output: Output,
) -> int:
    """A better hop table, or a better set, of the same length and on the same channels."""
    table = inputs.load_one(files, reading)
    if (
        output.path
        and not table.is_whole_file
        and any(options.is_same_file(f, output.path) for f in files)
    ):
        raise InputError(
            f"{output.path} holds more than this table, and the rest would be lost: "
            "name another file"
        )
    asked = radio.arguments(inputs.length_of(table), None, lambda: inputs.channels_of(table))
    with inputs.usable_input(), progress(describe_search) as update:
        answer = pcdp_sat.improve(
            table, repair=repair, index=index, **asked, **effort, progress=update
        )
    remarks = *(f"remark: {remark}" for remark in table.remarks), *answer.remarks
    return output.answer(replace(answer, remarks=remarks, read_as=table.how))
