"""`grid`, `merge` and `table`."""

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import UNKNOWN, exit_code, tell
from pcdp_sat.cli.options import INPUT, Keywords
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.progress import progress
from pcdp_sat.cli.teaching import Command
from pcdp_sat.writing.cells import TABLE_FORMATS
from pcdp_sat.writing.saving import render
from pcdp_sat.writing.text import joined

_store_option = options.CELLS.option(
    "--store",
    type=INPUT,
    required=True,
    help="The SQLite file that keeps the cells. It is created if it is missing.",
)


@click.command(cls=Command)
@options.range_option("n", required=True)
@options.range_option("m")
@options.counts_option("1")
@_store_option
@options.effort_options()
@options.EFFORT.option(
    "--budget",
    metavar="SECONDS",
    type=float,
    help="The time for the whole run. The open cells take turns of at most --time-limit, and "
    "those whose search comes nearest get the most.",
)
@options.EFFORT.option(
    "--no-atlas", is_flag=True, help="Use none of the shipped designs and bounds."
)
@options.EFFORT.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address."
)
@options.output_options("text", "json")
def grid(
    n: range,
    m: range | None,
    count: list[int] | None,
    store: str,
    effort: Keywords,
    budget: float | None,
    no_atlas: bool,
    scheduler: str | None,
    output: Output,
) -> int:
    """Find the best design for each cell (n, m) of a grid, and keep them in a store.

    A cell is the partitions of Z_n into m blocks, for m <= n. With --count, a cell (n, m, K) is
    the sets of K sequences of length n on m channels. Run the command again to resume. The time
    limit is for each cell. With a longer one, or with --budget, the cells that are not yet optimal
    are searched again.

    Examples:
        # Solve every cell with n from 3 to 12, and show the result.
        pcdp grid --n 3:12 --store small.db
        pcdp table --store small.db

        # From nothing, with two seconds for each cell.
        pcdp grid --n 20:22 --m 4:6 --store own.db --no-atlas --time-limit 2

        # Sets of 2 and of 4 sequences, with three seconds for the whole grid.
        pcdp grid --n 8:10 --m 3:5 --count 2,4 --store sets.db --budget 3
        pcdp table --store sets.db --count 4
    """
    result = pcdp_sat.solve_grid(
        n,
        m,
        count=count or 1,
        budget=budget,
        store=store,
        use_atlas=not no_atlas,
        scheduler=scheduler,
        **effort,
        progress=progress(lambda visit: f"{visit.place} {visit.status}"),
    )
    has_unknown = any(visit.status == "unknown" for visit in result.visits)
    # Cells that are unknown are part of a result, but a run that was interrupted has none.
    output.show(result, exit_code("found", result.interrupted))
    return exit_code("unknown" if has_unknown else "found", result.interrupted)


@click.command(cls=Command)
@options.files_argument(name="sources", metavar="SOURCES...")
@_store_option
@options.output_options("text", "json")
def merge(sources: tuple[str, ...], store: str, output: Output) -> int:
    """Add other stores to a store, and keep the best design and bound of each cell.

    A store is what `pcdp grid` fills. A bound that the shipped atlas lacks is proved again first.

    Examples:
        # Join the work of two machines.
        pcdp grid --n 10 --store first.db
        pcdp grid --n 11 --store second.db
        pcdp merge first.db second.db --store all.db

        # Add one more store later.
        pcdp grid --n 12 --store third.db
        pcdp merge third.db --store all.db
    """
    return output.show(pcdp_sat.merge_stores(sources, store))


@click.command(cls=Command)
@options.stored_cells_option
@options.range_option("n")
@options.range_option("m")
@options.counts_option("1")
@options.CELLS.option(
    "--open", "only_open", is_flag=True, help="Only the cells whose design is not proved optimal."
)
@options.OUTPUT.option(
    "--grid",
    "as_grid",
    is_flag=True,
    help="Lay them out with a row for each n and a column for each m, in CSV or LaTeX.",
)
@options.output_options(*TABLE_FORMATS)
def table(
    store: str | None,
    n: range | None,
    m: range | None,
    count: list[int] | None,
    only_open: bool,
    as_grid: bool,
    output: Output,
) -> None:
    """Show the best known index for each cell (n, m), from the shipped atlas or a store.

    A cell is the partitions of Z_n into m blocks, and the index is the most times that a
    difference occurs inside blocks. The atlas has every n up to 256. A store may also have sets,
    which --count shows.

    Examples:
        # All cells of length 14.
        pcdp table --n 14

        # The open problems up to length 60.
        pcdp table --n 3:60 --open

        # A table for a paper, with a row for each n.
        pcdp table --n 10:30 --m 2:9 --grid -o table.tex
    """
    cells = pcdp_sat.load_cells(store, n=n, m=m, count=count or 1, only_open=only_open)
    absent = set(count or [1]) - {cell.count for cell in cells}
    if store and absent:
        stored = {cell.count for cell in pcdp_sat.load_cells(store, n=n, m=m, count=None)}
        if stored and absent - stored:
            tell(f"{store} has such cells only for --count {joined(sorted(stored), ',')}")
    form = "csv" if as_grid and output.form == "text" else output.form
    # An empty range is no result, so it replaces no file.
    output.write(render(cells, form, grid=as_grid), 0 if cells or only_open else UNKNOWN)
