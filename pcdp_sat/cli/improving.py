"""`improve`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

import pcdp_sat
from pcdp_sat.cli import inputs, options
from pcdp_sat.cli.changes import changes
from pcdp_sat.cli.exits import exit_code, tell
from pcdp_sat.cli.options import Keywords
from pcdp_sat.cli.output import Output, describe_search
from pcdp_sat.cli.progress import progress, status_line
from pcdp_sat.cli.radio import Radio, radio_options
from pcdp_sat.cli.teaching import Command
from pcdp_sat.designs.table import Table
from pcdp_sat.support.errors import InputError
from pcdp_sat.support.languages import is_source, language_of
from pcdp_sat.writing.diffs import advice_on_applying
from pcdp_sat.writing.saving import EDIT_FORMATS, ONE_SOURCE
from pcdp_sat.writing.sequences import DESIGN_FORMATS, summary


@click.command(cls=Command)
@options.files_argument(click.STRING)
@options.REQUEST.option(
    "--repair",
    is_flag=True,
    help="Change only as many slots as the options force. The index may then rise.",
)
@options.REQUEST.option(
    "--keep/--no-keep",
    default=None,
    help="Keep what the table has: its minimum gap, the uses of its channels, its rounds, a "
    "channel at fixed intervals, and what its file records. --in-place and the formats source "
    "and diff imply it.",
)
@options.index_option
@options.collisions_option
@radio_options
@options.effort_options()
@options.reading_options
@options.OUTPUT.option(
    "--in-place", is_flag=True, help="Write the new values into FILE, and change nothing else."
)
@options.output_options(*DESIGN_FORMATS, *EDIT_FORMATS)
def improve(
    files: tuple[str, ...],
    in_place: bool,
    reading: Keywords,
    radio: Radio,
    effort: Keywords,
    output: Output,
    **others: Any,
) -> int:
    """Find a better hop table, or set, of the same length and on the same channels.

    Better means a lower index: the most slots in which a sequence agrees with a shifted copy of
    itself, or of another in the set. With --zone, --neighbours or --window, it means fewer
    collisions as those count them. A remark names whatever else of the old table is lost. FILE is
    anything that `pcdp verify` reads. Several files make a set.

    --in-place puts the new table into FILE, with each value spelled as it is there. --format
    source prints that text, and --format diff the change. Both ends of a link must get the new
    table.

    Examples:
        # Make a poor table, and then improve it.
        pcdp find 60 12 --method search --time-limit 0 -o poor.csv
        pcdp improve poor.csv -o better.csv

        # See what would change in a header, and then change it.
        pcdp find 24 8 --method search --time-limit 0 -o radio.h
        pcdp improve radio.h --format diff
        pcdp improve radio.h --in-place

        # Channel 7 is jammed: change only the slots that use it.
        pcdp find 24 8 -o table.h
        pcdp improve table.h --repair --exclude 7 -o mended.h
    """
    table = inputs.load_one(files, reading)
    _check_destination(files, table, in_place, output)
    if in_place and table.is_guess:
        _confirm_guess(table)
    asked = radio.arguments(inputs.length_of(table), None, lambda: inputs.channels_of(table))
    as_source = in_place or output.form in EDIT_FORMATS
    with inputs.usable_input():
        answer = pcdp_sat.improve(
            table,
            as_source=as_source,
            in_place=in_place,
            **others,
            **asked,
            **effort,
            progress=progress(describe_search),
        )
    changes.tell()
    remarks = [*(f"remark: {remark}" for remark in table.remarks), *answer.remarks]
    if reading["end_marker"] and not as_source:
        remarks.append("remark: the end marker is left out. --in-place and --format source keep it")
    if in_place and answer.interrupted:
        tell(f"{' and '.join(files)} is left as it was, and any result goes to standard output.")
        output = replace(output, form="diff") if output.form == "text" else output
    if output.form == "diff" and (advice := advice_on_applying(files)):
        remarks.append(f"remark: {advice}")
    answer = replace(answer, remarks=tuple(remarks), read_as=table.how)
    if in_place and output.form == "text":
        return output.write(summary(answer) + "\n", exit_code(answer.status))
    return output.answer(answer)


def _confirm_guess(table: Table) -> None:
    """Ask before a list is rewritten that may be no hop table, if there is someone to ask."""
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return
    with status_line.hidden():
        question = f"Read as: {table.how}. Nothing marks it as a hop table. Rewrite it?"
        if not click.confirm(question, err=True):
            raise InputError("nothing is changed. --name, --line or --column picks the table")


def _check_destination(
    files: tuple[str, ...], table: Table, in_place: bool, output: Output
) -> None:
    if in_place and output.path:
        raise InputError("--in-place writes to the file itself, so it does not go with --output")
    if output.identifier and (in_place or output.form in EDIT_FORMATS):
        raise InputError("only the values of the file change, so --identifier does not apply")
    if output.form == "source" and len(files) > 1:
        raise InputError(ONE_SOURCE)
    if not output.path:
        return
    own, other = (Path(name).suffix.lower() for name in (files[0], output.path))
    is_foreign = own != other and (language_of(own) or own) != language_of(other)
    if output.form == "source" and is_source(other) and is_source(own) and is_foreign:
        raise InputError(f"{files[0]} is not in the language of {output.path}")
    loses_nothing = output.form == "source" or (table.is_whole_file and output.form != "diff")
    if not loses_nothing and any(options.is_same_file(file, output.path) for file in files):
        raise InputError(
            f"{output.path} holds more than this table, and the rest would be lost: "
            "name another file, or use --in-place"
        )
