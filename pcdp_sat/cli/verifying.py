"""`verify` and `plot`."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import replace

import click

import pcdp_sat
from pcdp_sat.claims.reports import Report
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.exits import INVALID
from pcdp_sat.cli.options import Keywords
from pcdp_sat.cli.output import Output
from pcdp_sat.cli.radio import Radio, measure_options, radio_options
from pcdp_sat.cli.teaching import Command
from pcdp_sat.designs.records import Record, record, to_json
from pcdp_sat.designs.table import Table
from pcdp_sat.reading.loading import no_design
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.plots import PICTURE_FORMATS
from pcdp_sat.writing.saving import table_answer

Check = Callable[[Table], Report]
Result = tuple[Record, str]
"""For JSON, and for people."""


@click.command(cls=Command)
@options.files_argument()
@options.CHECKS.option("--index", metavar="L", type=int, help="Demand an index of at most L.")
@options.CHECKS.option(
    "--collisions",
    metavar="C",
    type=int,
    help="Demand at most C, as --zone, --neighbours and --window count, or as the file records.",
)
@radio_options
@options.reading_options
@options.output_options("text", "json", "jsonl")
def verify(
    files: tuple[str, ...],
    index: int | None,
    collisions: int | None,
    reading: Keywords,
    radio: Radio,
    output: Output,
) -> int:
    """Measure a hop table, a set or a design, and check what it claims.

    It gives the index, which is the most slots in which a sequence agrees with a shifted copy of
    itself or of another in the set, and the lowest index that is not ruled out. It checks every
    option given, and all that a file from pcdp claims.

    FILE may be plain numbers, source code, CSV, JSON, a workbook, or - for standard input. With
    two tables, it also gives their cross-correlation. Three or more are a set.

    Examples:
        # Measure the table in a C header.
        pcdp find 240 40 -o hops.h
        pcdp verify hops.h

        # Demand an index and equal use of the channels. The exit code is 1 if either fails.
        pcdp find 21 7 -o hops.csv
        pcdp verify hops.csv --index 3 --balanced

        # A set's worst 10 slots in a row, and its collisions if the next channel is heard too.
        pcdp find 41 41 --count 8 -o links.h
        pcdp verify links.h --window 10
        pcdp verify links.h --neighbours 1
    """

    def check(table: Table) -> Report:
        asked = {}
        if table.rows:
            n = inputs.length_of(table) or 1
            asked = radio.arguments(n, None, lambda: inputs.channels_of(table))
        return pcdp_sat.verify(table, index=index, collisions=collisions, **asked)

    if len(files) == 1:
        results = _each(pcdp_sat.load_all(files[0], **reading), check)
    else:
        contents = [pcdp_sat.load_all(file, **reading) for file in files]
        is_set = len(files) > 2 or any(
            table.layout == "set" for tables in contents for table in tables
        )
        counting = radio.measure | {"collisions": collisions}
        results = (
            _as_set(files, contents, check)
            if is_set
            else _as_pairs(contents[0], contents[1], check, counting)
        )
    records = [fields for fields, _ in results]
    is_valid = all(fields["valid"] for fields in records)
    if output.form == "json" and len(records) > 1:
        records = [record("reports", valid=is_valid, reports=records)]
    faults_first = sorted(results, key=lambda result: result[0]["valid"])
    texts = (
        ["\n\n".join(text for _, text in faults_first)]
        if output.form == "text"
        else map(to_json, records)
    )
    output.write("".join(text + "\n" for text in texts))
    return 0 if is_valid else INVALID


def _result(report: Report) -> Result:
    return report.to_record(), repr(report)


def _each(tables: list[Table], check: Check) -> list[Result]:
    """A record with no design is shown only if something is wrong with it, or unconfirmed."""
    reports = list(map(check, tables))
    if all(reports) and not any(report.design or report.subject for report in reports):
        if tables and tables[-1].claims.get("kind") == "enumeration":  # a list may be empty
            return [_result(reports[-1])]
        remarks = dict.fromkeys(report.remark for report in reports if report.remark)
        raise InputError("\n".join([no_design(tables), *remarks]))
    return [_result(r) for r in reports if r.design or r.subject or r.fault or r.remark]


def _as_set(files: Sequence[str], contents: Sequence[list[Table]], check: Check) -> list[Result]:
    """What each file claims of itself is checked too."""
    faulty, remarks, members = [], [], []
    for file, tables in zip(files, contents, strict=True):
        for table in tables:
            if table.claims or table.layout == "blocks":
                report = pcdp_sat.verify(replace(table, remarks=()))
                if report.fault:
                    faulty.append(replace(report, fault=f"{file}: {report.fault}"))
                elif report.remark:
                    remarks.append(f"{file}: {report.remark}")
            if table.layout != "collection":
                members.append(table)
    reports = faulty or [check(inputs.joined(members))]
    last = reports.pop()
    remark = "\n".join(filter(None, [*dict.fromkeys(remarks), last.remark]))
    return list(map(_result, [*reports, replace(last, remark=remark or None)]))


def _as_pairs(
    firsts: list[Table], seconds: list[Table], check: Check, counting: Keywords
) -> list[Result]:
    if len(seconds) != 1 or not all(
        t.rows and t.layout in ("sequence", "blocks") for t in (*firsts, *seconds)
    ):
        raise InputError("cross-correlation needs two hop tables")
    results, other = [], check(seconds[0])
    for first in firsts:
        report = check(first)
        fields = report.to_record() | {
            "valid": report.valid and other.valid,
            "other": other.to_record(),
        }
        text = f"{report!r}\n\n{other!r}"
        if report.design and other.design:
            counts = pcdp_sat.cross_correlation(first, seconds[0])
            shift, period = counts.index(max(counts)), len(counts)
            fields |= {
                "cross_correlation": counts[shift],
                "cross_correlation_shift": shift,
                "common_period": period,
            }
            text += f"\n\nmaximum Hamming cross-correlation: {counts[shift]}, at shift {shift}"
            if report.design.n != other.design.n:
                text += f", over the common period of {period}"
            if any(value is not None for value in counting.values()):
                both = pcdp_sat.verify(inputs.joined([first, seconds[0]]), **counting)
                fields, text = _with_pair(fields, text, both)
        results.append((fields, text))
    return results


def _with_pair(fields: Record, text: str, both: Report) -> Result:
    """The collisions are those of the two tables as a set."""
    assert both.measured
    fields = fields | both.measured.to_json() | {"status": both.status, "condition": both.condition}
    text += f"\nthe pair included, {both.measured.describe(2)}"
    if both.window_index is not None:
        fields["window_index"] = both.window_index
        text += f"\nmost collisions in {both.window} slots in a row, the pair included: "
        text += str(both.window_index)
    if both.fault and fields["valid"]:
        fields |= {"valid": False, "fault": both.fault}
        text = f"invalid: as a pair, {both.fault}\n\n{text}"
    return fields, text


@click.command(cls=Command)
@options.files_argument()
@measure_options
@options.reading_options
@options.output_options(*PICTURE_FORMATS)
def plot(files: tuple[str, ...], measure: Keywords, reading: Keywords, output: Output) -> int:
    """Draw a table's hops, and its collisions at each shift.

    For a set, it draws the worst pair, and a map of all pairs. FILE is anything that `pcdp verify`
    reads. Collisions are counted as the options say, or else as the file records. It needs the
    [plot] extra.

    Examples:
        # One table.
        pcdp find 240 40 -o hops.h
        pcdp plot hops.h -o hops.png

        # A set, as a vector picture.
        pcdp find 41 41 --count 8 -o links.h
        pcdp plot links.h -o links.svg
    """
    if output.path is None and output.form == "png" and sys.stdout and sys.stdout.isatty():
        raise InputError("name a file for the picture with --output")
    inputs.tell_remarks(table := inputs.load_one(files, reading))
    with inputs.usable_input():
        return output.show(table_answer(table, measure))
