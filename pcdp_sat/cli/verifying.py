"""`verify` and `plot`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from pcdp_sat.applications import plots, report
from pcdp_sat.applications.hops import HopTable, cross_correlation
from pcdp_sat.cli import options
from pcdp_sat.cli.output import emit
from pcdp_sat.errors import InputError, InvalidDesignError
from pcdp_sat.formats.matrices import matrix_records, read_matrix
from pcdp_sat.formats.reader import parse_tables, read_table
from pcdp_sat.formats.records import Record, record, to_json
from pcdp_sat.formats.systems import parse_system, system_fields
from pcdp_sat.formats.table import Hints, Table
from pcdp_sat.formats.text import read_text

Result = tuple[Record, str]
"""For JSON, and for people."""


@click.command()
@click.argument("file")
@click.argument("other", required=False)
@options.index_option
@options.reading_options
@options.radio_options
@options.output_options("text", "json", "jsonl")
def verify(
    file: str,
    other: str | None,
    index: int | None,
    hints: Hints,
    radio: options.Radio,
    form: str,
    output: Path | None,
) -> int:
    """Measure a design or a hop table, and check what it claims.

    With a second table, also their Hamming cross-correlation. FILE may be - for standard input.
    """
    text = read_text(file)
    results = list(_other_objects(text))
    if not results:
        tables = parse_tables(text, hints)
        results = [_check_table(table, index, radio) for table in tables]
    elif other:
        raise InputError("cross-correlation needs two hop tables")
    if other:
        second = read_table(other, hints)
        results = [
            _check_pair(table, result, second, _check_table(second, index, radio))
            for table, result in zip(tables, results, strict=True)
        ]
    records = [record("report", **fields) for fields, _ in results]
    is_valid = all(fields["valid"] for fields in records)
    if form == "json" and len(records) > 1:
        records = [record("reports", valid=is_valid, reports=records)]
    texts = [text for _, text in results]
    emit(
        "\n\n".join(texts) + "\n"
        if form == "text"
        else "".join(to_json(r) + "\n" for r in records),
        output,
    )
    return 0 if is_valid else 1


def _other_objects(text: str) -> Iterator[Result]:
    """The ingredient matrices or the difference system in a file that the product wrote."""
    try:
        for matrix in map(read_matrix, matrix_records(text)):
            yield {"valid": True, "n": matrix.n, "object": str(matrix)}, f"valid: {matrix}"
        if ("dss" in text[:2000]) and (system := parse_system(text, None, None)):
            yield {"valid": True, **system_fields(system)}, f"valid: {system}"
    except InvalidDesignError as fault:
        yield {"valid": False, "fault": str(fault)}, f"invalid: {fault}"


def _check_table(table: Table, index: int | None, radio: options.Radio) -> Result:
    n = len(table.hops) or sum(map(len, table.blocks))
    # Collecting the channels of a long table is slow, and only these two options need them.
    used = {*table.hops, *range(len(table.blocks))} if radio.exclude or radio.sizes else set()
    channels = radio.labels(sorted({*used, *radio.excluded}) if radio.exclude else None)
    result = report.verify(table, index=index, channels=channels, **radio.arguments(n, len(used)))
    fields = {
        "valid": result.valid,
        "n": n,
        "m": len(result.uses or table.blocks),
        "index": result.index,
        "lower_bound": result.lower_bound,
        "worst_shift": result.worst_shift,
        "min_gap": result.min_gap,
        "channels": list(result.uses),
        "uses": list(result.uses.values()),
        "fault": result.fault,
        "remark": result.remark,
        "read_as": table.how,
    }
    return fields, f"{result!r}\nread as: {table.how}"


def _check_pair(first: Table, result: Result, second: Table, other: Result) -> Result:
    fields = result[0] | {"valid": result[0]["valid"] and other[0]["valid"], "other": other[0]}
    text = f"{result[1]}\n\n{other[1]}"
    if result[0]["index"] is not None and other[0]["index"] is not None:
        counts = cross_correlation(first, second)
        shift = counts.index(max(counts))
        fields |= {"cross_correlation": counts[shift], "cross_correlation_shift": shift}
        text += f"\n\nmaximum Hamming cross-correlation: {counts[shift]}, at shift {shift}"
    return fields, text


@click.command()
@click.argument("file")
@options.reading_options
@options.output_options("png", "svg")
def plot(file: str, hints: Hints, form: str, output: Path | None) -> None:
    """Draw a table's hop pattern, and its autocorrelation against the bound."""
    if output is None and form == "png" and sys.stdout.isatty():
        raise InputError("name a file for the picture with --output")
    hops = HopTable.of(read_table(file, hints))
    emit(plots.plot(hops, report.verify(hops.design).lower_bound or 0, form), output)
