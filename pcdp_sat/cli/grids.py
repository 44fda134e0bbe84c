"""`grid`, `merge` and `table`."""

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import UNKNOWN, exit_code
from pcdp_sat.cli.options import INPUT, Keywords
from pcdp_sat.cli.output import Output, progress
from pcdp_sat.writing.cells import TABLE_FORMATS
from pcdp_sat.writing.saving import render


@click.command()
@options.range_option("n", required=True)
@options.range_option("m")
@click.option("--store", type=INPUT, required=True, help="Created if it is missing.")
@options.effort_options()
@click.option("--no-atlas", is_flag=True, help="Use none of the shipped designs and bounds.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@options.output_options("text", "json")
def grid(
    n: range,
    m: range | None,
    store: str,
    effort: Keywords,
    no_atlas: bool,
    scheduler: str | None,
    output: Output,
) -> int:
    """Solve every cell with m <= n in a grid. Run it again to resume.

    The time limit is for each cell. With a longer one, open cells are searched again.
    """
    with progress(lambda visit: f"({visit.n}, {visit.m}) {visit.status}") as update:
        result = pcdp_sat.solve_grid(
            n,
            m,
            store=store,
            use_atlas=not no_atlas,
            scheduler=scheduler,
            **effort,
            progress=update,
        )
    is_open = any(visit.status == "unknown" for visit in result.visits)
    output.show(result)
    return exit_code("unknown" if is_open else "found", result.interrupted)


@click.command()
@click.argument("sources", type=INPUT, nargs=-1, required=True)
@click.option("--store", type=INPUT, required=True, help="Created if it is missing.")
@options.output_options("text", "json")
def merge(sources: tuple[str, ...], store: str, output: Output) -> int:
    """Add other stores to a store, keeping the best design and bound of each cell."""
    return output.show(pcdp_sat.merge_stores(sources, store))


@click.command()
@click.option("--store", type=INPUT, help="Default: the shipped atlas.")
@options.range_option("n")
@options.range_option("m")
@click.option("--open", "only_open", is_flag=True, help="Only the cells not proved optimal.")
@click.option(
    "--grid",
    "as_grid",
    is_flag=True,
    help="A row for each n and a column for each m, in CSV or LaTeX.",
)
@options.output_options(*TABLE_FORMATS)
def table(
    store: str | None,
    n: range | None,
    m: range | None,
    only_open: bool,
    as_grid: bool,
    output: Output,
) -> None:
    """Show a store, or the shipped atlas."""
    cells = pcdp_sat.load_cells(store, n=n, m=m, only_open=only_open)
    form = "csv" if as_grid and output.form == "text" else output.form
    # An empty range is no result, so it replaces no file.
    output.write(render(cells, form, grid=as_grid), 0 if cells or only_open else UNKNOWN)
