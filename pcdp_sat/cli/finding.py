"""`find`, `improve` and `plan`."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import click

from pcdp_sat.applications.hops import HopTable
from pcdp_sat.applications.improvement import improve_under
from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.certificates import certificate_paths, refute
from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit, emit_answer, emit_result, exit_code, progress
from pcdp_sat.clock import Deadline
from pcdp_sat.constructions.planner import FAMILIES, plans_for
from pcdp_sat.designs.answer import Answer, Status
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.finder import Request, solve
from pcdp_sat.formats.reader import read_table
from pcdp_sat.formats.records import Record, record
from pcdp_sat.formats.table import Hints
from pcdp_sat.formats.writers import DESIGN_FORMATS, joined
from pcdp_sat.search.effort import Effort
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.packing import PackingEncoding

_family_option = click.option(
    "--family", type=click.Choice(list(FAMILIES)), help="Construct by this family only."
)


def _reporter(update: Callable[[str], None]) -> Callable[[Answer], None]:
    def report(answer: Answer) -> None:
        best = f"best index {answer.index}" if answer.design else "searching"
        update(f"{best}, lower bound {answer.lower_bound}")

    return report


@click.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int, required=False)
@options.index_option
@options.radio_options
@options.effort_options()
@options.symmetry_option
@_family_option
@click.option(
    "--proof",
    metavar="FILE",
    type=Path,
    callback=options.writable,
    help="Write a DRAT proof of the bound here, and its CNF beside it.",
)
@options.identifier_option
@options.output_options(*DESIGN_FORMATS)
def find(
    n: int,
    m: int | None,
    index: int | None,
    radio: options.Radio,
    effort: Effort,
    symmetry: Symmetry | None,
    family: str | None,
    proof: Path | None,
    identifier: str | None,
    form: str,
    output: Path | None,
) -> int:
    """The best design of length N with M blocks (channels)."""
    request = Request(radio.constraints(n, m), index, symmetry, family)
    if proof:
        refuse_if_too_large(PackingEncoding(request.constraints, n // request.constraints.m))
    with progress() as update:
        answer = solve(request, effort, report=_reporter(update))
        if proof and not answer.interrupted:
            update("writing the proof")
            answer = _write_proof(request, answer, effort, proof)
    return emit_answer(answer, form, output, identifier)


def _write_proof(request: Request, answer: Answer, effort: Effort, path: Path) -> Answer:
    index = answer.lower_bound - 1
    if request.index is not None:
        index = min(index, request.index)
    deadline, certificate = Deadline(effort.time_limit), None
    if index >= 0:
        with deadline.catching_interrupts():
            certificate = refute(request.constraints, index, deadline)
    if certificate:
        for text, destination in zip(certificate, certificate_paths(path), strict=True):
            emit(text, destination)
    else:
        why = f"CaDiCaL did not refute index {index} in time" if index >= 0 else "the bound is 0"
        click.echo(f"No proof was written: {why}.", err=True)
    return replace(answer, interrupted=deadline.interrupted)


@click.command()
@click.argument("file")
@options.reading_options
@options.radio_options
@options.index_option
@options.effort_options()
@options.identifier_option
@options.output_options(*DESIGN_FORMATS)
def improve(
    file: str,
    hints: Hints,
    radio: options.Radio,
    index: int | None,
    effort: Effort,
    identifier: str | None,
    form: str,
    output: Path | None,
) -> int:
    """A better hop table of the same length, on the same channels."""
    table = read_table(file, hints)
    hops = HopTable.of(table)
    request = Request(radio.constraints(hops.design.n, None, hops.channels), index)
    with progress() as update:
        answer = improve_under(hops, request, effort, _reporter(update))
    before = _figures(hops)
    notes = [f"read as: {table.how}", _describe("before", before)]
    if answer.design:
        notes.append(
            _describe("after", _figures(HopTable(answer.design, request.constraints.channels)))
        )
    else:
        notes.append("after: none as good that meets the options. `find` gives the best that does")
        if output and output.resolve() == Path(file).resolve():
            output = None
    fields = {"kind": "improvement", "sequence": answer.hops, "before": before}
    return emit_answer(answer, form, output, identifier, notes, fields)


def _figures(hops: HopTable) -> Record:
    sizes = hops.design.sizes
    return {
        "index": hops.design.index,
        "min_gap": hops.min_gap,
        "least_use": min(sizes),
        "most_use": max(sizes),
    }


def _describe(title: str, figures: Record) -> str:
    return (
        f"{title}: index {figures['index']}, minimum gap {joined([figures['min_gap']])}, "
        f"{figures['least_use']} to {figures['most_use']} uses of a channel"
    )


@click.command(context_settings=options.NUMBERS_MAY_BE_NEGATIVE)
@click.argument("n", type=int)
@click.argument("m", type=int)
@_family_option
@click.option("--all", "every", is_flag=True, help="List every construction that applies.")
@options.output_options("text", "json")
def plan(n: int, m: int, family: str | None, every: bool, form: str, output: Path | None) -> int:
    """How a design would be constructed, without building it."""
    plans, bound = plans_for(n, m, family)[: None if every else 1], plain_bound(n, m)
    entries = [{"index": plan.index, "derivation": plan.derivation} for plan in plans]
    lines = [str(plan.derivation) for plan in plans] or ["unknown: no construction applies"]
    text = "\n".join([*lines, f"lower bound {bound.value}: {bound.reason}", ""])
    emit_result(
        form, output, record("plan", n=n, m=m, lower_bound=bound.value, plans=entries), text
    )
    return exit_code(Status.FOUND if plans else Status.UNKNOWN)
