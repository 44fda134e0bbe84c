"""`check` and `crosscheck`."""

from pathlib import Path

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import INVALID
from pcdp_sat.cli.options import INPUT
from pcdp_sat.cli.output import Output, progress


@click.group()
def check() -> None:
    """Check a proof, or the evidence in the atlas or a store."""


@check.command()
@click.argument("file", type=INPUT)
@click.argument("cnf", type=INPUT, required=False)
@options.output_options("text", "json")
def proof(file: str, cnf: str | None, output: Output) -> int:
    """Check what `find --proof FILE` wrote. The CNF is looked for beside FILE."""
    from pcdp_sat.proofs.certificates import certificate_paths

    options.refuse_to_overwrite(output.path, certificate_paths(Path(file)))
    output.show(report := pcdp_sat.check_proof(file, cnf))
    return 0 if report else INVALID


@check.command()
@click.option("--store", type=INPUT, help="Default: the shipped atlas.")
@options.range_option("n")
@options.range_option("m")
@click.option("--slow", is_flag=True, help="Also run the atlas's proofs that take minutes.")
@options.output_options("text", "json")
def atlas(store: str | None, n: range | None, m: range | None, slow: bool, output: Output) -> int:
    """Verify every design again, and prove every bound again."""
    with progress(lambda cell: f"({cell.n}, {cell.m})") as update:
        audit = pcdp_sat.check_atlas(store, n=n, m=m, slow=slow, progress=update)
    output.show(audit)
    return 0 if audit else INVALID


@click.command()
@click.option(
    "--limit", default=64, show_default=True, help="The largest parameter to try, from 30 to 1000."
)
@options.output_options("text", "json")
def crosscheck(limit: int, output: Output) -> int:
    """Run the paper, result by result, against the verifier and the solvers."""
    with progress(lambda finding: finding.result) as update:
        findings = pcdp_sat.cross_check(limit, progress=update)
    output.show(findings)
    return INVALID if findings.failed else 0
