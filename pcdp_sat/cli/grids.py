"""`grid`, `merge` and `table`."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import click

from pcdp_sat.atlas.grid import Grid, Visit, solve_grid
from pcdp_sat.atlas.pools import cluster_pool, local_pool
from pcdp_sat.atlas.shipped_cells import atlas_cells
from pcdp_sat.atlas.store import Cell, Store
from pcdp_sat.atlas.tables import TABLE_FORMATS
from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit, emit_result, exit_code, progress
from pcdp_sat.designs.answer import Answer, Status
from pcdp_sat.errors import InputError
from pcdp_sat.formats.ranges import parse_range
from pcdp_sat.formats.records import record
from pcdp_sat.search.effort import Effort

_EVERY = range(1, sys.maxsize)


def range_option(letter: str, name: str, required: bool = False) -> options.Decorator:
    return click.option(
        f"--{letter}",
        name,
        metavar="A:B",
        required=required,
        callback=lambda _, __, text: parse_range(f"--{letter}", text) if text else _EVERY,
        help=f"The values of {letter}, ends included.",
    )


def cells_of(store: Path | None, lengths: range, block_counts: range) -> Iterator[Answer]:
    """The verified cells of a store, or else of the shipped atlas."""
    if store is None:
        yield from atlas_cells(lengths, block_counts)
        return
    with Store(store) as opened:
        answers = (cell.answer for cell in opened.cells())
        yield from (cell for cell in answers if cell.n in lengths and cell.m in block_counts)


def _refuse_to_overwrite(output: Path | None, *stores: Path | None) -> None:
    if output and output.resolve() in [store.resolve() for store in stores if store]:
        raise InputError(f"--output would overwrite the store {output}")


@click.command()
@range_option("n", "lengths", required=True)
@range_option("m", "block_counts")
@click.option("--store", metavar="FILE", type=Path, required=True, help="Created if it is missing.")
@options.effort_options()
@click.option("--no-atlas", is_flag=True, help="Use none of the shipped designs and bounds.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.output_options("text", "json")
def grid(
    lengths: range,
    block_counts: range,
    store: Path,
    effort: Effort,
    no_atlas: bool,
    scheduler: str | None,
    form: str,
    output: Path | None,
) -> int:
    """Solve every cell with m <= n in a grid. Run it again to resume.

    The time limit is for each cell. With a longer one, open cells are searched again.
    """
    _refuse_to_overwrite(output, store)
    cells, visits = Grid(lengths, block_counts, effort, not no_atlas), list[Visit]()
    pool = cluster_pool(scheduler) if scheduler else local_pool(effort.threads)
    with (
        suppress(KeyboardInterrupt),
        pool as workers,
        Store(store, create=True) as opened,
        progress(len(cells)) as update,
    ):
        for visit in solve_grid(cells, opened, workers):
            visits.append(visit)
            update(f"({visit.n}, {visit.m}) {visit.status}")
    counts = Counter(visit.status for visit in visits)
    failures = [f"cell ({v.n}, {v.m}) failed: {v.error}" for v in visits if v.error]
    solved = sum(visit.searched for visit in visits)
    tally = {
        str(status): counts[status] for status in (Status.OPTIMAL, Status.FOUND, Status.UNKNOWN)
    }
    summary = ", ".join(f"{count} {status}" for status, count in tally.items())
    lines = [
        *failures,
        f"{len(visits)} of {len(cells)} cells: {summary}. {solved} needed work in this run.",
        "",
    ]
    fields = record("grid", cells=len(cells), **tally, worked_on=solved, failures=failures)
    emit_result(form, output, fields, "\n".join(lines))
    return exit_code(
        Status.UNKNOWN if counts[Status.UNKNOWN] else Status.FOUND, len(visits) < len(cells)
    )


@click.command()
@click.argument("sources", type=Path, nargs=-1, required=True)
@click.option("--store", metavar="FILE", type=Path, required=True, help="Created if it is missing.")
@options.output_options("text", "json")
def merge(sources: tuple[Path, ...], store: Path, form: str, output: Path | None) -> None:
    """Add other stores to a store, keeping the best design and bound of each cell."""
    _refuse_to_overwrite(output, store, *sources)
    cells: list[Cell] = []
    for source in sources:
        with Store(source) as opened:
            cells += opened.cells()
    with Store(store, create=True) as target:
        target.verify()
        for cell in cells:
            target.save(cell)
    emit_result(form, output, record("merge", cells=len(cells)), f"merged {len(cells)} cells\n")


@click.command()
@click.option("--store", metavar="FILE", type=Path, help="Default: the shipped atlas.")
@range_option("n", "lengths")
@range_option("m", "block_counts")
@click.option("--open", "only_open", is_flag=True, help="Only the cells not proved optimal.")
@options.output_options(*TABLE_FORMATS)
def table(
    store: Path | None,
    lengths: range,
    block_counts: range,
    only_open: bool,
    form: str,
    output: Path | None,
) -> None:
    """Show a store, or the shipped atlas."""
    _refuse_to_overwrite(output, store)
    cells = cells_of(store, lengths, block_counts)
    emit(
        TABLE_FORMATS[form](c for c in cells if not only_open or c.status is not Status.OPTIMAL),
        output,
    )
