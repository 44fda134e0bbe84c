"""`find`."""

from pathlib import Path

import click

import pcdp_sat
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.exits import tell
from pcdp_sat.cli.options import INPUT, Keywords
from pcdp_sat.cli.output import Output, describe_search
from pcdp_sat.cli.progress import progress
from pcdp_sat.cli.radio import Radio, radio_options
from pcdp_sat.cli.teaching import Command
from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.designs.table import TableLike
from pcdp_sat.shipped.known import best_collision_bound
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.sequences import DESIGN_FORMATS


@click.command(cls=Command)
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@options.index_option
@options.collisions_option
@options.count_option
@options.REQUEST.option(
    "--against",
    type=INPUT,
    multiple=True,
    help="Sequences that are in use, and that the new ones must avoid. May be repeated.",
)
@options.REQUEST.option(
    "--key",
    metavar="TEXT",
    help="Derive the table from a phrase that both ends share. It gives no secrecy.",
)
@radio_options
@options.effort_options()
@options.symmetry_option
@options.family_option
@options.THEORY.option(
    "--proof",
    metavar="FILE",
    type=Path,
    help="Write a DRAT proof of the lower bound here, and its formula beside it.",
)
@options.reading_options_without_count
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
    **others: object,
) -> int:
    """Find the best sequence of length N on M channels, or the best set of them.

    The index of a sequence is the most slots in which it agrees with a shifted copy of itself: its
    Hamming autocorrelation. That of a set also counts each sequence against every other. The slots
    of one channel are a block, so a sequence is a partition of Z_N into M blocks. With --channels,
    M may be left out.

    The answer is "optimal" if its index meets a proved lower bound, and "found" if it may not.
    Without a design, it is "impossible" if that is proved, and otherwise "unknown". The options
    for reading a file go with --against.

    With --zone, --neighbours or --window, the status speaks of the collisions as those count them.
    Among equals the lower index wins, and --index is only a limit.

    Examples:
        # The best partition of Z_21 into 7 blocks, with the reason that it is best.
        pcdp find 21 7

        # 240 hops on channels 0 to 39, used equally, with each hop at least 5 wide.
        pcdp find 240 40 --min-gap 5 --balanced --index 7 -o hops.h

        # Tables for four links, and later for one more. Then for three links on a common clock.
        pcdp find 13 13 --count 4 -o links.h
        pcdp find 13 --against links.h -o fifth.h
        pcdp find 12 12 --count 3 --zone 0 --neighbours 1 -o mast.h
    """
    fixed = _fixed_sequences(against, reading, n)
    asked = radio.arguments(n, m)
    if against and count is None:
        count = 1
    if count is not None and symmetry:
        raise InputError("a symmetry can be prescribed for one sequence only")
    if proof:
        _check_proof_request(proof, output, n, m, asked, count, fixed)
    arguments: Keywords = others | asked | effort
    answer: Answer | SetAnswer
    update = progress(describe_search)
    if count is not None:
        answer = pcdp_sat.find_set(n, m, count, against=fixed, **arguments, progress=update)
    else:
        answer = pcdp_sat.find(n, m, **arguments, symmetry=symmetry, progress=update)
    code = output.answer(answer)
    if (
        proof
        and not answer.interrupted
        and not pcdp_sat.prove(answer, proof, time_limit=effort["time_limit"])
    ):
        why = "CaDiCaL did not refute it in time" if answer.collisions_bound else "the bound is 0"
        tell(f"No proof was written: {why}.")
    return code


def _fixed_sequences(files: tuple[str, ...], reading: Keywords, n: int) -> TableLike:
    if not files:
        if any(reading.values()):
            raise InputError("the options for reading a file go with --against")
        return []
    from pcdp_sat.reading.loading import load_sequences  # it loads every reader

    in_use = inputs.joined([load_sequences(file, n, **reading) for file in files])
    inputs.tell_remarks(in_use)
    return in_use


def _check_proof_request(
    proof: Path,
    output: Output,
    n: int,
    m: int | None,
    asked: Keywords,
    count: int | None,
    fixed: TableLike,
) -> None:
    """Refuse before the search what could not be proved or written after it."""
    # These load the readers, and all that runs a solver.
    from pcdp_sat.problems.sets import set_request
    from pcdp_sat.proofs.certificates import certificate_destinations, encoding_for

    for path in certificate_destinations(proof):
        options.refuse_to_overwrite(path, [output.path] if output.path else [])
    request = Request.of(n, m, asked) if count is None else set_request(n, m, asked, count, fixed)
    if request.measure:
        encoding_for(request, None, best_collision_bound(request).value)
    else:
        encoding_for(request, n // request.m)
