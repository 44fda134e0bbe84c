"""`check` and `crosscheck`."""

from dataclasses import asdict
from pathlib import Path

import click

from pcdp_sat.atlas.audit import confirm_bound
from pcdp_sat.certificates import Certificate, certificate_paths, check_certificate
from pcdp_sat.cli import options
from pcdp_sat.cli.grids import cells_of, range_option
from pcdp_sat.cli.output import emit_result, progress
from pcdp_sat.crosscheck import RESULTS, Verdict, run_check
from pcdp_sat.errors import InvalidDesignError
from pcdp_sat.formats.records import constraint_fields, record, to_json
from pcdp_sat.formats.text import read_text


@click.group()
def check() -> None:
    """Check a proof, or the evidence in the atlas or a store."""


@check.command()
@click.argument("file", type=Path)
@click.argument("cnf", type=Path, required=False)
@options.output_options("text", "json")
def proof(file: Path, cnf: Path | None, form: str, output: Path | None) -> int:
    """Check what `find --proof FILE` wrote. The CNF is looked for beside FILE."""
    paths = (
        sorted((cnf, file), key=lambda path: path.suffix != ".cnf")
        if cnf
        else certificate_paths(file)
    )
    try:
        encoding = check_certificate(Certificate(*map(read_text, paths)))
    except InvalidDesignError as fault:
        emit_result(
            form, output, record("proof", valid=False, fault=str(fault)), f"invalid: {fault}\n"
        )
        return 1
    asked = encoding.constraints
    fields = record("proof", valid=True, n=asked.n, m=asked.m, lower_bound=encoding.index + 1)
    fields["constraints"] = constraint_fields(asked)
    under = f", under {to_json(fields['constraints'])}" if fields["constraints"] else ""
    emit_result(form, output, fields, f"valid: there is no {encoding}{under}\n")
    return 0


@check.command()
@click.option("--store", metavar="FILE", type=Path, help="Default: the shipped atlas.")
@range_option("n", "lengths")
@range_option("m", "block_counts")
@options.output_options("text", "json")
def atlas(
    store: Path | None, lengths: range, block_counts: range, form: str, output: Path | None
) -> int:
    """Verify every design again, and prove every bound again."""
    cells, faults = 0, []
    with progress() as update:
        for cell in cells_of(store, lengths, block_counts):
            update(f"({cell.n}, {cell.m})")
            cells += 1
            if not confirm_bound(cell):
                faults.append(
                    f"cell ({cell.n}, {cell.m}): the bound {cell.lower_bound} does not follow"
                )
    lines = [
        *faults,
        f"{'invalid' if faults else 'valid'}: {cells} cells checked, {len(faults)} faults",
        "",
    ]
    emit_result(
        form,
        output,
        record("audit", valid=not faults, cells=cells, faults=faults),
        "\n".join(lines),
    )
    return 1 if faults else 0


@click.command()
@click.option(
    "--limit",
    type=click.IntRange(30, 1000),
    default=64,
    show_default=True,
    help="The largest parameter to try.",
)
@options.output_options("text", "json")
def crosscheck(limit: int, form: str, output: Path | None) -> int:
    """Run the paper, result by result, against the verifier and the solvers."""
    findings = []
    with progress(len(RESULTS)) as update:
        for result in RESULTS:
            update(result)
            findings.append(run_check(result, limit))
    text = "".join(f"{finding}\n" for finding in findings)
    emit_result(form, output, record("crosscheck", results=list(map(asdict, findings))), text)
    return int(any(finding.verdict is Verdict.FAILED for finding in findings))
