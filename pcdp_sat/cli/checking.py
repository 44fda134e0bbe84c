"""`check` and `crosscheck`."""

from pathlib import Path

import click

import pcdp_sat
from pcdp_sat.cli import options
from pcdp_sat.cli.exits import INVALID
from pcdp_sat.cli.options import INPUT
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.progress import progress
from pcdp_sat.cli.teaching import Command, Group
from pcdp_sat.proofs.certificates import certificate_paths


@click.group(cls=Group)
def check() -> None:
    """Check the evidence for a lower bound: a DRAT proof, or the atlas or a store.

    Examples:
        # Prove that no partition of Z_10 into 2 blocks has index 5, and check the proof.
        pcdp find 10 2 --proof bound.drat
        pcdp check proof bound.drat

        # Verify the atlas's designs and bounds up to length 20.
        pcdp check atlas --n 3:20
    """


@check.command()
@click.argument("file", type=INPUT)
@click.argument("cnf", type=INPUT, required=False)
@options.output_options("text", "json")
def proof(file: str, cnf: str | None, output: Output) -> int:
    """Check a DRAT proof that `pcdp find --proof FILE` wrote.

    It builds the formula again, and has an outside checker follow the proof. The formula's file,
    CNF, is looked for beside FILE. It needs the [proofs] extra, or drat-trim.

    Examples:
        # No partition of Z_10 into 2 blocks has index 5.
        pcdp find 10 2 --proof bound.drat
        pcdp check proof bound.drat

        # Two permutations of Z_4 always agree twice at some shift.
        pcdp find 4 4 --count 2 --rounds --proof pair.drat
        pcdp check proof pair.drat pair.cnf --format json
    """
    options.refuse_to_overwrite(output.path, certificate_paths(Path(file)))
    output.show(report := pcdp_sat.check_proof(file, cnf))
    return 0 if report else INVALID


@check.command()
@options.stored_cells_option
@options.range_option("n")
@options.range_option("m")
@options.counts_option("all")
@options.CELLS.option("--slow", is_flag=True, help="Also run the atlas's proofs that take minutes.")
@options.output_options("text", "json")
def atlas(
    store: str | None,
    n: range | None,
    m: range | None,
    count: list[int] | None,
    slow: bool,
    output: Output,
) -> int:
    """Verify each design of the shipped atlas or of a store, and prove each bound again.

    Examples:
        # The atlas, up to length 20.
        pcdp check atlas --n 3:20

        # A store of your own.
        pcdp grid --n 14 --store own.db
        pcdp check atlas --store own.db
    """
    audit = pcdp_sat.check_atlas(
        store, n=n, m=m, count=count, slow=slow, progress=progress(lambda cell: cell.condition)
    )
    output.show(audit)
    return 0 if audit else INVALID


@click.command(cls=Command)
@options.CHECKS.option(
    "--limit",
    metavar="N",
    default=64,
    show_default=True,
    help="The largest parameter to try, from 30 to 1000.",
)
@options.output_options("text", "json")
def crosscheck(limit: int, output: Output) -> int:
    """Test the paper's results, one by one, against the verifier and the solvers.

    The paper is Chee, Ling and Yin, arXiv:1008.1615. Each result is confirmed, cited only, or
    wrong as printed, and then comes with its repair.

    Examples:
        # The quickest run.
        pcdp crosscheck --limit 30

        # Keep the findings as JSON.
        pcdp crosscheck --limit 30 -o findings.json
    """
    findings = pcdp_sat.cross_check(limit, progress=progress(lambda finding: finding.result))
    output.show(findings)
    return INVALID if findings.failed else 0
